// One reading of a word, as text and as lemmas with their tags.

import type { Result } from "../runtime/transducer.js";

export interface Morpheme {
  lemma: string;
  /** Without their angle brackets. */
  tags: string[];
}

export interface Analysis extends Result {
  /** True if its stem is a guess, which the lexicon lacks or lists with another tag. */
  guessed: boolean;
  morphemes: Morpheme[];
}

/** Cuts `മല<n>ആണ്<aff>` into lemmas, each with the tags that follow it. */
export function morphemesOf(analysis: string): Morpheme[] {
  const morphemes: Morpheme[] = [];
  analysis.split(/<([^<>]+)>/).forEach((piece, i) => {
    if (i % 2 === 1) (morphemes.at(-1) ?? morphemes[morphemes.push({ lemma: "", tags: [] }) - 1]).tags.push(piece);
    else if (piece !== "") morphemes.push({ lemma: piece, tags: [] });
  });
  return morphemes;
}

export function toAnalysis({ output, weight }: Result, guessed: boolean = false): Analysis {
  return { output, weight, guessed, morphemes: morphemesOf(output) };
}
