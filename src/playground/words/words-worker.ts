// A language in its own thread. It adapts the tasks of service/ to what the views show.

import { type Pack, unpackLanguage } from "../../library/pack.js";
import type { Analysis } from "../../morphology/analysis.js";
import type { Language } from "../../morphology/language.js";
import { Transliterator } from "../../morphology/translit/translit.js";
import { answerText, itemsOf } from "../../service/answering.js";
import { entities } from "../../service/tasks/entities.js";
import { analyze, canGuess, generate } from "../../service/tasks/lookup.js";
import { number } from "../../service/tasks/number.js";
import { spell } from "../../service/tasks/spell.js";
import { LIKELY_SPLITS, split } from "../../service/tasks/split.js";
import { paradigm } from "../../workbench/paradigm/paradigm.js";
import { expose } from "../expose.js";

const MAX_READINGS = 12;
const MAX_FORMS = 12;
const MAX_SPELLINGS = 4;
/** Suggestions are slow, so later misspellings get theirs as earlier ones are mended. */
const MAX_SUGGESTED = 12;

export interface AnalysedWord {
  word: string;
  roman?: string;
  readings: Analysis[];
}

let language: Language;
let transliterator: Transliterator | undefined;

const outputsOf = ({ results }: { results: { output: string }[] }): string[] => results.map(({ output }) => output);

const api = {
  open(pack: Pack, code: string) {
    language = unpackLanguage(pack, code);
    transliterator = language.hasTransducer("translit") ? new Transliterator(language) : undefined;
  },

  /** The text in the language's script, if it was typed in Latin letters alone. */
  respell(text: string) {
    if (!transliterator || /[^\P{L}\p{sc=Latin}]/u.test(text)) return undefined;
    const respelt = text.replace(/<[^<>]*>|[^<]+/g, (piece) =>
      piece[0] === "<" ? piece : transliterator!.fromIso(piece),
    );
    return respelt === text ? undefined : respelt;
  },

  analyze(text: string) {
    const options = { maxResults: MAX_READINGS, guess: canGuess(language), context: true };
    return answerText(analyze, language, text, options).map(({ input: word, results }): AnalysedWord => {
      const roman = transliterator?.toIso(word);
      return { word, roman: roman === word ? undefined : roman, readings: results };
    });
  },

  generate: (text: string) =>
    answerText({ ...generate, cutting: "lines" }, language, text, { maxResults: MAX_FORMS }).map((answer) => ({
      input: answer.input,
      outputs: outputsOf(answer),
    })),

  paradigm(lemma: string) {
    const subject = { transducer: language.analyzer, normalize: (text: string) => language.normalize(text) };
    return paradigm(subject, lemma, { tags: language.tags });
  },

  spell(text: string) {
    const wrong = answerText(spell, language, text, { suggestions: 0 }).filter(({ correct }) => !correct);
    const misspellings = wrong.map(({ input: word, start, end }, i) => {
      return {
        word,
        start,
        end,
        suggestions: i < MAX_SUGGESTED ? spell.answer(language, word, {}).suggestions : undefined,
      };
    });
    return { text, misspellings };
  },

  split: (text: string, morphemes: boolean) =>
    answerText(split, language, text, { morphemes, maxResults: LIKELY_SPLITS }).map(({ input, results }) => ({
      word: input,
      splits: results,
    })),

  number: (text: string) =>
    itemsOf(number, language, text).map(({ input }) => {
      const whole = outputsOf(number.answer(language, input, {})).slice(0, MAX_SPELLINGS);
      if (whole.length > 0) return { input, outputs: whole };
      const inText = outputsOf(number.answer(language, input, { replace: /\p{Nd}/u.test(input) ? "words" : "digits" }));
      return { input, outputs: inText.filter((output) => output !== input) };
    }),

  entities: (text: string) => ({ text, entities: entities.answer(language, text, {}).results }),
};

export type WordsApi = typeof api;
expose(api);
