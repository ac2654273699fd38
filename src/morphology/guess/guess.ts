// Words that the lexicon lacks. Start reading this folder here. stems.ts lists what the open grammar allows, model.ts
// tells names, loans and nouns apart by their letters, train.ts learns that, and rivals.ts sets guesses against known
// readings. segment.ts and cuts.ts undo sandhi at the segmenter's boundaries.

import type { LookupOptions, Result } from "../../runtime/transducer.js";
import { isOverlong } from "../../segment/units.js";
import type { Analysis } from "../analysis.js";
import type { Language } from "../language.js";
import { guessModelOf } from "./model.js";
import { withRivals } from "./rivals.js";
import { segmenterOf } from "./segment.js";
import { generates, OPEN, openReadings } from "./stems.js";

export { boundaryCost, OPEN } from "./stems.js";
export const DEFAULT_MAX_GUESSES = 5;

export interface GuessOptions extends LookupOptions {
  /** False to rank guesses without the segmenter's evidence. */
  boundaries?: boolean;
}

/**
 * The analyses of a word or, if the lexicon has none, guesses. In a language with a model of guesses, a guess also joins
 * analyses that are far-fetched, or whose stem may be a name too.
 */
export function analyzeOrGuess(language: Language, word: string, options?: GuessOptions): Analysis[] {
  const known = language.analyze(word, options);
  if (known.length === 0) return guess(language, word, options);
  const guesses = (): Analysis[] => guess(language, word, { boundaries: options?.boundaries });
  return withRivals(language, word, known, guesses).slice(0, options?.maxResults);
}

/**
 * Analyses a word as an unknown stem with real endings, best first. The open grammar undoes sandhi at the end of each
 * possible stem and matches the rest; the segmenter says which of those ends are likely. Each guess generates the word.
 */
export function guess(language: Language, typed: string, options: GuessOptions = {}): Analysis[] {
  // A language that cannot guess says so, whatever the word.
  language.transducer(OPEN);
  const word = language.normalize(typed);
  if (isOverlong(word, "sounds")) return [];
  const boundaries = options.boundaries === false ? undefined : segmenterOf(language)?.boundaries(word);
  const readings = openReadings(language, word, boundaries);
  const guesses: Analysis[] = [];
  for (const reading of guessModelOf(language)?.rank(word, readings) ?? readings) {
    if (guesses.length === (options.maxResults ?? DEFAULT_MAX_GUESSES)) break;
    if (generates(language, reading, word)) guesses.push(reading);
  }
  return guesses;
}

/** The forms of an analysis or, if the lexicon lacks its stem, the forms that the open grammar gives it. */
export function generateOrGuess(
  language: Language,
  analysis: string,
  options?: LookupOptions,
): (Result & { guessed: boolean })[] {
  const known = language.generate(analysis, options);
  const guessed = known.length === 0;
  const results = guessed ? language.transducer(OPEN).generate(analysis.normalize("NFC"), options) : known;
  return results.map((result) => ({ ...result, guessed }));
}
