import { analyzeOrGuess } from "../morphology/guess/guess.js";
import { segmentWord } from "../morphology/guess/segment.js";
import { LIMITS } from "../service/limits.js";
import { flag, list, real, record, type Schema, text } from "./schema.js";
import type { Feature, Toolkit } from "../service/toolkit.js";

/** A word or line to answer. One that was cut from a text has its offsets there. */
export interface Item {
  input: string;
  start?: number;
  end?: number;
}

/** Every option of any route. A route is given those that it declares, with their defaults. */
export interface Options {
  maxResults: number;
  guess: boolean;
  morphemes: boolean;
  suggestions: number;
  ordinal: boolean;
  replace?: "words" | "digits";
}

/** One description serves to check requests, to answer them and to write the OpenAPI document. */
export interface Route {
  summary: string;
  /** How `text` becomes items. A route that takes `passages` reads running text, so its items may be long. */
  cutting: "tokens" | "spaces" | "lines" | "passages";
  options: Partial<Record<keyof Options, Schema>>;
  /** The fields of an answer, besides those of its item. */
  fields: Record<string, Schema>;
  /** Whether an answer may have `truncated`. */
  truncates?: boolean;
  answer(tools: Toolkit, input: string, options: Options): object;
}

const count = (description: string, fallback: number, minimum: number = 1): Schema => ({
  type: "integer",
  description,
  minimum,
  maximum: LIMITS.results,
  default: fallback,
});
const maxResults = (fallback: number): Schema => count("How many results an item may have.", fallback);
const toggle = (description: string): Schema => ({ ...flag(description), default: false });
const results = (fields: Record<string, Schema>): Route["fields"] => ({ results: list(record(fields), "Best first.") });
const weight = real("A cost: the lowest is best.");
const guessed = flag("The lexicon lacks it.");
export const OFFSET: Schema = { type: "integer", description: "An offset in UTF-16 units." };

/** Runs a lookup, and says so if it left results out. */
function lookUp(limit: number, run: (options: { maxResults: number; onTruncated(): void }) => object[]): object {
  let truncated = false;
  const found = run({ maxResults: limit, onTruncated: () => (truncated = true) });
  return truncated ? { results: found, truncated } : { results: found };
}

export const ROUTES: Record<Feature, Route> = {
  analyze: {
    summary: "Analyse words into lemmas and tags",
    cutting: "tokens",
    options: { maxResults: maxResults(10), guess: toggle("Guess at words that the lexicon lacks.") },
    fields: results({
      output: text(),
      weight,
      guessed,
      morphemes: list(record({ lemma: text(), tags: list(text()) })),
    }),
    truncates: true,
    answer: ({ language }, input, { maxResults: limit, guess }) =>
      lookUp(limit, (options) => (guess ? analyzeOrGuess(language, input, options) : language.analyze(input, options))),
  },
  generate: {
    summary: "Generate the forms of analyses",
    cutting: "spaces",
    options: { maxResults: maxResults(10) },
    fields: results({ output: text(), weight }),
    truncates: true,
    answer: ({ language }, input, options) => lookUp(options.maxResults, (limits) => language.generate(input, limits)),
  },
  split: {
    summary: "Take joined words apart, with sandhi undone",
    cutting: "tokens",
    options: { maxResults: maxResults(5), morphemes: toggle("Split into morphemes, not whole words.") },
    fields: results({ parts: list(text()), weight, guessed }),
    answer: ({ splitter }, input, options) => ({ results: splitter.split(input, options) }),
  },
  segment: {
    summary: "Cut words into morphs with the statistical segmenter",
    cutting: "tokens",
    options: { maxResults: maxResults(1) },
    fields: results({
      parts: list(text(), "The morphs, with sandhi undone."),
      surface: list(text(), "Slices that add up to the input."),
      probability: real("Under the segmenter's model."),
    }),
    answer: ({ language }, input, options) => ({ results: segmentWord(language, input, options) }),
  },
  spell: {
    summary: "Check spelling and suggest corrections",
    cutting: "tokens",
    options: { suggestions: count("How many suggestions a misspelling may have.", 5, 0) },
    fields: { correct: flag("True also for Latin words and numbers."), suggestions: list(text(), "Best first.") },
    answer({ speller }, input, { suggestions }) {
      const correct = speller.isCorrect(input);
      return { correct, suggestions: correct || suggestions === 0 ? [] : speller.suggest(input, suggestions) };
    },
  },
  number: {
    summary: "Turn digits into words, and words into digits",
    cutting: "lines",
    options: {
      ordinal: toggle("Spell digits as ordinals."),
      replace: { ...text("Convert the numbers inside each item to this."), enum: ["words", "digits"] },
    },
    fields: results({ output: text() }),
    answer({ numbers }, input, { ordinal, replace }) {
      const outputs = replace ? [numbers.replaceIn(input, replace)] : numbers.convert(input, { ordinal });
      return { results: outputs.slice(0, LIMITS.results).map((output) => ({ output })) };
    },
  },
  entities: {
    summary: "Find the names in running text",
    cutting: "passages",
    options: { guess: toggle("Take unknown nouns for names too.") },
    fields: {
      results: list(
        record({ text: text(), lemma: text(), kind: text(), start: OFFSET, end: OFFSET, guessed }),
        "In order. Their offsets count from the start of the item.",
      ),
    },
    answer: ({ entityFinder }, input, options) => ({ results: entityFinder.find(input, options) }),
  },
};
