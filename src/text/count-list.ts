import { InputError, type Place } from "../errors.js";
import { cellsOf, countedRow, isTotalRow } from "./counted-row.js";

/** Words and how often each was seen. */
export type Frequencies = ReadonlyMap<string, number>;

export const MAX_WORDS: number = 5_000_000;
const MAX_WORD_LENGTH = 100;
const COUNT_HEADING = /^(?:counts?|freq|frequency|n|tokens|occurrences)$/i;

/**
 * Collects a frequency list line by line. A line is a word, with its count before or after it.
 * A list without counts is in rank order, and gets the counts that Zipf's law expects.
 */
export class FrequencyListReader {
  private readonly counts = new Map<string, number>();
  private counted: boolean | undefined;
  private rank = 0;
  private sum = 0;
  private perhapsGrouped: Place | undefined;
  private hasWhole = false;
  private hasDecimals = false;

  constructor(private readonly normalize: (word: string) => string) {}

  add(line: string, place: Place): void {
    if (/^\s*"?(?:[#%]|sep=)/.test(line)) return;
    const row = countedRow(line);
    const cells = row ? [row.word] : cellsOf(line);
    const isHeader = this.counted === undefined && !row && /\s/.test(cells.join(" "));
    if (isHeader && cells.length > 1 && cells.some((cell) => COUNT_HEADING.test(cell)) && /[\t;,]/.test(line))
      this.counted = true;
    if (cells.length === 0 || isHeader || (row && isTotalRow(row, this.sum))) return;
    this.counted ??= row !== undefined;
    if (cells.length > 1 || this.counted !== (row !== undefined)) {
      const expected = this.counted ? "a word and its count" : "one word with no count";
      throw new InputError(`expected ${expected}, as the list began`, place);
    }

    if (row) this.noteDecimals(line, row.count, place);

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
    if (this.perhapsGrouped && this.hasWhole && !this.hasDecimals) {
      const reason = "the point in this count may group thousands or mark decimals; write the counts without grouping";
      throw new InputError(reason, this.perhapsGrouped);
    }
    if (this.counted) return this.counts;
    return new Map(Array.from(this.counts, ([word, share]) => [word, Math.round(share * this.rank)]));
  }

  /** 1.200 is a fraction only if other counts show that the list has them. */
  private noteDecimals(line: string, count: number, place: Place): void {
    const grouped = /(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.,])/.exec(line);
    if (grouped && Number(grouped[0]) === count) this.perhapsGrouped ??= place;
    else if (Number.isInteger(count)) this.hasWhole = true;
    else this.hasDecimals = true;
  }
}

export function totalCount(list: Frequencies): number {
  let total = 0;
  for (const count of list.values()) total += count;
  return total;
}
