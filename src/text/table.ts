// Reads TSV and CSV as people and spreadsheets save them. The separator and the meaning of a quotation mark are each
// decided once for the whole file, so that no row changes how another is read.

import Papa from "papaparse";
import { InputError } from "../errors.js";
import { unguarded } from "./csv.js";
import { workbookPath, separatorOf } from "./separator.js";

export interface Row {
  /** Trimmed, and without the empty ones at the end. Never empty. */
  cells: string[];
  /** Offsets of the row in the text. */
  start: number;
  end: number;
  line: number;
}

/** A sheet of a workbook as TSV, and a warning if other sheets may have been meant. */
export interface Sheet {
  text: string;
  doubt?: string;
}

const COMMENT_OR_QUOTED = /(^ *[%#].*|^"?sep=."?$)|(?<=^|[\t;,])"[^"]*(?:""[^"]*)*"(?=$|[\t;,])/gm;
const FORMULA_ERROR = /^(?:#(?:NAME\?|REF!|VALUE!|DIV\/0!|N\/A|NULL!|NUM!|ERROR!|SPILL!)|Err:5\d\d)$/;

/**
 * The rows of a table. Empty rows, Markdown's fences and rows that begin with % or # are left out. A header may begin
 * with "#" too; `keeps` tells such rows from comments.
 */
export function readTable(text: string, file: string, keeps?: (cells: string[]) => boolean): Row[] {
  const separator = separatorOf(text, file);
  const isQuoted = text.includes('"') && !workbookPath(file);
  const rows = (isQuoted && quotedRows(text, file, separator)) || plainRows(text, separator);
  return rows.filter(({ cells }) => {
    for (let i = 0; i < cells.length; i++) cells[i] = separator === "\t" ? cells[i].trim() : unguarded(cells[i].trim());
    while (cells.at(-1) === "") cells.pop();
    if (cells.length === 0) return false;
    if (!/^(?:[%#]|```|"?sep=)/.test(cells[0]) || FORMULA_ERROR.test(cells[0])) return true;
    return cells[0][0] === "#" && cells.length > 1 && keeps?.(cells);
  });
}

function plainRows(text: string, separator: string): Row[] {
  let start = 0;
  return text.split("\n").map((row, i) => {
    const from = start;
    start += row.length + 1;
    return { cells: row.split(separator), start: from, end: Math.min(start, text.length) - 1, line: i + 1 };
  });
}

/** The rows as a spreadsheet quotes them; undefined if the file's quotation marks are plain text, such as ditto marks. */
function quotedRows(text: string, file: string, separator: string): Row[] | undefined {
  const rows: Row[] = [];
  let [start, line] = [0, 1];
  let fault: { line: number; isDitto: boolean } | undefined;
  // A comment may hold a stray quote, so it is blanked before parsing; its length stays, to keep offsets true.
  const blanked = text.replace(COMMENT_OR_QUOTED, (found: string, comment?: string) =>
    comment === undefined || FORMULA_ERROR.test(comment.split(separator)[0]) || !/"|^sep=/.test(comment)
      ? found
      : " ".repeat(found.length),
  );
  Papa.parse<string[]>(blanked, {
    delimiter: separator,
    newline: "\n",
    step({ data: cells, errors, meta }, parser) {
      const lines = text.slice(start, meta.cursor).replace(/\n$/, "").split("\n");
      const swallowsCells = separator === "\t" && cells.some((cell) => cell.includes("\t"));
      if (errors.length > 0 || lines.length > 1 || swallowsCells) {
        const hasDitto = (row: string): boolean => row.split(separator).some((cell) => cell.trim() === '"');
        const swallowsRows = cells.some((cell) => cell.includes("\n") && cell.includes(separator));
        const isDitto = hasDitto(lines[0]) && (errors.length > 0 || swallowsRows || swallowsCells);
        if (errors.length > 0 || isDitto || (swallowsRows && separator === "\t")) {
          fault = { line, isDitto };
          return parser.abort();
        }
      }
      rows.push({ cells, start, end: meta.cursor - 1, line });
      [start, line] = [meta.cursor, line + lines.length];
    },
  });
  if (!fault) return rows;
  // A word has no tab, so TSV needs no quotes. CSV does without them only if none guards a separator.
  const guardsSeparator = /(?:^|[;,])"[^"\n;,]+[;,][^"\n]*"/m.test(text);
  if (separator === "\t" || (fault.isDitto && !guardsSeparator)) return undefined;
  const reason = 'a cell that opens with " must close with one; write "" for a quote inside';
  throw new InputError(reason, { file, line: fault.line });
}

/** Says what went wrong if a spreadsheet has left an error in one of these columns of a row. */
export function formulaErrorIn({ cells, line }: Row, columns: readonly number[]): string | undefined {
  const column = columns.find((at) => FORMULA_ERROR.test(cells[at] ?? ""));
  if (column === undefined) return undefined;
  const letters = (at: number): string =>
    (at < 26 ? "" : letters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));
  return (
    `cell ${letters(column)}${line} holds ${cells[column]}: the spreadsheet took an affix or other text for a formula; ` +
    "type it again with an apostrophe first, as in '-kal"
  );
}

/** A row as `readTable` reads it back. */
export function formatRow(cells: string[], delimiter: string = "\t"): string {
  return Papa.unparse([cells], { delimiter, escapeFormulae: delimiter !== "\t" && /^'*[=+@]|^'*-(?![\d.,]+$)/ });
}
