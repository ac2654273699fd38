import { casesOf, leavesOf } from "../../compiler/rules/patterns.js";
import { isInvisible, type Stage } from "../../compiler/plan/stages.js";
import type { LearntWeights } from "../../compiler/read/learnt-weights.js";
import { placeOf, type Span, textOf } from "../../dsl/diagnostics.js";
import { classMark, isTag, showSymbols } from "../../dsl/marks.js";
import { WEIGHT_UNIT } from "../../fst/labels.js";
import { isFlag } from "../../runtime/flags.js";
import type { Tapes } from "./tape.js";
import type { MorphEvent, RuleEvent, Trace, TraceEvent } from "./trace.js";

/** A stretch of a grammar's source. */
export interface Citation {
  file: string;
  line: number;
  text: string;
}

export interface RuleCitation {
  /** The sandhi block or variable that holds the rule. */
  block?: string;
  source: Citation;
  /** The macro calls that lead from the block to the rule, outermost first. */
  calls: Citation[];
}

/** An entry of a lexicon, or a stretch of an expression. */
export interface MorphStep {
  kind: "morph";
  analysis: string;
  /** With its marks. */
  form: string;
  variable?: string;
  slot?: string;
  weight: number;
  /** The part of the weight that was learnt. */
  learnt?: number;
  oneWay: boolean;
  source: Citation;
}

/** `before` and `after` show boundaries, and those other marks that the rule names. */
export interface RuleStep extends RuleCitation {
  kind: "rule";
  before: string;
  after: string;
  weight: number;
  /** What learning adds each time that the rule rewrites. */
  learnt?: number;
  oneWay: boolean;
}

/** Where the derivation ends. The steps after it are what would have followed. */
export interface ObstacleStep {
  kind: "obstacle";
  message: string;
  source: Citation;
}

export type Step = MorphStep | RuleStep | ObstacleStep;

export interface Derivation {
  analysis: string;
  surface: string;
  weight: number;
  /** Analysed, never generated. */
  oneWay: boolean;
  steps: Step[];
}

const MAX_CITED = 160;

/** Weights are whole millionths, which their sums in floating point are not. */
const rounded = (weight: number): number => Math.round(weight * WEIGHT_UNIT) / WEIGHT_UNIT;

export function cite(span: Span): Citation {
  const { file, line } = placeOf(span);
  const start = textOf({ ...span, end: Math.min(span.end, span.start + 10 * MAX_CITED) });
  const text = [...start.replace(/(?:\\[ \t]*\n|\s)+/g, " ")];
  return { file, line, text: text.slice(0, MAX_CITED).join("") + (text.length > MAX_CITED ? "…" : "") };
}

export function citeRule({ block, core, calls }: Stage): RuleCitation {
  return { block, source: cite(core.span), calls: calls.map(cite) };
}

export function toDerivation(tapes: Tapes, analysis: string, trace: Trace, weights?: LearntWeights): Derivation {
  const steps = joinPieces(trace.events).map((event): Step => {
    if (event.kind === "rule") return { ...toRuleStep(tapes, event), learnt: weights?.learntAt(event.stage.core.span) };
    if (event.kind === "obstacle") return { kind: "obstacle", message: event.message, source: cite(event.span) };
    const { variable, slot, weight, oneWay } = event;
    const form = showSymbols(tapes.shown(event.form));
    const source = cite(event.span);
    const learnt = event.isEntry ? weights?.learntAt(event.span, variable, tapes.text(event.analysis)) : undefined;
    return {
      kind: "morph",
      analysis: tapes.text(event.analysis),
      form,
      variable,
      slot,
      weight: rounded(weight),
      learnt,
      oneWay,
      source,
    };
  });
  const weight = rounded(trace.weight);
  return { analysis, surface: tapes.text(trace.tape), weight, oneWay: trace.oneWay, steps };
}

export function toRuleStep(tapes: Tapes, { stage, weight, oneWay, ...event }: RuleEvent): RuleStep {
  const [before, after] = [tapes.symbols(event.before), tapes.symbols(event.after)];
  const named = marksNamedBy(stage);
  const count = (symbols: string[], mark: string): number => symbols.filter((symbol) => symbol === mark).length;
  const matters = (symbol: string): boolean =>
    !isInvisible(symbol) || named.has(symbol) || count(before, symbol) !== count(after, symbol);
  const show = (symbols: string[]): string =>
    showSymbols(symbols.filter((symbol) => matters(symbol) && !isFlag(symbol)));
  return {
    kind: "rule",
    ...citeRule(stage),
    before: show(before),
    after: show(after),
    weight: rounded(weight),
    oneWay,
  };
}

function marksNamedBy({ core }: Stage): Set<string> {
  if (core.op !== "rewrite") return new Set();
  const leaves = casesOf(core.rule)
    .flatMap(({ target, contexts, exceptions }) => [...target, ...contexts.flat(), ...exceptions.flat()])
    .flatMap(leavesOf);
  const symbols = leaves.flatMap((leaf) => (leaf.kind === "set" ? leaf.symbols : []));
  return new Set(symbols.map((symbol) => (isTag(symbol) ? classMark(symbol) : symbol)));
}

/** Neighbouring stretches of one line of an expression, such as the rounds of `[a-z]+`, read as one. */
function joinPieces(events: TraceEvent[]): TraceEvent[] {
  const joined: TraceEvent[] = [];
  const isPiece = (event?: TraceEvent): event is MorphEvent => event?.kind === "morph" && !event.isEntry;
  const lineOf = ({ span }: MorphEvent): string => `${span.source.path}:${placeOf(span).line}`;
  for (const event of events) {
    const last = joined.at(-1);
    if (!isPiece(last) || !isPiece(event) || lineOf(last) !== lineOf(event)) joined.push(event);
    else {
      const [analysis, form] = [last.analysis + event.analysis, last.form + event.form];
      joined[joined.length - 1] = { ...last, analysis, form, weight: last.weight + event.weight };
    }
  }
  return joined;
}
