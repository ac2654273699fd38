// Resolves the names in a sandhi rule, and writes it as patterns (rules/patterns.ts).
import { fail, joinSpans, type Span, textOf } from "../../dsl/diagnostics.js";
import { boundaryMark, classMark, isTag } from "../../dsl/marks.js";
import type { Change, Context, Expression, Rule } from "../../dsl/mlfst/syntax.js";
import { isInternal } from "../rules/algebra.js";
import { planExpression } from "./expressions.js";
import { link } from "./links.js";
import { leavesOf, type Pattern, type RewriteRule } from "../rules/patterns.js";
import { longestLetters } from "../rules/digraphs.js";
import { isStepOf, type Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";

const NOTHING: Pattern = { kind: "concat", parts: [] };
/** Variables up to this size are written into the rule, where their choices keep their order. */
const INLINE_LIMIT = 2000;

/** One step for rules that apply together. */
export function planRule(scope: Scope, rules: Rule[]): Plan {
  const inputs: Plan[] = [];
  const stray = rules.find(({ leftward }) => leftward !== rules[0].leftward);
  if (stray) fail(stray.span, "rules that apply in parallel share one scan, so all or none must be @leftward");
  for (const rule of rules) doubtDirection(scope, rule);
  const [first, ...parallel] = rules.flatMap((rule) =>
    rule.changes.map((change) => resolved(scope, rule, change, inputs)),
  );
  const rule = parallel.length > 0 ? { ...first, parallel } : first;
  return scope.session.planner.step({ op: "rewrite", rule }, inputs, joinSpans(rules[0].span, rules.at(-1)!.span));
}

/** An iterative rule feeds the context on the side that it comes from. */
function doubtDirection({ session }: Scope, { changes, iterative, leftward, contexts, exceptions, span }: Rule): void {
  const [behind, ahead] = leftward ? (["right", "left"] as const) : (["left", "right"] as const);
  const looks = (side: keyof Context): boolean => [...contexts, ...exceptions].some((context) => context[side]);
  if (iterative && !looks(behind) && looks(ahead)) {
    const hint = leftward ? "leave out @leftward to spread to the right" : "add @leftward to spread to the left";
    session.reporter.warn(span, `@iterative changes nothing here, as this rule has no ${behind} context`, hint);
  }
  if (leftward && !iterative && changes.every(({ target }) => target.kind === "pair"))
    session.reporter.warn(
      span,
      "@leftward changes nothing here, as these matches cannot overlap",
      "add @iterative to spread to the left",
    );
}

function resolved(scope: Scope, rule: Rule, change: Change, inputs: Plan[]): RewriteRule {
  const read = (e: Expression): Pattern => patternOf(scope, e, inputs);
  const contexts = (list: Context[]): [Pattern, Pattern][] =>
    list.map(({ left, right }) => [left ? read(left) : NOTHING, right ? read(right) : NOTHING]);
  const [targetItems, replacementItems] = [change.target, change.replacement].map(itemsOf);
  const [target, outputs] = [targetItems.map(read), replacementItems.map(read)];
  if ([...target, ...outputs].some((item) => leavesOf(item).some((leaf) => leaf.kind === "edge"))) {
    fail(rule.span, "the word edge # can stand only in a context");
  }
  const { optional, weight, oneWay, iterative, leftward } = rule;
  return {
    target,
    replacement: link(target, outputs, targetItems, replacementItems),
    contexts: contexts(rule.contexts),
    exceptions: contexts(rule.exceptions),
    optional,
    weight,
    oneWay,
    ...(iterative && { iterative }),
    ...(leftward && { leftward }),
  };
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
      const argument = e.kind === "variable" ? scope.pattern(e) : undefined;
      if (argument) return patternOf(argument.scope, argument.expression, inputs);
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
  // A rule's input is cut into letters already.
  if (isStepOf(longestLetters, plan)) return inline(scope, plan.inputs[0], budget);
  if (!["named", "concat", "union", "star", "plus", "optional"].includes(plan.op)) return undefined;
  const parts = plan.inputs.map((input) => inline(scope, input, budget));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (plan.op === "concat" || plan.op === "union") return { kind: plan.op, parts };
  return plan.op === "star" || plan.op === "plus" || plan.op === "optional"
    ? { kind: plan.op, operand: parts[0] }
    : parts[0];
}
