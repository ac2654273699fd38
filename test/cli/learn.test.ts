import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { GRAMMAR, TAGS, TEXT } from "../morphology/context/toy.js";
import { mlfst, scratch } from "../support/cli.js";

const cwd = scratch({
  "language.json": JSON.stringify({ name: "Toy", entry: "main.mlfst", tags: TAGS, resources: ["*.model"] }),
  "main.mlfst": GRAMMAR,
  "text.txt": ["we saw the duck.", ...TEXT].join("\n"),
  "labels.csv": "\ufeffword;analysis;line;start\r\nsaw;saw<v>;1;3\r\nduck;duck<n>;1;11\r\n",
});
const run = (command: string, input = "") => mlfst(command.split(" "), { cwd, input });

it("learns a context model, which orders readings in every format", () => {
  run("build .");
  expect(run("learn context -l . text.txt -o context.model").status).toBe(0);
  run("build .");
  const text = "we saw the saw, a saw\n";
  const firsts = run("analyze -l . --context --format tsv --max-results 1", text).stdout;
  expect(firsts.match(/saw<.>/g)).toEqual(["saw<v>", "saw<n>", "saw<n>"]);
  expect(run("analyze -l . --context --format jsonl --max-results 1", text).stdout.match(/saw<.>/g)).toEqual(
    firsts.match(/saw<.>/g),
  );
  expect(run("analyze -l . --format conllu", text).stdout.match(/saw<.>/g)).toEqual(firsts.match(/saw<.>/g));
  expect(run("learn eval -l . text.txt --labels labels.csv").stdout).toMatch(/all +2 +100.0% +0.0% +100.0%/);
});

it("gives CoNLL-U a text in NFC that its forms add up to", () => {
  const lines = run(
    "analyze -l . --format conllu",
    "we \u200csaw  cafe\u0301\u200b,\u200c the\u0085dog\n",
  ).stdout.split("\n");
  const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.split("\t"));
  const joined = rows.map((row) => row[1] + (row[9].includes("SpaceAfter=No") ? "" : " ")).join("");
  expect([lines[1], joined]).toEqual(["# text = we saw caf\u00e9\u200b, the dog", "we saw caf\u00e9\u200b, the dog "]);
  expect(rows[1][9]).toContain("TokenRange=4:7");
});

it("says what a grammar needs before weights can be learnt, and overwrites no input", () => {
  expect(run("learn weights -l . text.txt")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('@weights "weights.tsv"'),
  });
  expect(run("learn context -l . text.txt -o text.txt").status).toBe(2);
  expect(readFileSync(join(cwd, "text.txt"), "utf8")).toMatch(/^we saw/);
});
