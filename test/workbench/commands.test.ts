import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ENV, jsonLines, MAIN, mlfst, scratch } from "../support/cli.js";

function starter() {
  const cwd = scratch();
  expect(mlfst(["init", "--name", "Toy"], { cwd }).status).toBe(0);
  return cwd;
}

/** A command that keeps running. `sees` waits for some output, and forgets all up to it. */
function running(args: string[], cwd: string) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: ENV });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const sees = async (text: string) => {
    await vi.waitFor(() => expect(output).toContain(text), { timeout: 120_000 });
    output = output.replace(text, "");
  };
  return { child, sees };
}

test("init makes a language that is built, passes its tests without a warning, and is never overwritten", () => {
  const cwd = starter();
  expect(mlfst(["generate", "-l", ".", "--format", "tsv"], { cwd, input: "ox<n><pl>\n" }).stdout).toContain("oxen");
  expect(mlfst(["test"], { cwd })).toMatchObject({ status: 0, stderr: "", stdout: expect.not.stringMatching(/[✗!]/) });
  expect(mlfst(["init"], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("overwrites nothing") });
  expect(JSON.parse(readFileSync(join(cwd, "language.json"), "utf8")).name).toBe("Toy");
  expect(mlfst(["fmt", "--check"], { cwd }).status).toBe(0);
});

test("test runs a table against an SFST grammar, and exits with 1 on a failure", () => {
  const cwd = scratch({ "a.fst": "a:b\n", "pairs.tsv": Buffer.from("\ufeffb\ta\r\nc\ta\r\n", "utf16le") });
  const { status, stdout } = mlfst(["test", "a.fst", "pairs.tsv", "--format", "jsonl"], { cwd });
  expect([status, jsonLines(stdout)]).toMatchObject([1, [{ tests: 2, failures: [{ file: "pairs.tsv", line: 2 }] }]]);
});

test("test holds a further transducer to the @test lines of its own file", () => {
  const cwd = scratch({
    "language.json": '{"name": "x", "entry": "main.mlfst", "transducers": ["extra.mlfst"]}',
    "main.mlfst": "@test a = a\na\n",
    "extra.mlfst": "@test b = b\n@test c = b\nb\n",
  });
  const { status, stdout } = mlfst(["test"], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/✓ 1 test passed[^]*extra\.mlfst:2[^]*✗ 1 of 2 tests/)]);
});

test("diff compares the last build with the sources as they are now", () => {
  const cwd = starter();
  const diff = () => mlfst(["diff", "compiled", "."], { cwd, input: "cats, dogs and dogs\n" });
  expect(diff()).toMatchObject({ status: 0, stdout: "3 items: no differences\n" });
  appendFileSync(join(cwd, "nouns.tsv"), "dog\n");
  expect(diff()).toMatchObject({ status: 1, stdout: "dogs  gained\n  + dog<n><pl>\n\n3 items: 1 gained\n" });
});

test("coverage reads counts, and draw picks its format by the file's name", () => {
  const cwd = scratch({ "a.mlfst": "a | b\n" });
  const { stdout } = mlfst(["coverage", "-g", "a.mlfst", "--counts"], { cwd, input: "a\t3\n  1 c\n" });
  expect(stdout).toBe("tokens  75.0%  3 of 4\ntypes   50.0%  1 of 2\n\nMost frequent misses:\n  1  c\n");
  mlfst(["draw", "-g", "a.mlfst", "-o", "a.dot"], { cwd });
  expect(readFileSync(join(cwd, "a.dot"), "utf8")).toMatch(/^digraph/);
});

test("the repl answers each line at once, survives a fault, and follows edits", async () => {
  const cwd = scratch({ "a.mlfst": "cat <n>:<>\n" });
  const { child, sees } = running(["repl", "-g", "a.mlfst"], cwd);
  const ask = (line: string, answer: string) => (child.stdin.write(`${line}\n`), sees(answer));
  await ask("cat", "  cat<n>\n");
  await ask(":explain", "a.mlfst:1");
  writeFileSync(join(cwd, "a.mlfst"), "dog (\n");
  await ask("dog", "a.mlfst:1:6: error");
  writeFileSync(join(cwd, "a.mlfst"), "dog <n>:<>\n");
  await ask("dog<n>", "  dog\n");
  child.stdin.write(":quit\n");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test.each([
  ["test", "✓ 1 test passed", "✗ 0 of 1 test passed"],
  ["build", "2 states", "4 states"],
])("%s --watch runs again after each change, through a fault", async (command, first, last) => {
  const root = scratch({
    "x/language.json": '{"name": "x", "entry": "main.mlfst"}',
    "x/main.mlfst": '@import "../outside"\n@test a = a\n$a$\n',
    "outside.mlfst": "$a$ = a\n",
  });
  const { sees } = running([command, "x", "--watch"], root);
  await sees(first);
  await sees("Watching");
  writeFileSync(join(root, "x/main.mlfst"), '@import "../outside"\n@test a = a\n$a$ $b$\n');
  await sees("$b$ is not defined");
  writeFileSync(join(root, "outside.mlfst"), "$a$ = a\n$b$ = bb\n");
  await sees(last);
});

test("--watch ends on the last of two writes that the watcher tells as one", async () => {
  const root = scratch({ "main.mlfst": "@test a = a\na\n" });
  const { sees } = running(["test", "main.mlfst", "--watch"], root);
  await sees("Watching");
  writeFileSync(join(root, "main.mlfst"), "@test b = b\na\n");
  await new Promise((resolve) => setTimeout(resolve, 35));
  writeFileSync(join(root, "main.mlfst"), "@test a = a\n@test b = b\na | b\n");
  await sees("✓ 2 tests passed");
});

test("a table outside the folder is watched again after it, or its folder, has been absent", async () => {
  const root = scratch({
    "x/main.mlfst": '@lexicon $noun$ <n>\n@from "../tables/nouns.tsv"\n@end\n@test dog = dog<n>\n$noun$\n',
    "tables/nouns.tsv": "lemma\ncat\n",
  });
  const { sees } = running(["test", "x/main.mlfst", "--watch"], root);
  await sees("0 of 1 test passed");
  await sees("Watching");
  rmSync(join(root, "tables"), { recursive: true });
  await sees("cannot find the file");
  mkdirSync(join(root, "tables"));
  writeFileSync(join(root, "tables/nouns.tsv"), "lemma\ndog\n");
  await sees("✓ 1 test passed");
  writeFileSync(join(root, "tables/nouns.tsv"), "lemma\nox\n");
  await sees("0 of 1 test passed");
});

test("paradigm says why a lemma has no forms", () => {
  const cwd = starter();
  const why = (...args: string[]) =>
    mlfst(["paradigm", ...args], { cwd })
      .stderr.trim()
      .split(": ")
      .at(-1);
  expect(why("wakk")).toBe("the lexicon lacks it; did you mean walk?");
  expect(why("oxen")).toBe("oxen is a form of ox<n><pl>");
  expect(why("ox<v>")).toBe("ox does not take these tags");
  expect(why("walk<v><psat>")).toBe("the grammar has no tag <psat>; did you mean <past>?");
  expect(why("zzzzzz")).toBe("the lexicon lacks it, or has it only as @oneway");
  expect(why("walk", "--columns", "sg,pll")).toBe("for the columns, the grammar has no tag <pll>; did you mean <pl>?");
});

test("test warns of a negative case that a mistyped tag lets pass", () => {
  const cwd = scratch({ "a.mlfst": "@never b = a<pll>\n@never b = a<pl>\n@test a = a<pl>\na <pl>:<>\n" });
  const warning = /can never fail:\n {2}a.mlfst:1 {2}the grammar has no tag <pll>; did you mean <pl>\?\n\n/;
  expect(mlfst(["test", "a.mlfst"], { cwd })).toMatchObject({ status: 0, stdout: expect.stringMatching(warning) });
});

test("a name keeps its capital under a normaliser that folds case", () => {
  const cwd = scratch({
    "language.json": '{"name": "x", "entry": "main.mlfst", "normalizer": "fold.mlfst"}',
    "fold.mlfst": "@sandhi $r$\n  [A-Z] -> [a-z]\n  @example A = a\n@end\n$r$\n",
    "main.mlfst": "@lexicon $n$ <n>\n  Juma = juma\n  cat\n@end\n@test Juma = Juma<n>\n$n$\n",
  });
  expect([mlfst(["build"], { cwd }).status, mlfst(["test"], { cwd }).status]).toEqual([0, 0]);
  const { stdout } = mlfst(["generate", "-l", ".", "--format", "jsonl"], { cwd, input: "Juma<n> Cat<n>" });
  expect(jsonLines(stdout).map(({ results }) => results[0].output)).toEqual(["juma", "cat"]);
  expect(mlfst(["paradigm", "Juma", "--format", "tsv"], { cwd }).stdout).toBe("juma\tJuma<n>\n");
  expect(mlfst(["explain", "juma", "Juma<n>"], { cwd }).status).toBe(0);
});
