// The table that `@weights` names: what `mlfst learn weights` adds to the written weights. A row names an entry or a
// rule by what it says, never by where it stands, and holds a change rather than a total, so the table survives edits
// of the grammar and its weights. A row that names nothing is ignored.

import { fail, type Source, type Span, textOf } from "../../dsl/diagnostics.js";
import { conditionText, showSymbols } from "../../dsl/marks.js";
import type { Entry, Rule } from "../../dsl/mlfst/syntax.js";
import { formatRow, readTable } from "../../text/table.js";

/** As a block, every lexicon; as an item, every entry of the block. */
export const EVERY = "*";
const COLUMNS = ["block", "item", "change"];
const MAX_CHANGE = 1000;

/** Changes of weight by block, and then by item. */
export type Changes = Map<string, Map<string, number>>;

/** A rule, or an entry of a block with one form. */
export interface Item {
  block: string;
  /** Its text, without its weight. */
  item: string;
  /** Undefined for a rule. */
  analysis?: string;
  written: number;
  oneWay: boolean;
}

const tables = new WeakMap<Source, Changes>();

/** Adds a table's changes to the lexicons and rules of a grammar as they are read. */
export class LearntWeights {
  /** Entries by their spans, and rules by their places. The rows of `@from` are too many to be known one by one. */
  readonly items: Map<Span | string, Item> = new Map();
  /** The lowest written weight of the entries and rows with each analysis. It is kept only for learning. */
  readonly lowest: Map<string, number> = new Map();
  /** The names of the lexicons that were read since `@weights`. */
  readonly lexicons: Set<string> = new Set();
  private readonly changes?: Changes;

  /** Without a source, the written weights stand, ready to be learnt from. */
  constructor(
    readonly path: string,
    source?: Source,
    private readonly checksum?: string,
  ) {
    if (source && !tables.has(source)) tables.set(source, readChanges(source));
    this.changes = source && tables.get(source);
  }

  /** What the weights of a lexicon's rows depend on. Call it before any are weighed, as perhaps none will be. */
  keyOf(block: string): string {
    this.lexicons.add(block);
    return `${this.checksum} ${this.change(block, EVERY)}`;
  }

  /** The weight of a row of `@from`. */
  ofRow(block: string, analysis: string, written: number): number {
    this.lexicons.add(block);
    if (!this.changes) this.lowest.set(analysis, Math.min(written, this.lowest.get(analysis) ?? Infinity));
    return written + this.change(EVERY, analysis) + this.change(block, EVERY);
  }

  /** Each form becomes an entry of its own, as each may be weighed differently. */
  ofEntry(block: string, entry: Entry): Entry[] {
    const analysis = entry.analysis.join("");
    return (entry.forms?.map((form) => ({ ...entry, forms: [form] })) ?? [entry]).map((single) => {
      const [item, span] = [entryItem(single), { ...entry.span }];
      this.items.set(span, { block, item, analysis, written: entry.weight, oneWay: entry.oneWay });
      return { ...single, span, weight: this.ofRow(block, analysis, entry.weight) + this.change(block, item) };
    });
  }

  /** A rule that always applies and costs nothing is no choice, and has nothing to learn. */
  ofRule(block: string, rule: Rule): Rule {
    if (!rule.optional && !rule.oneWay && rule.weight === 0) return rule;
    const item = ruleItem(rule);
    this.items.set(placeKey(rule.span), { block, item, written: rule.weight, oneWay: rule.oneWay });
    return { ...rule, weight: rule.weight + this.change(block, item) };
  }

  /** The entry or rule that a step of a derivation cites. */
  itemAt(span: Span): Item | undefined {
    return this.items.get(span) ?? this.items.get(placeKey(span));
  }

  /** What learning added to the rule at a span or, given its lexicon and analysis, to the entry or row there. */
  learntAt(span: Span, lexicon?: string, analysis?: string): number | undefined {
    const own = this.itemAt(span);
    const shared =
      lexicon && this.lexicons.has(lexicon) ? this.change(EVERY, analysis!) + this.change(lexicon, EVERY) : 0;
    return +(shared + (own ? this.change(own.block, own.item) : 0)).toFixed(6) || undefined;
  }

  private change(block: string, item: string): number {
    return this.changes?.get(block)?.get(item) ?? 0;
  }
}

const placeKey = ({ source, start, end }: Span): string => `${source.path}:${start}:${end}`;

/** An entry as one line of a lexicon. */
function entryItem({ analysis, forms, classes, conditions, oneWay }: Entry): string {
  return [
    analysis.join("") || "<>",
    ...(forms ? ["=", showSymbols(forms[0]) || "<>"] : []),
    ...classes,
    ...conditions.map(conditionText),
    ...(oneWay ? ["@oneway"] : []),
  ].join(" ");
}

/** A rule with its spaces evened out. */
function ruleItem({ span }: Rule): string {
  return textOf(span)
    .replace(/\s@-?[\d.]+(?!\S)/g, "")
    .replace(/(?:\\[ \t]*\n|\s)+/g, " ");
}

function readChanges(source: Source): Changes {
  const changes: Changes = new Map();
  const rows = readTable(source.text, source.path);
  const header = rows.findIndex(({ cells }) => COLUMNS.every((name, i) => cells[i]?.toLowerCase() === name));
  if (header < 0 && rows.length > 0)
    fail({ source, ...rows[0] }, `a table of learnt weights begins with the headings ${COLUMNS.join(", ")}`);
  for (const { cells, start, end } of rows.slice(header + 1)) {
    const [block, item, written = ""] = cells;
    const span = { source, start, end };
    if (!block || !item || !written) fail(span, `a row needs the columns ${COLUMNS.join(", ")}`);
    const change = Number(written.replace(",", ".").replace("−", "-"));
    if (!(Math.abs(change) <= MAX_CHANGE))
      fail(span, `the change "${written}" is not a number from -${MAX_CHANGE} to ${MAX_CHANGE}`);
    const items = changes.get(block) ?? changes.set(block, new Map()).get(block)!;
    if (items.has(item)) fail(span, `${item} has an earlier row for ${block === EVERY ? "every lexicon" : block}`);
    items.set(item, change);
  }
  return changes;
}

/** The table, in an order that keeps its diffs small. */
export function formatChanges(changes: Changes): string {
  const rows = [...changes].flatMap(([block, items]) =>
    [...items].map(([item, change]) => formatRow([block, item, String(change)])),
  );
  const about = "% What `mlfst learn weights` adds to the written weights. Edit the grammar or the labels, not this.";
  return `${[about, formatRow(COLUMNS), ...rows.sort()].join("\n")}\n`;
}
