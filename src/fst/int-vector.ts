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

let shared = [new Int32Array(0), new Int32Array(0)];

/**
 * Two arrays for an algorithm that calls no other. The first holds zeros, and must be left so. Building a rule takes a
 * hundred tiny steps, each of which would otherwise spend longer on clearing its own.
 */
export function tablesByLabel(labelCount: number): Int32Array[] {
  if (shared[0].length < labelCount) shared = shared.map(() => new Int32Array(2 * labelCount));
  return shared;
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
  const seen = new Uint8Array(highest(array) + 1);
  mark(array, seen);
  const values: number[] = [];
  for (let value = seen.indexOf(1); value >= 0; value = seen.indexOf(1, value + 1)) values.push(value);
  return values;
}

function highest(array: Int32Array): number {
  let most = 0;
  for (let i = 0; i < array.length; i++) if (array[i] > most) most = array[i];
  return most;
}

function mark(array: Int32Array, seen: Uint8Array): void {
  for (let i = 0; i < array.length; i++) seen[array[i]] = 1;
}

/** `table[value]` for each value. */
export function translated(values: Int32Array, table: Int32Array): Int32Array {
  const result = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = table[values[i]];
  return result;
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

/** Twice as large an open-addressed table of pairs: a hash, and a value that is not 0. */
export function rehashed(old: Int32Array): Int32Array {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let at = old[from] & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = old[from];
    slots[at + 1] = old[from + 1];
  }
  return slots;
}

export function powerOfTwoAbove(value: number): number {
  return 2 ** (32 - Math.clz32(value));
}
