// What one word may cost. The limits count steps and bytes, not seconds, so that every machine gives the same answer.
// Together they hold a lookup to a few seconds and a few hundred megabytes.

import { TooLargeError } from "../../fst/fst.js";

export const MAX_WORD_BYTES: number = 2 ** 20;
/** For all of a word's results together. */
export const MAX_OUTPUT_BYTES: number = 8 * 2 ** 20;
export const LATTICE_LIMITS = { maxStates: 2_000_000, maxArcs: 4_000_000 };
/** The beginnings of outputs that are kept, and the places in the lattice that they reach. */
export const MAX_PREFIXES = 2_000_000;
export const MAX_MEMBERS = 4_000_000;
/** A step is about the cost of looking at one arc. */
const MAX_STEPS = 100_000_000;

export class Budget {
  private left = MAX_STEPS;

  spend(steps: number): void {
    if ((this.left -= steps) < 0) throw new TooLargeError();
  }
}
