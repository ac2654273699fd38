// A language in which "saw" and "duck" are nouns after an article, and verbs after a pronoun.

export const GRAMMAR = `@lexicon $word$
  the<d>
  a<d>
  we<prn>
  they<prn>
  cat<n>
  dog<n>
  eat<v>
  sing<v>
  saw<n>
  saw<v> @0.5
  duck<n> @0.5
  duck<v>
@end
$word$
`;
export const TAGS = { d: { upos: "DET" }, prn: { upos: "PRON" }, n: { upos: "NOUN" }, v: { upos: "VERB" } };

/** It has no ambiguous word. */
export const TEXT = Array.from({ length: 120 }, (_, i) => {
  const pick = (bit: number, ...words: string[]) => words[(i >> bit) & 1];
  return `${pick(0, "we", "they")} ${pick(1, "eat", "sing")} ${pick(2, "the", "a")} ${pick(3, "cat", "dog")}.`;
});
