import { Seating, type SeatingArrays } from "../seating.js";
import { type SubstringArrays, Substrings } from "../substrings.js";

export const MAX_MORPH_SYLLABLES = 24;

/** The levels of the model. Each of the first two is one restaurant; bigrams have one for each morph before. */
export const enum Level {
  Syllable,
  Morph,
  Bigram,
}
export const LEVEL_NAMES: string[] = ["Syllable", "Morph", "Bigram"];

/** The key of the empty morph, which stands before and after a word, and of the syllable that ends a morph. */
export const EDGE = -1;

export const levelOf = (restaurant: number): Level => Math.min(restaurant, Level.Bigram);

/** Everything that a proposal reads, in memory that threads can share. */
export interface HierarchyArrays {
  seating: SeatingArrays;
  substrings: SubstringArrays;
  /** By level. */
  discounts: Float64Array;
  concentrations: Float64Array;
  /** How many syllables the uniform base chooses among. */
  syllables: number;
}

/** Morph bigrams back off to morphs, morphs to their spelling in syllables, and syllables to a uniform choice. */
export class Hierarchy {
  readonly seating: Seating;
  readonly substrings: Substrings;
  readonly discounts: Float64Array;
  readonly concentrations: Float64Array;
  readonly uniform: number;
  private readonly bucketShift: number;

  constructor(
    readonly arrays: HierarchyArrays,
    seating: Seating = new Seating(arrays.seating),
  ) {
    this.seating = seating;
    this.substrings = new Substrings(arrays.substrings);
    this.discounts = arrays.discounts;
    this.concentrations = arrays.concentrations;
    this.uniform = 1 / arrays.syllables;
    this.bucketShift = Math.clz32(seating.buckets.length) + 1;
  }

  /** The restaurant of what follows a morph. Morphs that occur once and start at one place can never coexist. */
  contextOf(key: number): number {
    const { substrings } = this;
    return Level.Bigram + 1 + (key < substrings.recurring ? key : substrings.recurring + substrings.placeOf(key));
  }

  bucketOf(restaurant: number, key: number): number {
    return Math.imul(Math.imul(restaurant, 0x85ebca6b) ^ key, 0x9e3779b1) >>> this.bucketShift;
  }

  dishOf(restaurant: number, key: number): number {
    return this.seating.findDish(this.bucketOf(restaurant, key), restaurant, key);
  }

  /** The probability of joining a table that serves `key`. */
  reuse(restaurant: number, key: number): number {
    const customers = this.seating.customerTotals[restaurant];
    if (customers === 0) return 0;
    const level = levelOf(restaurant);
    return (
      this.seating.mass(this.dishOf(restaurant, key), this.discounts[level]) / (customers + this.concentrations[level])
    );
  }

  /** The probability of opening a table, and so of asking the level below. */
  backoff(restaurant: number): number {
    const level = levelOf(restaurant);
    const concentration = this.concentrations[level];
    const { customerTotals, tableTotals } = this.seating;
    return (
      (concentration + this.discounts[level] * tableTotals[restaurant]) / (customerTotals[restaurant] + concentration)
    );
  }

  /** The probability of `key` in the measure that the restaurant backs off to. */
  base(restaurant: number, key: number): number {
    if (restaurant === Level.Syllable) return this.uniform;
    if (restaurant !== Level.Morph) return this.probability(Level.Morph, key);
    let spelling = this.probability(Level.Syllable, EDGE);
    if (key === EDGE) return spelling;
    const { substrings } = this;
    for (let at = substrings.placeOf(key), end = at + substrings.lengthOf(key); at < end; at++) {
      spelling *= this.probability(Level.Syllable, substrings.arrays.symbols[at]);
    }
    return spelling;
  }

  probability(restaurant: number, key: number): number {
    return this.reuse(restaurant, key) + this.backoff(restaurant) * this.base(restaurant, key);
  }
}
