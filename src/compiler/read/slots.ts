// A @word: its slots in order, with a boundary before each filled one but the first, under its constraints.
import { didYouMean, fail, type Span } from "../../dsl/diagnostics.js";
import { className } from "../../dsl/mlfst/entries.js";
import { boundaryMark, classMark } from "../../dsl/marks.js";
import type { Name, Slot, Statement, Test } from "../../dsl/mlfst/syntax.js";
import { internalSymbol } from "../rules/algebra.js";
import { holding, releasing, reordering } from "../rules/slot-order.js";
import { hidingZeros, JOINT } from "../rules/zeros.js";
import { Filler, fillIn } from "./agreements.js";
import { slotVariable } from "./calls.js";
import { lookedAhead } from "./conventions.js";
import { planUnfilled } from "./expressions.js";
import type { Plan, Presence } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import { withTagMarks } from "./tag-marks.js";

type Word = Statement & { kind: "word" };

export function planWord(scope: Scope, word: Word): Plan {
  const { slots, constraints, span } = word;
  const { session } = scope;
  const { planner } = session;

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

  const { fillers, copied, shared } = fillersOf(scope, word);
  const releases = releasesOf(word);
  const held = releases.flat();
  const parts = slots.map(({ name, span: place }, i) => {
    const marked = tested.has(name) ? [fillers[i], planner.mark(classMark(`@${name}`), place)] : [fillers[i]];
    return planner.named(name, "slot", planner.list("concat", marked, span));
  });
  const step = (family: typeof holding, i: number): Plan =>
    planner.custom(family, { slot: slots[i].name }, [parts[i]], slots[i].span);
  let plan = row(
    scope,
    word,
    parts.map((part, i) => (held.includes(i) ? step(holding, i) : part)),
    releases.map((some) => some.map((i) => step(releasing, i))),
  );

  for (const [name, value] of copied)
    plan = new Filler(session, name, { kind: "variable", plan: value }, span).within(plan);
  plan = lookedAhead(session, fillIn(scope, plan, shared, span));
  for (const { premise, conclusion, place } of checks)
    plan = planner.step({ op: "constraint", premise, conclusion }, [plan], place);
  if (tested.size > 0)
    plan = planner.step({ op: "erase", symbols: [...tested].map((name) => classMark(`@${name}`)) }, [plan], span);
  if (word.hidesZeros) plan = planner.custom(hidingZeros, { everywhere: false }, [plan], span);
  return held.length === 0 ? plan : planner.custom(reordering, { slots: held.map((i) => slots[i].name) }, [plan], span);
}

/** What each slot holds, and the agreement variables that are left to fill in: those of copied slots, and shared ones. */
function fillersOf(
  scope: Scope,
  { slots }: Word,
): { fillers: Plan[]; copied: Map<string, Plan>; shared: Map<string, Span> } {
  const { session } = scope;
  const { planner, reporter, ws } = session;
  scope.slots = slots;
  const unfilled = slots.map(
    (slot) =>
      reporter.attempt(slot.span, () => planUnfilled(scope, slot.filler)) ?? {
        plan: planner.chain([], slot.span),
        agreements: new Map<string, Span>(),
      },
  );
  scope.slots = [];
  const isSlot = (name: string): boolean => slots.some((slot) => slotVariable(slot.name) === name);
  // An agreement variable in several slots has one value in them all.
  const uses = unfilled.flatMap(({ agreements }) => [...agreements]);
  const shared = new Map(uses.filter(([name], i) => !isSlot(name) && uses.findIndex(([other]) => other === name) < i));

  const copied = new Map<string, Plan>();
  const fillers = slots.map(({ name, filler, span }, i) => {
    const { plan, agreements } = unfilled[i];
    const own = [...agreements].filter(([variable]) => !shared.has(variable) && !isSlot(variable));
    const value = withTagMarks(session, fillIn(scope, plan, own, filler.span));
    if (!uses.some(([variable]) => variable === slotVariable(name))) return value;
    if ([...agreements.keys()].some(isSlot)) fail(span, "a slot that is copied cannot hold a copy itself");
    copied.set(slotVariable(name), value);
    return planner.chain([[ws.labels.identity(internalSymbol(ws, slotVariable(name)))]], filler.span);
  });
  return { fillers, copied, shared };
}

/** For each slot, the earlier ones whose analyses @analysis puts just after it. */
function releasesOf({ slots, order }: Word): number[][] {
  const indexOf = ({ name, span }: Name, turn: number): number => {
    const names = slots.map((slot) => slot.name);
    if (!names.includes(name)) fail(span, `this word has no slot ${name}`, didYouMean(name, names));
    if (names.indexOf(name) !== names.lastIndexOf(name)) fail(span, `this word has two slots named ${name}`);
    if (order.findIndex((other) => other.name === name) < turn) fail(span, `${name} is given twice`);
    return names.indexOf(name);
  };
  const waiting = [...new Set([...order.map(indexOf), ...slots.keys()])];
  return slots.map((_, i) => {
    if (waiting[0] === i) waiting.shift();
    const later = waiting.findIndex((slot) => slot > i);
    const released = waiting.splice(0, later < 0 ? waiting.length : later);
    const repeated = released.map((slot) => slots[slot]).find(({ max }) => max > 1);
    if (repeated) fail(repeated.span, "@analysis cannot move a repeated slot to the right", "give it several slots");
    return released;
  });
}

/** The slots one after another. `following` are steps that come after each, whether it is filled or not. */
function row(
  { session: { planner } }: Scope,
  { slots, hidesZeros, span }: Word,
  parts: Plan[],
  following: Plan[][],
): Plan {
  const concat = (...inputs: Plan[]): Plan => planner.list("concat", inputs, span);
  const optional = (plan: Plan): Plan => planner.step({ op: "optional", asSfst: false }, [plan], span);
  const repeat = (plan: Plan, min: number, max: number): Plan[] => {
    const extra =
      max === Infinity ? [planner.step({ op: "star" }, [plan], span)] : Array<Plan>(max - min).fill(optional(plan));
    return [...Array<Plan>(min).fill(plan), ...extra];
  };
  const boundary = (slot: Slot): Plan[] =>
    [...(hidesZeros ? [JOINT] : []), boundaryMark(slot.boundary)].map((mark) => planner.mark(mark, slot.span));

  let nonEmpty: Plan | undefined;
  let mayBeEmpty = true;
  for (const [i, slot] of slots.entries()) {
    const joined = concat(...boundary(slot), parts[i]);
    const ways = nonEmpty ? [concat(nonEmpty, ...repeat(joined, slot.min, slot.max))] : [];
    if (mayBeEmpty) ways.push(concat(parts[i], ...repeat(joined, Math.max(0, slot.min - 1), slot.max - 1)));
    nonEmpty = concat(planner.list("union", ways, span), ...following[i]);
    mayBeEmpty &&= slot.min === 0;
  }
  return !nonEmpty ? planner.chain([], span) : mayBeEmpty ? optional(nonEmpty) : nonEmpty;
}
