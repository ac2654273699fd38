// Reads and writes CoNLL-U. Columns stay as they were written, so what is not changed passes through.

import { InputError } from "../errors.js";

/** The ten columns of a CoNLL-U line, as written: "_" stands for a missing value. */
export interface ConlluRow {
  /** "3" for a word, "3-4" for a multiword token, "3.1" for an empty node. */
  id: string;
  form: string;
  lemma: string;
  upos: string;
  xpos: string;
  feats: string;
  head: string;
  deprel: string;
  deps: string;
  misc: string;
}

export interface ConlluSentence {
  /** Every line in order; comments are strings. */
  lines: (ConlluRow | string)[];
  /** The rows of `lines` that are words: no multiword tokens, no empty nodes. Changing one changes what is written. */
  words: ConlluRow[];
}

export type Feats = Record<string, string>;

export const MAX_SENTENCE_LINES: number = 100_000;

const COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"];
const RANGE_OR_EMPTY_NODE = /^(?:[1-9]\d*-[1-9]\d*|\d+\.[1-9]\d*)$/;
const FEATS = /^[^=|]+=[^|]+(?:\|[^=|]+=[^|]+)*$/;

/** Reads one file line by line, so that its size does not matter. */
export class ConlluReader {
  private sentence: ConlluSentence = { lines: [], words: [] };
  private line = 0;

  constructor(private readonly file: string) {}

  /** Takes the next line, and returns the sentence that it ends, if any. */
  read(line: string): ConlluSentence | undefined {
    this.line++;
    const text = line.trim();
    if (text === "") return this.end();
    if (this.sentence.lines.length >= MAX_SENTENCE_LINES) {
      throw this.fault(`this sentence is longer than the limit of ${MAX_SENTENCE_LINES} lines`);
    }
    this.sentence.lines.push(text.startsWith("#") ? line.trimStart() : this.row(text));
    return undefined;
  }

  /** Returns the last sentence of a file that lacks the final blank line. */
  end(): ConlluSentence | undefined {
    const { sentence } = this;
    if (sentence.lines.length === 0) return undefined;
    this.sentence = { lines: [], words: [] };
    return sentence;
  }

  private row(line: string): ConlluRow {
    const cells = line.split("\t");
    if (cells.length !== COLUMNS.length) {
      const hint = cells.length === 1 && line.includes(" ") ? " (spaces do not separate columns)" : "";
      throw this.fault(`a CoNLL-U line has 10 tab-separated columns, but this one has ${cells.length}${hint}`);
    }
    const empty = cells.indexOf("");
    if (empty >= 0) throw this.fault(`the ${COLUMNS[empty]} column is empty; write _ for a missing value`);
    const row: ConlluRow = {
      id: cells[0],
      form: cells[1],
      lemma: cells[2],
      upos: cells[3],
      xpos: cells[4],
      feats: cells[5],
      head: cells[6],
      deprel: cells[7],
      deps: cells[8],
      misc: cells[9],
    };
    if (row.feats !== "_" && !FEATS.test(row.feats)) {
      throw this.fault(`FEATS must be _ or Name=Value pairs joined by |, not "${row.feats}"`);
    }
    const expected = this.sentence.words.length + 1;
    if (row.id === String(expected)) this.sentence.words.push(row);
    else if (/^\d+$/.test(row.id)) {
      const hint = row.id === "1" ? "; a blank line must come between sentences" : "";
      throw this.fault(`expected word ${expected}, but the ID is ${row.id}${hint}`);
    } else if (!RANGE_OR_EMPTY_NODE.test(row.id)) {
      throw this.fault(`"${row.id}" is not an ID; expected a form such as 3, 3-4 or 3.1`);
    }
    return row;
  }

  private fault(reason: string): InputError {
    return new InputError(reason, { file: this.file, line: this.line });
  }
}

export function parseConllu(text: string, file: string = "CoNLL-U text"): ConlluSentence[] {
  const reader = new ConlluReader(file);
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  return [...lines.map((line) => reader.read(line)), reader.end()].filter((sentence) => sentence !== undefined);
}

/** One sentence, with the blank line that ends it. */
export function formatConllu({ lines }: Pick<ConlluSentence, "lines">): string {
  let text = "";
  for (const line of lines) {
    if (typeof line === "string") text += `${line}\n`;
    else {
      const { id, form, lemma, upos, xpos, feats, head, deprel, deps, misc } = line;
      text += `${id}\t${form}\t${lemma}\t${upos}\t${xpos}\t${feats}\t${head}\t${deprel}\t${deps}\t${misc}\n`;
    }
  }
  return `${text}\n`;
}

/** A row with "_" in every column that is not given. */
export function conlluRow(columns: Pick<ConlluRow, "id" | "form"> & Partial<ConlluRow>): ConlluRow {
  return { lemma: "_", upos: "_", xpos: "_", feats: "_", head: "_", deprel: "_", deps: "_", misc: "_", ...columns };
}

export function parseFeats(column: string): Feats {
  if (column === "_" || column === "") return {};
  return Object.fromEntries(
    column.split("|").map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]),
  );
}

/** Sorts the names without regard to case, as Universal Dependencies requires. */
export function formatFeats(feats: Feats): string {
  const names = Object.keys(feats).sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  return names.map((name) => `${name}=${feats[name]}`).join("|") || "_";
}

/** How the ids of a line's sentences begin. They must be unique, and hold no space or slash. */
export function lineId({ file, line }: { file: string; line: number }, withFile: boolean = false): string {
  return withFile ? `${file.replace(/[\s/]/g, "_")}-${line}` : String(line);
}
