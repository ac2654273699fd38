import type { Grammar } from "../compiler/compile.js";
import { settleConditions } from "../compiler/rules/conditions.js";
import { eraseMarks } from "../compiler/rules/marks.js";
import type { Definition } from "../compiler/read/session.js";
import { optimize } from "../fst/minimize.js";
import { Random } from "../random.js";
import { freeze } from "../runtime/freeze.js";
import { type Pair, PathWalker } from "../workbench/sample.js";

const EXCERPT_LINES = 10;
const EXCERPT_WIDTH = 160;
const SAMPLES = 6;

/** A variable's size, and some of its strings. */
export interface Samples {
  states: number;
  arcs: number;
  pairs: Pair[];
}

/** The first lines of a definition, and the comment above it. */
export function excerptOf({ span }: Definition): { code: string; comment: string } {
  const { text } = span.source;
  const lineStart = text.lastIndexOf("\n", span.start) + 1;
  const lines = text.slice(lineStart).split("\n", EXCERPT_LINES + 1);
  const isBlock = /^\s*@(?:lexicon|table|word|sandhi)\s/.test(lines[0]);
  const last = lines.findIndex((line) => (isBlock ? /^\s*@end\b/.test(line) : !/\\\s*(?:%.*)?$/.test(line)));
  const shown = last < 0 ? [...lines.slice(0, EXCERPT_LINES), "  …"] : lines.slice(0, last + 1);

  const above = text.slice(0, lineStart).split("\n").slice(0, -1);
  const comments = above.slice(above.findLastIndex((line) => !/^\s*%/.test(line)) + 1);
  return {
    code: shown.map((line) => (line.length > EXCERPT_WIDTH ? `${line.slice(0, EXCERPT_WIDTH)}…` : line)).join("\n"),
    comment: comments.map((line) => line.replace(/^\s*%+ ?/, "")).join("\n"),
  };
}

/** Rules accept any string at all, so samples of them would say nothing. */
export function hasSamples({ plan }: Definition): boolean {
  return plan !== undefined && !(plan.isRule && plan.open) && !(plan.op === "named" && plan.role === "argument");
}

/** Compiles a variable, which may take long. */
export function samplesOf({ session }: Grammar, { plan }: Definition): Samples {
  const { ws, evaluator } = session;
  const value = evaluator.value(plan!);
  // Conditions on what comes before an affix are left open, or it would have no strings by itself.
  const fst = evaluator.blaming(plan!, () => optimize(ws, eraseMarks(ws, settleConditions(ws, value, false))));
  const { states, arcs } = fst;
  const tables = freeze(ws, fst, []);
  const pairs = new PathWalker(tables).sample(8 * SAMPLES, new Random(1));
  pairs.sort((a, b) => a.analysis.length - b.analysis.length || (a.analysis < b.analysis ? -1 : 1));
  return { states, arcs, pairs: pairs.slice(0, SAMPLES) };
}
