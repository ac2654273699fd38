// One block of memory for what lookups remember, shared by all transducers. It bounds that memory as a whole, and the
// JavaScript engine compiles a block that never moves into much faster loops than arrays that grow. Pages that are
// never written cost nothing.

import { TooLargeError } from "../../fst/fst.js";

/** In cells: 48 MiB. */
const SIZE = 12 << 20;
/** What is left above this is for the word under way. */
const NEARLY_FULL = SIZE - (1 << 20);

// No other thread sees it. But so large a block of the ordinary kind would set off a collection before the first word.
export const cells: Int32Array = new Int32Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(4 * SIZE));
export const data: DataView = new DataView(cells.buffer);

/** No place is 0, so that can stand for none. */
let used = 1;
let epoch = 0;

/** The place of that many cells, which hold zeros. */
export function allocate(count: number): number {
  if (used + count > SIZE) throw new TooLargeError();
  return (used += count) - count;
}

/** Call between words. If the number is not the one that it gave last, every place has been taken back. */
export function currentEpoch(): number {
  if (used > NEARLY_FULL) {
    cells.fill(0, 0, used);
    used = 1;
    epoch++;
  }
  return epoch;
}
