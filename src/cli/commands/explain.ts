import type { Command } from "commander";
import { explain, explainBlock, type Explanation, parseQuery } from "../../workbench/explain/explain.js";
import { explanationText } from "../../workbench/explain/text.js";
import { normalizeAnalysis } from "../../workbench/lookups.js";
import { formatOption, GROUPS, wholeNumber } from "../options.js";
import { EXIT_FINDING } from "../io/terminal.js";
import { projectFrom, report, style, type TargetOptions, withTargetOptions } from "../workbench.js";

interface Options extends TargetOptions {
  block?: string;
  limit: number;
  format: string;
}

export function register(program: Command): void {
  const command = program
    .command("explain")
    .helpGroup(GROUPS.grammar)
    .description("show step by step how a word is derived, or where it is lost")
    .argument("<query...>", 'a word, an analysis, or both: foxes = "fox<n><pl>"')
    .option("--block <name>", "run only this block of rules, on an input such as: city + s")
    .option("-n, --limit <n>", "how many derivations to show in full", wholeNumber(1), 3)
    .addOption(formatOption(["text", "jsonl"]));
  withTargetOptions(command, "sources").action(async (words: string[], options: Options) => {
    const explanation = await explanationOf(words, options);
    const { format, limit } = options;
    await report(format === "text" ? explanationText(explanation, style, limit) : [JSON.stringify(explanation)]);
    const isPair = explanation.surface !== undefined && explanation.analysis !== undefined;
    if (isPair && explanation.derivations.length === 0) process.exitCode = EXIT_FINDING;
  });
}

async function explanationOf(words: string[], options: Options): Promise<Explanation> {
  const project = projectFrom(options);
  if (options.block) return explainBlock(await project.grammar(), options.block, words.join(" "));
  const isPair = words.length === 2 && !words.some((word) => word.includes("="));
  const query = parseQuery(words.join(isPair ? "\t" : " "));
  const spelling = { normalize: await project.normalizer() };
  // An analysis needs no compiled transducer, unless that must say whether its lemma stands as typed.
  const isPlain = query.analysis !== undefined && normalizeAnalysis(query.analysis, spelling) === query.analysis;
  const subject = isPlain ? spelling : await project.quickSubject();
  return explain(await project.grammar(), query, subject);
}
