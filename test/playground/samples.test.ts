import { describe, expect, test } from "vitest";
import { loadLanguage, shippedLanguages } from "../../src/node/languages.js";
import { samplesOf } from "../../src/service/catalogue.js";
import { EntityFinder, Numbers, Speller, Splitter } from "../../src/index.js";

describe.each(shippedLanguages())("the sample inputs of %s", (code) => {
  const language = loadLanguage(code);
  const works = {
    analyze: (text) => language.tokenize(text).every((t) => t.kind !== "word" || language.analyze(t.text).length > 0),
    generate: (text) => language.generate(text).length > 0,
    paradigm: (text) => language.analyze(text).some(({ morphemes }) => morphemes[0].lemma === text),
    spell: (text) => new Speller(language).check(text).some(({ suggestions }) => suggestions.length > 0),
    split: (text) => new Splitter(language).split(text)[0].parts.length > 1,
    number: (text) => new Numbers(language).convert(text).length > 0,
    entities: (text) => new EntityFinder(language).find(text).length > 1,
  };

  test.each(Object.keys(works))("give %s something to show", (tool) => {
    expect((samplesOf(language)[tool] ?? []).filter((text) => !works[tool](text))).toEqual([]);
  });
});
