// What the commands that read text in a language share: their options, their loop, and the layout of a result.

import type { Command } from "commander";
import { InputError } from "../errors.js";
import { type Cell, tableRow } from "../text/csv.js";
import { type Cutting, type Item, readItems } from "./io/items.js";
import { encodingOption, formatOption, GROUPS, languageOption, linesOption, type ReportFormat } from "./options.js";
import { print } from "./io/terminal.js";

export interface TextOptions {
  language: string;
  lines?: boolean;
  format: ReportFormat;
  encoding?: string;
}

/** A command that reads text in a language. */
export function textCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .helpGroup(GROUPS.text)
    .description(description)
    .argument("[files...]", "files to read (default: standard input)")
    .addOption(languageOption().makeOptionMandatory())
    .addOption(linesOption())
    .addOption(formatOption())
    .addOption(encodingOption());
}

const FLUSH_LENGTH = 1 << 12;

/** Prints each item's answer. What has been answered is printed even if a later item is refused. */
export async function answerItems(
  files: string[],
  cutting: Cutting,
  encoding: string | undefined,
  answer: (item: Item) => string,
): Promise<void> {
  for await (const items of readItems(files, cutting, encoding)) {
    let output = "";
    for (const item of items) {
      try {
        output += answer(item);
      } catch (error) {
        await print(output);
        const { file, line } = item;
        throw error instanceof InputError && !error.place ? new InputError(error.reason, { file, line }) : error;
      }
      if (output.length < FLUSH_LENGTH) continue;
      await print(output);
      output = "";
    }
    await print(output);
  }
}

/** An item and its results, laid out as `analyze` does. `cells` gives a result's columns. */
export function formatResults<T>(
  format: TextOptions["format"],
  input: string,
  results: T[],
  cells: (result: T) => Cell[],
): string {
  if (format === "jsonl") return `${JSON.stringify({ input, results })}\n`;
  const rows = results.map(cells);
  if (format !== "text")
    return (rows.length > 0 ? rows : [[""]]).map((row) => tableRow(format, [input, ...row])).join("");
  return `${input}\n${(rows.length > 0 ? rows : [["(no result)"]]).map((row) => `  ${row.join("  ")}\n`).join("")}`;
}

/** Gives the columns of rising offsets in a line, in characters from 1, in one pass. */
export function columnCounter(line: string): (offset: number) => number {
  let counted = 0;
  let column = 1;
  return (offset) => {
    for (; counted < offset; counted++) if ((line.charCodeAt(counted) & 0xfc00) !== 0xdc00) column++;
    return column;
  };
}
