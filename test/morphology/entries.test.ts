import { expect, it } from "vitest";
import { finalMarks } from "../../src/morphology/final-marks.js";
import { Language } from "../../src/morphology/language.js";
import { build } from "../support/grammar.js";

function languageOf(grammar: string, normalizer?: string) {
  const manifest = { format: 1, name: "Toy", tags: {}, transducers: [], resources: [], hasNormalizer: !!normalizer };
  return new Language((file) =>
    file === "language.json"
      ? Buffer.from(JSON.stringify(manifest))
      : build(file === "analyzer.mlt" ? grammar : normalizer!).transducer.toBytes(),
  );
}

const ENTRIES = ["new york", "new york city", "ice cream", "cream", "new", "e.g.", "'ayn", "l'", "eau", "st. louis"];
const language = languageOf(
  `(${ENTRIES.map((entry) => entry.replace(/[ .']/g, "\\$&")).join(" | ")}) <n>:<> (\\. <stop>:<>)?`,
  "@sandhi $plain$\n  [A-Z] -> [a-z]\n  ’ -> \\'\n@end\n$plain$",
);

it.each([
  ["New York City, New York, new ice", "New York City|,|New York|,|new|ice"],
  ["New York cream ice  cream", "New York|cream|ice  cream"],
  ["ice\u00a0cream ice\tcream ice\ncream", "ice\u00a0cream|ice|cream|ice|cream"],
  ["(e.g., St. Louis)", "(|e.g.|,|St. Louis|)"],
  ["’ayn 'cream' l'eau d'eau", "’ayn|'|cream|'|l'|eau|d'eau"],
  ["cream. ice cream.", "cream|.|ice cream|."],
])("finds the longest entries in %j", (text, expected) => {
  const tokens = language.tokenize(text);
  expect(tokens.map((token) => token.text).join("|")).toBe(expected);
  expect(tokens.map(({ start, end }) => text.slice(start, end)).join("|")).toBe(expected);
});

it("analyses an entry however its spaces were typed", () => {
  expect(language.analyze("Ice \u00a0cream").map(({ output }) => output)).toEqual(["ice cream<n>"]);
});

it("keeps together the analyses that have spaces", () => {
  expect(language.analysesIn("cream<n> ice cream<n>  New York<n> ice new<n>").map(({ text }) => text)).toEqual([
    "cream<n>",
    "ice cream<n>",
    "New York<n>",
    "ice",
    "new<n>",
  ]);
});

it("joins nothing for an analyser that takes any character", () => {
  const open = languageOf("@sandhi $any$\n  a -> b\n@end\n$any$");
  expect([open.analyze("x y.").length, open.tokenize("x y.").length]).toEqual([1, 3]);
});

it("cuts text in the same way once it has learnt which marks end entries", () => {
  const cut = (text: string) => language.tokenize(text).map((token) => token.text);
  expect(cut("e.g. cream. l'eau ".repeat(2000)).slice(-5)).toEqual(["e.g.", "cream", ".", "l'", "eau"]);
  const marksOf = (grammar: string) => [".", "!"].map(finalMarks(build(grammar).transducer.tables));
  expect(marksOf("(a | b\\!) <n>:<> (\\. <stop>:<>)?")).toEqual([false, true]);
  expect(marksOf("a <n>:<> (\\. x:<> | <x>:\\!)")).toEqual([true, true]);
});
