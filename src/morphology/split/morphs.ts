import { distance } from "fastest-levenshtein";
import { morphemesOf } from "../analysis.js";
import type { Language } from "../language.js";
import { segmenterOf, segmentWord } from "../guess/segment.js";

const MAX_ALLOMORPHS = 50;
const MAX_REJOINED = 12;
const MAX_FORMS = 30;

/** The stems and affixes of a normalised word: for each analysis, or else by the segmenter. Never empty. */
export function morphsOf(
  language: Language,
  word: string,
  maxResults: number,
): { parts: string[]; weight: number; guessed: boolean }[] {
  const analyses = language.analyzer.analyze(word, { maxResults: Math.max(1, maxResults) });
  if (analyses.length > 0)
    return analyses.map(({ output, weight }) => ({ parts: spellOut(language, output, word), weight, guessed: false }));
  const [guess] = segmenterOf(language) ? segmentWord(language, word, { maxResults: 1 }) : [];
  return [{ parts: guess?.parts ?? [word], weight: 0, guessed: true }];
}

/** Of the morphs that can express an analysis, those that sandhi joins most nearly into the word. Else its lemmas. */
function spellOut(language: Language, analysis: string, word: string): string[] {
  const missBy = (morphs: string[]): number => {
    const forms = language.transducer("sandhi").generate(morphs.join("+"), { maxResults: MAX_FORMS });
    return Math.min(...[morphs.join(""), ...forms.map(({ output }) => output)].map((form) => distance(form, word)));
  };
  const [best] = language
    .transducer("morphs")
    .generate(analysis, { maxResults: MAX_ALLOMORPHS })
    .map(({ output }) => output.split("+").filter(Boolean))
    .sort((a, b) => distance(a.join(""), word) - distance(b.join(""), word))
    .slice(0, MAX_REJOINED)
    .map((morphs) => ({ morphs, miss: missBy(morphs) }))
    .sort((a, b) => a.miss - b.miss);
  return best?.morphs ?? morphemesOf(analysis).map(({ lemma }) => lemma);
}
