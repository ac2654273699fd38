import { InputError } from "../../errors.js";
import type { Result } from "../../runtime/transducer.js";
import type { Language } from "../language.js";
import { frequenciesOf } from "../word-frequencies.js";

export interface Joined extends Result {
  /** True if the analyser accepts the joined word. */
  known: boolean;
}

export const DEFAULT_MAX_JOINS = 5;
export const MAX_PARTS = 100;
export const MAX_PARTS_LENGTH = 1000;
const MAX_FORMS = 30;
const BEAM = 4;
/** What a form pays when the analyser rejects it, or reads it without the lemma of the part before the junction. */
const UNKNOWN_COST = 20;
const OTHER_LEMMA_COST = 3;
const GRAMMAR_SHARE = 0.4;
/** Forms this much worse than the best are not offered. */
const MARGIN = 6;

/**
 * Writes words or morphs as one word, best first. The sandhi rules cannot see the classes of bare parts and offer
 * several forms at a junction, so the analyser and the corpus choose among them, a pair of neighbours at a time.
 */
export function joinWords(
  language: Language,
  parts: string[],
  { maxResults = DEFAULT_MAX_JOINS }: { maxResults?: number } = {},
): Joined[] {
  const sandhi = language.transducer("sandhi");
  if (parts.length > MAX_PARTS || parts.join("").length > MAX_PARTS_LENGTH)
    throw new InputError(`this is more than the limit of ${MAX_PARTS} parts or ${MAX_PARTS_LENGTH} characters`);
  const pieces = parts.map((part) => language.normalize(part.trim())).filter(Boolean);
  if (pieces.length === 0) return [];

  let beam: Result[] = [{ output: pieces[0], weight: 0 }];
  for (let i = 1; i < pieces.length; i++) {
    const weights = new Map<string, number>();
    for (const { output: sofar, weight: spent } of beam) {
      // The previous part, as far as its own junction left it unchanged, stands for all that has been joined.
      const shared = sharedEnding(sofar, pieces[i - 1]);
      const left = i > 1 && shared >= 2 && isWord(language, pieces[i - 1]) ? pieces[i - 1] : sofar;
      const changed = left === sofar ? 0 : left.length - shared;
      const before = sofar.slice(0, sofar.length - left.length + changed);
      const lemmas = new Set(
        language.analyzer.analyze(language.normalize(left), { maxResults: MAX_FORMS }).map(lemmaOf),
      );
      for (const form of sandhi.generate(`${left}+${pieces[i]}`, { maxResults: MAX_FORMS })) {
        const joined = before + form.output.slice(changed);
        const total = spent + costOf(language, form, lemmas);
        weights.set(joined, Math.min(total, weights.get(joined) ?? Infinity));
      }
    }
    beam = Array.from(weights, ([output, weight]) => ({ output, weight }))
      .sort((a, b) => a.weight - b.weight)
      .slice(0, i === pieces.length - 1 ? maxResults : BEAM);
  }
  const likely = beam.filter(({ weight }) => weight <= beam[0].weight + MARGIN);
  return likely.map(({ output, weight }) => ({
    output,
    weight: Math.round(100 * weight) / 100,
    known: isWord(language, language.normalize(output)),
  }));
}

function isWord(language: Language, word: string): boolean {
  return language.analyzer.analyze(word, { maxResults: 1 }).length > 0;
}

function sharedEnding(a: string, b: string): number {
  let length = 0;
  while (length < b.length && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}

function costOf(language: Language, { output, weight }: Result, leftLemmas: Set<string>): number {
  const joined = language.normalize(output);
  const frequencies = frequenciesOf(language);
  const rarity = Math.min(frequencies.cost(joined), frequencies.highestCost + 1);
  const readings = language.analyzer
    .analyze(joined, { maxResults: MAX_FORMS })
    .map((reading) => GRAMMAR_SHARE * reading.weight + (leftLemmas.has(lemmaOf(reading)) ? 0 : OTHER_LEMMA_COST));
  return rarity + Math.min(UNKNOWN_COST + weight, ...readings.map((cost) => cost + GRAMMAR_SHARE * weight));
}

function lemmaOf({ output }: Result): string {
  return output.split("<")[0];
}
