import { existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { mlfst, scratch } from "../support/cli.js";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const SOURCE = '% nouns\n$n$ = "നാമം list.lex" \\\n  <n>:<>\n\n$n$\n';
const LEXICON = "മല\ncat\n";

function compiled(cwd: string, ...args: string[]) {
  expect(mlfst(["compile", "main.fst", "-o", "out.mlt", ...args], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  return readFileSync(join(cwd, "out.mlt"));
}
const analysis = (cwd: string, input: string) =>
  mlfst(["analyze", "-t", "out.mlt", "--format", "tsv"], { cwd, input }).stdout.split("\t")[1];

it("gives the same bytes however the files were saved", () => {
  const savedAs = (save: (text: string) => string | Uint8Array) =>
    compiled(scratch({ "main.fst": save(SOURCE), "നാമം list.lex": save(LEXICON) }));
  const clean = savedAs((text) => text);
  expect(savedAs((text) => `\ufeff\r\n${text.replaceAll("\n", "\r\n")}\r\n`)).toEqual(clean);
  expect(savedAs((text) => utf16(text.trimEnd()).swap16())).toEqual(clean);
});

it("asks for --encoding when a file is not UTF-8", () => {
  const cwd = scratch({ "main.fst": '"words"', words: Buffer.from("rot\ngrün\n", "latin1") });
  expect(mlfst(["compile", "main.fst"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^words:2:3: error: .*--encoding/),
  });
  compiled(cwd, "--encoding", "latin1");
  expect(analysis(cwd, "grün")).toBe("grün");
});

it("sees an edit that keeps the size and the date, and a module that newly takes precedence", () => {
  const cwd = scratch({ "main.fst": '"<part.a>"', "part.fst": '"words"', words: "cat\n" });
  utimesSync(join(cwd, "words"), 1, 1);
  expect(compiled(cwd)).toEqual(compiled(cwd));
  writeFileSync(join(cwd, "words"), "dog\n");
  utimesSync(join(cwd, "words"), 1, 1);
  expect(compiled(cwd)).toEqual(compiled(cwd, "--no-cache"));
  expect(analysis(cwd, "dog")).toBe("dog");
  writeFileSync(join(cwd, "part.mlfst"), "pig");
  compiled(cwd);
  expect(analysis(cwd, "pig")).toBe("pig");
});

it("leaves the earlier output whole when it fails, and never overwrites a source", () => {
  const cwd = scratch({ "main.fst": "cat" });
  const before = compiled(cwd);
  expect(mlfst(["compile", "main.fst", "-o", "main.fst"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "main.fst"), "utf8")).toBe("cat");
  writeFileSync(join(cwd, "main.fst"), "$dog$");
  expect(mlfst(["compile", "main.fst", "-o", "out.mlt"], { cwd })).toMatchObject({
    status: 2,
    stderr: "main.fst:1:1: error: $dog$ is not defined\n  $dog$\n  ^^^^^\n",
  });
  expect(readFileSync(join(cwd, "out.mlt"))).toEqual(before);
  expect(readdirSync(cwd).sort()).toEqual(["main.fst", "out.mlt"]);
});

it("compiles a value of >> on request", () => {
  const cwd = scratch({ "main.fst": 'test >> "t.a"\nmain' });
  compiled(cwd, "--target", "t.a");
  expect(analysis(cwd, "test")).toBe("test");
  expect(existsSync(join(cwd, "t.a"))).toBe(false);
});

it("describes a transducer", () => {
  const cwd = scratch({ "main.fst": "(cat | bat) <n>:<>" });
  const size = compiled(cwd).length;
  expect(JSON.parse(mlfst(["info", "out.mlt", "--format", "jsonl"], { cwd }).stdout)).toMatchObject({
    states: 5,
    arcs: 5,
    symbols: 5,
    cyclic: false,
    size,
  });
});

it("builds a language, and says when it is unbuilt, stale or misdescribed", () => {
  const manifest = { name: "Toy", entry: "main.mlfst", tags: { n: { upos: "NOUN" } } };
  const cwd = scratch({ "toy/language.json": JSON.stringify(manifest), "toy/main.mlfst": "cat <n>:<>" });
  const analyze = () => mlfst(["analyze", "-l", "toy"], { cwd, input: "cat" });
  expect(analyze()).toMatchObject({ status: 2, stderr: expect.stringContaining("run: mlfst build toy") });
  expect(mlfst(["build", "toy"], { cwd }).status).toBe(0);
  expect(analyze()).toEqual({ status: 0, stdout: "cat\n  cat<n>\n", stderr: "" });
  writeFileSync(join(cwd, "toy/main.mlfst"), "dog");
  expect(analyze().stderr).toContain("main.mlfst has changed since the last build");
  writeFileSync(join(cwd, "toy/language.json"), '{\n"name": "Toy",\n"entri": "main.mlfst"}');
  expect(mlfst(["build", "toy"], { cwd }).stderr).toContain('language.json:3: error: unknown key "entri"');
  rmSync(join(cwd, "toy/language.json"));
  expect(mlfst(["build", "toy"], { cwd }).stderr).toContain("this folder has no language.json");
});
