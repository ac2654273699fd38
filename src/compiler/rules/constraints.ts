// @if, @with and @without: checks on which tags and classes a word has, however far apart they stand.
import { classMark } from "../../dsl/marks.js";
import { type Monitor, REJECT } from "../../fst/filter.js";
import type { Fst } from "../../fst/fst.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Plan, Presence } from "../plan/plan.js";
import { filterByAll, jointMonitor } from "./monitors.js";

export interface Check {
  premise: Presence;
  conclusion: Presence;
}

/** The checks that stand one directly on another, in the order written, and what they are all applied to. */
export function checksOf(plan: Plan): { checks: Check[]; words: Plan } {
  const checks: Check[] = [];
  for (; plan.op === "constraint"; plan = plan.inputs[0]) checks.push(plan);
  return { checks: checks.reverse(), words: plan };
}

/** Keeps the paths on which each conclusion holds if its premise does. */
export function constrain(ws: NamedWorkspace, fst: Fst, checks: readonly Check[]): Fst {
  const monitors = checks.map((check) => constraintMonitor(ws, check));
  return filterByAll(ws, fst, jointMonitor(monitors), () => monitors);
}

export function constraintMonitor({ labels, symbols }: NamedWorkspace, { premise, conclusion }: Check): Monitor {
  const [PREMISE, CONCLUSION, SATISFIED] = [1, 2, 4];
  const shows = (label: number, { names }: Presence): boolean =>
    names.some(
      (name) =>
        symbols.names[labels.analysis(label)] === `<${name}>` ||
        symbols.names[labels.surface(label)] === classMark(name),
    );
  const evidence: number[] = [];
  const holds = (seen: number): boolean =>
    Boolean(seen & PREMISE) === premise.negated || Boolean(seen & CONCLUSION) !== conclusion.negated;
  // What has been seen cannot be unseen, so a verdict that no further evidence could change is given at once.
  const verdicts = [0, 1, 2, 3].map((seen) => {
    const possible = premise.names.length === 0 ? [0, CONCLUSION] : [0, PREMISE, CONCLUSION, PREMISE | CONCLUSION];
    const outcomes = possible.map((more) => holds(seen | more));
    return !outcomes.includes(false) ? SATISFIED : outcomes.includes(true) ? seen : REJECT;
  });
  return {
    next(seen, label) {
      evidence[label] ??= (shows(label, premise) ? PREMISE : 0) | (shows(label, conclusion) ? CONCLUSION : 0);
      return seen === SATISFIED ? seen : verdicts[seen | evidence[label]];
    },
    accepts: (seen) => seen === SATISFIED || holds(seen),
  };
}
