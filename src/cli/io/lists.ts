// Word lists, which come as text of any size or as a workbook.

import type { Place } from "../../errors.js";
import { readTableText } from "../../node/workbook.js";
import { type Frequencies, FrequencyListReader } from "../../text/count-list.js";
import { workbookPath } from "../../text/separator.js";
import { nameOfInput, readLines } from "./input.js";
import { progress, warn } from "./terminal.js";

/** Hands on each line of a list, or of standard input for "-". */
export async function readList(
  name: string,
  encoding: string | undefined,
  take: (line: string, place: Place) => void,
): Promise<void> {
  const batches = workbookPath(name)
    ? [{ file: name, firstLine: 1, lines: readTableText(name, encoding, warn).split("\n") }]
    : readLines([name], encoding);
  for await (const { file, firstLine, lines } of batches) {
    lines.forEach((text, i) => take(text, { file, line: firstLine + i }));
    progress(`read ${firstLine} lines`);
  }
}

export async function readFrequencies(
  name: string,
  encoding: string | undefined,
  normalize: (word: string) => string,
): Promise<Frequencies> {
  const reader = new FrequencyListReader(normalize, warn);
  await readList(name, encoding, (line, place) => reader.add(line, place));
  return reader.finish(nameOfInput(name));
}
