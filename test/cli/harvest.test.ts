import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { mlfst, scratch } from "../support/cli.js";

const ENDINGS = `
@lexicon $noun-ending$
  <n> = <>
  <n><pl> = s
@end
@lexicon $verb-ending$
  <v><past> = ed
  <v><prog> = ing
@end
`;

const folder = scratch({
  "language.json": JSON.stringify({
    name: "Toy",
    entry: "main.mlfst",
    transducers: ["open.mlfst"],
    settings: { harvest: { minForms: 2, paradigms: [{ match: "<n>" }, { match: "<v>", class: "regular" }] } },
  }),
  "endings.mlfst": ENDINGS,
  "open.mlfst": `@import "endings"\n[a-z]+ ($noun-ending$ | $verb-ending$)\n`,
  "main.mlfst": `@import "endings"\n@lexicon $noun$\n  @from "nouns.tsv"\n@end\n$noun$ $noun-ending$\n`,
  "nouns.tsv": "lemma\tnote\ncat\tkept\nyak\t\n",
  "counts.tsv": "cat\t50\ncats\t20\ndog\t12\ndogs\t8\nwalked\t6\nwalking\t3\nthe\t1\n",
});
const run = (...args: string[]) => mlfst(["harvest", "-l", ".", ...args], { cwd: folder });
const read = (name: string) => readFileSync(join(folder, name), "utf8");

describe("mlfst harvest", () => {
  beforeAll(() => expect(mlfst(["build", folder]).status).toBe(0));

  test("prints stems with their evidence", () => {
    expect(run("counts.tsv").stdout.split("\n")).toEqual([
      "lemma\ttags\tclass\tweight\tcount\tattested\tevidence",
      "dog\t<n>\t\t2\t20\t2\tdog dogs",
      "walk\t<v>\tregular\t2\t9\t2\twalked walking",
      "",
    ]);
  });

  test.each([
    [["-o", "counts.tsv"], "counts.tsv", "would be overwritten"],
    [["--reject", "./nouns.tsv", "--dropped", "nouns.tsv"], "nouns.tsv", "would be overwritten"],
    [["-o", "nouns.tsv"], "nouns.tsv", "its entries would be lost"],
  ])("refuses %j", (args, file, reason) => {
    const before = read(file);
    expect(run("counts.tsv", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
    expect(read(file)).toBe(before);
  });

  test.each(["utf8", "utf16le"] as const)("reweighs a spreadsheet's %s table, and changes nothing else", (encoding) => {
    const table = (weight) =>
      Buffer.from(`\ufeff% a note; with "quote\r\nlemma;weight;note\r\n\r\ncat;${weight};"a;b"`, encoding);
    writeFileSync(join(folder, "saved.csv"), table(9));
    expect(run("counts.tsv", "--reweigh", "saved.csv").status).toBe(0);
    expect(readFileSync(join(folder, "saved.csv"))).toEqual(table(0));
  });

  test("writes a table for each tag, which a lexicon reads as it is", () => {
    expect(run("counts.tsv", "-o", "found-{tag}.tsv").status).toBe(0);
    expect(read("found-n.tsv")).not.toContain("walk");
    writeFileSync(join(folder, "verbs.mlfst"), `@lexicon $verb$\n  @from "found-v.tsv"\n@end\n$verb$\n`);
    expect(mlfst(["compile", "verbs.mlfst", "-o", "verbs.mlt"], { cwd: folder }).status).toBe(0);
    expect(mlfst(["analyze", "-t", "verbs.mlt"], { cwd: folder, input: "walk\n" }).stdout).toContain("walk<v>");
  });

  test("writes CSV for a spreadsheet, when asked or by the file's name", () => {
    const table = "\ufefflemma,tags,class,weight,count,attested\r\ndog,<n>,,2,20,2\r\n";
    const args = ["counts.tsv", "--only", "n", "--evidence", "0"];
    expect(run(...args, "--format", "csv").stdout).toBe(table);
    expect(run(...args, "-o", "found.csv").status).toBe(0);
    expect(read("found.csv")).toBe(table);
  });

  test("leaves out rejected lemmas and other tags", () => {
    writeFileSync(join(folder, "rejected.tsv"), "dog\ta dog is no stem\n");
    const { stdout } = run("counts.tsv", "--reject", "rejected.tsv", "--dropped", "dropped.tsv", "--only", "n");
    expect(stdout).not.toMatch(/dog|walk/);
    expect(read("dropped.tsv")).toContain("dog dogs\trejected in review");
  });

  test("lists a retagged stem under its new tag, which no paradigm need give", () => {
    writeFileSync(join(folder, "retagged.csv"), "\ufeffMy review;;\r\nTags;Lemma;Class\r\n<np>;dog;person\r\n");
    expect(run("counts.tsv", "--retag", "retagged.csv", "-o", "again-{tag}.tsv").status).toBe(0);
    expect(read("again-np.tsv")).toContain("dog\t<np>\tperson\t2\t20");
    expect(read("again-n.tsv")).not.toContain("dog");
  });

  test.each([
    ["dog\t<np>\n", "wrong.tsv:1: error: a header must name the columns"],
    ["lemma\ttags\ndog\tnp\n", 'wrong.tsv:2: error: dog needs tags such as <n>, not "np"'],
    ["lemma\ttags\n\t<np>\n", "wrong.tsv:2: error: this row has no lemma"],
  ])("refuses to retag by %j", (table, message) => {
    writeFileSync(join(folder, "wrong.tsv"), table);
    const result = run("counts.tsv", "--retag", "wrong.tsv");
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("reweighs a written table", () => {
    expect(run("counts.tsv", "--reweigh", "nouns.tsv").status).toBe(0);
    expect(read("nouns.tsv")).toBe("lemma\tnote\tweight\ncat\tkept\t0\nyak\t\t5\n");
  });

  test("names a bad line, and writes nothing", () => {
    writeFileSync(join(folder, "bad.tsv"), "dog\t3\ndogs\tmany\n");
    const { status, stderr } = run("bad.tsv", "-o", "never.tsv");
    expect([status, stderr]).toEqual([2, expect.stringContaining("bad.tsv:2: error: expected a word and its count")]);
    expect(() => read("never.tsv")).toThrow("ENOENT");
  });
});
