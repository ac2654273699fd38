import { type Entity, EntityFinder } from "../../morphology/names/entities.js";
import { list, record, text } from "../schema.js";
import { GUESSED, OFFSET, perLanguage, type Task, toggle } from "../task.js";

const finderOf = perLanguage((language) => new EntityFinder(language));

export const entities: Task<{ guess?: boolean }, { results: Entity[] }> = {
  summary: "Find the names in running text",
  cutting: "passages",
  options: { guess: toggle("Take unknown nouns for names too.") },
  fields: {
    results: list(
      record({ text: text(), lemma: text(), kind: text(), start: OFFSET, end: OFFSET, guessed: GUESSED }),
      "In order. Their offsets count from the start of the item.",
    ),
  },
  answer: (language, input, options) => ({ results: finderOf(language).find(input, options) }),
};
