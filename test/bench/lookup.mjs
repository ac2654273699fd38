// Times lookup on one thread against other programs, as whole processes taken in turn. Needs GNU time.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadTransducer } from "../../dist/index.js";
import { Random } from "../../dist/random.js";
import { PathWalker } from "../../dist/workbench/sample.js";

const USAGE = `usage: node test/bench/lookup.mjs (-t FILE.mlt | -l LANGUAGE) [INPUT] [options]
  INPUT             words or text; without it, a million words from random paths of the transducer
  --hfstol FILE     the same transducer for hfst-optimized-lookup; without -t, it is imported
  --foma FILE       the same for flookup
  --against FOLDER  another built copy of mlfst, such as an earlier release
  --generate        generate, and do not analyse
  --count N, --runs N, --threads N`;

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    transducer: { ...text, short: "t" },
    language: { ...text, short: "l" },
    hfstol: text,
    foma: text,
    against: text,
    generate: { type: "boolean" },
    count: { ...text, default: "1000000" },
    runs: { ...text, default: "3" },
    threads: { ...text, default: "1" },
  },
});
if (values.language ? positionals.length !== 1 : !(values.transducer ?? values.hfstol ?? values.foma)) {
  console.error(USAGE);
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "mlfst-lookup-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [report, drawn, importedFile] = ["time", "words", "imported.mlt"].map((name) => join(folder, name));
const mainOf = (root) => [process.execPath, join(root, "dist/cli/main.js")];
const ours = mainOf(fileURLToPath(new URL("../..", import.meta.url)));

function timed(command, input = "/dev/null") {
  const script = 'input=$1; shift; exec time -f "%e %U %S %M" -o "$@" < "$input" > /dev/null';
  const { status, stderr } = spawnSync("sh", ["-c", script, "sh", input, report, ...command], { maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr.subarray(-500)}`);
  const [wall, user, system, kilobytes] = readFileSync(report, "utf8").split(" ").map(Number);
  return { wall, cpu: user + system, megabytes: Math.round(kilobytes / 1024) };
}

const transducer = values.transducer ?? importedFile;
if (!values.language && !values.transducer) {
  const turned = values.generate && !values.foma ? ["--invert"] : [];
  timed([...ours, "import", values.foma ?? values.hfstol, "-o", transducer, ...turned]);
}
if (positionals.length === 0) {
  const [walker, random] = [new PathWalker(loadTransducer(transducer).tables), new Random(1)];
  const side = values.generate ? "analysis" : "surface";
  const words = Array.from({ length: Number(values.count) }, () => walker.finish(0, random)[side]);
  writeFileSync(drawn, `${words.join("\n")}\n`);
  console.log(`${words.length} words, ${new Set(words).size} distinct`);
}
const input = positionals[0] ?? drawn;
const source = values.language ? ["-l", values.language] : ["-t", transducer, "--format", "tsv"];
const task = [values.generate ? "generate" : "analyze", ...source, "--threads", values.threads, input];
const programs = Object.entries({
  mlfst: [...ours, ...task],
  "the other mlfst": values.against && [...mainOf(values.against), ...task],
  "hfst-optimized-lookup": values.hfstol && ["hfst-optimized-lookup", values.hfstol],
  flookup: values.foma && ["flookup", ...(values.generate ? ["-i"] : []), values.foma],
}).filter(([, command]) => command);

const rounds = Array.from({ length: Number(values.runs) }, () => programs.map(([, command]) => timed(command, input)));
const medians = programs.map(
  (_, i) => rounds.map((round) => round[i]).sort((a, b) => a.cpu - b.cpu)[rounds.length >> 1],
);
console.table(
  medians.map(({ wall, cpu, megabytes }, i) => ({
    program: programs[i][0],
    seconds: wall,
    "CPU seconds": Number(cpu.toFixed(2)),
    MiB: megabytes,
    "times ours": Number((wall / medians[0].wall).toFixed(2)),
    "times our CPU": Number((cpu / medians[0].cpu).toFixed(2)),
  })),
);
