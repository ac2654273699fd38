import { NONE } from "./substrings.js";

/**
 * Short lists of integers in one array, so that a sweep allocates no objects. A list is known by its offset:
 * `items[label]` is its length and its members follow. Freed lists are chained by length and used again.
 */
export class Labels {
  items: Int32Array = new Int32Array(1 << 12);
  private used = 0;
  private free: number[] = [];

  /** Stores `source[from … to]`. */
  add(source: Int32Array, from: number, to: number): number {
    const length = to - from;
    while (this.free.length <= length) this.free.push(NONE);
    let label = this.free[length];
    if (label !== NONE) this.free[length] = this.items[label];
    else {
      label = this.used;
      this.used += length + 1;
      if (this.used > this.items.length) this.grow();
    }
    const items = this.items;
    items[label] = length;
    for (let i = 0; i < length; i++) items[label + 1 + i] = source[from + i];
    return label;
  }

  remove(label: number): void {
    const length = this.items[label];
    this.items[label] = this.free[length];
    this.free[length] = label;
  }

  get(label: number): Int32Array {
    return this.items.subarray(label + 1, label + 1 + this.items[label]);
  }

  save(): { labelItems: Int32Array; freeLabels: Int32Array } {
    return { labelItems: this.items.subarray(0, this.used), freeLabels: Int32Array.from(this.free) };
  }

  restore({ labelItems, freeLabels }: ReturnType<Labels["save"]>): void {
    this.items = Int32Array.from(labelItems);
    this.used = labelItems.length;
    this.free = Array.from(freeLabels);
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.used);
    larger.set(this.items);
    this.items = larger;
  }
}
