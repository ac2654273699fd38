import type { Span } from "../../dsl/diagnostics.js";
import { internalSymbol } from "../rules/algebra.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";

/** These look at the strings of their inputs, where a placeholder is not the value that it stands for. */
const INSPECTING = new Set(["compose", "intersect", "difference", "priority", "constraint", "mark-tags"]);

/** Fills in agreement variables, each given with a place that uses it. */
export function fillIn(scope: Scope, plan: Plan, agreements: Iterable<[string, Span]>, place: Span): Plan {
  for (const [name, span] of agreements) {
    const value = scope.lookUp({ name, span });
    if (value.kind === "broken") continue;
    const operation = { op: "agree", name, symbols: value.kind === "class" ? value.symbols : undefined } as const;
    const fill = (part: Plan): Plan =>
      scope.session.planner.step(operation, value.kind === "variable" ? [part, value.plan] : [part], place);
    plan = scope.dialect === "sfst" ? fill(plan) : fillEarly(scope, plan, name, span, fill);
  }
  return plan;
}

/** Fills a variable in before an operation would inspect its placeholder, if all its uses lie in one operand. */
function fillEarly(scope: Scope, root: Plan, name: string, span: Span, fill: (part: Plan) => Plan): Plan {
  const { ws, planner, reporter } = scope.session;
  const placeholder = internalSymbol(ws, name);
  const known = new Map<Plan, boolean>();
  const holders = (plan: Plan): Plan[] => plan.inputs.filter(holds);
  const holds = (plan: Plan): boolean => known.get(plan) ?? known.set(plan, searches(plan)).get(plan)!;
  const searches = (plan: Plan): boolean => {
    if (plan.op === "named" && plan.role !== "slot" && plan.role !== "argument") return false;
    if (plan.op !== "chain") return !(plan.op === "agree" && plan.name === name) && holders(plan).length > 0;
    return plan.steps.flat().some((l) => ws.labels.analysis(l) === placeholder || ws.labels.surface(l) === placeholder);
  };
  const inspectors = (plan: Plan): Plan[] => {
    const below = new Set([plan]);
    for (const step of below) for (const input of holders(step)) below.add(input);
    return [...below].filter((step) => INSPECTING.has(step.op) && holders(step).length === 1);
  };
  const descend = (plan: Plan): Plan => {
    const found = inspectors(plan);
    const [only, second] = holders(plan);
    // Every round of a repetition has the same value.
    if (found.length > 0 && !second && plan.op !== "star" && plan.op !== "plus")
      return planner.withInputs(plan, plan.inputs.with(plan.inputs.indexOf(only), descend(only)));
    if (found.some(({ op }) => op !== "mark-tags")) {
      const message = `${name} is not yet filled in where a rule or filter is applied to one of its uses`;
      reporter.warn(span, message, "apply that to the whole in which the uses agree");
    }
    return fill(plan);
  };
  return descend(root);
}
