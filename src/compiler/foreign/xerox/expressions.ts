// Plans Xerox regular expressions, with the definitions and settings that a script or lexc file has made so far.
import { CompileError, didYouMean, fail, type Span } from "../../../dsl/diagnostics.js";
import type { BinaryOperator, Regex, UnaryOperator, Word } from "../../../dsl/xfst/syntax.js";
import type { Plan } from "../../plan/plan.js";
import * as calculus from "../../rules/xerox/calculus.js";
import { restriction } from "../../rules/xerox/restriction.js";
import { composePastFlags } from "./composition.js";
import { BUILT_INS, everywhere, substituteSymbols, symbolOf } from "./functions.js";
import { planReplacement } from "./replacing.js";
import type { Steps } from "./steps.js";

const MAX_DEPTH = 500;
const MAX_CALLS = 100_000;

export class Expressions {
  readonly definitions: Map<string, Plan> = new Map();
  /** By name and number of parameters. A body sees the definitions in force where it is called. */
  readonly functions: Map<string, { parameters: string[]; body: Regex }> = new Map();
  readonly lists: Map<string, string[]> = new Map();
  /** The symbols that were quoted, escaped or declared, and so are no slips. */
  readonly meant: Set<string> = new Set();
  lastDefined?: Plan;
  flagIsEpsilon = false;
  unknownMatchesFlags = true;
  private readonly doubtful = new Map<string, Span>();
  private arguments = new Map<string, Plan>();
  private depth = 0;
  private calls = 0;

  constructor(
    readonly steps: Steps,
    private readonly readFile: (format: string, path: Word) => Plan,
  ) {}

  define({ text, span }: Word, value: Plan): void {
    const plan = this.steps.planner.named(text, "variable", value);
    this.definitions.set(text, (this.lastDefined = plan));
    this.steps.scope.define({ name: text, span }, { kind: "variable", plan });
  }

  /** The peers take a misspelt name, or a word without its braces, for one symbol that nothing will match. */
  warnOfUndefinedNames(): void {
    for (const [name, span] of this.doubtful) {
      if (this.meant.has(name)) continue;
      const alike = [...this.definitions.keys()].filter((other) => other[0].toLowerCase() === name[0].toLowerCase());
      const isLate = this.definitions.has(name);
      const guess = isLate ? "it is defined only further on" : name.length > 2 && didYouMean(name, alike);
      if (!guess && !/^\p{Lu}\p{L}|^\p{L}{3,}$/u.test(name)) continue;
      const hint = guess || `write "${name}" if that is meant, or {${name}} for its letters`;
      this.steps.scope.session.reporter.warn(span, `${name} is not defined, so it is one multi-character symbol`, hint);
    }
  }

  readonly plan = (regex: Regex): Plan => {
    if (this.depth === MAX_DEPTH) fail(regex.span, `operators and calls nest deeper than the limit of ${MAX_DEPTH}`);
    this.depth++;
    try {
      return this.planned(regex, this.steps.at(regex.span));
    } finally {
      this.depth--;
    }
  };

  compose(steps: Steps, written: Plan[]): Plan {
    const operands = written.map((plan) => steps.asOperand(plan));
    return this.flagIsEpsilon
      ? composePastFlags(steps, operands)
      : steps.compose(this.unknownMatchesFlags ? operands : steps.withOwnFlags(operands));
  }

  unary(steps: Steps, operator: UnaryOperator, operand: Plan): Plan {
    switch (operator) {
      case "*":
      case "+":
        return steps.unary(operator === "*" ? "star" : "plus", operand);
      case "()":
        return steps.optional(operand);
      case ".i":
        return steps.inverse(operand);
      case ".u":
      case ".l":
        return steps.project(operator === ".u" ? "analysis" : "surface", operand);
      case ".r":
        return steps.custom(calculus.reversal, null, operand);
      case ".f":
        return steps.eliminating(operand);
      case "~":
        return steps.not(operand);
      case "\\":
        return steps.custom(
          calculus.subtraction,
          null,
          steps.any(),
          steps.dialect === "foma" ? steps.project("analysis", operand) : operand,
        );
      case "$":
        return steps.contains(operand);
      case "$.":
        return steps.containsOnce(operand);
      case "$?":
        return steps.union([
          steps.containsOnce(steps.shared(operand)),
          steps.not(steps.contains(steps.shared(operand))),
        ]);
    }
  }

  binary(steps: Steps, operator: BinaryOperator, operands: Plan[]): Plan {
    switch (operator) {
      case " ":
        return steps.concat(operands);
      case "|":
        return steps.union(operands);
      case ".o.":
        return this.compose(steps, operands);
      case "&":
      case "-":
        return steps.boolean(operator, operands);
      case ".P.":
      case ".p.":
        return steps.priority(operator === ".P." ? "analysis" : "surface", operands);
      default:
        return operands.reduce((a, b) => this.pair(steps, operator, a, b));
    }
  }

  private pair(steps: Steps, operator: BinaryOperator, a: Plan, b: Plan): Plan {
    const deleting = (plan: Plan): Plan => steps.cross(plan, steps.string([]));
    const image = (of: Plan, under: Plan): Plan => steps.project("surface", steps.compose([of, under]));
    switch (operator) {
      case ".x.":
        return steps.cross(a, b);
      case ".O.":
        return steps.priority("analysis", [this.compose(steps, [steps.shared(a), b]), steps.shared(a)]);
      case "<>":
        return steps.custom(calculus.shuffle, null, a, b);
      case "<":
      case ">":
        return steps.not(
          steps.contains(steps.concat(operator === "<" ? [b, steps.anything(), a] : [a, steps.anything(), b])),
        );
      case ".-u.":
        return steps.compose([steps.not(steps.project("analysis", b)), a]);
      case ".-l.":
        return steps.compose([a, steps.not(steps.project("surface", b))]);
      case "/":
        return steps.custom(calculus.ignoring, null, a, b);
      case "./.": {
        const [noise, all] = [steps.shared(b), steps.anything()];
        const atEdge = steps.union([steps.concat([noise, all]), steps.concat([all, noise])]);
        return steps.custom(calculus.subtraction, null, steps.custom(calculus.ignoring, null, a, noise), atEdge);
      }
      case "\\\\\\":
        return image(b, steps.concat([deleting(a), steps.anything()]));
      case "///":
        return image(a, steps.concat([steps.anything(), deleting(b)]));
      case "/\\/":
        return image(a, steps.custom(calculus.ignoring, null, deleting(b), steps.any()));
      default:
        return steps.custom(calculus.merge, { lists: [...this.lists] }, ...(operator === ".<m." ? [a, b] : [b, a]));
    }
  }

  private planned(regex: Regex, steps: Steps): Plan {
    switch (regex.kind) {
      case "symbol":
        return this.symbol(regex, steps);
      case "string":
        return steps.string(regex.symbols);
      case "any":
        return steps.any();
      case "nothing":
        return steps.nothing();
      case "boundary":
        return steps.marker(calculus.BOUNDARY);
      case "file":
        return this.file(regex, steps);
      case "call":
        return this.call(
          regex.name,
          regex.operands.map((operand) => steps.shared(this.plan(operand))),
          steps,
        );
      case "unary":
        return this.unary(steps, regex.operator, this.plan(regex.operand));
      case "binary":
        return this.binary(steps, regex.operator, regex.operands.map(this.plan));
      case "repeat":
        return steps.custom(calculus.repetition, { min: regex.min, max: regex.max }, this.plan(regex.operand));
      case "weight": {
        const operand = this.plan(regex.operand);
        const weighted = steps.weighted(operand, regex.weight);
        return regex.perMatch
          ? steps.compose([steps.contains(operand), everywhere(steps, "shortest", weighted)])
          : weighted;
      }
      case "substitution": {
        const [from, ...to] = [regex.from, ...regex.to].map((symbol) => symbolOf(steps, this.plan(symbol)));
        return substituteSymbols(steps, this.plan(regex.operand), from, to);
      }
      case "dotted":
        return fail(regex.span, "[. .] belongs only before the arrow of a rule");
      case "restriction": {
        const sides = regex.contexts.flatMap(({ left, right }) => [left, right]);
        const operands = [regex.center, ...sides].map((side) =>
          side ? steps.language(this.plan(side), "analysis", "this part of a restriction") : steps.string([]),
        );
        return steps.custom(restriction, { edgeIsUnknown: steps.dialect === "hfst" }, steps.any(), ...operands);
      }
      case "replace":
        return planReplacement(steps, regex.groups, this.plan);
    }
  }

  /** Scripts often name files for options that are switched off. */
  private file({ format, path, span }: Regex & { kind: "file" }, steps: Steps): Plan {
    try {
      return this.readFile(format, { text: path, span });
    } catch (error) {
      const fault = error instanceof CompileError ? error.diagnostics[0] : undefined;
      if (!fault || !/^cannot find|^expected the name/.test(fault.message)) throw error;
      steps.scope.session.reporter.warn(span, fault.message, fault.hint);
      return steps.custom(calculus.refusal, { reason: "the result needs this file" });
    }
  }

  private symbol({ name, written, span }: Regex & { kind: "symbol" }, steps: Steps): Plan {
    // HFST looks up a quoted name too.
    const value =
      written === "quoted" && steps.dialect === "foma"
        ? undefined
        : (this.arguments.get(name) ?? this.definitions.get(name));
    if (value && written === "quoted")
      steps.scope.session.reporter.warn(
        span,
        `as in HFST, "${name}" is the definition of that name`,
        "foma takes it for a symbol",
      );
    if (value) return value;
    if (written !== "bare") this.meant.add(name);
    else if (name.length > 1 && !this.doubtful.has(name) && steps.ws.symbols.find(name) === undefined)
      this.doubtful.set(name, span);
    return steps.string([name]);
  }

  private call(name: string, operands: Plan[], steps: Steps): Plan {
    const { span } = steps;
    const own = this.functions.get(`${name}/${operands.length}`);
    const builtIn = BUILT_INS.get(name);
    if (!own && builtIn?.length === operands.length + 1) return builtIn(steps, ...operands);
    if (!own) {
      const names = [...this.functions.keys()].map((key) => key.replace(/\/\d+$/, ""));
      if (builtIn || names.includes(name))
        fail(span, `${name} does not take ${operands.length} argument${operands.length === 1 ? "" : "s"}`);
      if (name[0] === "_") fail(span, `the built-in function ${name} is not supported`);
      fail(
        span,
        `the function ${name} is not defined`,
        didYouMean(name, names) ?? "put a space before a ( that makes something optional",
      );
    }
    if (++this.calls > MAX_CALLS) fail(span, `functions are called more than the limit of ${MAX_CALLS} times`);
    const outer = this.arguments;
    this.arguments = new Map(own.parameters.map((parameter, i) => [parameter, operands[i]]));
    try {
      const value = this.plan(own.body);
      return { ...value, calls: [span, ...(value.calls ?? [])] };
    } finally {
      this.arguments = outer;
    }
  }
}
