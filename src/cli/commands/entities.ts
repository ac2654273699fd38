import type { Command } from "commander";
import { formatPlace } from "../../errors.js";
import { EntityFinder } from "../../morphology/names/entities.js";
import { answerItems, columnCounter, textCommand, type TextOptions, tsvRow } from "../text-command.js";
import { openLanguage } from "../io/items.js";

export function register(program: Command): void {
  textCommand(program, "entities", "find the names of people, places, organisations and languages")
    .option("--guess", "take unknown nouns for names")
    .action(async (files: string[], { language, format, encoding, guess }: TextOptions & { guess?: boolean }) => {
      const finder = new EntityFinder(openLanguage(language));
      await answerItems(files, "lines", encoding, ({ text: input, file, line }) => {
        const results = finder.find(input, { guess });
        if (format === "jsonl") return `${JSON.stringify({ input, results, file, line })}\n`;
        const columnOf = columnCounter(input);
        const rows = results.map(({ text, lemma, kind, start, end, guessed }) => {
          const column = columnOf(start);
          if (format === "tsv")
            return tsvRow([file, line, column, start, end, text, lemma, kind, ...(guessed ? ["guessed"] : [])]);
          return `${formatPlace({ file, line, column })}: ${text}  ${lemma}  ${kind}${guessed ? "  (guessed)" : ""}\n`;
        });
        return rows.join("");
      });
    });
}
