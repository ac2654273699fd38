import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseConllu } from "../../src/text/conllu.js";
import { MAIN, mlfst, ROOT, scratch } from "../support/cli.js";

const SAMPLE = join(ROOT, "test/tagger/fixtures/sample.conllu");
const MODEL = join(ROOT, "test/tagger/fixtures/sample-v1.model");
const apply = (input: string, ...flags: string[]) => mlfst(["tagger", "apply", "-m", MODEL, ...flags], { input });
const rows = (...lines: string[]) => `${lines.join("\n").replaceAll(" ", "\t")}\n\n`;

test("train, then eval prints the paper's table", () => {
  const cwd = scratch();
  expect(mlfst(["tagger", "train", SAMPLE, "-o", "m"], { cwd }).status).toBe(0);
  const { stdout } = mlfst(["tagger", "eval", "-m", "m", SAMPLE], { cwd });
  expect(stdout).toMatch(/^analysis +overall +unseen\nL +100.00 +-\n/);
  expect(stdout).toMatch(/^L\+G\+N\+P\+C +100.00 +-$/m);
  const folds = JSON.parse(mlfst(["tagger", "eval", "--folds", "4", "--format", "jsonl", SAMPLE]).stdout);
  expect(folds.unseenWords).toBeGreaterThan(0);
  expect(mlfst(["tagger", "eval", SAMPLE])).toMatchObject({ status: 2, stderr: expect.stringContaining("--folds") });
});

test("apply changes LEMMA, FEATS and a missing UPOS, and nothing else", () => {
  const sentence = (first: string, second: string) =>
    rows("#note", "1-2 ab _ _ _ _ _ _ _ M=1", first, "1.1 e e X _ A=B _ _ 1:dep _", second);
  const input = sentence("1 बच्चे old NOUN NN Old=Yes 0 root 0:root M=2", "2 ने _ _ PSP _ 1 case _ _");
  expect(apply(input).stdout).toBe(
    sentence(
      "1 बच्चे बच्चा NOUN NN Case=Acc|Gender=Masc|Number=Sing|Person=3 0 root 0:root M=2",
      "2 ने ने ADP PSP AdpType=Post 1 case _ _",
    ),
  );
  expect(apply(rows("1 ने _ NOUN _ _ _ _ _ _"), "--raw").stdout).toContain("\tADP\t");
});

test("plain text is cut into sentences and words", () => {
  const text = "लड़के सोते हैं। लड़के ने रोटी खाई।\n";
  const [first, second] = parseConllu(apply(text).stdout);
  expect(first.lines.slice(0, 2)).toEqual(["# sent_id = 1-1", "# text = लड़के सोते हैं।"]);
  expect(first.words.map(({ misc }) => misc)).toEqual(["_", "_", "SpaceAfter=No", "_"]);
  expect([first, second].map(({ words }) => /Number=(\w+)/.exec(words[0].feats)![1])).toEqual(["Plur", "Sing"]);
  expect(parseConllu(apply(text, "--lines").stdout)).toHaveLength(1);
  expect(parseConllu(apply("#tag\n3 केले\n").stdout).map(({ words }) => words.length)).toEqual([2, 2]);
});

test("an open pipe gets each answer at once", async () => {
  const child = spawn(process.execPath, [MAIN, "tagger", "apply", "-m", MODEL]);
  child.stdin.write("लड़का सोता है\n");
  const [answer] = await once(child.stdout, "data");
  child.stdin.end();
  await once(child, "close");
  expect(String(answer)).toContain("\tसोना\tVERB\t");
});

test("bad input is refused with its place, and nothing is written", () => {
  const treebank = readFileSync(SAMPLE, "utf8");
  const cwd = scratch({ "bad.conllu": rows("1 a a X _ _ _ _ _ _", "2 b"), "good.conllu": treebank });
  const bad = mlfst(["tagger", "train", "bad.conllu", "-o", "m"], { cwd });
  expect(bad).toMatchObject({ status: 2, stderr: expect.stringMatching(/^bad.conllu:2: error: .* has 2\n$/) });
  expect(existsSync(join(cwd, "m"))).toBe(false);
  expect(apply("# c\n1 a _ _ _ _ _ _ _ _\n").stderr).toMatch(/standard input:2: .*spaces/);
  expect(mlfst(["tagger", "train", "good.conllu", "-o", "./good.conllu"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "good.conllu"), "utf8")).toBe(treebank);
});

test("-l makes a language's analyses the candidates", () => {
  const tags = { n: { upos: "NOUN" }, pl: { features: { Number: "Plur" } }, sg: { features: { Number: "Sing" } } };
  const cwd = scratch({
    "toy/language.json": JSON.stringify({ name: "Toy", entry: "main.mlfst", tags }),
    "toy/main.mlfst": "{mouse<n><pl>}:{mice} | {goose<n><pl>}:{geese} | {bus<n><sg>}:{bus} | {foot<n><pl>}:{feet}\n",
    "t.conllu": ["mice mouse NOUN _ Number=Plur", "geese goose NOUN _ Number=Plur", "bus bus NOUN _ Number=Sing"]
      .map((columns) => rows(`1 ${columns} _ _ _ _`))
      .join(""),
  });
  expect(mlfst(["build", "toy"], { cwd }).status).toBe(0);
  expect(mlfst(["tagger", "train", "t.conllu", "-l", "toy", "-o", "m"], { cwd }).status).toBe(0);
  const tagged = mlfst(["tagger", "apply", "-m", "m", "-l", "toy"], { cwd, input: "feet\n" });
  expect(tagged.stdout).toContain("1\tfeet\tfoot\tNOUN\t_\tNumber=Plur\t");
  expect(mlfst(["tagger", "apply", "-m", "m"], { cwd }).stderr).toContain("the language ./toy; give it with -l");
});
