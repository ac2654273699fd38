import type { Command } from "commander";
import { DEFAULT_MAX_SPLITS } from "../../morphology/split/split.js";
import { LIKELY_SPLITS, split } from "../../service/tasks/split.js";
import { tableHeader } from "../../text/csv.js";
import { print } from "../io/terminal.js";
import { answerItems, formatResults, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";
import { wholeNumber } from "../options.js";

interface Options extends TextOptions {
  morphemes?: boolean;
  boundaries: boolean;
  maxResults?: number;
}

export function register(program: Command): void {
  textCommand(program, "split", "take joined words apart, with sandhi undone")
    .option("--morphemes", "cut down to stems and affixes")
    .option("--no-boundaries", "place the edges of unknown parts without the segmenter")
    .option(
      "--max-results <n>",
      `the most splits of a word (default: ${LIKELY_SPLITS} as text, else ${DEFAULT_MAX_SPLITS})`,
      wholeNumber(1, 10_000),
    )
    .action(
      async (
        files: string[],
        { language: name, lines, format, encoding, morphemes, boundaries, maxResults }: Options,
      ) => {
        const language = openLanguage(name);
        const options = {
          morphemes,
          boundaries,
          maxResults: maxResults ?? (format === "text" ? LIKELY_SPLITS : undefined),
        };
        await print(tableHeader(format, ["input", "parts", "weight", "guessed"]));
        await answerItems(files, lines ? "lines" : language.tokenize.bind(language), encoding, ({ text }) =>
          formatResults(format, text, split.answer(language, text, options).results, ({ parts, weight, guessed }) => [
            parts.join(" + "),
            weight,
            ...(guessed ? [format === "text" ? "(guessed)" : "guessed"] : []),
          ]),
        );
      },
    );
}
