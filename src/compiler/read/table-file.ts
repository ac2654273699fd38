// The entries of a table or a workbook that `@from` names.

import { CompileError, fail, Reporter, type Source, type Span } from "../../dsl/diagnostics.js";
import { type Condition, isTag } from "../../dsl/marks.js";
import { analysisSymbols, className, conditionFrom, formSymbols } from "../../dsl/mlfst/entries.js";
import { weightOf } from "../../dsl/mlfst/precedence.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { isTotalRow } from "../../text/counted-lines.js";
import { workbookPath } from "../../text/separator.js";
import { formulaErrorIn, readTable, type Row } from "../../text/table.js";
import { joinPath } from "../host.js";
import { missingFile, requireSource, type Session } from "./session.js";
import { type Column, COLUMNS, isMarkedHeader, sectionsOf } from "./table-layout.js";
import { TableRows, TableRowsWriter } from "./table-rows.js";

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

/** Reading a table is slower than loading it, once it has this many characters. */
const WORTH_CACHING = 4000;
/** Text that is a letter for each character, as a lemma or as a form. */
const PLAIN = /^[^<\\+|\n]*$/;

const faultless = new WeakMap<Source, TableRows>();

/** A table that has faults is read afresh each time, so that they are told each time. `checksum` covers its name and text. */
export function tableRows({ reporter, evaluator }: Session, source: Source, checksum: string): TableRows {
  const cache = source.text.length >= WORTH_CACHING ? evaluator.cache : undefined;
  const key = `table ${checksum}`;
  const bytes = faultless.has(source) ? undefined : cache?.get(key);
  const known = bytes ? TableRows.fromBytes(source, bytes) : faultless.get(source);
  if (known) return faultless.set(source, known).get(source)!;
  const faults = new Reporter();
  const rows = readRows(source, faults);
  for (const fault of faults.diagnostics) reporter.add(fault);
  if (faults.diagnostics.length > 0) return rows;
  cache?.set(key, rows.toBytes());
  faultless.set(source, rows);
  return rows;
}

function readRows(source: Source, reporter: Reporter): TableRows {
  const spanOf = ({ start, end }: Row): Span => ({ source, start, end });
  const start = { source, start: 0, end: 0 };
  const all = reporter.attempt(start, () => readTable(source.text, source.path, isMarkedHeader)) ?? [];
  const sections = sectionsOf(all, {
    warn: (row, message, hint) => reporter.warn(spanOf(row), message, hint),
    error: (row, message, hint) => reporter.error(spanOf(row), message, hint),
  });
  if (sections.every(({ rows }) => rows.length === 0) && !reporter.failed)
    reporter.warn(start, "this table has no entries");

  const out = new TableRowsWriter();
  for (const { columns, rows } of sections) {
    const used = COLUMNS.map((column) => columns.indexOf(column)).filter((at) => at >= 0);
    const own = (["lemma", "form", "weight"] as const).map((column) => columns.indexOf(column));
    const shared = used.filter((at) => !own.includes(at));
    const cellOf = ({ cells }: Row, at: number): string => (at < 0 ? "" : (cells[at] ?? ""));
    // The cells that have been read without a fault, and what they mean.
    const kinds = new Map<string, number>();
    const weights = new Map<string, number>();
    for (const row of rows) {
      const [lemma, form, weight] = [cellOf(row, own[0]), cellOf(row, own[1]), cellOf(row, own[2])];
      let rest = "";
      for (let i = 0; i < shared.length; i++) rest += i === 0 ? cellOf(row, shared[i]) : `\0${cellOf(row, shared[i])}`;
      const isPlain = lemma !== "" && PLAIN.test(lemma) && PLAIN.test(form) && !formulaErrorIn(row, used);
      if (isPlain && kinds.has(rest) && weights.has(weight)) {
        out.add(kinds.get(rest)!, row, weights.get(weight)!, lemma, form);
        continue;
      }
      const span = spanOf(row);
      const entry = reporter.attempt(span, () => {
        const error = formulaErrorIn(row, used);
        return error ? fail(span, error) : entryOf((column) => cellOf(row, columns.indexOf(column)), span);
      });
      if (!entry) continue;
      const { span: _, ...kind } = entry;
      const tags = kind.analysis.slice([...lemma].length);
      if (isPlain && tags.every(isTag)) {
        if (!kinds.has(rest)) kinds.set(rest, out.kinds.push({ ...kind, analysis: tags, forms: undefined }) - 1);
        weights.set(weight, kind.weight);
        out.add(kinds.get(rest)!, row, kind.weight, lemma, form);
      } else out.add(out.kinds.push(kind) - 1, row, kind.weight, "", "");
    }
  }
  const rows = out.build(source);
  return endsWithTotal(rows) ? rows.withoutLast() : rows;
}

function endsWithTotal(rows: TableRows): boolean {
  const sum = rows.weights.subarray(0, -1).reduce((total, weight) => total + weight, 0);
  const last = sum > 0 && rows.entry(rows.length - 1);
  return last && isTotalRow({ word: last.analysis.join(""), count: last.weight }, sum);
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
    conditions: [
      ...list("after").map((condition) => conditionFrom(condition, span)),
      ...list("before").map((text) => conditionOrRemark(text, span)),
    ],
    // Spreadsheets in many locales write a decimal comma.
    weight: cell("weight") === "" ? 0 : weightOf(cell("weight").replace(/^@/, "").replace(",", "."), span),
    oneWay: isOneWay(cell("oneway"), span),
    span,
  };
}

/** A column headed "before" may hold remarks. Those name no class, which is how the grammar is found to ignore it. */
function conditionOrRemark(text: string, span: Span): Condition {
  try {
    return conditionFrom(text, span, true);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { names: [text], negated: false, ahead: true };
  }
}

function isOneWay(cell: string, span: Span): boolean {
  if (/^(?:|-|0|no?|false)$/i.test(cell)) return false;
  if (/^(?:1|x|✓|y|yes|true|@?one-?way)$/i.test(cell)) return true;
  fail(span, `"${cell}" in the oneway column is neither yes nor no`, "write 1 or yes, or leave it empty");
}
