import { availableParallelism } from "node:os";
import { InvalidArgumentError, Option } from "commander";

/** The sections of `mlfst --help`. */
export const GROUPS = {
  text: "Work with words and text:",
  grammar: "Write grammars:",
  learn: "Learn from data:",
  transducer: "Inspect and convert transducers:",
  serve: "Serve:",
} as const;

export type ReportFormat = "text" | "tsv" | "csv" | "jsonl";

export function formatOption(choices: readonly string[] = ["text", "tsv", "csv", "jsonl"]): Option {
  return new Option("--format <format>", "how to print results").choices(choices).default(choices[0]);
}

export function encodingOption(): Option {
  return new Option("--encoding <name>", "encoding of files without a byte-order mark (default: utf-8)");
}

export function languageOption(): Option {
  return new Option("-l, --language <lang>", "a shipped language, or the folder of your own");
}

export function linesOption(): Option {
  return new Option("--lines", "treat each line as one item");
}

/** What `--threads` is by default. */
export const usualThreads = (): number => Math.min(4, availableParallelism());

/** A parser for an option that takes a whole number. */
export function wholeNumber(min: number, max: number = 2 ** 31 - 1): (value: string) => number {
  return (value) => {
    if (!/^\d+$/.test(value) || Number(value) < min || Number(value) > max) {
      throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
    }
    return Number(value);
  };
}
