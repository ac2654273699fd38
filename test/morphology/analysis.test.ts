import { expect, it } from "vitest";
import { morphemesOf, toAnalysis, toUniversal } from "../../src/morphology/analysis.js";
import { build } from "../support/grammar.js";

it("cuts an analysis into lemmas with their tags", () => {
  expect(morphemesOf("<un>do<v><past>a<b")).toEqual([
    { lemma: "", tags: ["un"] },
    { lemma: "do", tags: ["v", "past"] },
    { lemma: "a<b", tags: [] },
  ]);
});

it("gives a compound of nouns one lemma, and leaves a clitic out of it", () => {
  const analyzer = build("(sun <n>:<> <mod>:s)? spot <n>:<> (<pl>:s)? ('s <aux>:<>)?").transducer;
  const tags = { n: { upos: "NOUN" }, aux: { upos: "AUX" }, pl: { features: { Number: "Plur" } } };
  expect(
    ["sunsspots's", "spots's"].map((word) => toUniversal(toAnalysis(analyzer.analyze(word)[0]), { tags, analyzer })),
  ).toEqual([
    { lemma: "sunsspot", upos: "NOUN", feats: { Number: "Plur" }, weight: 0 },
    { lemma: "spot", upos: "NOUN", feats: { Number: "Plur" }, weight: 0 },
  ]);
});
