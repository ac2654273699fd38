// Writes a draft's rules: its sandhi, each with an example from the list, and its normaliser.

import type { Draft } from "./draft.js";
import type { Example } from "./sounds.js";

export const changeName = (i: number): string => `change${i + 1}`;

/** Spaces keep a letter and a sign from becoming one. */
export const classOf = (letters: Iterable<string>): string =>
  `[${[...letters].sort().join("").replace(/\p{M}/gu, " $&").trim()}]`;

const example = ({ left, right, joined }: Example, mark: string = ""): string =>
  `@example ${left}${mark} + ${right} = ${joined}`;

export function sandhiOf(draft: Draft): string {
  const { sounds, changes, insertions } = draft;
  const spells = sounds.signs.size > 0;
  const blocks = [
    {
      name: "$stem-changes$",
      comment: "Stems of these classes have two shapes. Say before which affixes, and drop @optional.",
      lines: changes.flatMap(({ from, to, before, example: seen }, i) => [
        `${from} -> ${to} / __ <${changeName(i)}> + ${classOf(before)}  @optional @1`,
        example(seen, `<${changeName(i)}>`),
      ]),
    },
    {
      name: "$insertions$",
      comment: "A sound that comes between two morphs.",
      lines: insertions.flatMap(({ inserted, after, before, example: seen }) => [
        `<> -> ${inserted}${spells ? " +" : ""} / ${classOf(after)} + __ ${classOf(before)}`,
        example(seen),
      ]),
    },
    { name: "$vowel-signs$", comment: "After a consonant, a vowel is written as its sign.", lines: spellingOf(draft) },
  ].filter(({ lines }) => lines.length > 0);

  const texts = blocks.map(
    ({ name, comment, lines }) => `% ${comment}\n@sandhi ${name}\n  ${lines.join("\n  ")}\n@end\n`,
  );
  // The spelling applies last, but is defined first, so that the other examples can be written with it.
  if (spells && texts.length > 1) texts.unshift(texts.pop()!, "@examples __ $vowel-signs$\n");
  return [...texts, `$sandhi$ = ${blocks.map(({ name }) => name).join(" || ")}\n`].join("\n");
}

function spellingOf({ sounds, cuts, words }: Draft): string[] {
  const rules = Array.from(sounds.signs, ([virama, signs]) => {
    const pairs = [...signs].sort();
    const [vowels, marks] = [0, 1].map((side) => pairs.map((pair) => pair[side] || "<>").join(" | "));
    return `${virama} (+)+ (${vowels}) -> (${marks})`;
  });
  const examples = cuts.flatMap(({ stem, suffixes }, index) => {
    if (suffixes.length !== 1 || sounds.spell(stem + suffixes[0].form) !== words[index]) return [];
    const [left, right] = [stem, suffixes[0].form].map((morph) => sounds.spell(morph));
    return left + right === words[index] ? [] : example({ left, right, joined: words[index] });
  });
  return [...rules, ...examples.slice(0, 1)];
}

/** Folds the capitals of the grammar's letters, and drops the invisible characters that the list had. */
export function normalizerFor(typed: Iterable<string>, letters: Set<string>): string | undefined {
  const seen = new Set(typed);
  const small = (letter: string): string => smallLetters(letter, seen);
  const capitals = [...new Set([...seen, ...[...letters].map((letter) => letter.toUpperCase())])]
    .filter((letter) => Array.from(letter).length === 1 && small(letter) !== letter && letters.has(small(letter)))
    .sort();
  const invisible = [...seen].filter((letter) => /\p{Cf}/u.test(letter)).map((letter) => `\\${letter.codePointAt(0)}`);
  const rules = [
    ...(capitals.length > 0 ? [`[${capitals.join("")}] -> [${capitals.map(small).join("")}]`] : []),
    ...(invisible.length > 0 ? [`(${invisible.sort().join(" | ")}) -> <>`] : []),
  ];
  if (rules.length === 0) return undefined;
  return `% Text as it is typed, in the spelling of the grammar.\n\n@sandhi $as-listed$\n  ${rules.join("\n  ")}\n@end\n\n$as-listed$\n`;
}

/**
 * Letter by letter, as a rule can do it: a final sigma is not told apart, and İ gains no dot. Where the `alphabet` has
 * İ and ı, I is the capital of the second.
 */
export function smallLetters(word: string, alphabet: Set<string>): string {
  const isDotless = alphabet.has("İ") && alphabet.has("ı");
  return word.replace(/[\p{Lu}\p{Lt}]/gu, (capital) =>
    isDotless && capital === "I" ? "ı" : Array.from(capital.toLowerCase())[0],
  );
}
