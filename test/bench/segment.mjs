// Trains each method as a whole process, and gives its time, peak memory and boundary F over several seeds.
// Usage: node test/bench/segment.mjs WORDS GOLD [-l LANG] [--slack N] [--seeds N] [--sizes 10000,80000] [--methods A,B]
// WORDS has the most frequent words first.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readLines } from "../../dist/cli/io/input.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
const METHODS = {
  compounding: ["--grammar", "compounding"],
  nested: ["--method", "nested"],
  "nested-1-thread": ["--method", "nested", "--threads", "1"],
  dravidian: ["--grammar", "dravidian"],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    language: { type: "string", short: "l" },
    slack: { type: "string", default: "0" },
    seeds: { type: "string", default: "5" },
    sizes: { type: "string", default: "10000" },
    methods: { type: "string" },
  },
});
const [source, gold] = positionals;
if (!gold) {
  console.error(
    "usage: node test/bench/segment.mjs WORDS GOLD [-l LANG] [--slack N] [--seeds N] [--sizes N,N] [--methods A,B]",
  );
  process.exit(2);
}
const language = values.language ? ["-l", values.language] : [];
const methods = values.methods?.split(",") ?? ["compounding", "nested", ...(values.language ? ["dravidian"] : [])];
const folder = mkdtempSync(join(tmpdir(), "mlfst-bench-"));
const [words, model] = [join(folder, "words.txt"), join(folder, "model")];

async function firstWords(count) {
  const found = [];
  for await (const { lines } of readLines([source])) {
    for (const line of lines) if (found.length < count) found.push(line.split(/\s/)[0]);
    if (found.length === count) break;
  }
  return found;
}

function measure(method, seed) {
  const train = ["segment", "train", words, "-o", model, "--seed", String(seed), ...language, ...METHODS[method]];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, MAIN, ...train], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const evaluate = ["segment", "eval", "-m", model, gold, "--slack", values.slack, "--format", "jsonl"];
  const score = JSON.parse(execFileSync(process.execPath, [MAIN, ...evaluate], { encoding: "utf8" }));
  const megabytes = Math.max(...stdout.trim().split("\n").map(Number)) / 1024;
  return { ...score, seconds, megabytes, kilobytes: statSync(model).size / 1000 };
}

try {
  console.log(["words", "method", "P", "R", "F", "least F", "most F", "seconds", "peak MB", "model kB"].join("\t"));
  for (const size of values.sizes.split(",").map(Number)) {
    const list = await firstWords(size);
    writeFileSync(words, `${list.join("\n")}\n`);
    for (const method of methods) {
      const runs = Array.from({ length: Number(values.seeds) }, (_, i) => measure(method, i + 1));
      const mean = (name) => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
      const fs = runs.map((run) => run.f);
      const figures = [
        ...["precision", "recall", "f"].map(mean),
        Math.min(...fs),
        Math.max(...fs),
        ...["seconds", "megabytes", "kilobytes"].map(mean),
      ];
      console.log([list.length, method, ...figures.map((figure) => figure.toFixed(1))].join("\t"));
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
