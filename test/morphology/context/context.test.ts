import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { analyzeInContext } from "../../../src/morphology/context/context.js";
import { placeLabels, readLabels } from "../../../src/morphology/context/labels.js";
import { encodeContextModel } from "../../../src/morphology/context/model.js";
import { trainContext } from "../../../src/morphology/context/train.js";
import { tokenize } from "../../../src/text/tokenize.js";
import { languageOf } from "../../support/language.js";
import { GRAMMAR, TAGS, TEXT } from "./toy.js";

const plain = languageOf(GRAMMAR, TAGS);
const withModel = (model) => languageOf(GRAMMAR, TAGS, { resources: { "context.model": model } });
const train = (lines, labels = []) =>
  encodeContextModel(trainContext(plain, lines, labels, { analyze: (word) => plain.analyze(word), seed: 1 }));
const firsts = (language, text, options?) =>
  analyzeInContext(language, text, options)
    .map(({ results }) => results[0]?.output)
    .join(" ");
const learnt = withModel(train(TEXT));
const SENTENCE = "we saw the duck";
const RIGHT = "we<prn> saw<v> the<d> duck<n>";

it("learns from unambiguous words what their neighbours say", () => {
  expect(firsts(plain, SENTENCE)).toBe("we<prn> saw<n> the<d> duck<v>");
  expect(firsts(learnt, SENTENCE)).toBe(RIGHT);
  expect(firsts(learnt, "they duck a saw")).toBe("they<prn> duck<v> a<d> saw<n>");
});

it("learns from labels what no unambiguous word shows", () => {
  const lines = ["cat saw", "dog saw", "cat saw", "dog saw"];
  const rows = lines.map((line, i) => `saw\tsaw<${line[0] === "c" ? "v" : "n"}>\t${i + 1}\t4\n`);
  const language = withModel(train(lines, readLabels(`word\tanalysis\tline\tstart\n${rows.join("")}`, "labels")));
  expect(firsts(language, "cat saw\ndog saw")).toBe("cat<n> saw<v> dog<n> saw<n>");
});

it("gives the same bytes again, and opens version 1", () => {
  expect(train(TEXT)).toEqual(train(TEXT));
  const model = readFileSync(new URL("../../fixtures/context-version-1.model", import.meta.url));
  expect(firsts(withModel(model), SENTENCE)).toBe(RIGHT);
  expect(() => firsts(withModel(model.subarray(0, 99)), SENTENCE)).toThrow(
    /context.model: this context model is cut short/,
  );
});

it("chooses before it cuts the results short", () => {
  expect(firsts(learnt, SENTENCE, { maxResults: 1 })).toBe(RIGHT);
  expect(analyzeInContext(learnt, SENTENCE, { maxResults: 1 }).map(({ results }) => results.length)).toEqual([
    1, 1, 1, 1,
  ]);
});

it("reads a line of any length", () => {
  expect(firsts(learnt, `${SENTENCE} `.repeat(700))).toBe(Array(700).fill(RIGHT).join(" "));
});

it("only reorders each word's own results", () => {
  const piece = fc.constantFrom("we", "saw", "the", "duck", "emu", "12", ".", ",", "\n", "\r\n", "😀");
  const byOutput = (a, b) => a.output.localeCompare(b.output);
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join(" ");
      const words = analyzeInContext(learnt, text);
      expect(words.map(({ start, end }) => text.slice(start, end))).toEqual(pieces.filter((word) => /^\w/.test(word)));
      for (const { input, results } of words)
        expect(results.sort(byOutput)).toEqual(plain.analyze(input).sort(byOutput));
    }),
  );
});

it.each([
  ["saw\tsaw<v>", "labels: labels need the headings word and analysis"],
  ["word\tanalysis\nsaw", "labels:2: a label needs a word and an analysis"],
  ["word\tanalysis\tline\tstart\nsaw\tsaw<v>\t1", "labels:2: line and start must be whole numbers"],
  ["word\tanalysis\tline\tstart\nsaw\tsaw<v>\t2\t3", "labels:2: the text has no line 2"],
  [
    "word\tanalysis\tline\tstart\nsaw\tsaw<v>\t1\t0",
    "labels:2: line 1 of the text has we at 0, where this expects saw",
  ],
])("refuses the labels %j", (table, message) => {
  expect(() => placeLabels(readLabels(`${table}\n`, "labels"), [SENTENCE], tokenize)).toThrow(message);
});
