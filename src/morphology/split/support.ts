// What the segmenter says about a word that the grammar cannot read. An unknown part could begin and end anywhere, and
// short known words turn up inside it by chance; the segmenter's boundaries tell which cuts are real.

import type { Segmenter } from "../../segment/segmenter.js";

/** What an unknown part pays at an end where no boundary is seen, and what any cut pays there besides. */
const EDGE_COST = 4;
const CUT_COST = 2;

export class Support {
  /** The offsets at which a boundary is likelier than not. */
  readonly likely: number[] = [];
  /** By offset, the chance of no boundary there. Sandhi blurs a boundary by a character or two. */
  private readonly doubt: Float64Array;

  constructor(
    word: string,
    private readonly segmenter: Segmenter | undefined,
  ) {
    this.doubt = new Float64Array(word.length + 1).fill(1, 1, word.length);
    for (const { offset, probability } of segmenter?.boundaries(word) ?? []) {
      if (probability > 0.5) this.likely.push(offset);
      for (let at = Math.max(1, offset - 1); at <= offset + 2 && at < word.length; at++)
        this.doubt[at] = Math.min(this.doubt[at], 1 - probability);
    }
  }

  ofCut(at: number): number {
    return this.segmenter ? CUT_COST * this.doubt[at] : 0;
  }

  ofUnknown(start: number, end: number): number {
    return EDGE_COST * (this.doubt[start] + this.doubt[end]);
  }
}
