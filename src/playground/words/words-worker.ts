import { type Pack, unpackLanguage } from "../../library/pack.js";
import type { Analysis } from "../../morphology/analysis.js";
import { analyzeOrGuess } from "../../morphology/guess/guess.js";
import { Transliterator } from "../../morphology/translit/translit.js";
import { Toolkit } from "../../service/toolkit.js";
import { isWordOrNumber } from "../../text/tokenize.js";
import { paradigm } from "../../workbench/paradigm/paradigm.js";
import { expose } from "../expose.js";

const MAX_READINGS = 12;
const MAX_FORMS = 12;
const MAX_SPLITS = 5;
const MAX_SPELLINGS = 4;
/** Suggestions are slow, so later misspellings get theirs as earlier ones are mended. */
const MAX_SUGGESTED = 12;

export interface AnalysedWord {
  word: string;
  roman?: string;
  readings: Analysis[];
}

let tools: Toolkit;
let transliterator: Transliterator | undefined;

const wordsOf = (text: string): string[] =>
  tools.language.tokenize(text).flatMap((token) => (isWordOrNumber(token) ? token.text : []));
const linesOf = (text: string): string[] => text.match(/\S(?:.*\S)?/g) ?? [];

const api = {
  open(pack: Pack, code: string) {
    tools = new Toolkit(unpackLanguage(pack, code));
    transliterator = tools.language.hasTransducer("translit") ? new Transliterator(tools.language) : undefined;
  },

  /** The text in the language's script, if it was typed in Latin letters alone. */
  respell(text: string) {
    if (!transliterator || /[^\P{L}\p{sc=Latin}]/u.test(text)) return undefined;
    const respelt = text.replace(/<[^<>]*>|[^<]+/g, (piece) =>
      piece[0] === "<" ? piece : transliterator!.fromIso(piece),
    );
    return respelt === text ? undefined : respelt;
  },

  analyze: (text: string) =>
    wordsOf(text).map((word): AnalysedWord => {
      const [{ language, canGuess }, options] = [tools, { maxResults: MAX_READINGS }];
      const roman = transliterator?.toIso(word);
      const readings = canGuess ? analyzeOrGuess(language, word, options) : language.analyze(word, options);
      return { word, roman: roman === word ? undefined : roman, readings };
    }),

  generate: (text: string) =>
    linesOf(text).map((input) => ({
      input,
      outputs: tools.language.generate(input, { maxResults: MAX_FORMS }).map(({ output }) => output),
    })),

  paradigm(lemma: string) {
    const { language } = tools;
    const subject = { transducer: language.analyzer, normalize: (text: string) => language.normalize(text) };
    return paradigm(subject, lemma, { order: Object.keys(language.tags) });
  },

  spell: (text: string) => ({
    text,
    misspellings: tools.speller.check(text, { suggestions: 0 }).map(({ word, start, end }, i) => {
      return { word, start, end, suggestions: i < MAX_SUGGESTED ? tools.speller.suggest(word) : undefined };
    }),
  }),

  split: (text: string, morphemes: boolean) =>
    wordsOf(text).map((word) => ({ word, splits: tools.splitter.split(word, { morphemes, maxResults: MAX_SPLITS }) })),

  number: (text: string) =>
    linesOf(text).map((input) => {
      const whole = tools.numbers.convert(input).slice(0, MAX_SPELLINGS);
      const inText =
        whole.length > 0 ? input : tools.numbers.replaceIn(input, /\p{Nd}/u.test(input) ? "words" : "digits");
      return { input, outputs: inText === input ? whole : [inText] };
    }),

  entities: (text: string) => ({ text, entities: tools.entityFinder.find(text) }),
};

export type WordsApi = typeof api;
expose(api);
