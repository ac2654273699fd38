import { Numbers } from "../../morphology/numbers/numbers.js";
import { LIMITS } from "../limits.js";
import { text } from "../schema.js";
import { perLanguage, results, type Task, toggle } from "../task.js";

const numbersOf = perLanguage((language) => new Numbers(language));

export const number: Task<{ ordinal?: boolean; replace?: "words" | "digits" }, { results: { output: string }[] }> = {
  summary: "Turn digits into words, and words into digits",
  cutting: "lines",
  options: {
    ordinal: toggle("Spell digits as ordinals."),
    replace: { ...text("Convert the numbers inside each item to this."), enum: ["words", "digits"] },
  },
  fields: results({ output: text() }),
  isOffered: (language) => language.hasTransducer("numbers"),
  answer(language, input, { ordinal, replace }) {
    const numbers = numbersOf(language);
    const outputs = replace ? [numbers.replaceIn(input, replace)] : numbers.convert(input, { ordinal });
    return { results: outputs.slice(0, LIMITS.results).map((output) => ({ output })) };
  },
};
