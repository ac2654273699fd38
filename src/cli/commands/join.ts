import type { Command } from "commander";
import { DEFAULT_MAX_JOINS, joinWords } from "../../morphology/split/join.js";
import { tableHeader } from "../../text/csv.js";
import { print } from "../io/terminal.js";
import { answerItems, formatResults, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";
import { wholeNumber } from "../options.js";

export function register(program: Command): void {
  textCommand(program, "join", "write the words of each line as one, with sandhi; put + or spaces between them")
    .option("--max-results <n>", "the most forms for a line", wholeNumber(1, 100), DEFAULT_MAX_JOINS)
    .action(async (files: string[], options: TextOptions & { maxResults: number }) => {
      const { format, encoding, maxResults } = options;
      const language = openLanguage(options.language);
      await print(tableHeader(format, ["input", "word", "weight"]));
      await answerItems(files, "lines", encoding, ({ text }) => {
        if (text.trim() === "" && format !== "jsonl") return "";
        const forms = joinWords(language, text.trim().split(/[\s+]+/), { maxResults });
        return formatResults(format, text, forms, ({ output, weight }) => [output, weight]);
      });
    });
}
