import type { Place } from "../errors.js";
import { CountedLines } from "../text/counted-lines.js";
import { linkWords, tokenize } from "../text/tokenize.js";
import { addTo } from "./sampler.js";

/**
 * Counts the words of one file, whether it is a plain list, a list with counts before or after the words, or running
 * text. On a line without a count, each word counts once.
 */
export class WordCounter {
  private readonly counts = new Map<string, number>();
  private readonly lines = new CountedLines(({ text, counted }) => {
    for (const word of wordsOf(counted?.word ?? text, this.isOneWord)) addTo(this.counts, word, counted?.count ?? 1);
  });
  private lineCount = 0;

  /** `isOneWord` may keep together words that a mark links. */
  constructor(private readonly isOneWord?: (text: string) => boolean) {}

  addLine(line: string, place: Place = { file: "the list", line: ++this.lineCount }): void {
    this.lines.add(line, place);
  }

  /** In order of first appearance. */
  total(): Map<string, number> {
    this.lines.finish();
    return this.counts;
  }
}

function wordsOf(text: string, isOneWord?: (text: string) => boolean): string[] {
  const tokens = tokenize(text.normalize("NFC"));
  return (isOneWord ? linkWords(tokens, isOneWord) : tokens).flatMap((token) =>
    token.kind === "word" ? token.text : [],
  );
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
