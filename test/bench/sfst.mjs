// Compiles a grammar and looks words up with SFST and with mlfst, as whole processes, and compares the results.
// Needs SFST and GNU time. The grammar's folder is copied, so nothing is written beside it.
import { cpSync, createReadStream, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { at, coldCompile, commandOf, measure, median as medianOf, OURS, show } from "./measure.mjs";

const SFST_MAX_RESULTS = 10_000;
const GENERATION_SAMPLE = 100_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { latin1: { type: "boolean" }, runs: { type: "string", default: "3" } },
});
if (positionals.length < 1 || positionals.length > 2) {
  console.error("usage: node test/bench/sfst.mjs GRAMMAR.fst [WORDS] [--latin1] [--runs N]");
  console.error(
    "WORDS has a word at the start of each line, up to any tab; it may be gzipped. Without it, only compiling is timed.",
  );
  process.exit(2);
}
const encoding = values.latin1 ? "latin1" : "utf8";
const mlfst = commandOf(OURS);
const encodingFlag = values.latin1 ? ["--encoding", "latin1"] : [];

const median = (run, runs = Number(values.runs)) => medianOf(run, runs);

/** The modules in the order that a makefile would build them. */
function modulesOf(file, order = new Set(), folder = dirname(file), isModule = true) {
  const text = readFileSync(file, "latin1").replace(/(?<!\\)%.*/g, "");
  for (const [, included, read] of text.matchAll(/#include\s*"([^"]+)"|"<([^"]+)\.\w+>"/g)) {
    const path = join(folder, included ?? `${read}.fst`);
    if (included) modulesOf(path, order, folder, false);
    else if (existsSync(path) && !order.has(path)) modulesOf(path, order);
  }
  return isModule ? order.add(file) : order;
}

async function* answers(file, fileEncoding) {
  let answer;
  for await (const line of createInterface({ input: createReadStream(file, fileEncoding) })) {
    if (!line.startsWith("> ")) answer.results.push(line);
    else {
      if (answer) yield answer;
      answer = { input: line.slice(2), results: [] };
    }
  }
  if (answer) yield answer;
}

/** Compares the two tools' sets of results, and hands each of SFST's to `onResult`. */
async function compare(what, onResult = () => {}) {
  const ours = answers(at("mlfst.out"), "utf8");
  let [items, results, different, cutShort] = [0, 0, 0, 0];
  for await (const theirs of answers(at("sfst.out"), encoding)) {
    const { value: mine } = await ours.next();
    const set = new Set(theirs.results);
    items++;
    if (theirs.results.length >= SFST_MAX_RESULTS) cutShort++;
    else if (
      mine?.input !== theirs.input ||
      mine.results.length !== set.size ||
      !mine.results.every((result) => set.has(result))
    ) {
      if (++different <= 5) console.log(`differs: ${theirs.input}`);
    }
    for (const result of set) if (!result.startsWith("no result for ")) onResult(result, results++);
  }
  console.log(`${what}: ${items} items, ${results} results, ${different} sets differ, ${cutShort} cut short by SFST`);
  if (different > 0) process.exitCode = 1;
}

const rows = [];
const record = (task, theirs, ours) =>
  rows.push({
    task,
    SFST: theirs ? show(theirs) : "",
    mlfst: show(ours),
    "SFST / mlfst": theirs ? (theirs.seconds / ours.seconds).toFixed(2) : "",
  });

const [theirSource, ourSource] = ["sfst", "mlfst"].map((copy) => {
  cpSync(dirname(positionals[0]), at(copy), { recursive: true, filter: (path) => !path.endsWith(".a") });
  return join(at(copy), basename(positionals[0]));
});
const binaryOf = (source) => source.replace(/\.fst$/, ".a");
const compiler = values.latin1 ? "fst-compiler" : "fst-compiler-utf8";
const steps = [...modulesOf(theirSource)].map((file) =>
  measure([compiler, "-q", basename(file), binaryOf(file)], { cwd: dirname(file) }),
);
const compile = () => measure([...mlfst, "compile", ourSource, "-o", at("grammar.mlt"), ...encodingFlag]);
const cold = median(() => coldCompile(OURS, ourSource, at("grammar.mlt"), encodingFlag));
record(
  "cold compile",
  {
    seconds: steps.reduce((sum, step) => sum + step.seconds, 0),
    megabytes: Math.max(...steps.map((step) => step.megabytes)),
  },
  cold,
);
record("recompile", undefined, median(compile));
if (positionals.length === 1) {
  console.table(rows);
  process.exit();
}

const list = readFileSync(positionals[1]);
const words = (positionals[1].endsWith(".gz") ? gunzipSync(list) : list)
  .toString(encoding)
  .split(/\r?\n/)
  .filter(Boolean)
  .map((line) => line.split("\t")[0]);
const save = (name, lines) => (writeFileSync(at(name), `${lines.join("\n")}\n`, encoding), at(name));
measure(["fst-compact", binaryOf(theirSource), at("analyze.ca")]);
measure(["fst-compact", "-s", binaryOf(theirSource), at("generate.ca")]);
const theirLookup = (way, file) => measure(["fst-infl2", "-q", at(`${way}.ca`), file], { output: at("sfst.out") });
const ourLookup = (way, file, ...flags) =>
  measure([...mlfst, way, "-t", at("grammar.mlt"), "--format", "sfst", ...encodingFlag, ...flags, file], {
    output: at("mlfst.out"),
  });

const [one, tenth, all] = [
  save("one", words.slice(0, 1)),
  save(
    "tenth",
    words.filter((_, i) => i % 10 === 0),
  ),
  save("all", words),
];
record(
  "start and answer one word",
  median(() => theirLookup("analyze", one), 11),
  median(() => ourLookup("analyze", one), 11),
);
record(
  "analyse a tenth of the words",
  median(() => theirLookup("analyze", tenth)),
  median(() => ourLookup("analyze", tenth)),
);
const theirs = median(() => theirLookup("analyze", all));
record(
  "analyse all, one thread",
  theirs,
  median(() => ourLookup("analyze", all, "--threads", "1")),
);
record(
  "analyse all",
  theirs,
  median(() => ourLookup("analyze", all)),
);

// An even sample of the analyses, taken by halving it whenever it grows too large.
let [sample, stride] = [[], 1];
await compare("analysis", (result, index) => {
  if (index % stride === 0) sample.push(result.replace(/\\(.)/g, "$1"));
  if (sample.length === 2 * GENERATION_SAMPLE) [sample, stride] = [sample.filter((_, i) => i % 2 === 0), 2 * stride];
});
const step = Math.max(1, sample.length / GENERATION_SAMPLE);
const analyses = save(
  "analyses",
  Array.from({ length: Math.round(sample.length / step) }, (_, i) => sample[Math.floor(i * step)]),
);
record(
  "generate from the sample",
  median(() => theirLookup("generate", analyses)),
  median(() => ourLookup("generate", analyses)),
);
await compare("generation");
console.table(rows);
