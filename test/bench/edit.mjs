// Times `mlfst test` after one edit of a rule, an affix and an entry, and after a new affix with a new tag: as a whole
// process, and under --watch from saving to the verdict. The products take turns, since a machine's speed drifts. Each
// works on a copy of its own language, so nothing is written beside the original.
import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { at, commandOf, environment, measure, OURS } from "./measure.mjs";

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
const files = { rule: values.rule, affix: values.affix, entry: values.entry, tag: values.affix };
const KINDS = Object.keys(files).filter((kind) => files[kind]);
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
  tag: (text) =>
    text.replace(
      /^(\s+)<[^<>\s]+>(\S* += .*@.*)$/m,
      (line, indent, rest) => `${line}\n${indent}<new${++edits}>${rest}`,
    ),
  entry(text) {
    const [lemma, ...cells] = text.split("\n").filter(Boolean).at(-++edits).split("\t");
    return `${text.trimEnd()}\n${[[...lemma][0] + lemma, ...cells].join("\t")}\n`;
  },
};

function reweighed(text, line) {
  if (!line.test(text)) throw new Error(`there is no line like ${line} to edit`);
  return text.replace(line, (_, start) => `${start}2.${++edits}1`);
}

function edit(folder, kind) {
  const file = join(folder, files[kind]);
  writeFileSync(file, EDITS[kind](readFileSync(file, "utf8")));
}

/** Each of these makes an edit, and gives the seconds until its verdict. */
function wholeProcess(product, language, name) {
  cpSync(language, at(name), { recursive: true });
  const test = () => measure([...commandOf(product), "test", at(name)]).seconds;
  test();
  return (kind) => (edit(at(name), kind), test());
}

async function watched(language, name) {
  cpSync(language, at(name), { recursive: true });
  const [node, ...args] = commandOf(OURS);
  const child = spawn(node, [...args, "test", at(name), "--watch"], { env: environment });
  process.on("exit", () => child.kill());
  let idle = () => {};
  child.stdout.resume();
  child.stderr.on("data", (text) => String(text).includes("Watching for changes") && idle());
  const verdict = () => new Promise((resolve) => (idle = resolve));
  await verdict();
  return async (kind) => {
    const start = performance.now();
    edit(at(name), kind);
    await verdict();
    return (performance.now() - start) / 1000;
  };
}

const [language] = positionals;
const ways = {
  ...(values.release && { release: wholeProcess(values.release, values["release-language"] ?? language, "theirs") }),
  test: wholeProcess(OURS, language, "ours"),
  "test --watch": await watched(language, "watched"),
};
const rows = [];
for (const kind of KINDS) {
  const times = Object.fromEntries(Object.keys(ways).map((way) => [way, []]));
  for (let run = 0; run < runs; run++) for (const way in ways) times[way].push(await ways[way](kind));
  const median = (way) => times[way].sort((a, b) => a - b)[runs >> 1];
  const gain = (way) => (ways.release && way !== "release" ? `, ${(median("release") / median(way)).toFixed(1)}×` : "");
  const cells = Object.keys(ways).map((way) => [way, `${median(way).toFixed(2)} s${gain(way)}`]);
  rows.push({ edit: kind, ...Object.fromEntries(cells) });
}
console.table(rows);
process.exit();
