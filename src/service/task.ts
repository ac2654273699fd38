// Each thing that can be asked of a language is described once, as a `Task`: its options, how text is cut into items,
// and the record that answers an item. The command line, the HTTP API and the playground only adapt it. Start here,
// and then read any file of tasks/; answering.ts runs a task on a whole text, within the limits of limits.ts.

import type { Language } from "../morphology/language.js";
import { LIMITS } from "./limits.js";
import { flag, list, real, record, type Schema } from "./schema.js";

/** A word or line to answer. One that was cut from a text has its offsets there. */
export interface Item {
  input: string;
  start?: number;
  end?: number;
}

export interface Task<Options = object, Answer = object> {
  summary: string;
  /** How text becomes items. A task that takes `passages` reads running text, so its items may be long. */
  cutting: "tokens" | "spaces" | "lines" | "passages";
  /** With the defaults and bounds of a request. A caller that leaves an option out gets the library's default. */
  options: { [Name in keyof Options]-?: Schema };
  /** The fields of an answer, besides those of its item. */
  fields: Record<string, Schema>;
  /** Whether an answer may have `truncated`. */
  truncates?: boolean;
  /** Whether a language has the transducers and models for it. By default, all have. */
  isOffered?(language: Language): boolean;
  answer(language: Language, input: string, options: Options): Answer;
  /** Answers all the items of a text together, if the options ask for what takes their neighbours. */
  answerTogether?(language: Language, text: string, options: Options): (Item & Answer)[] | undefined;
}

/** Makes a language's tool when it is first needed, and keeps it. */
export function perLanguage<Tool>(make: (language: Language) => Tool): (language: Language) => Tool {
  const made = new WeakMap<Language, Tool>();
  return (language) => made.get(language) ?? made.set(language, make(language)).get(language)!;
}

export const count = (description: string, fallback: number, minimum: number = 1): Schema => ({
  type: "integer",
  description,
  minimum,
  maximum: LIMITS.results,
  default: fallback,
});
export const maxResults = (fallback: number): Schema => count("How many results an item may have.", fallback);
export const toggle = (description: string): Schema => ({ ...flag(description), default: false });

export const results = (fields: Record<string, Schema>): Task["fields"] => ({
  results: list(record(fields), "Best first."),
});
export const WEIGHT: Schema = real("A cost: the lowest is best.");
export const GUESSED: Schema = flag("The lexicon lacks it.");
export const OFFSET: Schema = { type: "integer", description: "An offset in UTF-16 units." };
