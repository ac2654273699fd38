// Xerox's operations as steps of a plan. Strings and sets of symbols are folded into single steps as they are met, and
// an operator that has a short definition in terms of others is given by that definition.
import type { Span } from "../../../dsl/diagnostics.js";
import type { XeroxDialect } from "../../../dsl/endings.js";
import { EPSILON, type Side } from "../../../fst/labels.js";
import { isFlag } from "../../../runtime/flags.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Family } from "../../plan/family.js";
import { operandsOf, type Plan, type Planner } from "../../plan/plan.js";
import { stepsUnder } from "../../plan/stages.js";
import type { Scope } from "../../read/scope.js";
import { internalSymbol } from "../../rules/algebra.js";
import * as calculus from "../../rules/xerox/calculus.js";
import { elimination, onlyFlags } from "../../rules/xerox/flags.js";
import { symbolsNamedBy } from "../named-symbols.js";
import { ANOTHER, foreignName } from "../symbols.js";

type Chain = Plan & { op: "chain" };
const isChain = (plan: Plan): plan is Chain => plan.op === "chain";

/** Makes steps on behalf of one stretch of a source. */
export class Steps {
  readonly ws: NamedWorkspace;
  readonly planner: Planner;

  constructor(
    readonly scope: Scope,
    readonly dialect: XeroxDialect,
    readonly span: Span,
  ) {
    ({ ws: this.ws, planner: this.planner } = scope.session);
  }

  at(span: Span): Steps {
    return new Steps(this.scope, this.dialect, span);
  }

  custom<Data>(family: Family<Data>, data: Data, ...inputs: Plan[]): Plan {
    return this.planner.custom(family, data, inputs, this.span);
  }

  /** The number of a symbol as a source spells it. */
  symbol(text: string): number {
    return this.scope.symbol(foreignName(text));
  }

  string(texts: string[]): Plan {
    return this.planner.chain(
      texts.map((text) => [this.ws.labels.identity(this.symbol(text))]),
      this.span,
    );
  }

  marker(name: string): Plan {
    return this.planner.chain([[this.ws.labels.identity(internalSymbol(this.ws, name))]], this.span);
  }

  nothing(): Plan {
    return this.planner.chain([[]], this.span);
  }

  any(): Plan {
    return this.custom(calculus.anySymbol, null);
  }

  anything(): Plan {
    return this.unary("star", this.any());
  }

  /** An operand that is used more than once. */
  shared(plan: Plan): Plan {
    return plan.op === "named" || isChain(plan) ? plan : this.planner.named("this expression", "argument", plan);
  }

  unary(op: "star" | "plus" | "invert", plan: Plan): Plan {
    return this.planner.step({ op }, [plan], this.span);
  }

  optional(plan: Plan): Plan {
    return this.planner.step({ op: "optional", asSfst: false }, [plan], this.span);
  }

  project(side: Side, plan: Plan): Plan {
    return this.planner.step({ op: "project", side }, [plan], this.span);
  }

  weighted(plan: Plan, weight: number): Plan {
    return this.planner.step({ op: "cost", weight, oneWay: false }, [plan], this.span);
  }

  concat(parts: Plan[]): Plan {
    if (parts.every(isChain))
      return this.planner.chain(
        parts.flatMap(({ steps }) => steps),
        this.span,
      );
    return this.planner.list("concat", parts, this.span);
  }

  union(parts: Plan[]): Plan {
    if (parts.every(isChain) && parts.every(({ steps }) => steps.length === 1))
      return this.planner.chain([parts.flatMap(({ steps }) => steps[0])], this.span);
    return this.planner.list("union", parts, this.span);
  }

  /** Flags are ordinary symbols here. */
  compose(parts: Plan[]): Plan {
    return this.planner.list("compose", parts, this.span);
  }

  /** An operand made with `?` and no lexicon, such as `[a:A] ?*`, is a rule in all but name. */
  asOperand(plan: Plan): Plan {
    const isLexicon = (step: Plan): boolean =>
      step.op === "words" || step.op === "stored" || (step.op === "custom" && !!step.traits.isLexicon);
    if (plan.isRule || !plan.open || stepsUnder([plan]).some(isLexicon)) return plan;
    if (plan.op === "named") return this.planner.withInputs(plan, [this.asOperand(plan.inputs[0])]);
    return this.at(plan.span).custom(calculus.asRule, null, plan);
  }

  /** The inverse of a cascade of rules is a cascade too. */
  inverse(plan: Plan): Plan {
    if (!plan.isRule) return this.unary("invert", plan);
    return this.compose(
      operandsOf({ ...plan, inputs: [plan] })
        .reverse()
        .map((rule) => this.custom(calculus.asRule, null, this.unary("invert", rule))),
    );
  }

  /** `role` names the operand in the warning that it is a transducer. */
  language(plan: Plan, side: Side, role: string): Plan {
    const { labels } = this.ws;
    if (isChain(plan) && plan.steps.flat().every((label) => labels.analysis(label) === labels.surface(label)))
      return plan;
    return this.at(plan.op === "named" ? this.span : plan.span).custom(calculus.language, { side, role }, plan);
  }

  cross(first: Plan, second: Plan): Plan {
    const { labels } = this.ws;
    const [upper, lower] = [
      this.language(first, "analysis", "the left of this pair"),
      this.language(second, "surface", "the right of this pair"),
    ];
    if (upper.open || lower.open) this.ws.symbols.intern(ANOTHER);
    if (!isChain(upper) || !isChain(lower)) return this.custom(calculus.cross, null, upper, lower);
    const steps = (upper.steps.length > lower.steps.length ? upper : lower).steps.map((_, i) =>
      (upper.steps[i] ?? [EPSILON]).flatMap((a) =>
        (lower.steps[i] ?? [EPSILON]).map((b) => labels.intern(labels.analysis(a), labels.surface(b))),
      ),
    );
    return this.planner.chain(steps, this.span);
  }

  not(plan: Plan): Plan {
    return this.custom(calculus.negation, null, this.any(), this.language(plan, "analysis", "what is negated here"));
  }

  /** HFST drops the operand's weights. */
  contains(plan: Plan): Plan {
    return this.concat([
      this.anything(),
      isChain(plan) ? plan : this.custom(calculus.unweighted, null, plan),
      this.anything(),
    ]);
  }

  containsOnce(operand: Plan): Plan {
    const [plan, some] = [this.shared(operand), this.unary("plus", this.any())];
    const startsWith = this.concat([plan, this.anything()]);
    const apart = this.custom(calculus.intersection, null, startsWith, this.concat([some, startsWith]));
    const together = this.custom(calculus.intersection, null, plan, this.concat([plan, some]));
    return this.custom(
      calculus.subtraction,
      null,
      this.concat([this.anything(), startsWith]),
      this.contains(this.union([apart, together])),
    );
  }

  /** In HFST, the `?` of one operand does not match the flags of another. */
  boolean(operator: "&" | "-", operands: Plan[]): Plan {
    const family = operator === "&" ? calculus.intersection : calculus.subtraction;
    if (this.dialect === "foma" || !operands.some((plan) => plan.open)) return this.custom(family, null, ...operands);
    return this.custom(family, null, ...this.withOwnFlags(operands));
  }

  /** Keeps the `?` of each operand from matching the flags of the others. */
  withOwnFlags(operands: Plan[]): Plan[] {
    const flags = operands.map((plan) => this.flagsOf(plan));
    const hasFlags = flags.some((own) => own.length > 0);
    return operands.map((plan, i) => (hasFlags && plan.open ? this.custom(onlyFlags, { own: flags[i] }, plan) : plan));
  }

  priority(side: Side, operands: Plan[]): Plan {
    const turned = (plan: Plan): Plan => (side === "analysis" ? plan : this.unary("invert", plan));
    return turned(this.planner.step({ op: "priority" }, operands.map(turned), this.span));
  }

  namesOf(plan: Plan): string[] {
    return [...symbolsNamedBy(this.ws, plan)].sort();
  }

  flagsOf(plan: Plan): string[] {
    return this.ws.symbols.names.some(isFlag) ? this.namesOf(plan).filter(isFlag) : [];
  }

  eliminating(plan: Plan, flags: string[] = this.flagsOf(plan)): Plan {
    return flags.length > 0 ? this.custom(elimination, { flags }, plan) : plan;
  }
}
