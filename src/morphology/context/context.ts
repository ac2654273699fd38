// Orders each word's readings by its sentence. Start reading this folder at reader.ts. words.ts and features.ts put a
// sentence in the terms of the tagger's chain model, model.ts stores its weights, and train.ts learns them from raw
// text and from the words of labels.ts.

import { isWordOrNumber } from "../../text/tokenize.js";
import type { Analysis } from "../analysis.js";
import { analyzeOrGuess, type GuessOptions } from "../guess/guess.js";
import type { Language } from "../language.js";
import { SentenceReader } from "./reader.js";

export interface ContextOptions extends GuessOptions {
  /** Guess stems that the lexicon lacks, as `analyzeOrGuess` does. */
  guess?: boolean;
}

/** A word or number of a text: `input` is `text.slice(start, end)`. */
export interface AnalyzedWord {
  input: string;
  start: number;
  end: number;
  results: Analysis[];
}

/**
 * Analyses running text, with the reading that fits its sentence first for each word. No sentence runs over the end of a
 * line. In a language without a context model, the readings keep the order of their weights.
 */
export function analyzeInContext(language: Language, text: string, options: ContextOptions = {}): AnalyzedWord[] {
  const analyze = options.guess ? analyzeOrGuess.bind(null, language) : language.analyze.bind(language);
  const reader = new SentenceReader(language, (word, maxResults) => analyze(word, { ...options, maxResults }), {
    maxResults: options.maxResults,
  });
  return reader
    .readText(text)
    .filter(({ token }) => isWordOrNumber(token))
    .map(({ token: { text: input, start, end }, results }) => ({ input, start, end, results: [...results] }));
}
