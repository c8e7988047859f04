import { grown } from './collections.ts';
import { copySpan, endOfWord, hashSpan, sameSpan, viewOf } from './spans.ts';

/** Spare bytes after the last ID, since they are read four at a time. */
const PADDING = 4;

/** Up to this many IDs, reading a whole table costs less than fetching its entries one by one. */
const SMALL_TABLE = 20_000;

const scratch = { bytes: new Uint8Array(0), positions: new Int32Array(0), places: new Int32Array(0) };

/** Which ends the IDs of a table have. Most other IDs differ there, and need not be hashed whole. */
const endings = new Uint8Array(2 ** 14);
const endingOf = (view: DataView, start: number, end: number) =>
  end - start < 4 ? 0 : Math.imul(view.getInt32(end - 4, true), 0x9e3779b1) >>> 18;

/** Document IDs as bytes, each ended by a line feed, numbered from 0. No string is made until one is asked for. */
export class IdList {
  size = 0;
  protected starts: Int32Array;
  protected bytes: Buffer;
  protected view: DataView;

  constructor(packed: Uint8Array) {
    this.starts = new Int32Array(16 + (packed.length >> 3));
    this.bytes = Buffer.allocUnsafeSlow(packed.length + PADDING);
    this.bytes.set(packed);
    this.view = viewOf(this.bytes);
    for (let end = 0; end < packed.length;) {
      end = endOfWord(this.view, end) + 1;
      this.endEntry(end);
    }
  }

  static of<List>(this: new (packed: Uint8Array) => List, ids: readonly string[]): List {
    return new this(Buffer.from(ids.length > 0 ? `${ids.join('\n')}\n` : ''));
  }

  protected endEntry(end: number): void {
    if (this.size + 2 > this.starts.length) this.starts = grown(this.starts, this.size * 2);
    this.starts[++this.size] = end;
  }

  text(index: number): string {
    return this.bytes.toString('utf8', this.starts[index], this.starts[index + 1]! - 1);
  }

  /** The entries from `first` on, in the form that the constructor takes. */
  packed(first = 0): Uint8Array {
    return this.bytes.subarray(this.starts[first], this.starts[this.size]);
  }

  /** In byte order. The line feed that ends the shorter of two IDs sorts before any byte of an ID. */
  compare(a: number, b: number): number {
    const { view, starts } = this;
    if (a === b) return 0;
    for (let i = starts[a]!, j = starts[b]!; ; i += 4, j += 4) {
      const wordA = view.getUint32(i);
      const wordB = view.getUint32(j);
      if (wordA !== wordB) return wordA < wordB ? -1 : 1;
    }
  }

  /** For each entry, its number in `table`, or -1. */
  positionsIn(table: IdTable): Int32Array {
    const { view, starts } = this;
    const positions = new Int32Array(this.size);
    for (let i = 0; i < positions.length; i++) positions[i] = table.find(view, starts[i]!, starts[i + 1]! - 1);
    return positions;
  }
}

/** An IdList that finds and adds IDs, by open addressing. */
export class IdTable extends IdList {
  /**
   * A slot's low bits hold an entry's number plus one, and its spare high bits a part of the entry's hash, so that
   * nearly all other entries are passed over without fetching their bytes.
   */
  private slots = new Int32Array(0);

  constructor(packed: Uint8Array = new Uint8Array(0)) {
    super(packed);
    this.rehash();
  }

  /** An empty table with room for half as much again as this one holds, which spares it growing step by step. */
  emptyAlike(): IdTable {
    const table = new IdTable();
    table.starts = new Int32Array(16 + Math.ceil(this.size * 1.5));
    table.bytes = Buffer.allocUnsafeSlow(PADDING + Math.ceil(this.starts[this.size]! * 1.5));
    table.view = viewOf(table.bytes);
    table.rehash(this.size);
    return table;
  }

  find(source: DataView, start: number, end: number): number {
    const { slots } = this;
    return (slots[this.slotOf(hashSpan(source, start, end), source, start, end)]! & (slots.length - 1)) - 1;
  }

  /** For each of the packed IDs, its number here, or -1. It keeps nothing of them, and so needs no fresh memory for them. */
  findEach(packed: Uint8Array): Int32Array {
    if (scratch.bytes.length < packed.length + PADDING) {
      scratch.bytes = new Uint8Array(2 * packed.length + PADDING);
      scratch.positions = new Int32Array(scratch.bytes.length >> 1);
    }
    scratch.bytes.set(packed);
    const { view, starts } = this;
    endings.fill(0);
    for (let i = 0; i < this.size; i++) endings[endingOf(view, starts[i]!, starts[i + 1]! - 1)] = 1;
    return scratch.positions.slice(0, this.findAll(viewOf(scratch.bytes), packed.length, scratch.positions));
  }

  private findAll(view: DataView, length: number, positions: Int32Array): number {
    let count = 0;
    for (let start = 0; start < length; count++) {
      const end = endOfWord(view, start);
      positions[count] = endings[endingOf(view, start, end)] === 0 ? -1 : this.find(view, start, end);
      start = end + 1;
    }
    return count;
  }

  intern(source: DataView, start: number, end: number): number {
    const { slots } = this;
    const hash = hashSpan(source, start, end);
    const slot = this.slotOf(hash, source, start, end);
    if (slots[slot] !== 0) return (slots[slot]! & (slots.length - 1)) - 1;
    this.append(source, start, end);
    slots[slot] = (hash & -slots.length) | this.size;
    if (this.size * 3 > slots.length * 2) this.rehash();
    return this.size - 1;
  }

  /** Reads a small table from end to end, which brings it into the cache far faster than look-ups at random would. */
  prefetch(): number {
    const { slots, starts, view, size } = this;
    if (size > SMALL_TABLE) return 0;
    let sum = 0;
    for (let i = 0; i < slots.length; i += 16) sum ^= slots[i]!;
    for (let i = 0; i < size; i += 4) sum ^= view.getUint8(starts[i]!);
    return sum;
  }

  /**
   * The same for a large table, and for only the IDs that start and end at every `step` of `spans`. A look-up waits for
   * three fetches from memory in turn; in these short loops the processor makes many at once.
   */
  prefetchEach(source: DataView, spans: Int32Array, step: number, count: number): void {
    const { slots, starts, view } = this;
    if (this.size <= SMALL_TABLE) return;
    if (scratch.places.length < count) scratch.places = new Int32Array(count);
    const { places } = scratch;
    const mask = slots.length - 1;
    for (let i = 0; i < count; i++) places[i] = hashSpan(source, spans[i * step]!, spans[i * step + 1]!) & mask;
    for (let i = 0; i < count; i++) places[i] = slots[places[i]!]! & mask;
    for (let i = 0; i < count; i++) places[i] = starts[places[i]!]!;
    for (let i = 0; i < count; i++) places[i] = view.getUint8(places[i]!);
  }

  private append(source: DataView, start: number, end: number): void {
    const at = this.starts[this.size]!;
    const next = at + end - start + 1;
    if (next + PADDING > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(next * 2 + 256);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    copySpan(source, start, this.view, at, end - start);
    this.view.setUint8(next - 1, 10);
    this.endEntry(next);
  }

  private slotOf(hash: number, source: DataView, start: number, end: number): number {
    const { starts, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const held = slots[slot]!;
      if (held === 0) return slot;
      if (((held ^ hash) & ~mask) !== 0) continue;
      const at = starts[(held & mask) - 1]!;
      if (starts[held & mask]! - 1 - at === end - start && sameSpan(this.view, at, source, start, end - start))
        return slot;
    }
  }

  private rehash(room = this.size): void {
    const { view, starts } = this;
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(room * 2.5 + 16)));
    const mask = slots.length - 1;
    for (let entry = 1; entry <= this.size; entry++) {
      const hash = hashSpan(view, starts[entry - 1]!, starts[entry]! - 1);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | entry;
    }
    this.slots = slots;
  }
}
