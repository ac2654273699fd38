// Calls of macros, and of the built-in operations that are written like them.
import { didYouMean, fail, textOf } from "../../dsl/diagnostics.js";
import { boundaryMark, classMark } from "../../dsl/marks.js";
import { className } from "../../dsl/mlfst/entries.js";
import type { Expression, Name, Range } from "../../dsl/mlfst/syntax.js";
import { EPSILON } from "../../fst/labels.js";
import type { Plan } from "../plan/plan.js";
import { hidingZeros } from "../rules/zeros.js";
import type { Scope, Value } from "./scope.js";

type Call = Expression & { kind: "call" };

/** Reads an argument where the call stands. */
export interface ArgumentReader {
  plan(argument: Expression): Plan;
  /** Undefined for the wildcard. */
  symbols(range: Range): number[] | undefined;
}

/** How many arguments each takes. */
const BUILT_IN: Record<string, number[]> = {
  "@oneway": [1],
  "@plain": [1],
  "@hide-zeros": [1],
  "@with": [2],
  "@without": [2],
  "@class": [1],
  "@copy": [1],
  "@boundary": [0, 1],
};
const MAX_EXPANSIONS = 100_000;
const MAX_MACRO_DEPTH = 50;

/** The agreement variable that a slot becomes when it is copied. No source can spell it. */
export const slotVariable = (slot: string): string => `$=@${slot}$`;

export function planCall(scope: Scope, call: Call, read: ArgumentReader): Plan {
  const { macro, args, span } = call;
  const value =
    macro.name in BUILT_IN && !scope.defines(macro.name) ? undefined : scope.lookUp(macro, Object.keys(BUILT_IN));
  if (value && value.kind !== "macro") return scope.session.planner.chain([], span);
  const counts = value ? [value.parameters.length] : BUILT_IN[macro.name];
  if (!counts.includes(args.length))
    fail(
      span,
      `${macro.name} takes ${counts.join(" or ")} argument${counts.at(-1) === 1 ? "" : "s"}, not ${args.length}`,
    );
  if (!value) return builtIn(scope, call, read);

  const inner = value.scope.snapshot();
  inner.macroDepth = scope.macroDepth + 1;
  if (inner.macroDepth > MAX_MACRO_DEPTH)
    fail(span, `macros call one another more than the limit of ${MAX_MACRO_DEPTH} deep`);
  if (++scope.session.macroExpansions > MAX_EXPANSIONS)
    fail(span, `macros expand more than the limit of ${MAX_EXPANSIONS} times`);
  value.parameters.forEach((parameter, i) => inner.define(parameter, valueOf(scope, parameter, args[i], read)));
  const expansion = value.expand(inner);
  if (expansion.op === "rewrite" || expansion.inputs[0]?.op === "rewrite")
    for (const arg of args) doubtEdge(scope, arg);
  return { ...expansion, calls: [span, ...(expansion.calls ?? [])] };
}

function builtIn(scope: Scope, { macro, args, span }: Call, read: ArgumentReader): Plan {
  const { planner, ws } = scope.session;
  const names = (arg: Expression): string[] => namesIn(scope, arg).map((name) => className(name, arg.span));
  switch (macro.name) {
    case "@boundary":
      return planner.mark(boundaryMark(args[0] && className(textOf(args[0].span), args[0].span)), span);
    case "@class":
      return planner.list(
        "concat",
        names(args[0]).map((name) => planner.mark(classMark(name), span)),
        span,
      );
    case "@copy":
      return planner.chain([[ws.labels.intern(EPSILON, scope.placeholder(copied(scope, args[0])))]], span);
    case "@hide-zeros":
      return planner.custom(hidingZeros, { everywhere: true }, [read.plan(args[0])], span);
    case "@plain":
      return planner.step({ op: "plain" }, [read.plan(args[0])], span);
    case "@oneway":
      return planner.step({ op: "cost", weight: 0, oneWay: true }, [read.plan(args[0])], span);
  }
  const input = read.plan(args[0]);
  const conclusion = { names: names(args[1]), negated: macro.name === "@without" };
  return planner.step({ op: "constraint", premise: { names: [], negated: true }, conclusion }, [input], span);
}

/** The agreement variable that the argument of @copy names. */
function copied({ slots }: Scope, { span }: Expression): Name {
  const text = textOf(span);
  if (/^\$=[^$]+\$$/.test(text)) return { name: text, span };
  const [slot, namesake] = slots.filter(({ name }) => name === text);
  if (!slot) {
    const names = slots.map(({ name }) => name);
    const hint = didYouMean(text, names) ?? "write @copy(stem), or @copy($=stem$) beside a $=stem$";
    fail(span, "@copy takes a slot of the @word that it stands in, or an agreement variable", hint);
  }
  if (namesake || slot.min !== 1 || slot.max !== 1) fail(span, "a slot that is copied must be filled exactly once");
  return { name: slotVariable(text), span };
}

function valueOf(scope: Scope, parameter: Name, arg: Expression, read: ArgumentReader): Value {
  const { planner, ws } = scope.session;
  if (parameter.name.startsWith("$")) {
    if (isPattern(scope, arg)) return { kind: "pattern", expression: arg, scope };
    return { kind: "variable", plan: planner.named(parameter.name, "argument", read.plan(arg)) };
  }
  const symbols = arg.kind === "pair" && !arg.surface ? read.symbols(arg.analysis) : undefined;
  if (!symbols) fail(arg.span, `${parameter.name} takes a class, such as [abc] or #vowel#`);
  return { kind: "class", symbols: symbols.map((symbol) => ws.symbols.names[symbol]) };
}

const partsOf = (e: Expression): Expression[] => ("parts" in e ? e.parts : "operand" in e ? [e.operand] : []);

/** Whether it holds something that has a meaning only in a rule. */
function isPattern(scope: Scope, e: Expression): boolean {
  if (e.kind === "pair") return e.analysis.kind === "wildcard" && !e.surface && !scope.alphabet;
  if (e.kind === "variable") return scope.pattern(e) !== undefined;
  return e.kind === "edge" || e.kind === "boundary" || partsOf(e).some((part) => isPattern(scope, part));
}

function doubtEdge(scope: Scope, e: Expression): void {
  if (e.kind === "pair" && textOf(e.span) === "#") {
    const hint = "call the macro inside a @sandhi block for the word edge, or write \\# for the letter";
    scope.session.reporter.warn(e.span, "outside a @sandhi block, # is a letter", hint);
  }
  for (const part of partsOf(e)) doubtEdge(scope, part);
}

/** The tags or classes in an argument such as `<a> <b>`, `<a> | <b>` or `[<a><b>]`. */
function namesIn(scope: Scope, e: Expression): string[] {
  const collect = (part: Expression): string[] => {
    if (part.kind === "concat" || part.kind === "union") return part.parts.flatMap(collect);
    const range = part.kind === "pair" && !part.surface ? part.analysis : undefined;
    return range?.kind === "symbol"
      ? [range.symbol]
      : range?.kind === "set" && !range.negated
        ? scope.members(range.items)
        : [""];
  };
  const names = collect(e);
  if (!names.every((name) => name.length > 2))
    fail(e.span, "expected tags or classes in angle brackets", didYouMean(textOf(e.span), [`<${textOf(e.span)}>`]));
  return names;
}
