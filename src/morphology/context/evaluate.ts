// How often the first reading of a labelled word is right, by weight alone and in its sentence.

import type { Analysis } from "../analysis.js";
import type { Language } from "../language.js";
import { type Label, placeLabels } from "./labels.js";
import { SentenceReader } from "./reader.js";

/** Counts of labelled words: all, those with a right reading anywhere, and those with one first. */
export interface Tally {
  words: number;
  any: number;
  byWeight: number;
  inContext: number;
}

/** A name is a word whose right readings all begin with one. A label without a place is read as a line of its own. */
export function evaluateReadings(
  language: Language,
  lines: string[],
  labels: Label[],
  analyze: (word: string) => Analysis[],
): Record<"all" | "names", Tally> {
  const [all, names] = [0, 1].map((): Tally => ({ words: 0, any: 0, byWeight: 0, inContext: 0 }));
  const reader = new SentenceReader(language, analyze);
  const tokenize = language.tokenize.bind(language);
  const isName = (analysis: string): boolean => language.tags[/<([^<>]+)>/.exec(analysis)?.[1] ?? ""]?.upos === "PROPN";
  const loose = labels.filter(({ at }) => !at).map((label) => ({ tokens: tokenize(label.word), labels: [label] }));
  for (const line of [...placeLabels(labels, lines, tokenize), ...loose]) {
    const ordered = reader.read(line.tokens);
    line.labels.forEach((label, i) => {
      const isRight = (reading?: Analysis): boolean => label!.analyses.includes(reading?.output ?? "");
      const results = analyze(label!.word);
      for (const tally of label!.analyses.every(isName) ? [all, names] : [all]) {
        tally.words++;
        tally.any += +results.some(isRight);
        tally.byWeight += +isRight(results[0]);
        tally.inContext += +isRight(ordered[i]?.[0]);
      }
    });
  }
  return { all, names };
}
