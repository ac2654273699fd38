import { spawnSync } from "node:child_process";
import { beforeAll, describe, expect, it } from "vitest";
import { Random } from "../../../src/random.js";
import { isInstalled, jsonLines, mlfst, scratch } from "../../support/cli.js";
import { chain, imported } from "../../support/imported.js";

const cwd = scratch({
  "language.json": JSON.stringify({ name: "Toy", entry: "main.mlfst" }),
  "main.mlfst": String.raw`$n$ = (cat | saw | ice\ cream | e\.g\. | \-kal) <n>:<>
    $n$ (<pl>:s)? | {see<v>}:{saw} @-1.5 | $n$ {be<v>}:{z} | (<a>:x | <b>:x)+ | a\9 b`,
  "rules.cg3": 'DELIMITERS = "<.>"; LIST N = n; LIST V = v; SELECT V IF (-1 N);',
  "plus.mlt": imported(chain("go +V:@0@ #:@0@ by [Adv]:@0@")).toBytes(),
});
const run = (args: string[], input: string) => mlfst([args[0], "-l", ".", ...args.slice(1)], { cwd, input });
const pipe = (command: string, input: string) => spawnSync("sh", ["-c", command], { cwd, input, encoding: "utf8" });

beforeAll(() => expect(mlfst(["build", "."], { cwd }).status).toBe(0));

it("prints CSV in which an affix stays text, and TSV with its tabs escaped", () => {
  expect(run(["analyze", "--lines", "--format", "csv"], "-kal\nsaw\na,b").stdout).toBe(
    `\ufeffword,analysis,weight\r\n'-kal,'-kal<n>,0\r\nsaw,see<v>,-1.5\r\nsaw,saw<n>,0\r\n"a,b",,\r\n`,
  );
  expect(run(["generate", "--format", "csv"], "ice cream<n> cat<n><pl>").stdout).toBe(
    "\ufeffanalysis,form,weight\r\nice cream<n>,ice cream,0\r\ncat<n><pl>,cats,0\r\n",
  );
  expect(run(["analyze", "--lines", "--format", "tsv"], "a\tb\nlong\\word").stdout).toBe(
    "a\\tb\ta\\tb\t0\nlong\\\\word\t\t\n",
  );
});

it("answers running text from its memory as it would token by token, on any number of threads", () => {
  const random = new Random(1);
  const pieces = ["cat", "s", "saw", "ice", "cream", "e.g.", "-kal", "മ", "7", ",", ".", " ", " ", " ", "\t", "\n"];
  const text = Array.from({ length: 150_000 }, () => pieces[random.below(pieces.length)]).join("");
  const rows = jsonLines(run(["analyze", "--format", "jsonl"], text).stdout).flatMap(({ input, results }) =>
    results.length > 0 ? results.map(({ output, weight }) => `${input}\t${output}\t${weight}\n`) : `${input}\t\t\n`,
  );
  expect(rows).toContain("ice cream\tice cream<n>\t0\n");
  for (const threads of ["1", "2"])
    expect(run(["analyze", "--format", "tsv", "--threads", threads], text).stdout === rows.join("")).toBe(true);
});

it("prints a line whose output is larger than it may hold at once, and warns at each word", () => {
  const { stdout, stderr } = run(
    ["analyze", "--max-results", "8000"],
    `cat\n${`${"x".repeat(14)} `.repeat(14)}saw\ncats`,
  );
  const words = stdout.split("\n").filter((line) => /^\S/.test(line));
  expect([words.length, words[0], ...words.slice(-2), stdout.length > 5e6]).toEqual([17, "cat", "saw", "cats", true]);
  expect(stderr.match(/input:2: warning/g)).toHaveLength(14);
});

describe("the streams of Constraint Grammar", () => {
  const TEXT = 'cats saw ice cream/emu, "catz" \\.\n';

  it("Apertium's keeps the blanks and escapes its own marks", () => {
    expect(run(["analyze", "--format", "apertium"], TEXT).stdout).toBe(
      String.raw`^cats/cat<n><pl>$ ^saw/see<v>/saw<n>$ ^ice cream/ice cream<n>$^\//\/<punct>$^emu/*emu$^,/,<punct>$ ` +
        String.raw`^"/"<punct>$^catz/cat<n>+be<v>$^"/"<punct>$ ^\\/\\<punct>$^./.<sent>$` +
        "\n",
    );
  });

  it("take tags of other shapes from a transducer", () => {
    expect(mlfst(["analyze", "-t", "plus.mlt", "--format", "cg"], { cwd, input: "goby\nx" }).stdout).toBe(
      '"<goby>"\n\t"by" Adv\n\t\t"go" V\n"<x>"\n\t"x" ?\n',
    );
  });

  it.skipIf(!isInstalled("cg-proc"))("pass through cg-proc, which applies its rules", () => {
    const stream = run(["analyze", "--format", "apertium"], TEXT).stdout;
    const { stdout, stderr } = pipe("cg-comp rules.cg3 rules.bin 2>/dev/null >&2; cg-proc rules.bin", stream);
    expect([stdout, stderr]).toEqual([stream.replace("/saw<n>", ""), ""]);
  });

  it.skipIf(!isInstalled("vislcg3"))("pass through vislcg3, which applies its rules", () => {
    const stream = run(["analyze", "--format", "cg"], TEXT).stdout;
    expect(stream).toContain('"<saw>"\n\t"see" v <W:-1.5>\n\t"saw" n\n');
    const { stdout, stderr } = pipe("vislcg3 -g rules.cg3", stream);
    expect([stdout.trim(), stderr]).toEqual([stream.replace('\t"saw" n\n', "").trim(), ""]);
  });
});
