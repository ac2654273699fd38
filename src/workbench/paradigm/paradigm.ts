// This folder lays out the forms of a lemma as a grammar book would, knowing nothing of a language but its tags.
// Start at `paradigm` below, which makes the tables; readings.ts finds the analyses that fill them.
import { isTag } from "../../dsl/marks.js";
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { InputError } from "../../errors.js";
import type { TagInfo } from "../../morphology/manifest.js";
import { alignColumns } from "../../text/columns.js";
import { analyze, normalizeAnalysis, refuseLong, type Subject, unknownTagIn, withLemma } from "../lookups.js";
import { nearestLemma, type Reading, readingsOf } from "./readings.js";
import { indent, PLAIN, type Style } from "../style.js";

export interface Cell {
  analysis: string;
  /** Best first. */
  forms: string[];
}

/** The forms of a lemma as one part of speech. A row's and a column's headings are tags, and may be empty. */
export interface ParadigmTable {
  title: string;
  columns: string[];
  rows: { heading: string; cells: (Cell | null)[] }[];
}

export interface Paradigm {
  lemma: string;
  tables: ParadigmTable[];
  /** There may be more analyses than these. */
  truncated: boolean;
}

export interface ParadigmOptions {
  /** How many analyses to look for. Their rows are then filled up. The default is 120. */
  limit?: number;
  /** The tags to head the columns, in place of those that make the fullest table. */
  columns?: string[];
  /** The order of tags, such as that of a manifest. Others follow by name. */
  order?: string[];
  /** A manifest's tags. They give the order, and a second part of speech marks a derived word, which comes last. */
  tags?: Readonly<Record<string, TagInfo>>;
}

export const DEFAULT_PARADIGM_LIMIT = 120;
const MAX_FORMS = 20;
const MAX_FORMS_SHOWN = 3;
const MAX_COLUMNS = 4;
/** Stands for the lemma in a row's heading, where tags come before it. */
const LEMMA = "…";
/** Stands for the column's tag, where its place matters. */
const COLUMN = "_";
/** A grammar may write a question particle with its mark. That is a sentence, and no form of the word. */
const SENTENCE_END = /[?!]$/;

/** The forms of a lemma with any tags. Tags given with it, as in `walk<v>`, are kept as they are. */
export function paradigm(subject: Subject, typed: string, options: ParadigmOptions = {}): Paradigm {
  refuseLong(typed);
  const lemma = normalizeAnalysis(typed, subject);
  const transducer = withLemma(subject.transducer, lemma);
  const isTagged = transducer.symbols.some((symbol) => looksLikeTag(symbol) && lemma.endsWith(symbol));
  const isPartOfSpeech = (tag: string): boolean => isTag(tag) && options.tags?.[tag.slice(1, -1)]?.upos !== undefined;
  const isDerived = ({ after }: Reading): boolean => after.slice(isTagged ? 0 : 1).some(isPartOfSpeech);
  const formsOf = (analysis: string): string[] =>
    transducer.generate(analysis, { maxResults: MAX_FORMS }).map(({ output }) => output);
  const isSentence = (reading: Reading): boolean =>
    isDerived(reading) &&
    formsOf([...reading.before, lemma, ...reading.after].join("")).every((form) => SENTENCE_END.test(form));
  const limit = options.limit ?? DEFAULT_PARADIGM_LIMIT;
  const { readings: found, truncated } = readingsOf(transducer.tables, lemma, limit, isDerived);
  const readings = found.filter((reading) => !isSentence(reading));
  const asTag = (name: string): string => (looksLikeTag(name) ? name : `<${name}>`);
  const fault = unknownTagIn(subject.transducer, options.columns?.map(asTag).join("") ?? "");
  if (fault) throw new InputError(`for the columns, ${fault}`);
  const order = (options.order ?? Object.keys(options.tags ?? {})).map(asTag);
  const rank = (tag: string): number => (order.includes(tag) ? order.indexOf(tag) : order.length);
  const byTag = (a: string, b: string): number => rank(a) - rank(b) || (a < b ? -1 : Number(a > b));

  // The first tag is the part of speech, and each has a table.
  const titleOf = ({ after }: Reading): string => lemma + (isTagged ? "" : (after[0] ?? ""));
  const tables = [...new Set(readings.map(titleOf))].map((title): ParadigmTable => {
    const patterns = readings
      .filter((reading) => titleOf(reading) === title)
      .map(({ before, after }) => [...before, LEMMA, ...after.slice(title === lemma ? 0 : 1)]);
    const dimension =
      options.columns?.map(asTag) ??
      fullestDimension(
        patterns.filter((tags) => !tags.some(isPartOfSpeech)),
        byTag,
      );
    const columnOf = (pattern: string[]): string => pattern.find((tag) => dimension.includes(tag)) ?? "";
    const columns = ["", ...dimension].filter((column) => patterns.some((pattern) => columnOf(pattern) === column));
    const rowOf = (pattern: string[]): string[] => pattern.filter((tag) => tag !== columnOf(pattern));
    const keyOf = (pattern: string[]): string => `${rowOf(pattern)} ${columnOf(pattern)}`;
    const cellKeys = patterns.map(keyOf);
    const cellOf = (pattern: string[]): Cell => {
      const analysis = pattern.map((part) => (part === LEMMA ? title : part)).join("");
      return { analysis, forms: formsOf(analysis) };
    };

    const rows: { tags: string[]; cells: (Cell | null)[] }[] = [];
    for (const pattern of patterns) {
      const column = columns.indexOf(columnOf(pattern));
      const tags = rowOf(pattern);
      // The same tags in another order need a row of their own, which shows where the column's tag goes.
      const isShared = cellKeys.indexOf(keyOf(pattern)) !== cellKeys.lastIndexOf(keyOf(pattern));
      const shown = isShared ? pattern.with(pattern.indexOf(columns[column]), COLUMN) : tags;
      const row =
        rows.find((other) => `${other.tags}` === `${shown}`) ??
        rows[rows.push({ tags: shown, cells: columns.map(() => null) }) - 1];
      row.cells[column] = cellOf(pattern);
    }
    // A gap must mean that there is no such form, and not that the search stopped short of it.
    for (const { tags, cells } of truncated ? rows : []) {
      columns.forEach((column, i) => {
        const places = column ? [...tags.keys(), tags.length] : [0];
        const ways = tags.includes(COLUMN)
          ? [tags.with(tags.indexOf(COLUMN), column)]
          : places.map((at) => tags.toSpliced(at, 0, column));
        cells[i] ??= ways.map(cellOf).find(({ forms }) => forms.length > 0) ?? null;
      });
    }
    rows.sort(({ tags: a }, { tags: b }) => {
      const at = a.findIndex((tag, i) => tag !== b[i]);
      return (
        Number(a.some(isPartOfSpeech)) - Number(b.some(isPartOfSpeech)) ||
        a.indexOf(LEMMA) - b.indexOf(LEMMA) ||
        (at < 0 || at === b.length ? a.length - b.length : byTag(a[at], b[at]))
      );
    });
    const heading = (tags: string[]): string => tags.slice(tags[0] === LEMMA ? 1 : 0).join("");
    return { title, columns, rows: rows.map(({ tags, cells }) => ({ heading: heading(tags), cells })) };
  });
  return { lemma, tables, truncated };
}

/** Why a lemma has no paradigm, and what may have been meant. */
export function whyNoForms(subject: Subject, lemma: string): string {
  const lemmaOf = (analysis: string): string => /^(?:<[^<>]+>)*([^<]*)/.exec(analysis)![1];
  const { tables } = subject.transducer;
  const bare = lemmaOf(lemma);
  const fault = unknownTagIn(subject.transducer, lemma);
  if (fault) return fault;
  if (bare !== lemma && readingsOf(tables, bare, 1).readings.length > 0) return `${bare} does not take these tags`;
  const [reading] = analyze(subject, bare, { maxResults: 1 });
  if (reading && lemmaOf(reading.output) !== bare) return `${bare} is a form of ${reading.output}`;
  const nearest = nearestLemma(tables, bare);
  return nearest ? `the lexicon lacks it; did you mean ${nearest}?` : "the lexicon lacks it, or has it only as @oneway";
}

/** The few tags that take turns in the same company most often, such as those of number or tense. Of equals, the first. */
function fullestDimension(patterns: string[][], byTag: (a: string, b: string) => number): string[] {
  const company = new Map<string, Set<string>>();
  for (const tags of patterns) {
    tags.forEach((tag, i) => company.set(tag, (company.get(tag) ?? new Set()).add(tags.toSpliced(i, 1).join(""))));
  }
  company.delete(LEMMA);
  const areRivals = (a: string, b: string): boolean => {
    const shared = [...company.get(a)!].filter((others) => company.get(b)!.has(others)).length;
    const most = Math.max(company.get(a)!.size, company.get(b)!.size);
    return 2 * shared > most && !patterns.some((tags) => tags.includes(a) && tags.includes(b));
  };
  let best = { tags: [] as string[], filled: 0.6 };
  for (const tag of [...company.keys()].sort(byTag)) {
    const tags = [...company.keys()].filter((other) => other === tag || areRivals(tag, other));
    const rest = patterns.map((pattern) => pattern.filter((one) => !tags.includes(one)));
    const rows = new Set(rest.map(String)).size;
    const columns = tags.length + Number(rest.some((pattern, i) => pattern.length === patterns[i].length));
    const filled = patterns.length / (rows * columns);
    const isBetter = filled > best.filled || (filled === best.filled && tags.length < best.tags.length);
    if (columns > 1 && columns <= MAX_COLUMNS && rows > 1 && isBetter) best = { tags, filled };
  }
  return best.tags.sort(byTag);
}

export function paradigmText({ tables, truncated }: Paradigm, style: Style = PLAIN): string {
  const shown = (cell: Cell | null): string =>
    cell?.forms
      .slice(0, MAX_FORMS_SHOWN + 1)
      .fill("…", MAX_FORMS_SHOWN)
      .join(", ") ?? "-";
  const paragraphs = tables.map(({ title, columns, rows }) => {
    const header = columns.some(Boolean) ? [["", ...columns.map((column) => column || "<>")]] : [];
    const body = rows.map(({ heading, cells }) => [heading || "<>", ...cells.map(shown)]);
    const lines = alignColumns([...header, ...body], (cell, column, row) =>
      column === 0 || row < header.length ? style.cyan(cell) : cell,
    );
    return [style.bold(title), ...indent(lines)].join("\n");
  });
  if (truncated) paragraphs.push(style.dim("There are more analyses: add tags to the lemma, or raise the limit."));
  return `${paragraphs.join("\n\n")}\n`;
}
