import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAdaptor } from "../../src/dsl/adaptor/parser.js";
import { loadTemplate } from "../../src/node/templates.js";
import { buildGrammar } from "../../src/segment/adaptor/grammar.js";
import { scratch } from "../support/cli.js";
import { template, trained, VERBS } from "./support.js";

test.each([
  ["Word -> ", /test.mlfst:2:9: expected a category or text in quotes, but found the end of the line/],
  ["Word = Char", /:2:6: "=" has no meaning/],
  ['Word -> "a', /:2:9: this quote is never closed/],
  ["Word -> (Char", /expected "\)"/],
  ["Word -> Stem", /:2:9: no rule defines Stem/],
  ["Word -> Char+", /no category gives boundaries/],
  ["", /has no rules/],
  ["Word -> Char\nprior Word discount 0.5", /:3:7: Word has no discount: it is not adapted/],
  ["adapt Word -> Char\nprior Word discount 1", /a discount is at least 0 and less than 1/],
  ["Word -> Char\nprior Word weight 1", /expected "discount", "concentration" or "rules"/],
  ["Word -> Char [0] | Char Char", /a pseudo-count lies between/],
  ["Word -> A+\nadapt A -> Char*", /:3:7: A is adapted, so it cannot be empty/],
  ["Word -> A+\nA -> Char?\nboundaries A", /repeat for ever without reading anything/],
  ["Word -> Char Word", /Word never ends/],
  ["Word -> Char Word Char | Char", /:2:14: .*not finite-state: Word contains itself with material on both sides/],
  ["Word -> Char A | Char\nA -> Word Char", /not finite-state: A recurs at its left edge and Word at its right/],
  ["Word -> A\nadapt A -> Char | Char A", /not finite-state: A is adapted and contains itself/],
  ["Word -> A | Char\nA -> Word Char\nboundaries A", /all or none of them must give boundaries/],
  [`Word -> ${"(".repeat(60)}Char${")".repeat(60)}`, /nest deeper than the limit of 50/],
  [
    `${Array.from({ length: 30 }, (_, i) => `A${i} -> A${i + 1} A${i + 1}`).join("\n")}\nadapt A30 -> Char`,
    /limit of 20000 arcs/,
  ],
  ['Word -> A+\nadapt A -> "z"', /matches none of the words/],
])("refuses %j", (body, message) => {
  expect(() => trained(VERBS, { template: template(body) }, 1)).toThrow(message);
});

test("errors count lines from the start of the block", () => {
  expect(() => parseAdaptor("@adaptor a % note\n  Word -> |\n@end", "f", 40)).toThrow(/^f:41:11: /);
  expect(() => parseAdaptor("@adaptor a\n  Word -> Char", "f", 40)).toThrow('f:40:1: this block has no "@end"');
});

test("by default, every adapted category gives boundaries unless it only spells another", () => {
  const { adapted } = buildGrammar(
    template("Word -> ധാതു Suffix*\nadapt ധാതു -> Sub+\nadapt Suffix -> Char+\nadapt Sub -> Char+"),
  );
  expect(adapted.filter(({ cuts }) => cuts).map(({ name }) => name)).toEqual(["ധാതു", "Suffix"]);
});

test("a closed slot gives only its own strings, and words that do not fit are left out", () => {
  const training = trained(VERBS, {
    template: template('Word -> Stem Ending\nadapt Stem -> Char+\nEnding -> "ed" | "ng"'),
  });
  expect(training.unparsed).toHaveLength(40);
  expect(training.segmenter().segment("zipping", 5)).toEqual([{ surface: ["zippi", "ng"], probability: 1 }]);
  expect(training.segmenter().segment("zips")[0].surface).toEqual(["zips"]);
});

test("seeds come from a table, from a lexicon of the file, and from each language", async () => {
  const folder = scratch({
    "g.mlfst": `@lexicon $stem$ <v>\n  walk\n  go = went\n@end\n$any$ = a+
@adaptor one\n  Word -> Stem Ending\n  seed Stem from $stem$\n  seed Ending from "endings.csv" verb\n@end
@adaptor two\n  Word -> Stem+\n  seed Stem from $any$\n@end\n`,
    "endings.csv": "suffix;slot;forms\ned;verb;ed|t\ning;verb\ns;noun\n",
  });
  const file = join(folder, "g.mlfst");
  const { seedWords } = await loadTemplate(`${file}:one`);
  expect(seedWords.map((words) => words.sort())).toEqual([
    ["walk", "went"],
    ["ed", "ing", "t"],
  ]);
  await expect(loadTemplate(file)).rejects.toThrow("choose one of this file's templates (one, two)");
  await expect(loadTemplate(`${file}:two`)).rejects.toThrow("seeds are a finite list");
  await expect(loadTemplate("dravidian")).rejects.toThrow("name its language with -l");
  expect((await loadTemplate("dravidian", { languages: ["ml", "kn"] })).seedWords.flat()).toEqual(
    expect.arrayContaining(["കൾ", "ಗಳು"]),
  );
});
