import { join } from "node:path";
import type { Command } from "commander";
import { ANALYZER_FILE, Language } from "../../morphology/language.js";
import { readBytes } from "../../node/files.js";
import { isFile } from "../../node/host.js";
import { loadTransducer } from "../../node/languages.js";
import { Project } from "../../node/project.js";
import { tableHeader, tableRow } from "../../text/csv.js";
import { MAX_TYPES, tokenizerOf } from "../../workbench/coverage.js";
import { CHANGES, type Difference, differenceLines, differenceOn } from "../../workbench/difference.js";
import type { Subject } from "../../workbench/lookups.js";
import { counted } from "../../workbench/style.js";
import { compileOptionsFrom, type CompilingOptions, withCompilingOptions } from "../compiling.js";
import { readItems } from "../io/items.js";
import { formatOption, GROUPS, linesOption, type ReportFormat } from "../options.js";
import { EXIT_FINDING, print } from "../io/terminal.js";
import { report, style } from "../workbench.js";

interface Options extends CompilingOptions {
  generate?: boolean;
  lines?: boolean;
  format: ReportFormat;
}

function show(difference: Difference, format: ReportFormat): string {
  if (format === "text") return `${differenceLines(difference, style).join("\n")}\n`;
  if (format === "jsonl") return `${JSON.stringify(difference)}\n`;
  const { input, removed, added, best } = difference;
  const changes = [
    ...removed.map((output) => ["-", output]),
    ...added.map((output) => ["+", output]),
    ...(best ? [["best", best[1]]] : []),
  ];
  return changes.map((cells) => tableRow(format, [input, ...cells])).join("");
}

export function register(program: Command): void {
  const command = program
    .command("diff")
    .helpGroup(GROUPS.grammar)
    .description("show what two builds do differently on a list of words")
    .argument("<old>", "a language, its compiled folder, a grammar or a .mlt file")
    .argument("<new>", "the same")
    .argument("[files...]", "the words (default: standard input)")
    .option("--generate", "the items are analyses: compare their forms")
    .addOption(linesOption())
    .addOption(formatOption());
  withCompilingOptions(command).action(async (old: string, current: string, files: string[], options: Options) => {
    const builds: [Subject, Subject] = [await open(old, options), await open(current, options)];
    const seen = new Set<string>();
    const tally = { lost: 0, gained: 0, changed: 0, reranked: 0 };
    let compared = 0;
    const words = tokenizerOf(...builds);
    const cutting = options.lines ? "lines" : options.generate ? "spaces" : words;
    await print(tableHeader(options.format, ["input", "change", "result"]));
    for await (const items of readItems(files, cutting, options.encoding)) {
      const lines = items.flatMap(({ text }) => {
        if (text === "" || seen.has(text)) return [];
        if (seen.size < MAX_TYPES) seen.add(text);
        compared++;
        const difference = differenceOn(text, builds, options.generate ? "generate" : "analyze");
        if (difference) tally[difference.change]++;
        return difference ? show(difference, options.format) : [];
      });
      await print(lines.join(""));
    }
    const changes = CHANGES.filter((change) => tally[change] > 0).map((change) => `${tally[change]} ${change}`);
    const summary = `${counted(compared, "item")}: ${changes.join(", ") || "no differences"}`;
    if (options.format === "text") await report(changes.length > 0 ? ["", summary] : [summary]);
    if (changes.length > 0) process.exitCode = EXIT_FINDING;
  });
}

async function open(build: string, options: Options): Promise<Subject> {
  if (build.endsWith(".mlt")) return { transducer: loadTransducer(build) };
  if (!isFile(join(build, ANALYZER_FILE))) return new Project(build, compileOptionsFrom(options)).subject();
  const language = new Language((file) => readBytes(join(build, file)), build);
  return { transducer: language.analyzer, normalize: (text) => language.normalize(text) };
}
