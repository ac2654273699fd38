import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { cellsOf, countedRow } from "../../text/counted-row.js";
import { CoverageCounter, coverageText } from "../../workbench/coverage.js";
import { analyze } from "../../workbench/lookups.js";
import { readItems, wordsKnownTo } from "../io/items.js";
import { formatOption, GROUPS, linesOption, wholeNumber } from "../options.js";
import { report, style, subjectFrom, type TargetOptions, withTargetOptions } from "../workbench.js";

interface Options extends TargetOptions {
  top: number;
  lines?: boolean;
  counts?: boolean;
  format: string;
}

export function register(program: Command): void {
  const command = program
    .command("coverage")
    .helpGroup(GROUPS.grammar)
    .description("measure how much of a text is analysed, and list the most frequent misses")
    .argument("[files...]", "files to read (default: standard input)")
    .option("--top <n>", "how many misses to list", wholeNumber(0), 20)
    .addOption(linesOption())
    .addOption(new Option("--counts", "each line is a word and its count, in either order").conflicts("lines"))
    .addOption(formatOption());
  withTargetOptions(command, "transducer").action(async (files: string[], options: Options) => {
    const subject = await subjectFrom(options);
    const counter = new CoverageCounter();
    const words = wordsKnownTo((word) => analyze(subject, word, { maxResults: 1 }));
    const cutting = options.lines || options.counts ? "lines" : words;
    for await (const items of readItems(files, cutting, options.encoding)) {
      for (const { text, file, line } of items) {
        if (text.trim() === "") continue;
        const row = options.counts ? countedRow(text) : { word: text.trim(), count: 1 };
        if (row) counter.add(row.word, row.count);
        // The first line may be a header.
        else if (line > 1 || cellsOf(text).length < 2)
          throw new InputError("expected a word and its count", { file, line });
      }
    }
    const coverage = counter.measure(subject, options.top);
    if (options.format === "text") await report(coverageText(coverage, style));
    else if (options.format === "jsonl") await report([JSON.stringify(coverage)]);
    else await report(coverage.misses.map(({ word, count }) => `${word}\t${count}`));
  });
}
