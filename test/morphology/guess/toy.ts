// A language whose names are made of k, z and i, its loans of t, r and e, and its nouns of m, l and a.

import { languageOf } from "../../support/language.js";
import { sequences } from "../../support/grammar.js";

const stemsOf = (first: string, second: string, vowel: string) =>
  sequences([first + vowel, second + vowel], 4)
    .filter((syllables) => syllables.length > 2)
    .map((syllables) => syllables.join(""));
const STEMS = {
  np: stemsOf("k", "z", "i"),
  eng: stemsOf("t", "r", "e"),
  n: [...stemsOf("m", "l", "a"), "kiz", "izi"],
};
const ENTRIES = Object.entries(STEMS).flatMap(([tag, stems]) => stems.map((stem) => `${stem}<${tag}> @13`));
const ENDING = "(<pl>:{su})?";

export const WORDS = new Map(
  Object.values(STEMS).flatMap((stems) =>
    stems.flatMap(
      (stem) =>
        [
          [stem, 2],
          [`${stem}su`, 1],
        ] as const,
    ),
  ),
);

export const toyWith = (resources = {}) =>
  languageOf(
    `@lexicon $stem$\n${ENTRIES.join("\n")}\nzikki<n> @13\n@end\n$stem$+ ${ENDING}`,
    { n: { upos: "NOUN" }, eng: { upos: "NOUN" }, np: { upos: "PROPN" } },
    { transducers: { open: `[a-z]+ [<n><eng><np>]:<> ${ENDING}` }, resources },
  );
