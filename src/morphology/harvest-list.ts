import { InputError, type Place } from "../errors.js";
import { cellsOf, countedRow, isTotalRow } from "../text/counted-row.js";

/** Words and how often each was seen. */
export type Frequencies = ReadonlyMap<string, number>;

export const MAX_WORDS: number = 5_000_000;
const MAX_WORD_LENGTH = 100;

/**
 * Collects a frequency list line by line. A line is a word, with its count before or after it.
 * A list without counts is in rank order, and gets the counts that Zipf's law expects.
 */
export class FrequencyListReader {
  private readonly counts = new Map<string, number>();
  private counted: boolean | undefined;
  private rank = 0;
  private sum = 0;

  constructor(private readonly normalize: (word: string) => string) {}

  add(line: string, place: Place): void {
    if (/^\s*"?(?:[#%]|sep=)/.test(line)) return;
    const row = countedRow(line);
    const cells = row ? [row.word] : cellsOf(line);
    const isHeader = this.counted === undefined && !row && /\s/.test(cells.join(" "));
    if (cells.length === 0 || isHeader || (row && isTotalRow(row, this.sum))) return;
    this.counted ??= row !== undefined;
    if (cells.length > 1 || this.counted !== (row !== undefined)) {
      const expected = this.counted ? "a word and its count" : "one word with no count";
      throw new InputError(`expected ${expected}, as the list began`, place);
    }

    const [typed] = cells;
    const count = row?.count ?? 1 / ++this.rank;
    this.sum += count;
    const word = typed.length <= MAX_WORD_LENGTH && count > 0 ? this.normalize(typed) : "";
    if (word === "") return;
    this.counts.set(word, (this.counts.get(word) ?? 0) + count);
    if (this.counts.size > MAX_WORDS) throw new InputError("the list has more than 5 million words", place);
  }

  finish(file: string): Frequencies {
    if (this.counts.size === 0) throw new InputError("the list has no words", { file });
    if (this.counted) return this.counts;
    return new Map(Array.from(this.counts, ([word, share]) => [word, Math.round(share * this.rank)]));
  }
}

export function totalCount(list: Frequencies): number {
  let total = 0;
  for (const count of list.values()) total += count;
  return total;
}
