import type { Span } from "../../dsl/diagnostics.js";
import { className } from "../../dsl/mlfst/entries.js";
import { boundaryMark, classMark } from "../../dsl/marks.js";
import type { Statement, Test } from "../../dsl/mlfst/syntax.js";
import { fillIn } from "./agreements.js";
import { planUnfilled } from "./expressions.js";
import type { Plan, Presence } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import { withTagMarks } from "./tag-marks.js";

/** A @word: its slots in order, with a boundary before each filled one but the first, under its constraints. */
export function planWord(scope: Scope, { slots, constraints, span }: Statement & { kind: "word" }): Plan {
  const { planner } = scope.session;
  const concat = (...parts: Plan[]): Plan => planner.list("concat", parts, span);
  const optional = (plan: Plan): Plan => planner.step({ op: "optional", asSfst: false }, [plan], span);
  const repeat = (plan: Plan, min: number, max: number): Plan[] => {
    const extra =
      max === Infinity ? [planner.step({ op: "star" }, [plan], span)] : Array<Plan>(max - min).fill(optional(plan));
    return [...Array<Plan>(min).fill(plan), ...extra];
  };

  // A slot that a constraint names leaves a mark of its own while the constraints are checked.
  const tested = new Set<string>();
  const presence = ({ names, negated }: Test): Presence => ({
    negated,
    names: names.map(({ name, span: place }) => {
      if (!slots.some((slot) => slot.name === name)) return className(name, place);
      tested.add(name);
      return `@${name}`;
    }),
  });
  const checks = constraints.map((constraint) => ({
    premise: presence(constraint.premise),
    conclusion: presence(constraint.conclusion),
    place: constraint.span,
  }));

  const fillers = slots.map(
    (slot) =>
      scope.session.reporter.attempt(slot.span, () => planUnfilled(scope, slot.filler)) ?? {
        plan: planner.chain([], slot.span),
        agreements: new Map<string, Span>(),
      },
  );
  // An agreement variable in several slots has one value in them all.
  const uses = fillers.flatMap(({ agreements }) => [...agreements]);
  const shared = new Map(uses.filter(([name], i) => uses.findIndex(([other]) => other === name) < i));

  let nonEmpty: Plan | undefined;
  let mayBeEmpty = true;
  for (const [i, slot] of slots.entries()) {
    const own = [...fillers[i].agreements].filter(([name]) => !shared.has(name));
    const planned = withTagMarks(scope.session, fillIn(scope, fillers[i].plan, own, slot.filler.span));
    const filler = planner.named(
      slot.name,
      "slot",
      tested.has(slot.name) ? concat(planned, planner.mark(classMark(`@${slot.name}`), slot.span)) : planned,
    );
    const joined = concat(planner.mark(boundaryMark(slot.boundary), slot.span), filler);
    const ways = nonEmpty ? [concat(nonEmpty, ...repeat(joined, slot.min, slot.max))] : [];
    if (mayBeEmpty) ways.push(concat(filler, ...repeat(joined, Math.max(0, slot.min - 1), slot.max - 1)));
    nonEmpty = planner.list("union", ways, span);
    mayBeEmpty &&= slot.min === 0;
  }

  let word = !nonEmpty ? planner.chain([], span) : mayBeEmpty ? optional(nonEmpty) : nonEmpty;
  word = fillIn(scope, word, shared, span);
  for (const { premise, conclusion, place } of checks)
    word = planner.step({ op: "constraint", premise, conclusion }, [word], place);
  return tested.size === 0
    ? word
    : planner.step({ op: "erase", symbols: [...tested].map((name) => classMark(`@${name}`)) }, [word], span);
}
