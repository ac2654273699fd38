import type { Analysis } from "../../morphology/analysis.js";
import { analyzeInContext } from "../../morphology/context/context.js";
import { analyzeOrGuess, OPEN } from "../../morphology/guess/guess.js";
import type { Language } from "../../morphology/language.js";
import type { LookupOptions, Result } from "../../runtime/transducer.js";
import { Refusal } from "../limits.js";
import { list, record, text } from "../schema.js";
import { GUESSED, maxResults, results, type Task, toggle, WEIGHT } from "../task.js";

export interface Found<R> {
  results: R[];
  truncated?: true;
}

export const canGuess = (language: Language): boolean => language.hasTransducer(OPEN);

export const analyze: Task<{ maxResults?: number; guess?: boolean; context?: boolean }, Found<Analysis>> = {
  summary: "Analyse words into lemmas and tags",
  cutting: "tokens",
  options: {
    maxResults: maxResults(10),
    guess: toggle("Guess at words that the lexicon lacks."),
    context: toggle("Order each word's results by its sentence. It needs text, and not items."),
  },
  fields: results({
    output: text(),
    weight: WEIGHT,
    guessed: GUESSED,
    morphemes: list(record({ lemma: text(), tags: list(text()) })),
  }),
  truncates: true,
  answer(language, input, { maxResults: limit, guess, context }) {
    if (context) throw new Refusal("invalid_request", '"context" needs sentences: give "text", and not "items"');
    if (guess) requireGuessing(language);
    return lookUp(limit, (options) =>
      guess ? analyzeOrGuess(language, input, options) : language.analyze(input, options),
    );
  },
  answerTogether(language, sentences, { maxResults: limit = Infinity, guess, context }) {
    if (!context) return undefined;
    if (guess) requireGuessing(language);
    // One result more than was asked for shows whether any is left out.
    const words = analyzeInContext(language, sentences, {
      guess,
      maxResults: limit < Infinity ? limit + 1 : undefined,
    });
    return words.map((word) =>
      word.results.length > limit ? { ...word, results: word.results.slice(0, limit), truncated: true } : word,
    );
  },
};

export const generate: Task<{ maxResults?: number }, Found<Result>> = {
  summary: "Generate the forms of analyses",
  cutting: "spaces",
  options: { maxResults: maxResults(10) },
  fields: results({ output: text(), weight: WEIGHT }),
  truncates: true,
  answer: (language, input, options) => lookUp(options.maxResults, (limits) => language.generate(input, limits)),
};

function requireGuessing(language: Language): void {
  if (!canGuess(language)) throw new Refusal("unsupported", `${language.name} cannot guess`);
}

/** Runs a lookup, and says so if it left results out. */
function lookUp<R>(limit: number | undefined, run: (options: LookupOptions) => R[]): Found<R> {
  let truncated = false;
  const found = run({ maxResults: limit, onTruncated: () => (truncated = true) });
  return truncated ? { results: found, truncated } : { results: found };
}
