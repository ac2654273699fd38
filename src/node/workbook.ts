// Reads a sheet of an Excel or LibreOffice workbook as TSV, so that the readers of tables need know nothing of
// workbooks. The library is large, and is loaded only when a workbook is met.

import { createRequire } from "node:module";
import type { CellObject, WorkSheet } from "@e965/xlsx";
import { InputError } from "../errors.js";
import { workbookPath } from "../text/separator.js";
import type { Sheet } from "../text/table.js";
import { readBytes, readText } from "./files.js";

const MAX_UNPACKED_BYTES = 128 * 2 ** 20;

/** The text of a table, which may be a workbook. */
export function readTableText(name: string, encoding: string | undefined, warn: (message: string) => void): string {
  const workbook = workbookPath(name);
  if (!workbook) return readText(name, encoding);
  const { text, doubt } = readSheet(readBytes(workbook.file), workbook.file, workbook.sheet?.normalize("NFC"));
  if (doubt) warn(`${workbook.file}: ${doubt}`);
  return text;
}

/** The named sheet, or else the first visible one that has cells. Each row is the line of its own number. */
export function readSheet(bytes: Uint8Array, file: string, name?: string): Sheet {
  const sheets = sheetsOf(bytes, file);
  const filled = sheets.filter((sheet) => !sheet.isHidden && /\S/.test(sheet.text));
  const chosen = name === undefined ? filled[0] : sheets.find((sheet) => sheet.name.normalize("NFC") === name);
  if (!chosen && name !== undefined) {
    const names = sheets.map((sheet) => `"${sheet.name}"`).join(", ");
    throw new InputError(`this workbook has no sheet "${name}"; its sheets are ${names}`, { file });
  }
  const unread = name === undefined ? filled.slice(1).map((sheet) => `"${sheet.name}"`) : [];
  const doubt = `only the sheet "${chosen?.name}" is read, and not ${unread.join(", ")}; to choose, add #SHEET to the file's name`;
  return { text: chosen?.text ?? "\n", doubt: unread.length > 0 ? doubt : undefined };
}

function sheetsOf(bytes: Uint8Array, file: string): { name: string; isHidden: boolean; text: string }[] {
  const require = createRequire(import.meta.url);
  const { unzipSync }: typeof import("fflate") = require("fflate");
  try {
    let unpacked = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
    if (unpacked > MAX_UNPACKED_BYTES)
      throw new InputError("this workbook unpacks to more than the limit of 128 MiB; save the sheet as CSV", { file });
    const { read, SSF }: typeof import("@e965/xlsx") = require("@e965/xlsx");
    const book = read(bytes, { dense: true, cellFormula: false, cellHTML: false, cellNF: true });
    return book.SheetNames.map((name, i) => {
      const rows = rowsOf(book.Sheets[name], SSF.is_date).map((cells) => cells.join("\t"));
      return { name, isHidden: !!book.Workbook?.Sheets?.[i]?.Hidden, text: `${rows.join("\n")}\n` };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("this is not a workbook, or it is damaged or has a password; save it again", { file });
  }
}

/** A cell that is merged over several rows belongs to each of them that has cells of its own. */
function rowsOf(sheet: WorkSheet, isDate: (format: string) => boolean): string[][] {
  const data: CellObject[][] = sheet["!data"] ?? [];
  const rows = Array.from(data, (row) => Array.from(row ?? [], (cell) => textOf(cell, isDate)));
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const text = rows[first.r]?.[first.c];
    if (!text) continue;
    for (const row of rows.slice(first.r + 1, last.r + 1)) if (row.some(Boolean)) row[first.c] = text;
  }
  return rows;
}

/** A number is taken as it is held, since its format may round it; a date and all else, as it is shown. */
function textOf(cell: CellObject | undefined, isDate: (format: string) => boolean): string {
  const isNumber = cell?.t === "n" && !isDate(String(cell.z ?? ""));
  const text = isNumber ? String(cell.v) : (cell?.w ?? String(cell?.v ?? ""));
  return text.replace(/[\t\r\n]+/g, " ");
}
