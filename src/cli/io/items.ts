import { join } from "node:path";
import type { Language } from "../../morphology/language.js";
import { checksum } from "../../node/checksum.js";
import { fileHost } from "../../node/host.js";
import { isShipped, languageFolder, loadLanguage } from "../../node/languages.js";
import { isWordOrNumber, linkWords, type Token, tokenize } from "../../text/tokenize.js";
import { readLines } from "./input.js";
import { warn } from "./terminal.js";

/** A word or line of the input. `start` and `end` are its offsets in its line, in UTF-16 units. */
export interface Item {
  text: string;
  file: string;
  line: number;
  start: number;
  end: number;
}

/** How a line is cut into items: not at all, into words and numbers by a tokeniser, or at white space. */
export type Cutting = "lines" | ((text: string) => Token[]) | "spaces";

/** Cuts as a language does: a hyphen parts two words, unless `analysesOf` has one for the whole. */
export function wordsKnownTo(analysesOf: (word: string) => unknown[]): Cutting {
  return (text) => linkWords(tokenize(text), (word) => analysesOf(word).length > 0);
}

export function itemsOfLine(text: string, cutting: Cutting, file: string, line: number): Item[] {
  if (cutting === "lines") return [{ text, file, line, start: 0, end: text.length }];
  if (cutting === "spaces")
    return Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => ({
      text: word,
      file,
      line,
      start: index,
      end: index + word.length,
    }));
  const words = cutting(text).filter(isWordOrNumber);
  return words.map(({ text: word, start, end }) => ({ text: word, file, line, start, end }));
}

/** Streams the items of files, or of standard input, a batch at a time. */
export async function* readItems(files: string[], cutting: Cutting, encoding?: string): AsyncGenerator<Item[]> {
  for await (const { file, firstLine, lines } of readLines(files, encoding)) {
    yield lines.flatMap((text, i) => itemsOfLine(text, cutting, file, firstLine + i));
  }
}

/** Loads the language that `-l` names, with a warning if a user's own has changed since it was built. */
export function openLanguage(name: string): Language {
  const language = loadLanguage(name);
  const folder = languageFolder(name);
  const hasChanged = ([path, sum]: [string, string]): boolean => {
    const bytes = fileHost.read(join(folder, path));
    return bytes !== undefined && checksum(bytes) !== sum;
  };
  const changed = isShipped(folder) ? undefined : Object.entries(language.manifest.sources).find(hasChanged);
  if (changed) warn(`${join(folder, changed[0])} has changed since the last build; run: mlfst build ${folder}`);
  return language;
}
