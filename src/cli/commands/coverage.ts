import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { CountedLines } from "../../text/counted-lines.js";
import { tableHeader, tableRow } from "../../text/csv.js";
import { CoverageCounter, coverageText, tokenizerOf } from "../../workbench/coverage.js";
import { readItems } from "../io/items.js";
import { readList } from "../io/lists.js";
import { print } from "../io/terminal.js";
import { formatOption, GROUPS, linesOption, type ReportFormat, wholeNumber } from "../options.js";
import { report, style, subjectFrom, type TargetOptions, withTargetOptions } from "../workbench.js";

interface Options extends TargetOptions {
  top: number;
  lines?: boolean;
  counts?: boolean;
  format: ReportFormat;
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
    const words = tokenizerOf(subject);
    if (options.counts) for (const file of files.length > 0 ? files : ["-"]) await addCounts(counter, file, options);
    else
      for await (const items of readItems(files, options.lines ? "lines" : words, options.encoding))
        for (const { text } of items) if (text.trim() !== "") counter.add(text.trim(), 1);
    const coverage = counter.measure(subject, options.top);
    const { format } = options;
    if (format === "text") await report(coverageText(coverage, style));
    else if (format === "jsonl") await report([JSON.stringify(coverage)]);
    else {
      const rows = coverage.misses.map(({ word, count }) => tableRow(format, [word, count]));
      await print(tableHeader(format, ["word", "count"]) + rows.join(""));
    }
  });
}

async function addCounts(counter: CoverageCounter, file: string, { encoding }: Options): Promise<void> {
  const lines = new CountedLines(({ counted, place }) => {
    if (!counted) throw new InputError("expected a word and its count", place);
    counter.add(counted.word, counted.count);
  });
  await readList(file, encoding, (line, place) => lines.add(line, place));
  lines.finish();
}
