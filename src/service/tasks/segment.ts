import { MODEL_RESOURCE, type SegmentedWord, segmentWord } from "../../morphology/guess/segment.js";
import { list, real, text } from "../schema.js";
import { maxResults, results, type Task } from "../task.js";

export const segment: Task<{ maxResults?: number }, { results: SegmentedWord[] }> = {
  summary: "Cut words into morphs with the statistical segmenter",
  cutting: "tokens",
  options: { maxResults: maxResults(1) },
  fields: results({
    parts: list(text(), "The morphs, with sandhi undone."),
    surface: list(text(), "Slices that add up to the input."),
    probability: real("Under the segmenter's model."),
  }),
  isOffered: (language) => language.hasResource(MODEL_RESOURCE),
  answer: (language, input, options) => ({ results: segmentWord(language, input, options) }),
};
