import { type Split, type SplitOptions, Splitter } from "../../morphology/split/split.js";
import { list, text } from "../schema.js";
import { GUESSED, maxResults, perLanguage, results, type Task, toggle, WEIGHT } from "../task.js";

/** People want the likely splits, and not the long tail. */
export const LIKELY_SPLITS = 5;

const splitterOf = perLanguage((language) => new Splitter(language));

export const split: Task<SplitOptions, { results: Split[] }> = {
  summary: "Take joined words apart, with sandhi undone",
  cutting: "tokens",
  options: {
    boundaries: { ...toggle("Let the segmenter say where an unknown part ends."), default: true },
    maxResults: maxResults(LIKELY_SPLITS),
    morphemes: toggle("Split into morphemes, not whole words."),
  },
  fields: results({ parts: list(text()), weight: WEIGHT, guessed: GUESSED }),
  isOffered: (language) => language.hasTransducer("sandhi"),
  answer: (language, input, options) => ({ results: splitterOf(language).split(input, options) }),
};
