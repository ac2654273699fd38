// Growable arrays of integers, and the small tools that go with them.
/** A growable Int32Array. `data` is replaced when it grows, so read it afresh after a push. */
export class IntVector {
  data: Int32Array;
  length = 0;

  constructor(capacity: number = 16) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, 2 * this.length + 16);
    this.data[this.length++] = value;
  }

  pop(): number {
    return this.data[--this.length];
  }

  /** A copy with no spare room. */
  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }
}

export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** Sorts `array[from, to)` in place. Most ranges are a state's few arcs, where the built-in sort's set-up dominates. */
export function sortRange(array: Int32Array, from: number, to: number): void {
  if (to - from > 24) return void array.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const value = array[i];
    let j = i;
    for (; j > from && array[j - 1] > value; j--) array[j] = array[j - 1];
    array[j] = value;
  }
}

/** The different values, in order. They must be small and not negative. */
export function distinct(array: Int32Array): number[] {
  let seen = new Uint8Array(64);
  for (let i = 0; i < array.length; i++) {
    if (array[i] >= seen.length) {
      const larger = new Uint8Array(2 * array[i]);
      larger.set(seen);
      seen = larger;
    }
    seen[array[i]] = 1;
  }
  const values: number[] = [];
  for (let value = 0; value < seen.length; value++) if (seen[value] === 1) values.push(value);
  return values;
}

/** Turns the count of each group, held one place to the right, into the offset where that group starts. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** One step of a hash over integers. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function powerOfTwoAbove(value: number): number {
  return 2 ** (32 - Math.clz32(value));
}
