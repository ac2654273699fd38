// Where agreement variables are filled in. A use of one is a placeholder, which an `agree` step above all its uses
// replaces by each value in turn. A rule or filter below that step would see only the placeholder, so there the plan
// itself is copied for each value.
import { fail, type Span } from "../../dsl/diagnostics.js";
import { copyOf, valuesOf } from "../rules/agreement.js";
import { internalSymbol } from "../rules/algebra.js";
import type { Plan } from "../plan/plan.js";
import { lookedAhead } from "./conventions.js";
import type { Scope, Value } from "./scope.js";
import type { Session } from "./session.js";

type Agreed = Value & { kind: "variable" | "class" };

/** These look at the strings of their inputs, where a placeholder is not the value that it stands for. */
const INSPECTING = new Set([
  "compose",
  "intersect",
  "difference",
  "priority",
  "constraint",
  "plain",
  "project",
  "invert",
]);
/** These give the same whether their input is filled in before or after. */
const INDIFFERENT = new Set(["concat", "union", "optional", "named", "cost"]);
const MAX_COPIES = 20_000;

/** Fills in agreement variables, each given with a place that uses it. */
export function fillIn(scope: Scope, plan: Plan, agreements: Iterable<[string, Span]>, place: Span): Plan {
  for (const [name, span] of agreements) {
    const value = scope.lookUp({ name, span });
    if (value.kind !== "variable" && value.kind !== "class") continue;
    const filler = new Filler(scope.session, name, value, place);
    plan = scope.dialect === "sfst" ? filler.above(plan) : filler.within(plan);
  }
  return plan;
}

export class Filler {
  private readonly placeholder: number;
  private readonly holding = new Map<Plan, boolean>();
  private readonly filled = new Map<Plan, Plan>();

  constructor(
    private readonly session: Session,
    private readonly name: string,
    private readonly value: Agreed,
    private readonly place: Span,
  ) {
    this.placeholder = internalSymbol(session.ws, name);
  }

  above(plan: Plan): Plan {
    const { session, name, value } = this;
    const operation = { op: "agree", name, symbols: value.kind === "class" ? value.symbols : undefined } as const;
    const inputs = value.kind === "variable" ? [plan, value.plan] : [plan];
    return lookedAhead(session, session.planner.step(operation, inputs, this.place));
  }

  /** Fills in as near to the uses as it can, which keeps the copies small. */
  within(plan: Plan): Plan {
    if (!this.holds(plan)) return plan;
    return this.filled.get(plan) ?? this.filled.set(plan, this.descend(plan)).get(plan)!;
  }

  private descend(plan: Plan): Plan {
    const below = new Set([plan]);
    for (const step of below) for (const input of this.holders(step)) below.add(input);
    const onOneUse = [...below].filter((step) => this.holders(step).length === 1);
    const isInspected = onOneUse.some(({ op }) => INSPECTING.has(op));
    const mayDescend = INDIFFERENT.has(plan.op) || isInspected || onOneUse.some(({ op }) => op === "mark-tags");
    // The branches of a union need not agree with one another, but every round of a repetition has the same value.
    const isApart = plan.op === "union" || this.holders(plan).length === 1;
    if (mayDescend && isApart && plan.op !== "star" && plan.op !== "plus")
      return this.session.planner.withInputs(
        plan,
        plan.inputs.map((input) => this.within(input)),
      );
    return isInspected ? this.copied(plan) : this.above(plan);
  }

  private copied(plan: Plan): Plan {
    const { session, name, value } = this;
    const { ws, planner, evaluator } = session;
    const copies: Plan[] = [];
    const add = (fill: (chain: Plan & { op: "chain" }) => Plan): void => {
      if (copies.push(this.rebuilt(plan, fill, new Map())) > MAX_COPIES)
        fail(
          this.place,
          `a rule or filter on one use of ${name} allows no more than the limit of ${MAX_COPIES} values`,
        );
    };
    if (value.kind === "class") {
      for (const member of value.symbols) {
        const put = (symbol: number): number => (symbol === this.placeholder ? ws.symbols.intern(member) : symbol);
        const fill = (label: number): number =>
          ws.labels.intern(put(ws.labels.analysis(label)), put(ws.labels.surface(label)));
        add(({ steps, span }) =>
          planner.chain(
            steps.map((step) => step.map(fill)),
            span,
          ),
        );
      }
    } else {
      for (const path of valuesOf(name, evaluator.value(value.plan))) {
        const fill = (step: number[]): number[][] => {
          if (ws.labels.surface(step[0]) !== this.placeholder) return [step];
          return (ws.labels.analysis(step[0]) === this.placeholder ? path : copyOf(ws, path)).map((label) => [label]);
        };
        add(({ steps, span, conditional }) => ({
          ...planner.chain(steps.flatMap(fill), span),
          conditional: conditional || value.plan.conditional,
        }));
      }
    }
    return lookedAhead(session, planner.step({ op: "union" }, copies, plan.span));
  }

  private rebuilt(plan: Plan, fill: (chain: Plan & { op: "chain" }) => Plan, done: Map<Plan, Plan>): Plan {
    if (!this.holds(plan)) return plan;
    if (plan.op === "chain") return fill(plan);
    if (!done.has(plan)) {
      const inputs = plan.inputs.map((input) => this.rebuilt(input, fill, done));
      // A named composition would be cached on disk, once for each value.
      const dropsName = plan.op === "named" && inputs[0].op === "compose";
      done.set(plan, dropsName ? inputs[0] : this.session.planner.withInputs(plan, inputs));
    }
    return done.get(plan)!;
  }

  private holders(plan: Plan): Plan[] {
    return plan.inputs.filter((input) => this.holds(input));
  }

  private holds(plan: Plan): boolean {
    return this.holding.get(plan) ?? this.holding.set(plan, this.searches(plan)).get(plan)!;
  }

  private searches(plan: Plan): boolean {
    const { labels } = this.session.ws;
    if (plan.op === "named" && plan.role !== "slot" && plan.role !== "argument") return false;
    if (plan.op !== "chain") return !(plan.op === "agree" && plan.name === this.name) && this.holders(plan).length > 0;
    return plan.steps
      .flat()
      .some((label) => [labels.analysis(label), labels.surface(label)].includes(this.placeholder));
  }
}
