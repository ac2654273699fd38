// The guesses that the open grammar allows, and what each pays for the length of its stem and for where that ends.

import type { Boundary } from "../../segment/segmenter.js";
import { soundUnits } from "../../text/iso15919.js";
import { type Analysis, toAnalysis } from "../analysis.js";
import type { Language } from "../language.js";

/** The transducer that has a language's morphotactics and sandhi over any stem. */
export const OPEN = "open";
const CANDIDATES = 300;

/** What a stem pays for each of its sounds, so that a reading which explains more of the word as endings is better. */
export const SOUND_COST = 2;
/** What it pays for each boundary expected inside it, and for each nat of surprise at a boundary after it. */
const INNER_BOUNDARY_COST = 1.5;
const SURPRISE_COST = 0.5;
/** The segmenter is surer than it should be, so no boundary is given less than this. */
const MIN_PROBABILITY = 0.01;

/** A normalised word's readings in the open grammar, with their stems' costs added, best first. */
export function openReadings(language: Language, word: string, boundaries?: Boundary[]): Analysis[] {
  const costs = new Map<string, number>();
  const costOf = (lemma: string): number => {
    const { length, end } = stemIn(word, lemma);
    return SOUND_COST * length + (boundaries ? costOfEnding(word, end, boundaries) : 0);
  };
  const readings = language
    .transducer(OPEN)
    .analyze(word, { maxResults: CANDIDATES })
    .map((result) => {
      const reading = toAnalysis(result, true);
      const lemma = reading.morphemes[0]?.lemma ?? "";
      const cost = costs.get(lemma) ?? costs.set(lemma, costOf(lemma)).get(lemma)!;
      return reweighed(reading, result.weight + cost);
    });
  return readings.sort(byWeight);
}

export const reweighed = (reading: Analysis, weight: number): Analysis => ({
  ...reading,
  weight: Math.round(weight * 100) / 100,
});

export const byWeight = (a: Analysis, b: Analysis): number => a.weight - b.weight;

/** Whether a guess gives the normalised word back, which a rule that is only analysed does not. */
export function generates(language: Language, { output }: Pick<Analysis, "output">, word: string): boolean {
  const forms = language.transducer(OPEN).generate(output);
  return forms.some((form) => form.output === word || language.normalize(form.output) === word);
}

/** The stem is the part of the word that sounds as the lemma does. Gives its length in sounds, and where it ends. */
export function stemIn(word: string, lemma: string): { length: number; end: number } {
  const [sounds, lemmaSounds] = [soundUnits(word), soundUnits(lemma)];
  let length = 0;
  while (length < sounds.length && sounds[length].name === lemmaSounds[length]?.name) length++;
  return { length, end: sounds[length]?.start ?? word.length };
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
