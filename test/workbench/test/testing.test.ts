import { describe, expect, test } from "vitest";
import { casesOfGrammar, casesOfTable } from "../../../src/workbench/test/cases.js";
import { normalizerOf } from "../../../src/workbench/lookups.js";
import { checkCases, roundTrip } from "../../../src/workbench/test/run-tests.js";
import { runTests, testReportText } from "../../../src/workbench/test/report.js";
import { NOUNS, open } from "../support.js";

function report(text: string) {
  const subject = open(text);
  return runTests(subject, casesOfGrammar(subject.grammar), { grammar: subject.grammar });
}

describe("a case", () => {
  const subject = open("cat <n>:<> | @oneway({cat}:{kat}) <n>:<>");
  test.each([
    ["cat\tcat<n>", []],
    ["cot\tcat<n>", ["analyze", "generate"]],
    ["kat\tcat<n>", ["generate"]],
    ["kat\tcat<n>\toneway", []],
    ["cat\tcat<n>\toneway", ["generate"]],
    ["cot\t-", []],
    ["kat\t-", ["analyze"]],
    ["cat\t!cat<v>", []],
    ["cat\t!cat<n>", ["analyze", "generate"]],
  ])("%j fails in %j", (row, directions) => {
    const failures = checkCases(subject, casesOfTable(`${row}\n`, "t.tsv"));
    expect(failures.flatMap(({ mismatches }) => mismatches.map(({ direction }) => direction))).toEqual(directions);
  });

  test("is found among endless results", () => {
    const cases = casesOfTable(`${"b".repeat(300)}\ta\nbc\ta\n`, "t.tsv");
    expect(checkCases(open("a:<> (<>:b)*"), cases).map(({ line }) => line)).toEqual([2]);
  });

  test("may have a joiner that the grammar generates and the normaliser drops", () => {
    const { transducer } = open("{ab}:{a\u200cb} | @oneway(ab)");
    const normalize = (text: string) => text.replace("\u200c", "");
    expect(checkCases({ transducer, normalize }, casesOfTable("a\u200cb\tab\n", "t.tsv"))).toEqual([]);
  });
});

describe("a table", () => {
  test.each([
    "My tests\n\nAnalysis;Word\ncat<n>;cat\n",
    "surface,analysis,note\ncat,cat<n>,\n",
    "% cats\ncat\tcat<n>\n",
  ])("%j is read", (text) =>
    expect(casesOfTable(text, "t.csv")).toMatchObject([{ surface: "cat", analysis: "cat<n>" }]),
  );

  test("with a lone word names its line", () => {
    expect(() => casesOfTable("cat\tcat<n>\ndog\n", "t.tsv")).toThrow(/^t\.tsv:2: expected a surface form/);
  });
});

test("a failure shows expected against actual, and why", () => {
  expect(testReportText(report(`@test citys = city<n><pl>\n${NOUNS}`))).toContain(
    [
      "✗ main.mlfst:1  citys = city<n><pl>",
      "  analyze   expected city<n><pl>  got nothing",
      "  generate  expected citys        got cities",
      "  Lost at this rule, without which it would give citys:",
    ].join("\n"),
  );
});

test("the round trip repeats with its seed, and finds forms that the normaliser would change", () => {
  const { transducer } = open("[abc]+");
  const pairs = (seed: number) => roundTrip({ transducer }, 20, seed).pairs;
  expect(pairs(1)).toEqual(pairs(1));
  expect(pairs(1)).not.toEqual(pairs(2));

  const normalize = normalizerOf(open("@sandhi $r$\nc -> k\n@end\n$r$").transducer);
  const trip = roundTrip({ transducer, normalize }, 20, 1);
  expect(trip.failures.map(({ surface }) => surface)).toEqual(
    trip.pairs.map(({ surface }) => surface).filter((s) => s.includes("c")),
  );
  expect(trip.failures.length).toBeGreaterThan(0);
});

describe("rules", () => {
  const idle = (text: string) => report(text).exercise!.idle.map(({ source, canFire }) => [source.text, canFire]);
  const tested = `@test foxes = fox<n><pl>\n${NOUNS}`;
  const Y_RULE = "y -> ie / #consonant# __ + s";

  test("are exercised by a test or an example, but not by a negative case", () => {
    expect(idle(`@never citys\n${tested}`)).toEqual([[Y_RULE, true]]);
    expect(idle(`@test cities = city<n><pl>\n${tested}`)).toEqual([]);
    expect(idle(tested.replace(Y_RULE, `${Y_RULE}\n@example sky + s = skies`))).toEqual([]);
  });

  test("never fire if no word has their context, though it has each of its letters", () => {
    const text = tested.replace(Y_RULE, "x -> z / a __ #consonant#?\n@example ax = az");
    expect(open(text).warnings).toEqual([]);
    expect(idle(text)).toEqual([["x -> z / a __ #consonant#?", false]]);
  });
});

test("a table's header may number its rows, and the word analysis may be under test", () => {
  const pairs = (text: string) => casesOfTable(text, "a.tsv").map(({ surface, analysis }) => `${surface}=${analysis}`);
  expect(pairs("#\tform\tanalysis\n1\tcat\tcat<n>\n")).toEqual(["cat=cat<n>"]);
  expect(pairs("cat\tcat<n>\nanalysis\tanalysis<n>\n")).toEqual(["cat=cat<n>", "analysis=analysis<n>"]);
});
