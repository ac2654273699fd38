import type { LookupOptions, Result } from "../../runtime/transducer.js";
import type { Boundary } from "../../segment/segmenter.js";
import { isOverlong } from "../../segment/units.js";
import { soundUnits } from "../../text/iso15919.js";
import { type Analysis, morphemesOf, toAnalysis } from "../analysis.js";
import type { Language } from "../language.js";
import { segmenterOf } from "./segment.js";

/** The transducer that has a language's morphotactics and sandhi over any stem. */
export const OPEN = "open";
export const DEFAULT_MAX_GUESSES = 5;
const CANDIDATES = 200;

/** What a stem pays for each of its sounds, so that a reading which explains more of the word as endings is better. */
const SOUND_COST = 2;
/** What it pays for each boundary expected inside it, and for each nat of surprise at a boundary after it. */
const INNER_BOUNDARY_COST = 1.5;
const SURPRISE_COST = 0.5;
/** The segmenter is surer than it should be, so no boundary is given less than this. */
const MIN_PROBABILITY = 0.01;

export interface GuessOptions extends LookupOptions {
  /** False to rank guesses by the grammar's weights alone. */
  boundaries?: boolean;
}

/** The analyses of a word or, if the lexicon has none, guesses. */
export function analyzeOrGuess(language: Language, word: string, options?: GuessOptions): Analysis[] {
  const known = language.analyze(word, options);
  return known.length > 0 ? known : guess(language, word, options);
}

/**
 * Analyses a word as an unknown stem with real endings, best first. The open grammar undoes sandhi at the end of each
 * possible stem and matches the rest; the segmenter says which of those ends are likely. Each guess generates the word.
 */
export function guess(language: Language, typed: string, options: GuessOptions = {}): Analysis[] {
  const open = language.transducer(OPEN);
  const word = language.normalize(typed);
  if (isOverlong(word, "sounds")) return [];
  const boundaries = options.boundaries === false ? undefined : segmenterOf(language)?.boundaries(word);
  const ranked = open
    .analyze(word, { maxResults: CANDIDATES })
    .map(({ output, weight }) => ({
      output,
      weight: round(weight + stemCost(word, morphemesOf(output)[0]?.lemma ?? "", boundaries)),
    }))
    .sort((a, b) => a.weight - b.weight);
  const guesses: Analysis[] = [];
  for (const result of ranked) {
    if (guesses.length === (options.maxResults ?? DEFAULT_MAX_GUESSES)) break;
    if (open.generate(result.output).some(({ output }) => output === word)) guesses.push(toAnalysis(result, true));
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

const round = (weight: number): number => Math.round(weight * 100) / 100;

/** The stem is the part of the word that sounds as the lemma does. Gives its length in sounds, and where it ends. */
function stemIn(word: string, lemma: string): { length: number; end: number } {
  const [sounds, lemmaSounds] = [soundUnits(word), soundUnits(lemma)];
  let length = 0;
  while (length < sounds.length && sounds[length].name === lemmaSounds[length]?.name) length++;
  return { length, end: sounds[length]?.start ?? word.length };
}

function stemCost(word: string, lemma: string, boundaries?: Boundary[]): number {
  const { length, end } = stemIn(word, lemma);
  return SOUND_COST * length + (boundaries ? costOfEnding(word, end, boundaries) : 0);
}

/** How much a word's likely boundaries speak against this lemma being its stem. Never negative. */
export function boundaryCost(word: string, lemma: string, boundaries: Boundary[]): number {
  return costOfEnding(word, stemIn(word, lemma).end, boundaries);
}

function costOfEnding(word: string, end: number, boundaries: Boundary[]): number {
  const expected = (from: number, to: number): number =>
    boundaries.reduce((sum, { offset, probability }) => sum + (offset >= from && offset <= to ? probability : 0), 0);
  // Sandhi leaves a boundary's exact place open by a character.
  const support = end === word.length ? 1 : Math.min(1, expected(end - 1, end + 1) + MIN_PROBABILITY);
  return INNER_BOUNDARY_COST * expected(0, end - 2) - SURPRISE_COST * Math.log(support);
}
