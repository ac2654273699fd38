import { existsSync } from "node:fs";
import { readBytes, readText, writeAtomically } from "../../node/files.js";
import { encodeLike } from "../../text/encode.js";
import { separatorOf } from "../../text/separator.js";
import { readTable } from "../../text/table.js";

export interface PersonalWords {
  accepted: string[];
  /** Vim marks a wrong word with /!, and Hunspell with a leading *. */
  forbidden: string[];
}

/** The words of a list, or a table's first column. Aspell's header and Hunspell's other flags are passed over. */
export function readPersonalWords(file: string, encoding?: string): PersonalWords {
  const text = readText(file, encoding);
  // In a text file, commas and semicolons part words and not columns.
  const isTable = /\.[ct]sv$/i.test(file) || separatorOf(text, file) === "\t";
  const entries = readTable(text, file)
    .flatMap(({ cells }) => (isTable ? cells[0] : cells))
    .filter((entry) => !entry.startsWith("personal_ws-"));
  const isForbidden = (entry: string): boolean => /^\*|\/[=?\d]*!/.test(entry);
  const wordsOf = (entry: string): string[] =>
    entry
      .replace(/^\*|\/.*/g, "")
      .split(/[\s,;]+/)
      .filter(Boolean);
  return {
    accepted: entries.filter((entry) => !isForbidden(entry)).flatMap(wordsOf),
    forbidden: entries.filter(isForbidden).flatMap(wordsOf),
  };
}

/** Appends the words that the list lacks, keeping what another editor has added since it was read. */
export function savePersonalWords(file: string, words: string[], encoding?: string): void {
  const exists = existsSync(file);
  const listed = new Set(exists ? readPersonalWords(file, encoding).accepted : []);
  const fresh = [...new Set(words)].filter((word) => !listed.has(word));
  if (fresh.length === 0) return;
  const before = exists ? readText(file, encoding) : "";
  const after = `${before}${before === "" || before.endsWith("\n") ? "" : "\n"}${fresh.join("\n")}\n`;
  writeAtomically(file, exists ? encodeLike(readBytes(file), after, encoding) : after);
}
