import { fail, type Reporter, type Source, type Span } from "../../dsl/diagnostics.js";
import { analysisSymbols, className, conditionFrom, formSymbols } from "../../dsl/mlfst/entries.js";
import { weightOf } from "../../dsl/mlfst/precedence.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { isTotalRow } from "../../text/counted-row.js";
import { readTable, type Row } from "../../text/table.js";

const COLUMNS = ["lemma", "form", "tags", "class", "after", "weight", "oneway"] as const;
type Column = (typeof COLUMNS)[number];

const OTHER_NAMES: Record<string, Column> = { forms: "form", tag: "tags", classes: "class", "one-way": "oneway" };
const NAMES_FOR_LEMMA = ["stem", "word", "root", "headword", "lexeme"];
/** Columns that are ignored, but show a row to be a header. */
const REMARKS = /^(?:#|id|gloss|meaning|translation|english|definition|pos|notes?|comments?|source)$/;
const WITHOUT_HEADER: Column[] = ["lemma", "class", "weight"];
/** How far down the header may be, below a title and notes. */
const HEADER_ROWS = 10;

/** The entries of a table that `@from` names. */
export function tableEntries(source: Source, reporter: Reporter): Entry[] {
  const start = { source, start: 0, end: 0 };
  const rows = reporter.attempt(start, () => readTable(source.text, source.path, isMarkedHeader)) ?? [];
  const { header, columns, body } = layoutOf(rows, source, reporter);
  if (body.length === 0 && !reporter.failed) reporter.warn(start, "this table has no entries");
  const heading = header?.cells.join();
  const entries = body.flatMap((row) => {
    const { cells } = row;
    // Tables that were joined end to end repeat their header.
    if (isCommented(row) || cells.join() === heading) return [];
    const span = spanOf(source, row);
    return reporter.attempt(span, () => entryOf((column) => cells[columns.indexOf(column)] ?? "", span)) ?? [];
  });
  return endsWithTotal(entries) ? entries.slice(0, -1) : entries;
}

/** Finds the header and the rows below it, and warns where a row could be taken either way. */
function layoutOf(all: Row[], source: Source, reporter: Reporter): { header?: Row; columns: string[]; body: Row[] } {
  // A header that is written as a comment counts only where there is no other.
  const plain = all.filter((row) => !isCommented(row));
  const rows = headerIn(plain) >= 0 ? plain : all;
  const at = headerIn(rows);
  if (at < 0) return { columns: WITHOUT_HEADER, body: withoutTitle(plain, source, reporter) };

  const [header, columns] = [rows[at], columnsOf(rows[at].cells)];
  const span = spanOf(source, header);
  const twice = COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
  if (twice) reporter.error(span, `two columns stand for "${twice}"`, "join them, or rename one");
  const isLikeEntry = ({ cells }: Row): boolean => cells.length >= columns.length && /^[^\s\p{Lu}]+$/u.test(cells[0]);
  if (rows.slice(0, at).some(isLikeEntry))
    reporter.warn(
      span,
      "this row is taken for the header, and those above it are skipped",
      "write \\lemma for an entry",
    );
  return { header, columns, body: rows.slice(at + 1) };
}

function withoutTitle(rows: Row[], source: Source, reporter: Reporter): Row[] {
  if (rows.length === 0) return rows;
  const span = spanOf(source, rows[0]);
  if (isTitle(rows[0]) && rows.filter((row) => row.cells.length > 1).length > rows.length / 2) {
    const hint = 'to settle it, put a header row that says "lemma" above the entries';
    reporter.warn(span, "this row is taken for a title, and skipped", hint);
    return rows.slice(1);
  }
  if (columnsOf(rows[0].cells)[0] === "lemma")
    reporter.warn(span, "this row is taken for an entry", 'a header says "lemma"; put one above it, or in its place');
  return rows;
}

const spanOf = (source: Source, { start, end }: Row): Span => ({ source, start, end });
const isCommented = ({ cells }: Row): boolean => cells[0].startsWith("#");

function endsWithTotal(entries: Entry[]): boolean {
  const [last, sum] = [entries.at(-1), entries.slice(0, -1).reduce((total, { weight }) => total + weight, 0)];
  return sum > 0 && isTotalRow({ word: last!.analysis.join(""), count: last!.weight }, sum);
}

function columnsOf(cells: string[]): string[] {
  const names = cells
    .map((cell) => cell.toLowerCase().replace(/^#\s*(?=.)/, ""))
    .map((name) => (Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : name));
  const standIn = names.includes("lemma") ? -1 : names.findIndex((name) => NAMES_FOR_LEMMA.includes(name));
  return standIn < 0 ? names : names.with(standIn, "lemma");
}

const isKnown = (name: string): boolean => REMARKS.test(name) || COLUMNS.includes(name as Column);

/** "word", "stem" and the like may be entries, so they make a header only beside another heading, and below no entry. */
function headerIn(rows: Row[]): number {
  return rows.slice(0, HEADER_ROWS).findIndex(({ cells }, i) => {
    const names = columnsOf(cells);
    if (cells.some((cell) => cell.toLowerCase() === "lemma")) return true;
    const isFirst = rows
      .slice(0, i)
      .every((above) => above.cells.length < cells.length || /\s|:$/.test(above.cells[0]));
    return isFirst && names.includes("lemma") && new Set(names.filter(isKnown)).size > 1;
  });
}

function isMarkedHeader(cells: string[]): boolean {
  const names = columnsOf(cells);
  return names.includes("lemma") && (cells[0] === "#" || names.every(isKnown));
}

const isTitle = ({ cells }: Row): boolean => cells.length === 1 && /\s/.test(cells[0]);

function entryOf(cell: (column: Column) => string, span: Span): Entry {
  const list = (column: Column): string[] =>
    cell(column)
      .split(/[\s,]+/)
      .filter(Boolean);
  const tags = list("tags").flatMap((tag) => (tag.startsWith("<") ? analysisSymbols(tag) : `<${tag}>`));
  if (cell("lemma") === "" && cell("form") === "") fail(span, "this row has no lemma");
  if (cell("lemma").includes("\n")) fail(span, "this lemma runs over more than one line");
  if (/(?:^|(?<!\\)\|)\s*(?:\||$)/.test(cell("form") || "<>"))
    fail(span, "one of these forms is empty", "write <> for a zero form");
  return {
    analysis: [...analysisSymbols(cell("lemma")), ...tags],
    forms:
      cell("form") === ""
        ? undefined
        : cell("form")
            .split(/(?<!\\)\|/)
            .map((form) => formSymbols(form.trim())),
    classes: list("class").map((name) => className(name, span)),
    conditions: list("after").map((condition) => conditionFrom(condition, span)),
    // Spreadsheets in many locales write a decimal comma.
    weight: cell("weight") === "" ? 0 : weightOf(cell("weight").replace(/^@/, "").replace(",", "."), span),
    oneWay: isOneWay(cell("oneway"), span),
    span,
  };
}

function isOneWay(cell: string, span: Span): boolean {
  if (/^(?:|-|0|no?|false)$/i.test(cell)) return false;
  if (/^(?:1|x|✓|y|yes|true|@?one-?way)$/i.test(cell)) return true;
  fail(span, `"${cell}" in the oneway column is neither yes nor no`, "write 1 or yes, or leave it empty");
}
