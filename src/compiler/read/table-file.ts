// The entries of a table or a workbook that `@from` names.

import { fail, type Reporter, type Source, type Span } from "../../dsl/diagnostics.js";
import { analysisSymbols, className, conditionFrom, formSymbols } from "../../dsl/mlfst/entries.js";
import { weightOf } from "../../dsl/mlfst/precedence.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { isTotalRow } from "../../text/counted-lines.js";
import { workbookPath } from "../../text/separator.js";
import { formulaErrorIn, readTable, type Row } from "../../text/table.js";
import { joinPath } from "../host.js";
import { missingFile, requireSource, type Session } from "./session.js";
import { type Column, COLUMNS, isMarkedHeader, sectionsOf } from "./table-layout.js";

/** The text of a table, from the first of the folders that has it. A workbook's sheet is given as TSV. */
export function requireTable(session: Session, name: string, folders: string[], span: Span): Source {
  const { host, reporter, sources } = session;
  const workbook = workbookPath(name);
  if (!workbook) return requireSource(session, name, folders, span, true);
  for (const folder of folders) {
    const path = joinPath(folder, workbook.file);
    const bytes = host.read(path);
    if (!bytes) continue;
    if (!host.readSheet) fail(span, "a workbook can be read only from a file on disk", "save the sheet as CSV");
    const { text, doubt } = host.readSheet(bytes, path, workbook.sheet);
    if (doubt) reporter.warn(span, doubt);
    const source = { path, text: text.normalize("NFC") };
    sources.set(path, source);
    return source;
  }
  return missingFile(session, joinPath(folders[0], workbook.file), span);
}

export function tableEntries(source: Source, reporter: Reporter): Entry[] {
  const spanOf = ({ start, end }: Row): Span => ({ source, start, end });
  const start = { source, start: 0, end: 0 };
  const all = reporter.attempt(start, () => readTable(source.text, source.path, isMarkedHeader)) ?? [];
  const sections = sectionsOf(all, {
    warn: (row, message, hint) => reporter.warn(spanOf(row), message, hint),
    error: (row, message, hint) => reporter.error(spanOf(row), message, hint),
  });
  if (sections.every(({ rows }) => rows.length === 0) && !reporter.failed)
    reporter.warn(start, "this table has no entries");
  const entries = sections.flatMap(({ columns, rows }) => {
    const used = COLUMNS.map((column) => columns.indexOf(column)).filter((at) => at >= 0);
    return rows.flatMap((row) => {
      const span = spanOf(row);
      const read = (): Entry => {
        const error = formulaErrorIn(row, used);
        return error ? fail(span, error) : entryOf((column) => row.cells[columns.indexOf(column)] ?? "", span);
      };
      return reporter.attempt(span, read) ?? [];
    });
  });
  return endsWithTotal(entries) ? entries.slice(0, -1) : entries;
}

function endsWithTotal(entries: Entry[]): boolean {
  const [last, sum] = [entries.at(-1), entries.slice(0, -1).reduce((total, { weight }) => total + weight, 0)];
  return sum > 0 && isTotalRow({ word: last!.analysis.join(""), count: last!.weight }, sum);
}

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
