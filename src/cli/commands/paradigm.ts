// `mlfst paradigm`: the tables of workbench/paradigm as text, or their cells as rows.
import type { Command } from "commander";
import { csvHeader, csvRow, tsvRow } from "../../text/csv.js";
import { DEFAULT_PARADIGM_LIMIT, paradigm, paradigmText, whyNoForms } from "../../workbench/paradigm/paradigm.js";
import { formatOption, GROUPS, wholeNumber } from "../options.js";
import { EXIT_FINDING, tell } from "../io/terminal.js";
import { projectFrom, report, style, subjectFrom, type TargetOptions, withTargetOptions } from "../workbench.js";

export function register(program: Command): void {
  const command = program
    .command("paradigm")
    .helpGroup(GROUPS.grammar)
    .description("print the forms of a lemma as a table")
    .argument("<lemma>", "a lemma, with its first tags if you want only those: walk, or 'walk<v>'")
    .option("--columns <tags>", "the tags to head the columns, as in sg,pl")
    .option("-n, --limit <n>", "how many analyses to look for", wholeNumber(1, 2000), DEFAULT_PARADIGM_LIMIT)
    .addOption(formatOption());
  withTargetOptions(command, "transducer").action(
    async (lemma: string, options: TargetOptions & { columns?: string; limit: number; format: string }) => {
      const columns = options.columns?.normalize("NFC").match(/[^\s,<>]+/g) ?? undefined;
      const tags = options.transducer ? undefined : projectFrom(options).manifest?.tags;
      const subject = await subjectFrom(options, "few");
      const found = paradigm(subject, lemma, { columns, tags, limit: options.limit });
      const cells = found.tables.flatMap(({ rows }) => rows.flatMap((row) => row.cells.flatMap((cell) => cell ?? [])));
      const pairs = cells.flatMap(({ analysis, forms }) => forms.map((form) => [form, analysis]));
      if (options.format === "jsonl") await report([JSON.stringify(found)]);
      else if (options.format === "tsv") await report(pairs.map(tsvRow).join(""));
      else if (options.format === "csv") await report(csvHeader(["surface", "analysis"]) + pairs.map(csvRow).join(""));
      else if (cells.length > 0) await report(paradigmText(found, style));
      if (cells.length > 0) return;
      tell(`nothing is generated from the lemma ${found.lemma}: ${whyNoForms(subject, found.lemma)}`);
      process.exitCode = EXIT_FINDING;
    },
  );
}
