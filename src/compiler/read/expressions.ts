// The plan of an expression: SFST-PL's operators, with SFST's meaning, and the few that .mlfst adds.
import { fail, type Span, textOf } from "../../dsl/diagnostics.js";
import { conditionMark, conditionOf, isMark, oppositeOf } from "../../dsl/marks.js";
import type { Context, Expression, Range } from "../../dsl/mlfst/syntax.js";
import { EPSILON } from "../../fst/labels.js";
import { fillIn } from "./agreements.js";
import { isInternal } from "../rules/algebra.js";
import { planCall } from "./calls.js";
import { lookedAhead, repeatedLetters } from "./conventions.js";
import { wordFile } from "./word-file.js";
import type { PlainOperation, Plan } from "../plan/plan.js";
import { composition } from "../rules/twolc/composition.js";
import type { Alphabet, Scope } from "./scope.js";

type Of<Kind extends Expression["kind"]> = Expression & { kind: Kind };

/** The plan of a whole expression, with its agreement variables filled in. */
export function planExpression(scope: Scope, expression: Expression): Plan {
  const { plan, agreements } = planUnfilled(scope, expression);
  return fillIn(scope, plan, agreements, expression.span);
}

/** The plan of an expression with placeholders for its agreement variables, and where it uses each. */
export function planUnfilled(scope: Scope, expression: Expression): { plan: Plan; agreements: Map<string, Span> } {
  const outer = scope.agreements;
  const agreements = (scope.agreements = new Map());
  try {
    return { plan: planPart(scope, expression), agreements };
  } finally {
    scope.agreements = outer;
  }
}

function planPart(scope: Scope, e: Expression): Plan {
  const { planner, ws } = scope.session;
  const part = (inner: Expression): Plan => planPart(scope, inner);
  const step = (operation: PlainOperation, ...inputs: Plan[]): Plan => planner.step(operation, inputs, e.span);
  const context = ({ left, right }: Context): Plan[] =>
    [left, right].map((side) => (side ? part(side) : planner.chain([], e.span)));

  switch (e.kind) {
    case "pair":
    case "mapping":
      return planner.chain(stepsOf(scope, e), e.span);
    case "variable": {
      const argument = scope.pattern(e);
      if (argument) return planPart(argument.scope, argument.expression);
      if (!e.name.startsWith("$=")) return scope.variable(e);
      return planner.chain([[ws.labels.identity(scope.placeholder(e))]], e.span);
    }
    case "lexicon-file":
      return wordFile(scope, e.path, e.span);
    case "module":
      return scope.module.read(e.path, e.span);
    case "concat":
      return lookedAhead(scope.session, sequence(scope, e));
    case "compose":
      return composition(planner, e.parts.map(part), e.span);
    case "union":
    case "intersect":
    case "difference":
      return planner.step({ op: e.kind }, e.parts.map(part), e.span);
    case "priority": {
      const parts = e.parts.map(part);
      // Its value may have the opposite of any condition, and rules must know of that mark before they are built.
      for (const condition of parts.some(({ conditional }) => conditional) ? ws.symbols.names.map(conditionOf) : [])
        if (condition) ws.symbols.intern(conditionMark(oppositeOf(condition)));
      return step({ op: e.kind }, ...parts);
    }
    case "group":
      return part(e.operand);
    case "star":
    case "plus":
      return lookedAhead(scope.session, repeatedLetters(scope.session, step({ op: e.kind }, part(e.operand))));
    case "invert":
      if (scope.dialect === "mlfst" && (e.operand.kind === "union" || e.operand.kind === "compose"))
        scope.session.reporter.warn(
          e.span,
          "^_ inverts all that follows it",
          "write (^_a) | b, or ^_(a | b) if that is meant",
        );
      return step({ op: e.kind }, part(e.operand));
    case "optional": {
      const operand = part(e.operand);
      return step({ op: "optional", asSfst: scope.dialect === "sfst" && keepsOwnStart(operand) }, operand);
    }
    case "surface":
    case "analysis":
      return step({ op: "project", side: e.kind }, part(e.operand));
    case "complement":
      return step({ op: "complement" }, alphabet(scope, e.span, "negation").plan, part(e.operand));
    case "insert": {
      const operand = part(e.operand);
      for (const name of [e.analysis, e.surface]) scope.symbol(name);
      return step({ op: "insert", analysis: e.analysis, surface: e.surface }, operand);
    }
    case "weight":
      return step({ op: "cost", weight: e.weight, oneWay: false }, part(e.operand));
    case "two-level": {
      const { labels, plan } = alphabet(scope, e.span, "a two-level rule");
      const [left, right] = context(e.context);
      const sources = symbolsOf(scope, e.analysis);
      const named = pairs(scope, sources, symbolsOf(scope, e.surface), e.span);
      const inserts = sources?.includes(EPSILON) ?? false;
      const rivals = [...labels, EPSILON].filter(
        (label) => sources?.includes(ws.labels.analysis(label)) && !named.includes(label),
      );
      return step(
        { op: "two-level", arrow: e.arrow, inserts },
        plan,
        planner.chain([named], e.span),
        planner.chain([rivals], e.span),
        left,
        right,
      );
    }
    case "restriction":
      return step(
        { op: "restriction", arrow: e.arrow, side: e.side },
        alphabet(scope, e.span, "a restriction").plan,
        part(e.center),
        ...e.contexts.flatMap(context),
      );
    case "replace": {
      const { plan } = alphabet(scope, e.span, "a replace rule");
      if (!e.context && e.arrow !== "^->" && e.arrow !== "_->") fail(e.span, `${e.arrow} needs a context`);
      return step(
        { op: "replace", arrow: e.arrow, optional: e.optional, asSfst: scope.dialect === "sfst" },
        plan,
        planExpression(scope, e.center),
        ...(e.context ? context(e.context) : []),
      );
    }
    case "call":
      return planCall(scope, e, { plan: part, symbols: (range) => symbolsOf(scope, range) });
    case "boundary":
    case "edge":
      fail(
        e.span,
        `"${textOf(e.span)}" has this meaning only in a rule`,
        e.kind === "boundary" ? "write @boundary() here, or add the rule's ->" : undefined,
      );
  }
}

/** Neighbouring symbols become one step of the plan, which keeps a long list of words cheap. */
function sequence(scope: Scope, e: { parts: Expression[]; span: Span }): Plan {
  const { planner } = scope.session;
  const parts: Plan[] = [];
  let steps: number[][] = [];
  const flush = (): void => {
    if (steps.length > 0) parts.push(planner.chain(steps, e.span));
    steps = [];
  };
  for (const part of e.parts) {
    if (part.kind === "pair" || part.kind === "mapping") stepsOf(scope, part).forEach((step) => steps.push(step));
    else {
      flush();
      parts.push(planPart(scope, part));
    }
  }
  flush();
  return planner.list("concat", parts, e.span);
}

function stepsOf(scope: Scope, e: Of<"pair" | "mapping">): number[][] {
  if (e.kind === "pair") {
    const analyses = symbolsOf(scope, e.analysis);
    return [pairs(scope, analyses, e.surface ? symbolsOf(scope, e.surface) : analyses, e.span)];
  }
  const [analyses, surfaces] = [e.analysis, e.surface].map((ranges) =>
    ranges.map(
      (range) =>
        symbolsOf(scope, range) ??
        fail(range.span, "the wildcard cannot stand in a string mapping", "write \\. for a full stop"),
    ),
  );
  // Unlike [ab]:[cd], which pairs by position, braces pair every member with every member.
  return Array.from({ length: Math.max(analyses.length, surfaces.length) }, (_, i) =>
    (analyses[i] ?? [EPSILON]).flatMap((analysis) =>
      (surfaces[i] ?? [EPSILON]).map((surface) => scope.session.ws.labels.intern(analysis, surface)),
    ),
  );
}

/** Undefined for the wildcard. */
function symbolsOf(scope: Scope, range: Range): number[] | undefined {
  if (range.kind === "wildcard") return undefined;
  if (range.kind === "symbol") return [scope.symbol(range.symbol)];
  if (range.kind === "agreement") return [scope.placeholder(range)];
  const symbols = scope.members(range.items).map((name) => scope.symbol(name));
  if (!range.negated) return symbols;
  const { names } = scope.session.ws.symbols;
  const excluded = new Set([EPSILON, ...symbols]);
  const others = [...scope.module.symbols].filter(
    (symbol) => !excluded.has(symbol) && !isMark(names[symbol]) && !isInternal(names[symbol]),
  );
  if (others.length === 0)
    fail(range.span, "this range is empty: the grammar has named no other symbols so far", "define an ALPHABET first");
  return others;
}

/** Pairs two ranges by position, repeating the last member of the shorter; with a wildcard, picks from the alphabet. */
function pairs(scope: Scope, analyses: number[] | undefined, surfaces: number[] | undefined, span: Span): number[] {
  const { labels } = scope.session.ws;
  if (!analyses || !surfaces) {
    const fits = (symbols: number[] | undefined, symbol: number): boolean => symbols?.includes(symbol) ?? true;
    return alphabet(scope, span, 'the wildcard "."').labels.filter(
      (l) => fits(analyses, labels.analysis(l)) && fits(surfaces, labels.surface(l)),
    );
  }
  if (analyses.length === 0 || surfaces.length === 0) return [];
  return Array.from({ length: Math.max(analyses.length, surfaces.length) }, (_, i) =>
    labels.intern(analyses[i] ?? analyses.at(-1), surfaces[i] ?? surfaces.at(-1)),
  );
}

function alphabet(scope: Scope, span: Span, what: string): Alphabet {
  const hint = `define one first, as in ALPHABET = [a-z]${what.includes("wildcard") ? ", or write \\. for a full stop" : ""}`;
  return scope.alphabet ?? fail(span, `${what} needs an ALPHABET`, hint);
}

/** Whether SFST's `?` would act on a start state that arcs can return to; its other operators make a new one. */
function keepsOwnStart({ op, inputs }: Plan): boolean {
  if (["project", "invert", "compose", "intersect", "difference"].includes(op)) return inputs.every(keepsOwnStart);
  return ["named", "stored", "insert", "complement", "two-level"].includes(op);
}
