import { fail, type Span, textOf } from "../dsl/diagnostics.js";
import { boundaryMark, classMark, isBoundary, isTag } from "../dsl/marks.js";
import type { Context, Expression, Rule } from "../dsl/syntax.js";
import { planExpression } from "./expressions.js";
import type { Plan } from "./plan.js";
import type { Scope } from "./scope.js";

/** A part of a sandhi rule, with names resolved. */
export type Pattern =
  | { kind: "set"; symbols: string[] }
  | { kind: "letter"; except: string[] }
  | { kind: "boundary" | "edge" }
  // The surface side of one of the rule's inputs.
  | { kind: "input"; index: number }
  | { kind: "concat" | "union" | "intersect" | "difference"; parts: Pattern[] }
  | { kind: "star" | "plus" | "optional"; operand: Pattern };

/** An item of B: a pattern of its own, a copy of an item of A, or the choice at the same place as that item's. */
export type Output = { pattern: Pattern; copies?: number; follows?: number };

export interface RewriteRule {
  target: Pattern[];
  replacement: Output[];
  contexts: [Pattern, Pattern][];
  exceptions: [Pattern, Pattern][];
  optional: boolean;
  weight: number;
  oneWay: boolean;
}

const NOTHING: Pattern = { kind: "concat", parts: [] };
/** Variables up to this size are written into the rule, where their choices keep their order. */
const INLINE_LIMIT = 2000;

export function planRule(scope: Scope, rule: Rule): Plan {
  const inputs: Plan[] = [];
  const read = (e: Expression): Pattern => patternOf(scope, e, inputs);
  const contexts = (list: Context[]): [Pattern, Pattern][] =>
    list.map(({ left, right }) => [left ? read(left) : NOTHING, right ? read(right) : NOTHING]);
  const [targetItems, replacementItems] = [rule.target, rule.replacement].map((e) =>
    e.kind === "concat" ? e.parts : [e],
  );
  const [target, outputs] = [targetItems.map(read), replacementItems.map(read)];
  if ([...target, ...outputs].some((item) => leavesOf(item).some((leaf) => leaf.kind === "edge"))) {
    fail(rule.span, "the word edge # can stand only in a context");
  }
  const replacement = link(
    target,
    outputs,
    replacementItems.map((item) => item.span),
  );
  const { optional, weight, oneWay } = rule;
  const planned = {
    target,
    replacement,
    contexts: contexts(rule.contexts),
    exceptions: contexts(rule.exceptions),
    optional,
    weight,
    oneWay,
  };
  return scope.session.planner.step({ op: "rewrite", rule: planned }, inputs, rule.span);
}

/** A class's members, or a choice's alternatives, in the order written. */
export function choicesOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === "set") return pattern.symbols.map((symbol) => ({ kind: "set", symbols: [symbol] }));
  return pattern.kind === "union" ? pattern.parts.flatMap(choicesOf) : [pattern];
}

export function leavesOf(pattern: Pattern): Pattern[] {
  return "parts" in pattern
    ? pattern.parts.flatMap(leavesOf)
    : "operand" in pattern
      ? leavesOf(pattern.operand)
      : [pattern];
}

function patternOf(scope: Scope, e: Expression, inputs: Plan[]): Pattern {
  const read = (part: Expression): Pattern => patternOf(scope, part, inputs);
  const declared = (symbols: string[]): string[] => {
    for (const symbol of symbols) scope.symbol(isTag(symbol) ? classMark(symbol) : symbol);
    return symbols;
  };
  switch (e.kind) {
    case "pair": {
      const range = e.analysis;
      if (e.surface) break;
      if (range.kind === "symbol") return { kind: "set", symbols: declared([range.symbol]) };
      if (range.kind === "wildcard") return { kind: "letter", except: [] };
      if (range.kind === "agreement")
        fail(
          e.span,
          "a sandhi rule needs no agreement variables",
          "a class that is repeated after the arrow copies what it matched",
        );
      const symbols = declared(scope.members(range.items));
      return range.negated ? { kind: "letter", except: symbols } : { kind: "set", symbols };
    }
    case "boundary":
      return e.type === undefined ? { kind: "boundary" } : { kind: "set", symbols: declared([boundaryMark(e.type)]) };
    case "edge":
      return { kind: "edge" };
    case "group":
      return read(e.operand);
    case "concat":
    case "union":
    case "intersect":
    case "difference":
      return { kind: e.kind, parts: e.parts.map(read) };
    case "star":
    case "plus":
    case "optional":
      return { kind: e.kind, operand: read(e.operand) };
    case "variable":
    case "call":
    case "lexicon-file":
    case "module": {
      const plan = planExpression(scope, e);
      const inlined = inline(scope, plan, { left: INLINE_LIMIT });
      if (inlined) return inlined;
      const index = inputs.findIndex((input) => input.key === plan.key);
      return { kind: "input", index: index >= 0 ? index : inputs.push(plan) - 1 };
    }
  }
  fail(
    e.span,
    `"${textOf(e.span).slice(0, 40)}" cannot stand in a sandhi rule`,
    "a rule's parts are strings; write \\ before a sign that is meant as a letter",
  );
}

function inline(scope: Scope, plan: Plan, budget: { left: number }): Pattern | undefined {
  const { labels, symbols } = scope.session.ws;
  if ((budget.left -= plan.op === "chain" ? plan.steps.length : 1) < 0) return undefined;
  if (plan.op === "chain") {
    const parts = plan.steps.map((step): Pattern => ({
      kind: "set",
      symbols: step.map((label) => symbols.names[labels.surface(label)]),
    }));
    return parts.length === 1 ? parts[0] : { kind: "concat", parts };
  }
  if (!["named", "concat", "union", "star", "plus", "optional"].includes(plan.op)) return undefined;
  const parts = plan.inputs.map((input) => inline(scope, input, budget));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (plan.op === "concat" || plan.op === "union") return { kind: plan.op, parts };
  return plan.op === "star" || plan.op === "plus" || plan.op === "optional"
    ? { kind: plan.op, operand: parts[0] }
    : parts[0];
}

function isBoundaryPattern(pattern: Pattern): boolean {
  const leaves = leavesOf(pattern);
  return (
    leaves.length > 0 &&
    leaves.every((leaf) => leaf.kind === "boundary" || (leaf.kind === "set" && leaf.symbols.every(isBoundary)))
  );
}

/** Ties the classes, choices and boundaries of B to those of A. */
function link(target: Pattern[], outputs: Pattern[], spans: Span[]): Output[] {
  const places = (fits: (item: Pattern) => boolean): number[] => [...target.keys()].filter((i) => fits(target[i]));
  const isLetter = (item: Pattern): boolean =>
    item.kind === "set" && item.symbols.length === 1 && [...item.symbols[0]].length <= 1;
  const copied = new Set<number>();
  const linked = outputs.map((pattern): Output => {
    if (isLetter(pattern)) return { pattern };
    const twins = places((item) =>
      pattern.kind === "boundary" ? isBoundaryPattern(item) : JSON.stringify(item) === JSON.stringify(pattern),
    );
    const copies = twins.find((i) => !copied.has(i)) ?? twins.at(-1);
    if (copies !== undefined) copied.add(copies);
    return { pattern, copies };
  });

  const classes = places((item) => choicesOf(item).length > 1 && !isBoundaryPattern(item));
  const unclaimed = classes.filter((i) => !copied.has(i));
  return linked.map((output, j) => {
    const { pattern } = output;
    if (output.copies !== undefined) return output;
    if (leavesOf(pattern).some((leaf) => leaf.kind === "letter"))
      fail(spans[j], "a wildcard after the arrow must repeat one before it");
    const size = choicesOf(pattern).length;
    const follows = size > 1 ? (unclaimed.shift() ?? classes.at(-1)) : undefined;
    if (follows !== undefined && choicesOf(target[follows]).length !== size) {
      fail(
        spans[j],
        `this has ${size} members, but the class that it follows has ${choicesOf(target[follows]).length}`,
        "classes map by position",
      );
    }
    return { pattern, follows };
  });
}
