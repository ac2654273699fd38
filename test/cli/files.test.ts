import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { mlfst, scratch } from "../support/cli.js";

const cwd = scratch({
  "language.json": '{"name": "X", "entry": "main.mlfst"}',
  "main.mlfst": "@lexicon $noun$ <n>\n  e-mail\n  cat\n@end\n$noun$\n",
  "a.att": "0\t1\ta\tb\n1\n",
  "a.txt": "cat e-mail-cat\n",
  "b.txt": "cat\n",
  "counts.txt": 'word,count\ncat,"1,500"\ndog,500\n',
  "cut.gz": gzipSync("cat\n".repeat(500_000)).subarray(0, 500),
  "plain.gz": "cat\n",
  "words.xlsx": Buffer.from("PK\x03\x04\x14\0\xff", "latin1"),
});
const run = (command: string) => mlfst(command.split(" "), { cwd });

beforeAll(() => {
  expect([run("build").status, run("import a.att -o a.mlt").status]).toEqual([0, 0]);
  symlinkSync("a.mlt", join(cwd, "link.mlt"));
});

test.each([
  "import a.att -o a.att",
  "export a.mlt -o link.mlt",
  "frequencies -l . counts.txt -o counts.txt",
  "draw --format dot -o main.mlfst",
  "compile main.mlfst -o language.json",
])("%s overwrites nothing", (command) => {
  const read = () => readFileSync(join(cwd, command.split(" ").at(-1)!));
  const before = read();
  expect(run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining("would be overwritten") });
  expect(read()).toEqual(before);
});

test.each([
  ["cut.gz", "cannot read: this gzip file is cut short"],
  ["plain.gz", "cannot read: this is not a gzip file, or it is corrupt"],
  ["none.gz", "cannot read: no such file"],
  ["words.xlsx", "this is a spreadsheet, a document or an archive; save it as CSV or as plain text"],
])("%s is refused by name", (file, reason) => {
  expect(run(`analyze -l . ${file}`)).toMatchObject({ status: 2, stderr: `${file}: error: ${reason}\n` });
});

test("a hyphen parts words unless the language knows them as one", () => {
  expect(run("analyze -l . --format tsv a.txt").stdout.match(/^\S+/gm)).toEqual(["cat", "e-mail", "cat"]);
  expect(run("coverage --format tsv a.txt")).toMatchObject({ status: 0, stdout: "" });
  expect(run("diff . a.mlt --format tsv a.txt").stdout.match(/^\S+/gm)).toEqual(["cat", "e-mail"]);
});

test("a setting that no command reads is refused", () => {
  const folder = scratch({ "language.json": '{"name": "X", "entry": "main.mlfst",\n"settings": {"harvst": {}}}' });
  const reason = 'language.json:2: error: unknown key "harvst" in the settings';
  expect(mlfst(["build"], { cwd: folder })).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test("coverage reads counts as a spreadsheet saves them", () => {
  expect(run("coverage --counts counts.txt").stdout).toContain("75.0%");
});

test("the sentences of several files have ids of their own", () => {
  expect(run("analyze -l . --format conllu a.txt b.txt").stdout.match(/(?<=sent_id = ).*/g)).toEqual([
    "a.txt-1-1",
    "b.txt-1-1",
  ]);
});

test("--encoding for a table leaves a grammar in UTF-8 as it is", () => {
  const folder = scratch({
    "a.mlfst": '@lexicon $n$\n  ağaç\n  @from "n.csv"\n@end\n$n$\n',
    "n.csv": Buffer.from("göz\n", "latin1"),
  });
  expect(mlfst("compile a.mlfst -o a.mlt --encoding windows-1252".split(" "), { cwd: folder }).status).toBe(0);
  const { stdout } = mlfst("analyze -t a.mlt --format sfst".split(" "), { cwd: folder, input: "ağaç\ngöz\n" });
  expect(stdout).toBe("> ağaç\nağaç\n> göz\ngöz\n");
});

test("a compiled rule passes the letters that only the grammar around it names", () => {
  const folder = scratch({ "rule.mlfst": "@sandhi $r$\n  a -> b\n@end\n$r$\n", "a.mlfst": 'cat || "<rule.mlt>"\n' });
  for (const name of ["rule", "a"]) mlfst(["compile", `${name}.mlfst`, "-o", `${name}.mlt`], { cwd: folder });
  expect(mlfst("generate -t a.mlt --format sfst".split(" "), { cwd: folder, input: "cat" }).stdout).toContain("cbt");
});
