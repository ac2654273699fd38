// A user's own word list, as editors and other spellers keep it.

import { existsSync } from "node:fs";
import { InputError } from "../../errors.js";
import type { Speller } from "../../morphology/spell/spell.js";
import { readBytes, readText, writeAtomically } from "../../node/files.js";
import { readTableText } from "../../node/workbook.js";
import { spellerOf } from "../../service/tasks/spell.js";
import { encodeLike } from "../../text/encode.js";
import { separatorOf, workbookPath } from "../../text/separator.js";
import { readTable } from "../../text/table.js";
import { openLanguage } from "../io/items.js";
import { warn } from "../io/terminal.js";

export interface SpellerOptions {
  language: string;
  personal?: string;
  ispell?: boolean;
  suggestions: number;
  encoding?: string;
}

/** A language's speller, with the user's words. */
export function openSpeller({ language, personal, ispell, encoding }: SpellerOptions): Speller {
  const speller = spellerOf(openLanguage(language));
  // An editor names the list before the first word is saved to it.
  if (personal === undefined || (ispell && !existsSync(personal))) return speller;
  const { accepted, forbidden } = readPersonalWords(personal, encoding);
  for (const word of accepted) speller.add(word);
  for (const word of forbidden) speller.forbid(word);
  return speller;
}

interface PersonalWords {
  accepted: string[];
  /** Vim marks a wrong word with /!, and Hunspell with a leading *. */
  forbidden: string[];
}

/** The words of a list, or a table's first column. Aspell's header and Hunspell's other flags are passed over. */
function readPersonalWords(file: string, encoding?: string): PersonalWords {
  const text = readTableText(file, encoding, warn);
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
  if (workbookPath(file))
    throw new InputError("words cannot be added to a workbook; keep them in a text file", { file });
  const exists = existsSync(file);
  const listed = new Set(exists ? readPersonalWords(file, encoding).accepted : []);
  const fresh = [...new Set(words)].filter((word) => !listed.has(word));
  if (fresh.length === 0) return;
  const before = exists ? readText(file, encoding) : "";
  const after = `${before}${before === "" || before.endsWith("\n") ? "" : "\n"}${fresh.join("\n")}\n`;
  writeAtomically(file, exists ? encodeLike(readBytes(file), after, encoding) : after);
}
