// A frequency list as a whole: its words normalised and their counts added up.

import { InputError, type Place } from "../errors.js";
import { CountedLines, type ListLine } from "./counted-lines.js";

/** Words and how often each was seen. */
export type Frequencies = ReadonlyMap<string, number>;

export const MAX_WORDS: number = 5_000_000;
const MAX_WORD_LENGTH = 100;

/**
 * Collects a frequency list line by line. A line is a word, with its count before or after it.
 * A list without counts is in rank order, and gets the counts that Zipf's law expects.
 */
export class FrequencyListReader {
  private readonly lines = new CountedLines((line) => this.take(line));
  private readonly counts = new Map<string, number>();
  private readonly tooLong: Place[] = [];
  private rank = 0;

  constructor(
    private readonly normalize: (word: string) => string,
    private readonly warn?: (message: string, place: Place) => void,
  ) {}

  add(line: string, place: Place): void {
    this.lines.add(line, place);
  }

  finish(file: string): Frequencies {
    this.lines.finish();
    if (this.counts.size === 0) throw new InputError("the list has no words", { file });
    if (this.tooLong.length > 0) {
      const more = this.tooLong.length > 1 ? `, as are ${this.tooLong.length - 1} more` : "";
      this.warn?.(`this word has over ${MAX_WORD_LENGTH} characters and is left out${more}`, this.tooLong[0]);
    }
    if (this.lines.hasCounts) return this.counts;
    return new Map(Array.from(this.counts, ([word, share]) => [word, Math.round(share * this.rank)]));
  }

  private take({ cells, counted, place }: ListLine): void {
    if (this.lines.hasCounts && !counted)
      throw new InputError("expected a word and its count, as the list began", place);
    const filled = cells.filter(Boolean);
    const isTitle = !counted && this.rank === 0 && /\s/.test(filled.join(" "));
    if (isTitle) return;
    if (!counted && filled.length > 1)
      throw new InputError("expected one word with no count, as the list began", place);

    const { word: typed, count } = counted ?? { word: filled[0], count: 1 / ++this.rank };
    if (typed.length > MAX_WORD_LENGTH) return void this.tooLong.push(place);
    const word = count > 0 ? this.normalize(typed) : "";
    if (word === "") return;
    this.counts.set(word, (this.counts.get(word) ?? 0) + count);
    if (this.counts.size > MAX_WORDS) throw new InputError("the list has more than 5 million words", place);
  }
}

export function totalCount(list: Frequencies): number {
  let total = 0;
  for (const count of list.values()) total += count;
  return total;
}
