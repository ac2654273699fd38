// mlfst analyze: the options that only it has. cli/lookup does the work.

import { type Command, Option } from "commander";
import { lookupCommand } from "../lookup/command.js";

export function register(program: Command): void {
  lookupCommand(program, "analyze", ["text", "tsv", "csv", "jsonl", "sfst", "conllu", "apertium", "cg"])
    .description("give each word's analyses, best first")
    .addOption(new Option("--context", "put first the analysis that fits the sentence").conflicts("lines"))
    .option("--guess", "guess the stem of a word that the lexicon lacks")
    .option("--no-boundaries", "guess without the segmenter's evidence");
}
