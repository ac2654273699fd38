// Compiles any grammar with mlfst and with another tool, and compares their CPU time, their memory, and their sets of
// results in both directions. Needs GNU time. Commands run in the grammar's folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Random } from "../../dist/random.js";
import { Transducer } from "../../dist/runtime/transducer.js";
import { PathWalker } from "../../dist/workbench/sample.js";

const USAGE = `usage: node test/bench/peer.mjs GRAMMAR [options] [-- flags of mlfst compile]
  --build COMMAND     the other tool's build, to be timed
  --analyze COMMAND   its lookups: words on standard input, and lines of "input<tab>output" out
  --generate COMMAND
  --network FILE      its result, in a form that mlfst import reads; half of the paths are then drawn from that
  --paths N           how many random paths to compare (default 100000)
  --compiled FILE     take this .mlt in place of compiling`;
/** An input with more results than this is counted apart. */
const MAX_RESULTS = 2000;
const BATCH = 5000;

const text = { type: "string" };
const options = { build: text, analyze: text, generate: text, network: text, paths: text, compiled: text };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
if (positionals.length === 0) {
  console.error(USAGE);
  process.exit(2);
}
const [grammar, ...flags] = [resolve(positionals[0]), ...positionals.slice(1)];
const work = mkdtempSync(join(tmpdir(), "mlfst-bench-"));
process.on("exit", () => rmSync(work, { recursive: true }));
const mlfst = [process.execPath, fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url))];

function run(command, input) {
  const settings = { cwd: dirname(grammar), input, encoding: "utf8", maxBuffer: 2 ** 29 };
  const { status, stdout, stderr } = spawnSync(command[0], command.slice(1), settings);
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr.slice(-2000)}`);
  return stdout;
}

function timed(name, command) {
  run(["time", "-f", "%U %S %M", "-o", join(work, "time"), ...command]);
  const [user, system, kilobytes] = readFileSync(join(work, "time"), "utf8").split(" ").map(Number);
  console.log(`${name}: ${(user + system).toFixed(2)} CPU seconds, ${Math.round(kilobytes / 1024)} MiB`);
  return user + system;
}

function compare(ours, way, inputs) {
  const counts = { same: 0, different: 0, "too many to list": 0 };
  for (let from = 0; from < inputs.length; from += BATCH) {
    const wanted = new Map();
    for (const input of inputs.slice(from, from + BATCH)) {
      const onTruncated = () => wanted.delete(input);
      const outputs = wanted.set(input, []).get(input);
      for (const { output } of ours[way](input, { maxResults: MAX_RESULTS, onTruncated })) outputs.push(output);
      if (!wanted.has(input)) counts["too many to list"]++;
    }
    const theirs = new Map([...wanted.keys()].map((input) => [input, new Set()]));
    for (const line of run(["sh", "-c", values[way]], `${[...wanted.keys()].join("\n")}\n`).split("\n")) {
      const [input, output] = line.split("\t");
      if (output !== undefined && !/\+\?(?:\tinf)?$/.test(line)) theirs.get(input)?.add(output);
    }
    for (const [input, outputs] of wanted) {
      const found = theirs.get(input);
      const [extra, missing] = [outputs.filter((one) => !found.delete(one)), [...found]];
      if (extra.length + missing.length === 0) counts.same++;
      else if (counts.different++ < 5)
        console.log(`  ${input}: only ours [${extra.slice(0, 3)}], only theirs [${missing.slice(0, 3)}]`);
    }
  }
  console.log(`${way}:`, counts);
  if (counts.different > 0) process.exitCode = 1;
}

const compiled = values.compiled ? resolve(values.compiled) : join(work, "ours.mlt");
const seconds = values.compiled
  ? undefined
  : timed("mlfst", [...mlfst, "compile", grammar, ...flags, "--no-cache", "-o", compiled]);
const peerSeconds = values.build && timed("peer", ["sh", "-c", values.build]);
if (seconds && peerSeconds) console.log(`mlfst is ${(peerSeconds / seconds).toFixed(1)} times as fast`);

if (values.analyze || values.generate) {
  const open = (path) => Transducer.fromBytes(new Uint8Array(readFileSync(path)));
  const networks = [open(compiled)];
  if (values.network) {
    run([...mlfst, "import", values.network, "-o", join(work, "theirs.mlt")]);
    networks.push(open(join(work, "theirs.mlt")));
  }
  const count = Number(values.paths ?? 100_000) / networks.length;
  const pairs = networks.flatMap(({ tables }, i) => new PathWalker(tables).sample(count, new Random(i + 1)));
  console.log(`${pairs.length} paths`);
  for (const [way, side] of Object.entries({ analyze: "surface", generate: "analysis" })) {
    const inputs = [...new Set(pairs.map((pair) => pair[side]))].filter((input) => /^[^\t\n]+$/.test(input));
    if (values[way]) compare(networks[0], way, inputs);
  }
}
