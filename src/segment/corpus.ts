import { Alphabet, gapsAt, isOverlong, offsetsOf, readUnits, type UnitKind, UNSEEN_NAME } from "./units.js";

export interface TrainingWord {
  text: string;
  units: number[];
  /** The gaps between units where it is known to have boundaries. */
  cuts?: number[];
}

/** Training words as numbered units. */
export class Corpus {
  readonly alphabet = new Alphabet([UNSEEN_NAME]);
  readonly words: TrainingWord[] = [];
  /** Those left out for their length. */
  readonly overlong: string[] = [];

  /** Spellings with the same units count once. Each of `segmented` is the slices of a word, and may repeat. */
  constructor(
    readonly kind: UnitKind,
    words: Iterable<string>,
    segmented: string[][] = [],
  ) {
    const seen = new Set<string>();
    const add = (text: string, slices?: string[]): void => {
      if (isOverlong(text, kind)) return void this.overlong.push(text);
      const units = this.encode(text);
      if (slices) this.words.push({ text, units, cuts: gapsAt(readUnits(text, kind), offsetsOf(slices)) });
      else if (units.length > 0 && !seen.has(units.join())) this.words.push({ text, units });
      seen.add(units.join());
    };
    for (const slices of segmented) add(slices.join(""), slices);
    for (const word of words) add(word);
  }

  encode(text: string): number[] {
    return readUnits(text, this.kind).map((unit) => this.alphabet.intern(unit.name));
  }
}
