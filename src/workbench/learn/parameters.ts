// The rows of a table of learnt weights, numbered, and the rows that a reading pays.

import { type Changes, EVERY, type LearntWeights } from "../../compiler/read/learnt-weights.js";
import type { Session } from "../../compiler/read/session.js";
import { softmax } from "../../tagger/lattice.js";
import type { Trace } from "../explain/trace.js";
import { Tracer } from "../explain/tracer.js";

/** One way to read or write a word: its written weight, and each row that adds to it, as often as it does. */
export interface Option {
  written: number;
  rows: number[];
}

/** No entry's analysis is looked for in more lemmas and tags than this. */
const MAX_ENTRY_UNITS = 10;

export class Parameters {
  readonly rows: { block: string; item: string }[] = [];
  /** The change of each row. */
  readonly values: number[] = [];
  private readonly numbers = new Map<string, Map<string, number>>();

  constructor(readonly weights: LearntWeights) {}

  row(block: string, item: string): number {
    const items = this.numbers.get(block) ?? this.numbers.set(block, new Map()).get(block)!;
    if (!items.has(item)) {
      items.set(item, this.rows.push({ block, item }) - 1);
      this.values.push(0);
    }
    return items.get(item)!;
  }

  weightOf({ written, rows }: Option): number {
    for (const row of rows) written += this.values[row];
    return written;
  }

  /** The rows that every entry of a lexicon with this analysis pays. */
  ofEntry(lexicon: string, analysis: string): number[] {
    return [this.row(lexicon, EVERY), ...(analysis === "" ? [] : [this.row(EVERY, analysis)])];
  }

  /** The entries of an analysis, told from its text by the longest match. That is a hundred times quicker than a trace. */
  ofAnalysis(analysis: string): number[] {
    const ends = Array.from(analysis.matchAll(/<[^<>]+>|[^<]+|</g), ({ 0: unit, index }) => index + unit.length);
    const rows: number[] = [];
    for (let first = 0, last; first < ends.length; first = Math.max(first, last) + 1) {
      const text = (unit: number): string => analysis.slice(ends[first - 1] ?? 0, ends[unit]);
      last = Math.min(ends.length, first + MAX_ENTRY_UNITS) - 1;
      while (last >= first && !this.weights.lowest.has(text(last))) last--;
      if (last >= first) rows.push(this.row(EVERY, text(last)));
    }
    return rows;
  }

  /** `written` is the weight in the grammar that was traced. */
  ofTrace({ events, weight, tape }: Trace, session: Session): Option & { text: string } {
    const weights = session.weights!;
    const { tapes } = Tracer.of(session);
    const rows = events.flatMap((event) => {
      if (event.kind === "obstacle") return [];
      const own = weights.itemAt(event.kind === "rule" ? event.stage.core.span : event.span);
      const ownRows = own ? [this.row(own.block, own.item)] : [];
      if (event.kind === "morph") {
        const isLearnt = event.isEntry && weights.lexicons.has(event.variable ?? "");
        return isLearnt ? [...this.ofEntry(event.variable!, tapes.text(event.analysis)), ...ownRows] : [];
      }
      // A rule is paid for each place that it rewrites, which only its weight tells.
      const { core } = event.stage;
      const times = core.op === "rewrite" && core.rule.weight ? Math.round(event.weight / core.rule.weight) : 1;
      return Array.from({ length: times }, () => ownRows).flat();
    });
    return { written: weight, rows, text: tapes.text(tape) };
  }

  toChanges(): Changes {
    const changes: Changes = new Map();
    this.rows.forEach(({ block, item }, row) => {
      if (this.values[row] !== 0) changes.set(block, (changes.get(block) ?? new Map()).set(item, this.values[row]));
    });
    return changes;
  }
}

/** The probability of each option, at the present weights. */
export function chancesOf(parameters: Parameters, options: Option[]): Float64Array {
  const chances = new Float64Array(options.length);
  for (let i = 0; i < options.length; i++) chances[i] = -parameters.weightOf(options[i]);
  softmax(chances, 0, chances.length);
  return chances;
}
