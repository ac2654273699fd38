import { fail, type Span, textOf } from "../../dsl/diagnostics.js";
import { boundaryMark, classMark, isTag } from "../../dsl/marks.js";
import type { Context, Expression, Rule } from "../../dsl/mlfst/syntax.js";
import { isInternal } from "../rules/algebra.js";
import { planExpression } from "./expressions.js";
import { link } from "./links.js";
import { leavesOf, type Pattern } from "../rules/patterns.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";

const NOTHING: Pattern = { kind: "concat", parts: [] };
/** Variables up to this size are written into the rule, where their choices keep their order. */
const INLINE_LIMIT = 2000;

export function planRule(scope: Scope, rule: Rule): Plan {
  const inputs: Plan[] = [];
  const read = (e: Expression): Pattern => patternOf(scope, e, inputs);
  const contexts = (list: Context[]): [Pattern, Pattern][] =>
    list.map(({ left, right }) => [left ? read(left) : NOTHING, right ? read(right) : NOTHING]);
  const [targetItems, replacementItems] = [rule.target, rule.replacement].map(itemsOf);
  const [target, outputs] = [targetItems.map(read), replacementItems.map(read)];
  if ([...target, ...outputs].some((item) => leavesOf(item).some((leaf) => leaf.kind === "edge"))) {
    fail(rule.span, "the word edge # can stand only in a context");
  }
  const replacement = link(target, outputs, targetItems, replacementItems);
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

/** The parts of a sequence, however it is bracketed. */
function itemsOf(e: Expression): Expression[] {
  return e.kind === "concat" ? e.parts.flatMap(itemsOf) : e.kind === "group" ? itemsOf(e.operand) : [e];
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
      if (range.kind === "agreement") refuseAgreement(e.span);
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
      if (inlined && leavesOf(inlined).some((leaf) => leaf.kind === "set" && leaf.symbols.some(isInternal)))
        refuseAgreement(e.span);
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

function refuseAgreement(span: Span): never {
  fail(
    span,
    "a sandhi rule needs no agreement variables",
    "a class that is repeated after the arrow copies what it matched",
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
