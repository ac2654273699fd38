import Papa from "papaparse";
import { InputError } from "../errors.js";

export interface Row {
  /** Trimmed, and without the empty ones at the end. Never empty. */
  cells: string[];
  /** Offsets of the row in the text. */
  start: number;
  end: number;
  line: number;
}

const COMMENT_OR_QUOTED = /(^ *[%#].*|^"?sep=."?$)|(?<=^|[\t;,])"[^"]*(?:""[^"]*)*"(?=$|[\t;,])/gm;

/**
 * Reads TSV or CSV as spreadsheets save it. Empty rows, Markdown's fences and rows that begin with % or # are left out.
 * A header may begin with "#" too; `isHeader` tells it from a comment.
 */
export function readTable(text: string, file: string, isHeader?: (cells: string[]) => boolean): Row[] {
  const delimiter = delimiterOf(text, file);
  const rows: Row[] = [];
  let start = 0;
  let line = 1;
  // A comment may hold a stray quote, so it is blanked before parsing; its length stays, to keep offsets true.
  const blanked = text.replace(COMMENT_OR_QUOTED, (found: string, comment?: string) =>
    comment?.includes('"') || comment?.startsWith("sep=") ? " ".repeat(found.length) : found,
  );
  Papa.parse<string[]>(blanked, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      if (errors.length > 0)
        throw new InputError('a cell that opens with " must close with one; write "" for a quote inside', {
          file,
          line,
        });
      const cells = data.map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      const isComment =
        /^(?:[%#]|```)/.test(cells[0] ?? "#") && !(cells[0]?.[0] === "#" && cells.length > 1 && isHeader?.(cells));
      if (!isComment) rows.push({ cells, start, end: meta.cursor - 1, line });
      for (; start < meta.cursor; start++) if (text[start] === "\n") line++;
    },
  });
  return rows;
}

/**
 * The declared separator, or that on the most lines. A comma in a .tsv or .txt file must be on most lines to count: it
 * may be in a word.
 */
export function delimiterOf(text: string, file: string): string {
  const declared = /^"?sep=(.)"?\n/.exec(text);
  if (declared) return declared[1];
  const lines = text
    .slice(0, 1 << 20)
    .split("\n")
    .filter((line) => /^\s*[^\s%#]/.test(line))
    .map((line) => line.replace(/"[^"]*"/g, ""));
  const [tabs, semicolons, commas] = ["\t", ";", ","].map((mark) => lines.filter((line) => line.includes(mark)).length);
  const most = Math.max(semicolons, commas);
  const isCsv = /\.csv$/i.test(file);
  if (isCsv ? tabs > most : tabs > 0 || 2 * most <= lines.length) return "\t";
  // Where commas part the cells, nothing quotes a semicolon; where semicolons do, the first row has one.
  if (commas > semicolons && !lines.find((line) => /[;,]/.test(line))!.includes(";")) return ",";
  return semicolons > 0 && 2 * semicolons >= commas ? ";" : ",";
}

/** A row as `readTable` reads it back. */
export function formatRow(cells: string[], delimiter: string = "\t"): string {
  return Papa.unparse([cells], { delimiter });
}
