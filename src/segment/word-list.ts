import { countedRow, isTotalRow } from "../text/counted-row.js";
import { tokenize } from "../text/tokenize.js";
import { addTo } from "./sampler.js";

/** Titles and column headings stand within this many lines of the top. */
const HEADING_LINES = 5;

/**
 * Counts the words of one file, whether it is a plain list, a list with counts before or after the words, or running
 * text. A line with one word and a number is that word with its count; on any other line each word counts once.
 */
export class WordCounter {
  private readonly counts = new Map<string, number>();
  /** The words above the first count, which are headings if the file turns out to be a table. */
  private readonly opening: string[] = [];
  private sum = 0;
  private lines = 0;
  private countedLines = 0;

  addLine(line: string): void {
    if (/^\s*(?:[%#]|"?sep=."?$)/.test(line)) return;
    const row = countedRow(line);
    const named = row ? wordsOf(row.word) : [];
    const words = named.length === 1 ? named : wordsOf(line);
    if (words.length === 0 || (row && isTotalRow(row, this.sum))) return;
    this.lines++;
    if (row && named.length === 1) {
      this.countedLines++;
      this.sum += row.count;
      addTo(this.counts, words[0], row.count);
    } else if (this.countedLines === 0 && this.lines <= HEADING_LINES)
      for (const word of words) this.opening.push(word);
    else for (const word of words) addTo(this.counts, word, 1);
  }

  /** In order of first appearance. */
  total(): Map<string, number> {
    if (2 * this.countedLines > this.lines) return this.counts;
    const counts = new Map<string, number>();
    for (const word of this.opening) addTo(counts, word, 1);
    for (const [word, count] of this.counts) addTo(counts, word, count);
    return counts;
  }
}

function wordsOf(text: string): string[] {
  return tokenize(text.normalize("NFC")).flatMap((token) => (token.kind === "word" ? token.text : []));
}

/** The most frequent words of several lists, taken from each in turn so that a list with small counts is not crowded out. */
export function mostFrequent(lists: Map<string, number>[], limit: number): Set<string> {
  const ranked = lists.map((counts) => [...counts].sort((a, b) => b[1] - a[1]));
  const chosen = new Set<string>();
  for (let rank = 0; ranked.some((list) => rank < list.length); rank++) {
    for (const list of ranked) {
      if (chosen.size === limit) return chosen;
      if (rank < list.length) chosen.add(list[rank][0]);
    }
  }
  return chosen;
}
