import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { generateOrGuess, guess } from "../../src/morphology/guess/guess.js";
import { loadLanguage } from "../../src/node/languages.js";
import { jsonLines, MAIN, mlfst, scratch } from "../support/cli.js";
import { STEMS, VERBS } from "./support.js";

const RULES = `#letter# = abcdefghijklmnopqrstuvwxyz
@sandhi $spelling$
  e -> <> / __ + [ei]
@end
@lexicon $ending$
  <inf> = <>
  <past> = ed
  <prog> = ing
  <p3> = s
@end
@macro verb($stem$) = $stem$ @boundary() $ending$ || $spelling$
`;

const cwd = scratch({
  "words.txt": `${[...VERBS, "bake", "baked", "bakes", "baking"].join("\n")}\n`,
  "gold.txt": "walked\twalk ed\njumps\tjumps\ntalking\tt alk ing\n",
  "empty.txt": "\n12\n",
  "use.mlfst": 'ALPHABET = [a-z] \\-:\\+\n.* || "<verbs.mlt>"\n',
  "toy/language.json": JSON.stringify({
    name: "Toy",
    entry: "main.mlfst",
    transducers: ["open.mlfst", "sandhi.mlfst"],
    resources: ["segment/*"],
  }),
  "toy/rules.mlfst": RULES,
  "toy/main.mlfst": `@import "rules"\n@lexicon $verb$ <v>\nbake\n${STEMS.join("\n")}\n@end\n@verb($verb$)\n`,
  "toy/open.mlfst": '@import "rules"\n@verb([#letter#] [#letter#]+ <v>:<> | [#letter#]+ e <v>:<> @0.5)\n',
  "toy/sandhi.mlfst": '@import "rules"\n[#letter#]+ (\\+:<> @boundary() [#letter#]+)* || $spelling$\n',
  "toy/segment/suffixes.tsv": "ed\ning\ns\n",
});
const run = (line: string, input = "") => mlfst(line.split(" "), { cwd, input });
const bytesOf = (file: string) => readFileSync(join(cwd, file));
const MODEL = "toy/segment/segmenter.model";

beforeAll(() => {
  expect(run(`segment train words.txt -l toy -o ${MODEL} --sweeps 40 --trace trace.tsv`)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(run("build toy")).toMatchObject({ status: 0, stderr: "" });
});

test("train traces a likelihood that rises", () => {
  const [header, ...rows] = bytesOf("trace.tsv")
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  expect([header.slice(0, 2), rows.length]).toEqual([["sweep", "log-likelihood"], 40]);
  expect(Number(rows[39][1])).toBeGreaterThan(Number(rows[0][1]));
});

test("apply undoes sandhi with the model's language, and answers every line", () => {
  const { stdout, stderr } = run(
    `segment apply -m ${MODEL} --lines --format jsonl -n 2 --boundaries`,
    `baking\n\n${"a".repeat(200)}\n語ing\n`,
  );
  const [baking, blank, long, unseen] = jsonLines(stdout);
  expect(baking.results).toHaveLength(2);
  expect(baking.results[0]).toMatchObject({ surface: ["bak", "ing"], parts: ["bake", "ing"] });
  expect(baking.boundaries.find(({ offset }: { offset: number }) => offset === 3).probability).toBeGreaterThan(0.9);
  expect([blank.results, long.results[0].surface.length, unseen.results[0].parts]).toEqual([[], 1, ["語", "ing"]]);
  expect(stderr).toContain("standard input:3: a word longer than the limit of 100 units");
  expect(run("segment apply -l toy", "“walked”").stdout).toMatch(/^walked\n {2}walk \+ ed {2}[01]\.\d{3}\n$/);
});

test("eval counts boundaries", () => {
  const [score] = jsonLines(run("segment eval -l toy gold.txt --format jsonl").stdout);
  expect(score).toMatchObject({ words: 3, correct: 2, proposed: 3, gold: 3 });
});

test("a compiled model works in an expression", () => {
  expect(run("segment compile -l toy -o verbs.mlt").status).toBe(0);
  expect(run("compile use.mlfst -o use.mlt")).toMatchObject({ status: 0 });
  expect(jsonLines(run("analyze -t use.mlt --format jsonl", "blorked").stdout)[0].results[0].output).toBe("blork-ed");
});

test("--guess answers only for unknown words, and each guess generates the word", () => {
  const [known, unknown] = jsonLines(run("analyze -l toy --guess --format jsonl", "walked blorked").stdout);
  expect(known.results).toMatchObject([{ output: "walk<v><past>", guessed: false }]);
  expect(unknown.results[0]).toMatchObject({ output: "blork<v><past>", guessed: true });
  const toy = loadLanguage(join(cwd, "toy"));
  for (const { output } of unknown.results)
    expect(generateOrGuess(toy, output)).toMatchObject([{ output: "blorked", guessed: true }]);
});

test("the segmenter's boundaries count against a stem that runs over one", () => {
  const toy = loadLanguage(join(cwd, "toy"));
  const lead = (boundaries: boolean) => {
    const weights = new Map(guess(toy, "blorked", { boundaries }).map(({ output, weight }) => [output, weight]));
    return weights.get("blorked<v><inf>")! - weights.get("blork<v><past>")!;
  };
  expect(lead(true)).toBeGreaterThan(lead(false) + 1);
});

test("the nested model is the same on any number of threads", () => {
  for (const threads of [1, 3])
    run(`segment train words.txt --method nested --sweeps 300 --threads ${threads} -o ${threads}.model`);
  expect(bytesOf("3.model")).toEqual(bytesOf("1.model"));
});

test("an interrupted run leaves a checkpoint that resumes", async () => {
  const child = spawn(
    process.execPath,
    [MAIN, ..."segment train words.txt -o a.model --sweeps 100000 --checkpoint run".split(" ")],
    { cwd },
  );
  await vi.waitUntil(() => existsSync(join(cwd, "run")), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(existsSync(join(cwd, "a.model"))).toBe(false);
  expect(run("segment train words.txt -o a.model --sweeps 1 --resume run")).toMatchObject({ status: 0 });
  expect(existsSync(join(cwd, "a.model"))).toBe(true);
});

test.each([
  ["segment train empty.txt -o m", "empty.txt: error: there are no words in this list"],
  ["segment train words.txt -o words.txt", "would be overwritten"],
  ["segment train words.txt -o m --grammar nope", 'unknown grammar "nope"'],
  ["segment train words.txt -o m --method nested --grammar compounding", "the nested model has none"],
  ["segment apply -m words.txt", "words.txt: error: this is not an mlfst segmenter model"],
  ["segment apply", "give a model with -m"],
])("%s is refused", (line, message) => {
  expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
