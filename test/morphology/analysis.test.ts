import { expect, it } from "vitest";
import { morphemesOf } from "../../src/morphology/analysis.js";

it("cuts an analysis into lemmas with their tags", () => {
  expect(morphemesOf("<un>do<v><past>a<b")).toEqual([
    { lemma: "", tags: ["un"] },
    { lemma: "do", tags: ["v", "past"] },
    { lemma: "a<b", tags: [] },
  ]);
});
