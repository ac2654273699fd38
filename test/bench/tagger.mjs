// Times the tagger as whole processes, at a treebank's size and at ten times that.
// Usage: node test/bench/tagger.mjs TRAIN.conllu TEST.conllu
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { formatConllu, parseConllu } from "../../dist/text/conllu.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const [train, test] = process.argv.slice(2);
if (!test) {
  console.error("usage: node test/bench/tagger.mjs TRAIN.conllu TEST.conllu");
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "mlfst-bench-"));

function medianSeconds(runs, ...args) {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    execFileSync(process.execPath, [MAIN, "tagger", ...args], { stdio: ["ignore", "ignore", "pipe"] });
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

/** Each copy's nouns get a first letter of their own, so that the vocabulary grows as a real one does. */
function enlarge(source, copies) {
  const file = join(folder, "input.conllu");
  const sentences = Array.from({ length: copies }, (_, copy) => {
    const parsed = parseConllu(readFileSync(source, "utf8"), source);
    for (const word of parsed.flatMap(({ words }) => words)) {
      if (copy === 0 || !["NOUN", "PROPN"].includes(word.upos)) continue;
      word.form = String.fromCharCode(97 + copy) + word.form;
      word.lemma = String.fromCharCode(97 + copy) + word.lemma;
    }
    return parsed;
  }).flat();
  writeFileSync(file, sentences.map(formatConllu).join(""));
  return { file, words: sentences.reduce((sum, { words }) => sum + words.length, 0) };
}

try {
  for (const copies of [1, 10]) {
    const { file, words } = enlarge(train, copies);
    const model = join(folder, `model-${copies}`);
    const seconds = medianSeconds(copies === 1 ? 3 : 1, "train", file, "-o", model);
    console.log(`train\t${words} words\t${seconds.toFixed(1)} s\t${(statSync(model).size / 1e6).toFixed(1)} MB`);
  }
  for (const copies of [1, 10]) {
    const { file, words } = enlarge(test, copies);
    for (const flags of [[], ["--raw"]]) {
      const seconds = medianSeconds(5, "apply", "-m", join(folder, "model-1"), ...flags, file);
      console.log(`${["apply", ...flags].join(" ")}\t${words} words\t${Math.round(words / seconds)} words/s`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
