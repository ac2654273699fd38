import { InputError } from "../errors.js";
import { MAX_WORD_UNITS } from "./units.js";

export const NONE = -1;
const LENGTHS = MAX_WORD_UNITS + 1;
/** Keeps keys within 31 bits. */
const MAX_SYMBOLS = 20_000_000;

/** The arrays of a `Substrings`, which can live in shared memory. */
export interface SubstringArrays {
  /** All the words, end to end. */
  symbols: Int32Array;
  /** Word `w` is `symbols[starts[w] … starts[w + 1]]`. */
  starts: Int32Array;
  /** For each position, the longest recurring substring that begins there, or NONE. */
  longest: Int32Array;
  /** For each recurring substring: itself without its last symbol (or NONE), its length, and one place where it is. */
  shorter: Int32Array;
  lengths: Int32Array;
  places: Int32Array;
}

/**
 * Gives every substring of a word list an integer key, so that samplers never hash or compare strings.
 *
 * Substrings that occur more than once are numbered from 0, in a trie of parent links. Only they can be shared between
 * analyses, so a lattice looks at no others. The key of a substring that occurs once encodes its place. Memory is
 * linear in the list's size.
 */
export class Substrings {
  readonly recurring: number;

  constructor(readonly arrays: SubstringArrays) {
    this.recurring = arrays.lengths.length;
  }

  static of(words: ArrayLike<number>[]): Substrings {
    const starts = new Int32Array(words.length + 1);
    words.forEach((word, w) => (starts[w + 1] = starts[w] + word.length));
    if (starts[words.length] > MAX_SYMBOLS) {
      throw new InputError(`together, these words pass the limit of ${MAX_SYMBOLS} units; use fewer of them`);
    }
    const symbols = new Int32Array(starts[words.length]);
    const ends = new Int32Array(symbols.length);
    words.forEach((word, w) => {
      symbols.set(word, starts[w]);
      ends.fill(starts[w + 1], starts[w], starts[w + 1]);
    });
    return new Substrings({ symbols, starts, ...indexRecurring(symbols, ends) });
  }

  keyOf(at: number, length: number): number {
    const { longest, shorter, lengths } = this.arrays;
    let key = longest[at];
    if (key === NONE || lengths[key] < length) return this.recurring + at * LENGTHS + length;
    while (lengths[key] > length) key = shorter[key];
    return key;
  }

  placeOf(key: number): number {
    return key < this.recurring ? this.arrays.places[key] : Math.floor((key - this.recurring) / LENGTHS);
  }

  lengthOf(key: number): number {
    return key < this.recurring ? this.arrays.lengths[key] : (key - this.recurring) % LENGTHS;
  }

  symbolsOf(key: number): Int32Array {
    const at = this.placeOf(key);
    return this.arrays.symbols.subarray(at, at + this.lengthOf(key));
  }
}

/** A radix sort of all positions, which stops at groups of one. */
function indexRecurring(symbols: Int32Array, ends: Int32Array): Omit<SubstringArrays, "symbols" | "starts"> {
  const longest = new Int32Array(symbols.length).fill(NONE);
  const [shorter, lengths, places]: number[][] = [[], [], []];
  const refine = (positions: Iterable<number>, parent: number, length: number): void => {
    const groups = new Map<number, number[]>();
    for (const at of positions) {
      longest[at] = parent;
      if (at + length === ends[at]) continue;
      const group = groups.get(symbols[at + length]);
      if (group) group.push(at);
      else groups.set(symbols[at + length], [at]);
    }
    for (const group of groups.values()) {
      if (group.length < 2) continue;
      lengths.push(length + 1);
      places.push(group[0]);
      refine(group, shorter.push(parent) - 1, length + 1);
    }
  };
  refine(symbols.keys(), NONE, 0);
  const typed = (values: number[]): Int32Array => Int32Array.from(values);
  return { longest, shorter: typed(shorter), lengths: typed(lengths), places: typed(places) };
}
