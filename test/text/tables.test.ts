import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, readGrammar } from "../../src/compiler/compile.js";
import { memoryHost } from "../../src/compiler/host.js";
import { readSheet } from "../../src/node/workbook.js";
import { WordCounter } from "../../src/segment/word-list.js";
import { CountedLines } from "../../src/text/counted-lines.js";
import { csvHeader, csvRow, tsvRow } from "../../src/text/csv.js";
import { decodeText } from "../../src/text/decode.js";
import { readTable } from "../../src/text/table.js";
import { casesOfTable } from "../../src/workbench/test/cases.js";
import { scratch, mlfst } from "../support/cli.js";

const grammarOver = (file: string) => `@lexicon $n$\n  @from "${file}"\n@end\n$n$\n`;
const hostOf = (file: string, text: string) => memoryHost({ "main.mlfst": grammarOver(file), [file]: text });
const messages = (file: string, text: string) =>
  readGrammar("main.mlfst", { host: hostOf(file, text) }).session.reporter.diagnostics.map((found) => found.message);

describe("a lexicon table", () => {
  it.each([
    ["ditto marks", "t.tsv", 'lemma\tsource\nant\tA\nbee\t"\ncow\t"\ndoe\tB\n'],
    ["an odd number of ditto marks", "t.tsv", 'lemma\tsource\nant\tA\nbee\t"\ncow\t"\ndoe\t"\n'],
    ["ditto marks in CSV", "t.csv", 'lemma,source\nant,A\nbee,"\ncow,"\ndoe,B\n'],
    ["a quoted part of a cell", "t.tsv", 'lemma\tgloss\nant\t"red" ant\nbee\tb\ncow\tc\ndoe\td\n'],
    ["quotes that pair up across rows", "t.tsv", 'lemma\tgloss\nant\t"red\nbee\tb\ncow\t5"\ndoe\td\n'],
    ["a gloss of two lines", "t.csv", 'lemma,gloss\nant,"red,\nsmall"\nbee,b\ncow,c\ndoe,d\n'],
    ["a second header in another order", "t.tsv", "lemma\tgloss\nant\ta\nbee\tb\ngloss\tlemma\nc\tcow\nd\tdoe\n"],
    ["two ditto marks in a row", "t.tsv", 'page\tbook\tlemma\n1\tA\tant\n"\t"\tbee\n"\t"\tcow\n2\tB\tdoe\n'],
    ["an entry lemma", "t.tsv", "lemma\tform\nant\tant\nlemma\tlemma\nbee\tbee\ncow\tcow\ndoe\tdoe\n"],
    ["a gloss lemma", "t.tsv", "lemma\tpos\tgloss\nant\tn\ta\nform\tn\tlemma\nbee\tn\tb\ncow\tn\tc\ndoe\tn\td\n"],
    ["a formula's error in a gloss", "t.csv", "lemma,gloss\nant,#N/A\nbee,b\ncow,c\ndoe,d\n"],
  ])("keeps every row with %s", (_, file, text) => {
    const { transducer } = compile("main.mlfst", { host: hostOf(file, text) });
    expect(["ant", "bee", "cow", "doe"].filter((word) => transducer.analyze(word).length === 0)).toEqual([]);
    expect(messages(file, text)).toEqual([]);
  });

  it.each([
    ["t.csv", "lemma,form\nant,\n#NAME?,x\n", "cell A3 holds #NAME?: the spreadsheet took an affix"],
    ["t.csv", "lemma,form\n<pl>,#NAME?\n", "cell B2 holds #NAME?"],
    ["t.tsv", "Lemma\tInflection class\nox\ten\n", 'the column "Inflection class" is ignored'],
    ["t.tsv", "Lemma\tWeights\nox\t3\n", 'the column "Weights" is ignored'],
    ["t.tsv", "ಪದ\tಅರ್ಥ\nಮನೆ\thouse\n", "this row is taken for an entry"],
    ["t.tsv", "Wort\tBedeutung\nHaus\thouse\n", "this row is taken for an entry"],
    ["t.tsv", [..."abcdefghijklm"].map((c) => `${c}\t${c}${c}\n`).join(""), "no two rows share one"],
    ["t.tsv", "lemma\tpos\tgloss\nant\tn\ta\nlemma\tmath\tdefinition\n", "taken for another header"],
    ["t.csv", "lemma,weight\nant,2,5\n", "cells beyond the last column"],
    ["t.tsv", "lemma\tclass\nant\tsmall\nbee small\n", "looks like several cells"],
    ["t.tsv", "ant\nlemma\tclass\nbee\tsmall\n", "those above it are skipped"],
  ])("reports what it doubts in %s: %j", (file, text, message) => {
    expect(messages(file, text).join("\n")).toContain(message);
  });
});

it("runs the tests on both sides of a header", () => {
  const cases = casesOfTable("My tests\nants\t-\nanalysis\tword\nbee<n>\tbee\nword\tanalysis\ncow\tcow<n>\n", "t.tsv");
  expect(cases.map(({ surface, analysis }) => [surface, analysis])).toEqual([
    ["ants", undefined],
    ["bee", "bee<n>"],
    ["cow", "cow<n>"],
  ]);
});

describe("a count list", () => {
  const rowsOf = (text: string) => {
    const rows: string[] = [];
    const lines = new CountedLines(({ counted }) => rows.push(`${counted?.word}=${counted?.count}`));
    text.split("\n").forEach((line, i) => lines.add(line, { file: "list.txt", line: i + 1 }));
    lines.finish();
    return rows;
  };

  it.each([
    ["   1 1999\n   3 5551234\n   2 ant", ["1999=1", "5551234=3", "ant=2"]],
    ["1999 1\n5551234 3\nant 2", ["1999=1", "5551234=3", "ant=2"]],
    ["   2 ant\n   1 ,\n   4 \n   5 %", ["ant=2", ",=1", "%=5"]],
    ["ant 1,200\nbee 1,100", ["ant=1200", "bee=1100"]],
    ["ant 5\nbee\t3\ncow 2", ["ant=5", "bee=3", "cow=2"]],
    ["ant 1\ntotal 1\nbee 1", ["ant=1", "total=1", "bee=1"]],
    ["ant\t1\nbee\t1\nTotal\t2", ["ant=1", "bee=1"]],
    ["ant,12\n1999,5\nbee,3", ["ant=12", "1999=5", "bee=3"]],
    ["ant\t1\t90\nbee\t2\t40\ncow\t3\t7", ["ant=90", "bee=40", "cow=7"]],
    ["word\tlength\tcount\nant\t3\t90\nword\tlength\tcount\nbee\t3\t40", ["ant=90", "bee=40"]],
  ])("chooses its columns once: %j", (text, rows) => expect(rowsOf(text)).toEqual(rows));

  it("may stand in Markdown's fences", () => expect(rowsOf("```\nant\t2\nbee\t1\n```")).toEqual(["ant=2", "bee=1"]));

  it("does not take line numbers for counts", () => {
    const counter = new WordCounter();
    [..."abcdefghijkl"].forEach((word, i) => counter.addLine(`${i + 1}\tthe ${word}`));
    expect([counter.total().get("the"), counter.total().get("l")]).toEqual([12, 1]);
  });

  it("refuses a doubtful point for the segmenter too", () => {
    const counter = new WordCounter();
    for (const line of ["ant\t1.200", "bee\t7"]) counter.addLine(line);
    expect(() => counter.total()).toThrow("may group thousands");
  });
});

describe("rows for other programs", () => {
  it("guard formulas in CSV, and read back unchanged", () => {
    const cell = fc.string({ unit: fc.constantFrom(..."=+-@'\",;aമ"), minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 }), (rows) => {
        const csv = csvHeader(["a", "b"]) + rows.map(csvRow).join("");
        const text = decodeText(new TextEncoder().encode(csv), { file: "t.csv" });
        expect(readTable(text, "t.csv").map(({ cells }) => cells)).toEqual([["a", "b"], ...rows]);
        for (const text of rows.flat()) expect(csvRow([text])).not.toMatch(/^"?[=+\-@]/);
      }),
    );
  });

  it("stay exact in TSV", () => expect(tsvRow(["=a\tb", "c\\d", -1])).toBe("=a\\tb\tc\\\\d\t-1\n"));
});

describe("a workbook", () => {
  const cwd = scratch({
    "first.mlfst": grammarOver("book.xlsx"),
    "verbs.mlfst": grammarOver("book.xlsx#Verbs"),
    "absent.mlfst": grammarOver("book.xlsx#Other"),
    "broken.mlfst": grammarOver("broken.xlsx"),
    "broken.xlsx": "lemma\nant\n",
  });
  const save = (file: string, sheets: Record<string, unknown[][]>) => {
    const book = utils.book_new();
    for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    writeFileSync(join(cwd, file), write(book, { type: "buffer", bookType: "xlsx" }));
  };
  const nouns = [["lemma", "weight", "gloss"], [], ["മരം", { t: "n", v: 2.5, z: "0" }, '"a"\ntree']];
  save("book.xlsx", { Nouns: nouns, Verbs: [["lemma"], ["go"], [{ t: "e", v: 0x1d }]] });
  save("tests.xlsx", {
    Tests: [
      ["word", "analysis"],
      ["മരം", "-"],
    ],
  });
  const run = (args: string[], input = "") => mlfst(args, { cwd, input });

  it("gives its first sheet, and names those that it leaves", () => {
    expect(run(["compile", "first.mlfst", "-o", "first.mlt"]).stderr).toContain('and not "Verbs"');
    expect(run(["analyze", "-t", "first.mlt", "--format", "tsv"], "മരം").stdout).toBe("മരം\tമരം\t2.5\n");
  });

  it("gives a merged cell to each of its rows, and a date as it is shown", () => {
    const sheet = utils.aoa_to_sheet([["ant", "n"], ["bee"], [], [{ t: "n", v: 45352, z: "mmm-d" }]]);
    sheet["!merges"] = [utils.decode_range("B1:B3")];
    const bytes = write(utils.book_new(sheet), { type: "buffer", bookType: "xlsx" });
    expect(readSheet(bytes, "t.xlsx").text).toBe("ant\tn\nbee\tn\n\nMar-1\n");
  });

  it("holds tests", () => {
    expect(run(["test", "first.mlfst", "tests.xlsx"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("tests.xlsx:2"),
    });
  });

  it.each([
    ["verbs.mlfst", "cell A3 holds #NAME?"],
    ["absent.mlfst", 'its sheets are "Nouns", "Verbs"'],
    ["broken.mlfst", "this is not a workbook"],
  ])("is refused in %s", (file, message) => {
    expect(run(["compile", file, "-o", "x.mlt"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
