import { join } from "node:path";
import type { Command } from "commander";
import { ANALYZER_FILE, Language } from "../../morphology/language.js";
import { readBytes } from "../../node/files.js";
import { isFile } from "../../node/host.js";
import { loadTransducer } from "../../node/languages.js";
import { Project } from "../../node/project.js";
import { MAX_TYPES } from "../../workbench/coverage.js";
import { CHANGES, type Difference, differenceLines, differenceOn } from "../../workbench/difference.js";
import { analyze, type Subject } from "../../workbench/lookups.js";
import { counted } from "../../workbench/style.js";
import { compileOptionsFrom, type CompilingOptions, withCompilingOptions } from "../compiling.js";
import { readItems, wordsKnownTo } from "../io/items.js";
import { formatOption, GROUPS, linesOption } from "../options.js";
import { EXIT_FINDING } from "../io/terminal.js";
import { report, style } from "../workbench.js";

interface Options extends CompilingOptions {
  generate?: boolean;
  lines?: boolean;
  format: "text" | "tsv" | "jsonl";
}

const LINES_OF: Record<Options["format"], (difference: Difference) => string[]> = {
  text: (difference) => differenceLines(difference, style),
  jsonl: (difference) => [JSON.stringify(difference)],
  tsv: ({ input, removed, added, best }) => [
    ...removed.map((output) => `${input}\t-\t${output}`),
    ...added.map((output) => `${input}\t+\t${output}`),
    ...(best ? [`${input}\tbest\t${best[1]}`] : []),
  ],
};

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
    const words = wordsKnownTo((word) => builds.flatMap((build) => analyze(build, word, { maxResults: 1 })));
    const cutting = options.lines ? "lines" : options.generate ? "spaces" : words;
    for await (const items of readItems(files, cutting, options.encoding)) {
      const lines = items.flatMap(({ text }) => {
        if (text === "" || seen.has(text)) return [];
        if (seen.size < MAX_TYPES) seen.add(text);
        compared++;
        const difference = differenceOn(text, builds, options.generate ? "generate" : "analyze");
        if (difference) tally[difference.change]++;
        return difference ? LINES_OF[options.format](difference) : [];
      });
      await report(lines);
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
