import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { jsonLines, MAIN, mlfst, scratch } from "../../support/cli.js";

const cwd = scratch({
  "language.json": JSON.stringify({
    name: "Toy",
    entry: "main.mlfst",
    normalizer: "lower.mlfst",
    tags: { n: { upos: "NOUN" }, pl: { features: { Number: "Plur" } } },
  }),
  "main.mlfst": "(cat | é | \\::d og @1.5) <n>:<> (<pl>:s)? | x:<>* y",
  "lower.mlfst": "@sandhi $lower$\n  [A-Z] -> [a-z]\n@end\n$lower$",
});
const T = ["-t", "compiled/analyzer.mlt"];
const run = (args: string[], input: string | Uint8Array = "") => mlfst(args, { cwd, input });

beforeAll(() => expect(run(["build", "."]).status).toBe(0));

it.each([
  ["text", "dogs\n  :og<n><pl>  1.5\nemu\n  (no result)\n"],
  ["tsv", "dogs\t:og<n><pl>\t1.5\nemu\t\t\n"],
  ["sfst", "> dogs\n\\:og<n><pl>\n> emu\nno result for emu\n"],
  [
    "jsonl",
    '{"input":"dogs","results":[{"output":":og<n><pl>","weight":1.5,"guessed":false,"morphemes":[{"lemma":":og","tags":["n","pl"]}]}]}\n{"input":"emu","results":[]}\n',
  ],
])("prints %s, the same from a transducer and a language", (format, stdout) => {
  for (const source of [T, ["-l", "."]])
    expect(run(["analyze", ...source, "--lines", "--format", format], "dogs\nemu")).toEqual({
      status: 0,
      stdout,
      stderr: "",
    });
});

it("tokenises and normalises with -l, with offsets into the text as typed", () => {
  const records = jsonLines(run(["analyze", "-l", ".", "--format", "jsonl"], "\ne\u0301s, CAT!").stdout);
  expect(records.map(({ input, line, start, end, results }) => [input, line, start, end, results[0].output])).toEqual([
    ["e\u0301s", 2, 0, 3, "é<n><pl>"],
    ["CAT", 2, 5, 8, "cat<n>"],
  ]);
  expect(run(["generate", "-l", "."], "Cat<n><pl> cat<n>").stdout).toBe("Cat<n><pl>\n  cats\ncat<n>\n  cat\n");
});

it("prints CoNLL-U", () => {
  expect(run(["analyze", "-l", ".", "--format", "conllu"], "Cats. Emu").stdout.split("\n")).toEqual([
    "# sent_id = 1-1",
    "# text = Cats.",
    "1\tCats\tcat\tNOUN\t_\tNumber=Plur\t_\t_\t_\tAnalysis=cat<n><pl>|SpaceAfter=No|TokenRange=0:4",
    "2\t.\t.\tPUNCT\t_\t_\t_\t_\t_\tTokenRange=4:5",
    "",
    "# sent_id = 1-2",
    "# text = Emu",
    "1\tEmu\t_\tX\t_\t_\t_\t_\t_\tTokenRange=6:9",
    "",
    "",
  ]);
});

it("reads word lists however they were saved", () => {
  const clean = run(["analyze", ...T], "cat\nés\n");
  expect(run(["analyze", ...T], "\ufeffcat\r\n\r\nés")).toEqual(clean);
  expect(run(["analyze", ...T], Buffer.from("\ufeffcat\rés\r", "utf16le"))).toEqual(clean);
  expect(run(["analyze", ...T, "--encoding", "latin1"], Buffer.from("cat\nés", "latin1"))).toEqual(clean);
  writeFileSync(join(cwd, "വാക്ക് list.gz"), gzipSync("cat\nés\n"));
  expect(run(["analyze", ...T, "വാക്ക് list.gz"])).toEqual(clean);
});

it("keeps long input in order across threads", () => {
  const input = Array.from({ length: 300_000 }, (_, i) => (i % 3 ? `no${i}` : "cats")).join("\n");
  const [one, three] = ["1", "3"].map(
    (threads) => run(["analyze", ...T, "--format", "jsonl", "--threads", threads], input).stdout,
  );
  expect(one.split("\n").length).toBe(300_001);
  expect(three === one).toBe(true);
});

it("warns of results left out", () => {
  expect(run(["analyze", ...T, "--max-results", "2"], "cat\ny")).toMatchObject({
    status: 0,
    stdout: "cat\n  cat<n>\ny\n  y\n  xy\n",
    stderr: expect.stringContaining('standard input:2: warning: "y" has endlessly many results'),
  });
});

it("answers an interactive pipe at once", async () => {
  const child = spawn(process.execPath, [MAIN, "analyze", ...T], { cwd });
  for (const word of ["cat", "é"]) {
    child.stdin.write(`${word}\n`);
    expect(String(await once(child.stdout, "data"))).toBe(`${word}\n  ${word}<n>\n`);
  }
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

it("ends quietly when its reader does", () => {
  const pipeline = `yes cat | "${process.execPath}" "${MAIN}" analyze ${T.join(" ")} | head -1`;
  expect(spawnSync("sh", ["-c", pipeline], { cwd, encoding: "utf8" })).toMatchObject({ stdout: "cat\n", stderr: "" });
});

it("never loads the parser or the compiler", () => {
  const hooks = String.raw`export function resolve(name, context, next) {
    if (/chevrotain|\/(dsl|compiler)\//.test(name)) throw new Error(name);
    return next(name, context);
  }`;
  writeFileSync(join(cwd, "hooks.mjs"), hooks);
  writeFileSync(
    join(cwd, "register.mjs"),
    'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
  );
  const status = (...args: string[]) =>
    spawnSync(process.execPath, ["--import", "./register.mjs", MAIN, ...args], { cwd, input: "cat" }).status;
  expect([status("analyze", "-l", "."), status("compile", "main.mlfst", "--no-cache")]).toEqual([0, 1]);
});

it.each([
  [["analyze"], "", "give a language with -l"],
  [["analyze", "-l", "klingon"], "", 'unknown language "klingon"'],
  [["analyze", "-t", "main.mlfst"], "", "mlfst compile main.mlfst"],
  [["analyze", ...T, "absent.txt"], "", "absent.txt: error: cannot read: no such file"],
  [["analyze", ...T], Buffer.from("cat\nc\xe9t\n", "latin1"), "standard input:2:2: error: this is not valid UTF-8"],
  [["analyze", ...T, "--format", "xml"], "", "Allowed choices"],
])("refuses %j", (args, input, message) => {
  expect(run(args, input)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
