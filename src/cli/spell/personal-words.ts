import { existsSync } from "node:fs";
import { readBytes, readText, writeAtomically } from "../../node/files.js";
import { encodeLike } from "../../text/encode.js";
import { delimiterOf, readTable } from "../../text/table.js";

/** The words of a list, or a table's first column. Aspell's header and Hunspell's flags are passed over. */
export function readPersonalWords(file: string, encoding?: string): string[] {
  const text = readText(file, encoding);
  // In a text file, commas and semicolons part words and not columns.
  const isTable = /\.[ct]sv$/i.test(file) || delimiterOf(text, file) === "\t";
  return readTable(text, file)
    .flatMap(({ cells }) => (isTable ? cells[0] : cells))
    .map((entry) => entry.replace(/\/.*/, ""))
    .filter((word) => !word.startsWith("personal_ws-"))
    .flatMap((entry) => entry.split(/[\s,;]+/).filter(Boolean));
}

/** Appends the words that the list lacks, keeping what another editor has added since it was read. */
export function savePersonalWords(file: string, words: string[], encoding?: string): void {
  const exists = existsSync(file);
  const listed = new Set(exists ? readPersonalWords(file, encoding) : []);
  const fresh = [...new Set(words)].filter((word) => !listed.has(word));
  if (fresh.length === 0) return;
  const before = exists ? readText(file, encoding) : "";
  const after = `${before}${before === "" || before.endsWith("\n") ? "" : "\n"}${fresh.join("\n")}\n`;
  writeAtomically(file, exists ? encodeLike(readBytes(file), after, encoding) : after);
}
