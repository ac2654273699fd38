import type { Command } from "commander";
import { lookupCommand } from "../lookup/command.js";

export function register(program: Command): void {
  lookupCommand(program, "analyze", ["text", "tsv", "jsonl", "sfst", "conllu"])
    .description("give each word's analyses, best first")
    .option("--guess", "guess the stem of a word that the lexicon lacks")
    .option("--no-boundaries", "guess without the segmenter's evidence");
}
