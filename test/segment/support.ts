import { parseAdaptor } from "../../src/dsl/adaptor/parser.js";
import { Training, type TrainingOptions } from "../../src/segment/training.js";

export const STEMS =
  "walk talk jump play work look call open help want kick lift paint climb cook wash push pull start turn".split(" ");
export const VERBS = STEMS.flatMap((stem) => ["", "s", "ed", "ing"].map((ending) => stem + ending));

export function template(body: string, ...seedWords: string[][]) {
  return { template: parseAdaptor(`@adaptor test\n${body}\n@end`, "test.mlfst"), seedWords };
}

export const STEM_AND_SUFFIXES = template(`
  Word -> Stem Suffix*
  adapt Stem -> Char+
  adapt Suffix -> Char+`);

export function trained(words: string[], options: Partial<TrainingOptions>, sweeps = 30) {
  const training = new Training(words, { units: "letters", seed: 1, ...options });
  while (training.trace.length < sweeps) training.sweep();
  return training;
}
