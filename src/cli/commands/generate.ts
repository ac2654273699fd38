// mlfst generate: the options that only it has. cli/lookup does the work.

import type { Command } from "commander";
import { lookupCommand } from "../lookup/command.js";

export function register(program: Command): void {
  lookupCommand(program, "generate", ["text", "tsv", "csv", "jsonl", "sfst"])
    .option("--guess", "also inflect stems that the lexicon lacks")
    .description("give each analysis's forms, best first");
}
