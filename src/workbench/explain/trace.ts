import type { Stage } from "../../compiler/plan/stages.js";
import type { Span } from "../../dsl/diagnostics.js";
import type { Output } from "./runner.js";
import type { Tape } from "./tape.js";

/** What some stems of a lexicon have in common: all but their letters. */
export interface StemKind {
  tags: Tape;
  /** The marks before and after the letters. */
  before: Tape;
  after: Tape;
  /** The rarer the kind, the heavier. */
  weight: number;
  /** One of those stems, by its place in the lexicon. */
  word: number;
}

/** A piece of the word: an entry of a lexicon, or a stretch of an expression. */
export interface MorphEvent {
  kind: "morph";
  analysis: Tape;
  form: Tape;
  weight: number;
  oneWay: boolean;
  span: Span;
  isEntry: boolean;
  variable?: string;
  slot?: string;
  /** The lexicon lacks this stem, and it is being tried as one of this kind. */
  supposed?: StemKind;
}

export interface RuleEvent {
  kind: "rule";
  stage: Stage;
  before: Tape;
  after: Tape;
  weight: number;
  oneWay: boolean;
}

/** Something that stops the derivation, which is followed past it to see what it would have given. */
export interface ObstacleEvent {
  kind: "obstacle";
  message: string;
  span: Span;
}

export type TraceEvent = MorphEvent | RuleEvent | ObstacleEvent;

/** One way for a part of the grammar to read a part of an analysis. */
export interface Trace extends Output {
  events: TraceEvent[];
  obstacles: number;
}

export const emptyTrace = (end: number): Trace => ({
  end,
  tape: "",
  weight: 0,
  oneWay: false,
  events: [],
  obstacles: 0,
});

export function joinTraces(first: Trace, second: Trace): Trace {
  return {
    end: second.end,
    tape: first.tape + second.tape,
    weight: first.weight + second.weight,
    oneWay: first.oneWay || second.oneWay,
    events: first.events.concat(second.events),
    obstacles: first.obstacles + second.obstacles,
  };
}

export function obstructed(trace: Trace, span: Span, message: string): Trace {
  return { ...trace, events: [...trace.events, { kind: "obstacle", message, span }], obstacles: trace.obstacles + 1 };
}

export const bestFirst = (a: Trace, b: Trace): number =>
  a.obstacles - b.obstacles || a.weight - b.weight || Number(a.oneWay) - Number(b.oneWay);

/** Of traces with the same outcome, the best. */
export function distinct(traces: Trace[]): Trace[] {
  if (traces.length < 2) return traces;
  const best = new Map<string, Trace>();
  for (const trace of traces) {
    const key = `${trace.end}${trace.oneWay ? ">" : "="}${trace.tape}`;
    if (!best.has(key) || bestFirst(trace, best.get(key)!) < 0) best.set(key, trace);
  }
  return [...best.values()];
}
