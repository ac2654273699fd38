// Times `mlfst test` after one edit of a rule, an affix and an entry: as a whole process, and under --watch from saving
// to the verdict. Each product works on a copy of its own language, so nothing is written beside the original.
import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { at, commandOf, environment, measure, median, OURS } from "./measure.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    release: { type: "string" },
    "release-language": { type: "string" },
    rule: { type: "string" },
    affix: { type: "string" },
    entry: { type: "string" },
    runs: { type: "string", default: "3" },
  },
});
const KINDS = ["rule", "affix", "entry"].filter((kind) => values[kind]);
if (positionals.length !== 1 || KINDS.length === 0) {
  console.error("usage: node test/bench/edit.mjs LANGUAGE --rule FILE --affix FILE --entry TABLE [--runs N]");
  console.error("         [--release FOLDER [--release-language LANGUAGE]]");
  console.error("The files are named from the language's folder. FOLDER is a built copy of another version of mlfst.");
  process.exit(2);
}
const runs = Number(values.runs);

/** Each edit differs from all before it, so that none is in the cache. */
let edits = 0;
const EDITS = {
  rule: (text) => reweighed(text, /^(\s+\S.* -> .*@)[\d.]+/m),
  affix: (text) => reweighed(text, /^(\s+<[^<>\s]+>\S* += .*@)[\d.]+/m),
  entry(text) {
    const [lemma, ...cells] = text.trimEnd().split("\n").at(-1).split("\t");
    return `${text.trimEnd()}\n${[[...lemma][0] + lemma, ...cells].join("\t")}\n`;
  },
};

function reweighed(text, line) {
  if (!line.test(text)) throw new Error(`there is no line like ${line} to edit`);
  return text.replace(line, (_, start) => `${start}2.${++edits}1`);
}

function edit(folder, kind) {
  const file = join(folder, values[kind]);
  writeFileSync(file, EDITS[kind](readFileSync(file, "utf8")));
}

function timeProcesses(product, language, name) {
  cpSync(language, at(name), { recursive: true });
  const test = () => measure([...commandOf(product), "test", at(name)]);
  test();
  return KINDS.map((kind) => median(() => (edit(at(name), kind), test()), runs).seconds);
}

async function timeWatch(name) {
  const [node, ...args] = commandOf(OURS);
  const child = spawn(node, [...args, "test", at(name), "--watch"], { env: environment });
  let idle = () => {};
  child.stdout.resume();
  child.stderr.on("data", (text) => String(text).includes("Watching for changes") && idle());
  const verdict = () => new Promise((resolve) => (idle = resolve));
  await verdict();
  const medians = [];
  for (const kind of KINDS) {
    const times = [];
    for (let run = 0; run < runs; run++) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      const start = performance.now();
      edit(at(name), kind);
      await verdict();
      times.push((performance.now() - start) / 1000);
    }
    medians.push(times.sort((a, b) => a - b)[runs >> 1]);
  }
  child.kill();
  return medians;
}

const theirs = values.release && timeProcesses(values.release, values["release-language"] ?? positionals[0], "theirs");
const ours = timeProcesses(OURS, positionals[0], "ours");
const watched = await timeWatch("ours");
const show = (seconds, i) => `${seconds.toFixed(2)} s${theirs ? `, ${(theirs[i] / seconds).toFixed(1)}×` : ""}`;
console.table(
  KINDS.map((kind, i) => ({
    edit: kind,
    ...(theirs && { release: `${theirs[i].toFixed(2)} s` }),
    test: show(ours[i], i),
    "test --watch": show(watched[i], i),
  })),
);
