import { expect, test } from "vitest";
import { explain } from "../../../src/workbench/explain/explain.js";
import { explanationText } from "../../../src/workbench/explain/text.js";
import { NOUNS, open } from "../support.js";

const SWAHILI = `@table $prefix$
  before  c1  c7
  <sg>    m   ki
  <pl>    wa  vi
@end
@lexicon $stem$ <n>
  toto  c1
  tabu  c7
@end
@word $noun$
  number  $prefix$
  stem    $stem$
  @analysis stem
@end
$noun$`;

function ask(source: string, surface: string) {
  const { grammar, transducer } = open(source);
  return explain(grammar, { surface }, { transducer });
}

test.each([
  ["a condition", NOUNS, "oxes", { kind: "kept-apart", analysis: "ox<n><pl>" }],
  ["a constraint", NOUNS, "sheeps", { kind: "kept-apart", analysis: "sheep<n><pl>", suspects: [] }],
  ["a rule that fires", NOUNS, "citys", { kind: "kept-apart", suspects: [{ fires: true }] }],
  ["a rule that does not", NOUNS, "daies", { kind: "kept-apart", suspects: [{ fires: false }] }],
  ["a prefix's condition", SWAHILI, "vitoto", { kind: "kept-apart", analysis: "toto<n><pl>" }],
  ["a swap", NOUNS, "citeis", { kind: "misspelling", of: [{ surface: "cities", analysis: "city<n><pl>" }] }],
  ["a lost letter", NOUNS, "shep", { kind: "misspelling", of: [{ surface: "sheep", analysis: "sheep<n><sg>" }] }],
])("%s", (_name, source, word, first) => expect(ask(source, word).diagnoses![0]).toMatchObject(first));

test.each([
  [NOUNS, "ponies", "pony", "pony<n><pl>", "  day"],
  [NOUNS, "bugxen", "bugx  weak", "bugx<n><pl>", "  day"],
  [SWAHILI, "vikombe", "kombe  c7", "kombe<n><pl>", "  tabu  c7"],
])("a missing stem comes with the entry that mends it (%#)", (source, word, entry, analysis, line) => {
  const [first] = ask(source, word).diagnoses!;
  expect(first.kind === "missing-stem" && first.stems[0]).toMatchObject({ entry, analysis });
  expect(ask(source.replace(line, `${line}\n${entry}`), word).derivations[0].analysis).toBe(analysis);
});

test("the text names the neighbour that a prefix cannot have", () => {
  expect(explanationText(ask(SWAHILI, "vitoto"))).toContain(
    "<pl> = vi comes only before c7, and here it precedes toto{n}{c1}",
  );
});

test("a step's weight is rounded as the whole is", () => {
  const [{ steps }] = ask(
    "@lexicon $a$ @0.1\n  a @0.2\n@end\n@sandhi $r$\n  <> -> b  @0.1\n  b -> c  @0.1\n@end\n$a$ x || $r$",
    "cacxc",
  ).derivations;
  expect(steps.map((step) => "weight" in step && step.weight)).toEqual([0.3, 0, 0.3, 0.3]);
});

test.each([
  ["abaxko", []],
  ["<r>", ["aba", "ko"]],
  ["ko<q>", ["koko"]],
  ["x", ["x"]],
])("%s is derived with an agreement variable", (analysis, forms) => {
  const { grammar } = open("$=s$ = aba | ko\n$=s$ <q>:<> @copy($=s$) | $=s$? x $=s$? | <r>:<> @copy($=s$) $=s$?");
  expect(
    explain(grammar, { analysis })
      .derivations.map(({ surface }) => surface)
      .sort(),
  ).toEqual(forms);
});
