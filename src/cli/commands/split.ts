import type { Command } from "commander";
import { DEFAULT_MAX_SPLITS, Splitter } from "../../morphology/split/split.js";
import { answerItems, formatResults, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";
import { wholeNumber } from "../options.js";

/** People want the likely splits; programs get the long tail too. */
const SHOWN_AS_TEXT = 5;

interface Options extends TextOptions {
  morphemes?: boolean;
  maxResults?: number;
}

export function register(program: Command): void {
  textCommand(program, "split", "take joined words apart, with sandhi undone")
    .option("--morphemes", "cut down to stems and affixes")
    .option(
      "--max-results <n>",
      `the most splits of a word (default: ${SHOWN_AS_TEXT} as text, else ${DEFAULT_MAX_SPLITS})`,
      wholeNumber(1, 10_000),
    )
    .action(async (files: string[], { language: name, lines, format, encoding, morphemes, maxResults }: Options) => {
      const language = openLanguage(name);
      const splitter = new Splitter(language);
      const options = { morphemes, maxResults: maxResults ?? (format === "text" ? SHOWN_AS_TEXT : undefined) };
      await answerItems(files, lines ? "lines" : language.tokenize.bind(language), encoding, ({ text }) =>
        formatResults(format, text, splitter.split(text, options), ({ parts, weight, guessed }) => [
          parts.join(" + "),
          weight,
          ...(guessed ? [format === "text" ? "(guessed)" : "guessed"] : []),
        ]),
      );
    });
}
