// Rows for other programs. TSV is exact, for pipes; CSV is for spreadsheets, which guess encodings and run formulas.

export type Cell = string | number;

/** With any apostrophes before it, so that guarding can be undone. */
const LIKE_FORMULA = /^'*[=+\-@\t\r]/;
const TSV_ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

export type RowFormat = "tsv" | "csv";

/** What a table opens with. TSV has no header, so that every line of a pipe is a record. */
export function tableHeader(format: string, headings: readonly string[]): string {
  return format === "csv" ? csvHeader(headings) : "";
}

export function tableRow(format: RowFormat, cells: readonly Cell[]): string {
  return format === "csv" ? csvRow(cells) : tsvRow(cells);
}

export function tsvRow(cells: readonly Cell[]): string {
  return `${cells.map((cell) => String(cell).replace(/[\\\t\n\r]/g, (found) => TSV_ESCAPES[found])).join("\t")}\n`;
}

/** The first line of a CSV file. Without the byte-order mark, Excel takes UTF-8 for a legacy code page. */
export function csvHeader(headings: readonly string[]): string {
  return `\ufeff${csvRow(headings)}`;
}

export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(",")}\r\n`;
}

/** An apostrophe keeps an affix such as -kal from being run as a formula. */
function csvCell(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  const text = LIKE_FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\n\r]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The text of a cell that `csvRow` may have guarded. */
export function unguarded(cell: string): string {
  return cell[0] === "'" && LIKE_FORMULA.test(cell) ? cell.slice(1) : cell;
}
