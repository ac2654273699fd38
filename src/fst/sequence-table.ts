// A hash table that numbers sequences of integers.
import { IntVector, mix, powerOfTwoAbove } from "./int-vector.js";

/**
 * Numbers sequences of integers 0, 1, 2… in order of first sight. Sequence `id` is
 * `items.data[starts.data[id] … starts.data[id + 1])`.
 */
export class SequenceTable {
  readonly items: IntVector;
  readonly starts: IntVector;
  private readonly hashes: IntVector;
  /** A sequence's number plus one; zero is a free slot. */
  private slots: Int32Array;

  constructor(expected: number = 16) {
    this.items = new IntVector(4 * expected);
    this.starts = new IntVector(expected);
    this.hashes = new IntVector(expected);
    this.slots = new Int32Array(powerOfTwoAbove(expected));
    this.starts.push(0);
  }

  get size(): number {
    return this.hashes.length;
  }

  intern(source: Int32Array, from: number, to: number): number {
    let hash = to - from;
    for (let i = from; i < to; i++) hash = mix(hash, source[i] + 0x5bd1e995);
    const mask = this.slots.length - 1;
    let slot = hash & mask;
    for (let id; (id = this.slots[slot] - 1) >= 0; slot = (slot + 1) & mask) {
      if (this.hashes.data[id] === hash && this.equals(id, source, from, to)) return id;
    }
    for (let i = from; i < to; i++) this.items.push(source[i]);
    this.starts.push(this.items.length);
    this.hashes.push(hash);
    this.slots[slot] = this.size;
    if (2 * this.size > mask) this.grow();
    return this.size - 1;
  }

  /** A view that the next `intern` may outdate. */
  get(id: number): Int32Array {
    return this.items.data.subarray(this.starts.data[id], this.starts.data[id + 1]);
  }

  private equals(id: number, source: Int32Array, from: number, to: number): boolean {
    const items = this.items.data;
    const start = this.starts.data[id];
    if (this.starts.data[id + 1] - start !== to - from) return false;
    for (let i = 0; i < to - from; i++) if (items[start + i] !== source[from + i]) return false;
    return true;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      let slot = this.hashes.data[id] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
  }
}
