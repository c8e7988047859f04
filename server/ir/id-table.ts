import { grown } from './collections.ts';

const LINE_FEED = 10;

function hash(bytes: Uint8Array, start: number, end: number): number {
  let value = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) value = Math.imul(value ^ bytes[i]!, 0x01000193);
  return value ^ (value >>> 15);
}

/** Document IDs as bytes, each ended by a line feed, numbered from 0. No string is made until one is asked for. */
export class IdList {
  size = 0;
  protected starts = new Int32Array(64);

  constructor(protected bytes: Uint8Array) {
    for (let i = 0; i < bytes.length; i++) if (bytes[i] === LINE_FEED) this.endEntry(i + 1);
  }

  protected endEntry(end: number): void {
    if (this.size + 2 > this.starts.length) this.starts = grown(this.starts, this.size * 2);
    this.starts[++this.size] = end;
  }

  text(index: number): string {
    const { buffer, byteOffset } = this.bytes;
    const start = this.starts[index]!;
    return Buffer.from(buffer, byteOffset + start, this.starts[index + 1]! - 1 - start).toString();
  }

  /** The entries from `first` on, in the form that the constructor takes. */
  packed(first = 0): Uint8Array {
    return this.bytes.subarray(this.starts[first], this.starts[this.size]);
  }

  compare(a: number, b: number): number {
    const { bytes, starts } = this;
    const lengthA = starts[a + 1]! - starts[a]! - 1;
    const lengthB = starts[b + 1]! - starts[b]! - 1;
    for (let i = starts[a]!, j = starts[b]!, end = i + Math.min(lengthA, lengthB); i < end; i++, j++) {
      if (bytes[i] !== bytes[j]) return bytes[i]! - bytes[j]!;
    }
    return lengthA - lengthB;
  }

  /** For each entry, its number in `table`, or -1. */
  positionsIn(table: IdTable): Int32Array {
    const { bytes, starts } = this;
    const positions = new Int32Array(this.size);
    for (let i = 0; i < positions.length; i++) positions[i] = table.find(bytes, starts[i]!, starts[i + 1]! - 1);
    return positions;
  }
}

/** An IdList that finds and adds IDs, by open addressing. */
export class IdTable extends IdList {
  private slots = new Int32Array(0);

  constructor(packed: Uint8Array = new Uint8Array(0)) {
    super(new Uint8Array(packed));
    this.rehash();
  }

  static of(ids: readonly string[]): IdTable {
    return new IdTable(Buffer.from(ids.length > 0 ? `${ids.join('\n')}\n` : ''));
  }

  find(source: Uint8Array, start: number, end: number): number {
    return this.slots[this.slotOf(source, start, end)]! - 1;
  }

  intern(source: Uint8Array, start: number, end: number): number {
    const slot = this.slotOf(source, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot]! - 1;
    let at = this.starts[this.size]!;
    const needed = at + end - start + 1;
    if (needed > this.bytes.length) this.bytes = grown(this.bytes, Math.ceil(needed * 1.5) + 256);
    const { bytes } = this;
    for (let i = start; i < end; i++) bytes[at++] = source[i]!;
    bytes[at] = LINE_FEED;
    this.endEntry(needed);
    this.slots[slot] = this.size;
    if (this.size * 3 > this.slots.length * 2) this.rehash();
    return this.size - 1;
  }

  private slotOf(source: Uint8Array, start: number, end: number): number {
    const { bytes, starts, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash(source, start, end) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot]!;
      if (entry === 0) return slot;
      const offset = starts[entry - 1]! - start;
      if (starts[entry]! - 1 - offset !== end) continue;
      // IDs in one collection differ at their ends.
      let i = end - 1;
      while (i >= start && bytes[i + offset] === source[i]) i--;
      if (i < start) return slot;
    }
  }

  private rehash(): void {
    const { bytes, starts } = this;
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(this.size * 3 + 64)));
    const mask = slots.length - 1;
    for (let entry = 1; entry <= this.size; entry++) {
      let slot = hash(bytes, starts[entry - 1]!, starts[entry]! - 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = entry;
    }
    this.slots = slots;
  }
}
