/** Spans of bytes, handled four at a time. A span's last word may overlap the one before it. */

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function hashSpan(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (hash < 4) {
    for (let i = start; i < end; i++) hash = (hash << 8) | view.getUint8(i);
  } else {
    for (let i = start; i < end - 4; i += 4) {
      hash = Math.imul(hash ^ view.getInt32(i, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash ^= view.getInt32(end - 4, true);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

export function sameSpan(a: DataView, startA: number, b: DataView, startB: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(startA + i) !== b.getUint8(startB + i)) return false;
    return true;
  }
  // From the end, where the IDs of one collection differ.
  for (let i = length - 4; i > 0; i -= 4)
    if (a.getInt32(startA + i, true) !== b.getInt32(startB + i, true)) return false;
  return a.getInt32(startA, true) === b.getInt32(startB, true);
}

export function copySpan(from: DataView, start: number, to: DataView, at: number, length: number): void {
  let i = 0;
  for (; i + 4 <= length; i += 4) to.setInt32(at + i, from.getInt32(start + i, true), true);
  for (; i < length; i++) to.setUint8(at + i, from.getUint8(start + i));
}

/** The first position from `start` that holds a space or a control character. Reads up to three bytes past it. */
export function endOfWord(view: DataView, start: number): number {
  for (let i = start; ; i += 4) {
    const word = view.getInt32(i, true);
    // Sets the top bit of the first byte that is below 0x21.
    const blanks = (word - 0x21212121) & ~word & 0x80808080;
    if (blanks !== 0) return i + ((31 - Math.clz32(blanks & -blanks)) >> 3);
  }
}
