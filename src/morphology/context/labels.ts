// Labelled words: which readings are right at one place in a text, or wherever a word stands. The table holds no
// sentences, so it can be kept with a grammar when the text cannot.

import { InputError, type Place } from "../../errors.js";
import { readTable } from "../../text/table.js";
import type { Token } from "../../text/tokenize.js";

export interface Label {
  /** As it was typed. */
  word: string;
  /** Each of them is right. */
  analyses: string[];
  /** The line of the text, from 1, and the offset in it in UTF-16 units, as `analyze --format jsonl` gives them. */
  at?: { line: number; start: number };
  place: Place;
}

const COLUMNS = ["word", "analysis", "line", "start"];

export function readLabels(text: string, file: string): Label[] {
  const rows = readTable(text, file);
  const header = rows.findIndex(({ cells }) => cells.some((cell) => cell.toLowerCase() === "analysis"));
  const columns = COLUMNS.map((name) => rows[header]?.cells.findIndex((cell) => cell.toLowerCase() === name) ?? -1);
  if (columns[0] < 0)
    throw new InputError("labels need the headings word and analysis, and may have line and start", { file });
  return rows.slice(header + 1).map(({ cells, line: row }) => {
    const place = { file, line: row };
    const [word, analysis, line, start] = columns.map((column) => cells[column] ?? "");
    if (!word || !analysis) throw new InputError("a label needs a word and an analysis", place);
    const analyses = analysis.normalize("NFC").split(/\s+\|\s+/);
    if (!line && !start) return { word, analyses, place };
    if (!/^[1-9]\d*$/.test(line) || !/^\d+$/.test(start))
      throw new InputError("line and start must be whole numbers, from 1 and from 0, or both be empty", place);
    return { word, analyses, at: { line: Number(line), start: Number(start) }, place };
  });
}

/** A line of the text, with the label of each token that has one. */
export interface LabelledLine {
  line: number;
  tokens: Token[];
  labels: (Label | undefined)[];
}

/** Finds the labels that have a place. One whose word is not there is refused: it belongs to another text. */
export function placeLabels(labels: Label[], lines: string[], tokenize: (line: string) => Token[]): LabelledLine[] {
  const labelled = new Map<number, LabelledLine>();
  for (const label of labels) {
    if (!label.at) continue;
    const { line, start } = label.at;
    if (line > lines.length) throw new InputError(`the text has no line ${line}`, label.place);
    if (!labelled.has(line)) labelled.set(line, { line, tokens: tokenize(lines[line - 1]), labels: [] });
    const { tokens, labels: own } = labelled.get(line)!;
    const i = tokens.findIndex((token) => token.start === start);
    if (tokens[i]?.text.normalize("NFC") !== label.word.normalize("NFC")) {
      const found = tokens[i] ? `has ${tokens[i].text}` : "begins no word";
      throw new InputError(
        `line ${line} of the text ${found} at ${start}, where this expects ${label.word}`,
        label.place,
      );
    }
    own[i] = label;
  }
  return [...labelled.values()];
}
