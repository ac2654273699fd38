import type { Language } from "../../morphology/language.js";
import { DEFAULT_SUGGESTIONS, Speller } from "../../morphology/spell/spell.js";
import { flag, list, text } from "../schema.js";
import { count, perLanguage, type Task } from "../task.js";

export interface Verdict {
  correct: boolean;
  suggestions: string[];
}

/** The speller that the task uses. A way in that serves one user may add that user's words to it. */
export const spellerOf: (language: Language) => Speller = perLanguage((language) => new Speller(language));

export const spell: Task<{ suggestions?: number }, Verdict> = {
  summary: "Check spelling and suggest corrections",
  cutting: "tokens",
  options: { suggestions: count("How many suggestions a misspelling may have.", DEFAULT_SUGGESTIONS, 0) },
  fields: { correct: flag("True also for Latin words and numbers."), suggestions: list(text(), "Best first.") },
  isOffered: (language) => language.hasTransducer("errors"),
  answer(language, input, { suggestions }) {
    const speller = spellerOf(language);
    const correct = speller.isCorrect(input);
    return { correct, suggestions: correct ? [] : speller.suggest(input, suggestions) };
  },
};
