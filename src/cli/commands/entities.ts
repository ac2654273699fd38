import type { Command } from "commander";
import { formatPlace } from "../../errors.js";
import { entities } from "../../service/tasks/entities.js";
import { tableHeader, tableRow } from "../../text/csv.js";
import { print } from "../io/terminal.js";
import { answerItems, columnCounter, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";

const HEADINGS = ["file", "line", "column", "start", "end", "text", "lemma", "kind", "guessed"];

export function register(program: Command): void {
  textCommand(program, "entities", "find the names of people, places, organisations and languages")
    .option("--guess", "take unknown nouns for names")
    .action(async (files: string[], { language: name, format, encoding, guess }: TextOptions & { guess?: boolean }) => {
      const language = openLanguage(name);
      await print(tableHeader(format, HEADINGS));
      await answerItems(files, "lines", encoding, ({ text: input, file, line }) => {
        const { results } = entities.answer(language, input, { guess });
        if (format === "jsonl") return `${JSON.stringify({ input, results, file, line })}\n`;
        const columnOf = columnCounter(input);
        const rows = results.map(({ text, lemma, kind, start, end, guessed }) => {
          const column = columnOf(start);
          if (format !== "text")
            return tableRow(format, [
              file,
              line,
              column,
              start,
              end,
              text,
              lemma,
              kind,
              ...(guessed ? ["guessed"] : []),
            ]);
          return `${formatPlace({ file, line, column })}: ${text}  ${lemma}  ${kind}${guessed ? "  (guessed)" : ""}\n`;
        });
        return rows.join("");
      });
    });
}
