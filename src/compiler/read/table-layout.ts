// Finds the header of a lexicon table and what its columns mean, and warns wherever a row or a heading could be taken
// either way: a table that is misread gives a wrong lexicon and no error.

import { distance } from "fastest-levenshtein";
import type { Row } from "../../text/table.js";

export const COLUMNS = ["lemma", "form", "tags", "class", "after", "before", "weight", "oneway"] as const;
export type Column = (typeof COLUMNS)[number];

/** Rows that share a header. Tables that were joined end to end make several. */
export interface Section {
  columns: string[];
  rows: Row[];
}

export interface RowReporter {
  warn(row: Row, message: string, hint?: string): void;
  error(row: Row, message: string, hint?: string): void;
}

const OTHER_NAMES: Record<string, Column> = { forms: "form", tag: "tags", classes: "class", "one-way": "oneway" };
const NAMES_FOR_LEMMA = ["stem", "word", "root", "headword", "lexeme"];
/** Columns that are ignored, but show a row to be a header. */
const REMARKS = /^(?:#|id|gloss|meaning|translation|english|definition|pos|notes?|comments?|source)$/;
const LOOSE_NAMES: Partial<Record<Column, RegExp>> = {
  class: /paradigm|declension|conjugation|inflection|continuation/,
  form: /surface|allomorph/,
  weight: /cost/,
};
const WITHOUT_HEADER: Column[] = ["lemma", "class", "weight"];
/** How far down the header may be, below a title and notes. */
const HEADER_ROWS = 10;
/** Among this many rows, some two share a class. */
const ROWS_WITH_A_REPEAT = 12;
const ADD_HEADER = 'to settle it, put a header row that says "lemma" above the entries';

export function sectionsOf(all: Row[], reporter: RowReporter): Section[] {
  // A header that is written as a comment counts only where there is no other.
  const plain = all.filter((row) => !isCommented(row));
  const rows = headerIn(plain) >= 0 ? plain : all;
  const at = headerIn(rows);
  const sections = at < 0 ? [withoutHeader(plain, reporter)] : withHeader(rows, at, reporter);
  for (const section of sections) doubtCells(section, reporter);
  return sections;
}

/** Whether a row that begins with "#" is a header, and not a comment. */
export function isMarkedHeader(cells: string[]): boolean {
  const names = columnsOf(cells);
  return names.includes("lemma") && (cells[0] === "#" || names.every(isKnown));
}

function withHeader(rows: Row[], at: number, reporter: RowReporter): Section[] {
  const width = rows[at].cells.length;
  const isLikeEntry = ({ cells }: Row): boolean =>
    /^[^\s\p{Lu}]+(?<!:)$/u.test(cells[0]) || (cells.length >= width && cells.length > 1 && !/\s|:$/.test(cells[0]));
  if (rows.slice(0, at).some(isLikeEntry))
    reporter.warn(
      rows[at],
      "this row is taken for the header, and those above it are skipped",
      "write \\lemma for an entry",
    );

  const sections = [sectionUnder(rows[at], reporter)];
  let heading = rows[at].cells;
  for (let i = at + 1; i < rows.length; i++) {
    const { cells } = rows[i];
    if (cells[0] === heading[0] && cells.join() === heading.join()) continue;
    if (isCommented(rows[i])) continue;
    const isHeader = cells.some(saysLemma) && isLaterHeader(rows[i], heading, rows, reporter);
    if (isHeader) sections.push(sectionUnder(rows[i], reporter));
    else sections.at(-1)!.rows.push(rows[i]);
    if (isHeader) heading = cells;
  }
  return sections;
}

/** "lemma" is a word too, so a row below the header is another only if none of its cells is like an entry's. */
function isLaterHeader(row: Row, heading: string[], rows: Row[], reporter: RowReporter): boolean {
  const [names, earlier] = [columnsOf(row.cells), columnsOf(heading)];
  if (new Set(names.filter(isKnown)).size < 2) return false;
  const unknown = names.flatMap((name, at) => (name === "" || isKnown(name) || earlier.includes(name) ? [] : at));
  const isValue = (at: number): boolean =>
    /^[-@]?\d/.test(names[at]) ||
    rows.some(({ cells }) => cells[at] === row.cells[at] && cells.join() !== row.cells.join());
  if (unknown.some(isValue)) return false;
  if (unknown.length > 0) reporter.warn(row, "this row is taken for another header", "write \\lemma for an entry");
  return true;
}

function sectionUnder(header: Row, reporter: RowReporter): Section {
  const columns = columnsOf(header.cells);
  const twice = COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
  if (twice) reporter.error(header, `two columns stand for "${twice}"`, "join them, or rename one");
  columns.forEach((name, i) => {
    const meant = isKnown(name) ? undefined : COLUMNS.find((column) => resembles(name, column));
    if (meant && !columns.includes(meant))
      reporter.warn(header, `the column "${header.cells[i]}" is ignored`, `head it "${meant}" to have it read`);
  });
  return { columns, rows: [] };
}

const resembles = (name: string, column: Column): boolean =>
  name.split(/[^\p{L}]+/u).some((word) => distance(word, column) <= (column.length > 5 ? 2 : 1)) ||
  !!LOOSE_NAMES[column]?.test(name);

function withoutHeader(all: Row[], reporter: RowReporter): Section {
  const [first] = all;
  const hasTitle = first && isTitle(first) && all.filter((row) => row.cells.length > 1).length > all.length / 2;
  const rows = hasTitle ? all.slice(1) : all;
  if (hasTitle) reporter.warn(first, "this row is taken for a title, and skipped", ADD_HEADER);
  else if (first && (columnsOf(first.cells)[0] === "lemma" || standsOut(first, rows.slice(1, 100))))
    reporter.warn(first, "this row is taken for an entry", 'a header says "lemma"; put one above it, or in its place');
  else if (rows.length >= ROWS_WITH_A_REPEAT && hasOnlyUniqueClasses(rows))
    reporter.warn(first, "the second column is taken for classes, but no two rows share one", ADD_HEADER);
  return { columns: WITHOUT_HEADER, rows };
}

/** A header in any language shows itself by being written unlike the cells below it. */
function standsOut(first: Row, rest: Row[]): boolean {
  const shapeOf = (cell: string): string => (/^\p{Lu}/u.test(cell) ? "A" : /^<?\p{sc=Latin}/u.test(cell) ? "a" : "");
  const below = rest.flatMap(({ cells }) => (cells[1] ? shapeOf(cells[1]) : []));
  return !!first.cells[1] && below.length > 0 && !below.includes(shapeOf(first.cells[1]));
}

function hasOnlyUniqueClasses(rows: Row[]): boolean {
  const seen = new Set<string>();
  return rows.every(({ cells }) => cells[1] && !seen.has(cells[1]) && seen.add(cells[1]));
}

/** Warns, once for each kind, of cells that no column reads, and of rows whose cells are parted in another way. */
function doubtCells({ columns, rows }: Section, reporter: RowReporter): void {
  const warnOf = (found: Row[], message: string, hint: string): void => {
    const more = found.length > 1 ? ` (and so do ${found.length - 1} more)` : "";
    if (found.length > 0) reporter.warn(found[0], message + more, hint);
  };
  warnOf(
    rows.filter(({ cells }) => cells.length > columns.length && !/^[%#]/.test(cells[columns.length])),
    "this row has cells beyond the last column, which are ignored",
    "give their column a heading; a cell that holds the separator needs quotes",
  );
  const unparted = rows.filter(({ cells }) => cells.length === 1 && /[\s,;]/.test(cells[0]));
  if (unparted.length === 0) return;
  const values = new Set(rows.flatMap(({ cells }) => cells.slice(1)));
  warnOf(
    unparted.filter(({ cells }) => /\t/.test(cells[0]) || values.has(cells[0].split(/[\s,;]+/)[1])),
    "this row is read as one lemma, but looks like several cells",
    "part its cells as the other rows do",
  );
}

const isCommented = ({ cells }: Row): boolean => cells[0].startsWith("#") && isMarkedHeader(cells);
const isTitle = ({ cells }: Row): boolean => cells.length === 1 && /\s/.test(cells[0]);
const isKnown = (name: string): boolean => REMARKS.test(name) || COLUMNS.includes(name as Column);
const saysLemma = (cell: string): boolean => cell.length === 5 && cell.toLowerCase() === "lemma";

function columnsOf(cells: string[]): string[] {
  const names = cells
    .map((cell) => cell.toLowerCase().replace(/^#\s*(?=.)/, ""))
    .map((name) => (Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : name));
  const standIn = names.includes("lemma") ? -1 : names.findIndex((name) => NAMES_FOR_LEMMA.includes(name));
  return standIn < 0 ? names : names.with(standIn, "lemma");
}

/** "word", "stem" and the like may be entries, so they make a header only beside another heading, and below no entry. */
function headerIn(rows: Row[]): number {
  return rows.slice(0, HEADER_ROWS).findIndex(({ cells }, i) => {
    const names = columnsOf(cells);
    if (cells.some(saysLemma)) return true;
    const isFirst = rows
      .slice(0, i)
      .every((above) => above.cells.length < cells.length || /\s|:$/.test(above.cells[0]));
    return isFirst && names.includes("lemma") && new Set(names.filter(isKnown)).size > 1;
  });
}
