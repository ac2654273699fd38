// A hash table that numbers pairs of integers.
import { grown, mix, powerOfTwoAbove } from "./int-vector.js";

/** Numbers pairs of integers 0, 1, 2… in order of first sight. Open addressing; 16 to 32 bytes a pair. */
export class PairTable {
  left: Int32Array;
  right: Int32Array;
  size = 0;
  /** A pair's number plus one; zero is a free slot. */
  private slots: Int32Array;

  constructor(expected: number = 8) {
    const capacity = powerOfTwoAbove(expected);
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
    this.slots = new Int32Array(2 * capacity);
  }

  intern(left: number, right: number): number {
    const slot = this.slotOf(left, right);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.left[this.size] = left;
    this.right[this.size] = right;
    this.slots[slot] = ++this.size;
    if (this.size === this.left.length) this.grow();
    return this.size - 1;
  }

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  private slotOf(left: number, right: number): number {
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = mix(mix(1, left), right) & mask;
    for (let id; (id = slots[slot] - 1) >= 0; slot = (slot + 1) & mask) {
      if (this.left[id] === left && this.right[id] === right) break;
    }
    return slot;
  }

  private grow(): void {
    this.left = grown(this.left, 2 * this.size);
    this.right = grown(this.right, 2 * this.size);
    this.slots = new Int32Array(4 * this.size);
    for (let id = 0; id < this.size; id++) this.slots[this.slotOf(this.left[id], this.right[id])] = id + 1;
  }
}
