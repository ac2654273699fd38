import { expect, it } from "vitest";
import { readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { explain } from "../../../src/workbench/explain/explain.js";
import { explanationText } from "../../../src/workbench/explain/text.js";
import { build, faults } from "../../support/grammar.js";

const GRAMMAR = `@weights "weights.tsv"
@lexicon $noun$ <n>
  cat @2
  @from "nouns.tsv"
@end
@lexicon $number$
  <sg> = <>
  <pl> = s | z
@end
@sandhi $spelling$
  a -> e @optional @1
@end
$noun$ $number$ || $spelling$
`;
const ROWS = [
  ["block", "item", "change"],
  ["*", "cat<n>", "-1"],
  ["*", "dog<n>", "0.5"],
  ["*", "gone<n>", "7"],
  ["$noun$", "*", "10"],
  ["$number$", "<pl> = z", "0.25"],
  ["$spelling$", "a -> e @optional", "2"],
];
const TABLE = ROWS.map((row) => `${row.join("\t")}\n`).join("");
const files = (table: string | Uint8Array = TABLE, grammar = GRAMMAR) => ({
  "main.mlfst": grammar,
  "nouns.tsv": "lemma\tweight\ndog\t3\n",
  "weights.tsv": table,
});
const weights = (source, options = {}) => {
  const { transducer } = build(source, options);
  return ["cat", "cats", "catz", "cet", "dog"].map((word) => transducer.analyze(word)[0].weight);
};

it("adds each row to what it names, and ignores a row that names nothing", () => {
  expect(weights(files())).toEqual([11, 11, 11.25, 14, 13.5]);
  expect(weights(files(), { writtenWeights: true })).toEqual([2, 2, 2, 3, 3]);
});

it("survives moved lines, new entries, other spacing and new written weights", () => {
  const edited = GRAMMAR.replace("  cat @2", "  ant\n\n  cat   @4").replace(
    "a -> e @optional @1",
    "a  ->  e @1.5 @optional",
  );
  expect(weights(files(TABLE, edited))).toEqual([13, 13, 13.25, 16.5, 13.5]);
});

it.each([
  ["a byte-order mark and CRLF", `\ufeff${TABLE.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${TABLE}`, "utf16le")],
  ["semicolons and decimal commas", TABLE.replaceAll("\t", ";").replaceAll(".", ",")],
])("reads a table saved with %s", (_, table) => {
  expect(weights(files(table))).toEqual(weights(files()));
});

it.each([
  ["cat\t3\n", 1, "begins with the headings block, item, change"],
  ["block\titem\tchange\n*\tcat<n>\n", 2, "a row needs the columns"],
  ["block\titem\tchange\n*\tcat<n>\tmuch\n", 2, 'the change "much" is not a number'],
  ["block\titem\tchange\n*\tcat<n>\t1\n*\tcat<n>\t2\n", 3, "has an earlier row"],
])("refuses %j", (table, line, message) => {
  expect(faults(files(table))).toMatchObject([
    { file: "weights.tsv", line, message: expect.stringContaining(message) },
  ]);
});

it("shows what was learnt in an explanation", () => {
  const grammar = readGrammar("main.mlfst", { host: memoryHost(files()) });
  const text = (surface, analysis) => explanationText(explain(grammar, { surface, analysis }));
  expect(text("cetz", "cat<n><pl>").match(/\(\S+ learnt\)/g)).toEqual(["(+9 learnt)", "(+0.25 learnt)", "(+2 learnt)"]);
  expect(text("dog", "dog<n><sg>")).toContain("@13.5 (+10.5 learnt)");
});
