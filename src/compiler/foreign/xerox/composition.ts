// Composition under `set flag-is-epsilon ON`. Each operand is made to let the others' flags through, so that the chain
// stays an ordinary composition, which the evaluator can reorder and `explain` can follow.
import type { Plan } from "../../plan/plan.js";
import { composingPastFlags, type Passage, passingFlags } from "../../rules/xerox/flags.js";
import type { Steps } from "./steps.js";

export function composePastFlags(steps: Steps, operands: Plan[]): Plan {
  const flags = operands.map((plan) => steps.flagsOf(plan));
  const all = flags.flat();
  if (new Set(all).size < all.length) {
    return operands.reduce((left, right) => {
      const [upper, lower] = [steps.flagsOf(left), steps.flagsOf(right)];
      const isShared = upper.some((flag) => lower.includes(flag));
      return isShared
        ? steps.custom(composingPastFlags, { upper, lower }, left, right)
        : composePastFlags(steps, [left, right]);
    });
  }
  return steps.compose(
    operands.map((plan, i) =>
      flags[i].length === all.length
        ? plan
        : passing(steps, plan, {
            own: flags[i],
            fromAbove: flags.slice(0, i).flat(),
            fromBelow: flags.slice(i + 1).flat(),
          }),
    ),
  );
}

/** A cascade of rules stays a cascade, with its names. */
export function passing(steps: Steps, plan: Plan, passage: Omit<Passage, "isRule">): Plan {
  const done = new Map<Plan, Plan>();
  const wrap = (step: Plan): Plan => {
    const isCascade = step.isRule && passage.own.length === 0 && (step.op === "named" || step.op === "compose");
    if (!isCascade) return steps.at(step.span).custom(passingFlags, { ...passage, isRule: step.isRule }, step);
    return done.get(step) ?? done.set(step, steps.planner.withInputs(step, step.inputs.map(wrap))).get(step)!;
  };
  return wrap(plan);
}
