// Which tags and classes a grammar gives to its morphemes, and which it asks about. A name on one side only is nearly
// always a slip of the pen.
import type { Span } from "../../dsl/diagnostics.js";
import { isTag } from "../../dsl/marks.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Plan } from "../plan/plan.js";
import { stepsUnder } from "../plan/stages.js";
import { casesOf, leavesOf } from "../rules/patterns.js";

/** Each name is given with the first place that has it. */
export interface ClassUse {
  /** The classes of entries that are written out, and of those that come from tables. */
  inEntries: Map<string, Span>;
  inTables: Map<string, Span>;
  /** Every tag and class that a word may have. */
  given: Set<string>;
  /** By conditions and constraints. */
  demanded: Map<string, Span>;
  /** By those, and by rules. */
  tested: Set<string>;
}

export function classUseOf({ labels, symbols }: NamedWorkspace, steps: Plan[]): ClassUse {
  const use: ClassUse = {
    inEntries: new Map(),
    inTables: new Map(),
    given: new Set(),
    demanded: new Map(),
    tested: new Set(),
  };
  const note = (places: Map<string, Span>, names: string[], span: Span): void => {
    for (const name of names) if (!places.has(name)) places.set(name, span);
  };
  const add = (names: Set<string>, some: string[]): void => {
    for (const symbol of some) if (isTag(symbol) || /^\{.+\}$/.test(symbol)) names.add(symbol.slice(1, -1));
  };
  for (const step of steps) {
    if (step.op === "constraint") note(use.demanded, [...step.premise.names, ...step.conclusion.names], step.span);
    if (step.op === "chain") {
      const ids = step.steps.flat().flatMap((label) => [labels.analysis(label), labels.surface(label)]);
      add(
        use.given,
        ids.map((id) => symbols.names[id]),
      );
    }
    for (const rule of step.op === "rewrite" ? casesOf(step.rule) : []) {
      const read = [...rule.target, ...rule.contexts.flat(), ...rule.exceptions.flat()];
      for (const leaf of read.flatMap(leavesOf)) if (leaf.kind === "set") add(use.tested, leaf.symbols);
      for (const leaf of rule.replacement.flatMap(({ pattern }) => leavesOf(pattern)))
        if (leaf.kind === "set") add(use.given, leaf.symbols);
    }
    for (const { analysis, forms, classes, conditions, span } of step.op === "words" ? step.entries : []) {
      for (const some of [analysis, ...(forms ?? [])]) add(use.given, some);
      note(span.source === step.span.source ? use.inEntries : use.inTables, classes, span);
      for (const { names } of conditions) note(use.demanded, names, span);
    }
  }
  for (const name of [...use.inEntries.keys(), ...use.inTables.keys()]) use.given.add(name);
  for (const name of use.demanded.keys()) use.tested.add(name);
  return use;
}

/** The classes that each `before` demands, and whether anything that can follow its lexicon has them. */
function demandsAhead(ws: NamedWorkspace, steps: Plan[]): { name: string; canFollow: boolean }[] {
  const users = new Map<Plan, Plan[]>(steps.map((step) => [step, []]));
  for (const step of steps) for (const input of step.inputs) users.get(input)!.push(step);
  return steps.flatMap((lexicon) => {
    const conditions = lexicon.op === "words" ? lexicon.entries.flatMap((entry) => entry.conditions) : [];
    const demanded = conditions.flatMap(({ ahead, negated, names }) => (ahead && !negated ? names : []));
    if (demanded.length === 0) return [];
    const around = new Set(stepsUnder([lexicon], (step) => users.get(step)!));
    const following = [...around].flatMap(({ op, inputs }) => {
      if (op === "concat") return inputs.slice(inputs.findIndex((input) => around.has(input)) + 1);
      return op === "star" || op === "plus" || op === "agree" ? inputs : [];
    });
    const { given } = classUseOf(ws, stepsUnder(following));
    return demanded.map((name) => ({ name, canFollow: given.has(name) }));
  });
}

/** How many classes are written out and never tested, or demanded and never there. */
export function looseEndsOf(
  ws: NamedWorkspace,
  steps: Plan[],
  { inEntries, given, demanded, tested }: ClassUse,
): number {
  const idle = [...inEntries.keys()].filter((name) => !tested.has(name));
  const ahead = demandsAhead(ws, steps);
  const neverAhead = ahead.flatMap(({ name, canFollow }) => (canFollow ? [] : name));
  const missing = new Set([...[...demanded.keys()].filter((name) => !given.has(name)), ...neverAhead]);
  // Where no class is mistyped and yet no `before` can hold, the keyword itself does nothing but lose entries.
  const isFutile = ahead.length > 0 && ahead.every(({ name, canFollow }) => !canFollow && given.has(name));
  return idle.length + missing.size + Number(isFutile);
}
