import { InputError, type Place } from "../../errors.js";
import type { Category, Expansion, Grammar } from "./expansion.js";

export const MAX_TEMPLATE_ARCS = 20_000;

export const enum Step {
  /** Arcs that read nothing. */
  Skip,
  Choose,
  Cut,
  /** Open only where a word is known to have a boundary (value 1), or not to have one (value 0). */
  Gate,
  /** Around the making of a new table's label. */
  Open,
  Close,
  /** Arcs that read one unit, and a stored string. */
  Unit,
  Reuse,
}

export interface Arc {
  from: number;
  to: number;
  step: Step;
  /** An outcome for `Choose`; a restaurant for `Open`, `Close` and `Reuse`. Lexicons are numbered after restaurants. */
  value: number;
}

/**
 * A category with everything below it written out. Each use of an adapted category is a `Reuse` arc beside a copy of
 * its rules between `Open` and `Close`. State 0 is the start, the last state is final, and arcs that read nothing lead
 * to later states.
 */
export interface Automaton {
  states: number;
  arcs: Arc[];
}

/** Numbers the outcomes of all choices in one run: choice `c` has those from `starts[c]` up to `starts[c + 1]`. */
export function outcomeStarts(choices: number[][]): number[] {
  const starts = [0];
  for (const outcomes of choices) starts.push(starts.at(-1)! + outcomes.length);
  return starts;
}

/** The automaton of a whole word or, given an adapted category, of that category's labels. */
export function buildAutomaton(grammar: Grammar, root?: Category): Automaton {
  const firstOutcome = outcomeStarts(grammar.choices);
  const arcs: Arc[] = [];
  const places: Place[] = [grammar.start.place, grammar.start.place];
  let place = grammar.start.place;
  const newState = (): number => places.push(place) - 1;
  const link = (from: number, to: number, step: Step = Step.Skip, value: number = 0): void => {
    if (arcs.push({ from, to, step, value }) <= MAX_TEMPLATE_ARCS) return;
    throw new InputError(`written out, this template passes the limit of ${MAX_TEMPLATE_ARCS} arcs`, place);
  };
  const after = (from: number, step: Step, value: number = 0): number => {
    const to = newState();
    link(from, to, step, value);
    return to;
  };
  const before = (to: number, step: Step, value: number = 0): number => {
    const from = newState();
    link(from, to, step, value);
    return from;
  };

  /** Adds no arc into `from` or out of `to`, so that alternatives can share them. `hubs` serve a recursion under way. */
  const write = (expansion: Expansion, from: number, to: number, hubs?: Map<Category, number>): void => {
    switch (expansion.kind) {
      case "unit":
        return link(from, to, Step.Unit);
      case "lexicon":
        return link(from, to, Step.Reuse, grammar.adapted.length + expansion.lexicon);
      case "sequence":
        if (expansion.items.length === 0) return link(from, to);
        return expansion.items.forEach((item, i, all) =>
          write(item, from, (from = i < all.length - 1 ? newState() : to), hubs),
        );
      case "choice":
        return expansion.options.forEach((option, i) =>
          writeOption(option, firstOutcome[expansion.choice] + i, from, to, hubs),
        );
      case "repeat": {
        place = expansion.place;
        const [goOn, stop] = [firstOutcome[expansion.choice], firstOutcome[expansion.choice] + 1];
        if (expansion.operator === "?") {
          link(from, to, Step.Choose, stop);
          return writeOption(expansion.item, goOn, from, to, hubs);
        }
        const fork = newState();
        const entry = after(fork, Step.Choose, goOn);
        link(from, expansion.operator === "+" ? entry : fork);
        link(fork, to, Step.Choose, stop);
        return write(expansion.item, entry, fork);
      }
      case "category":
        place = expansion.place;
        return writeCategory(expansion.category, from, to, hubs);
    }
  };

  const writeOption = (
    option: Expansion,
    outcome: number,
    from: number,
    to: number,
    hubs?: Map<Category, number>,
  ): void => {
    // A left recursion enters its rule at a hub and not at `from`, so the choice is counted on the way out.
    if ([...(hubs?.keys() ?? [])][0]?.recursion?.edge === "left")
      write(option, from, before(to, Step.Choose, outcome), hubs);
    else write(option, after(from, Step.Choose, outcome), to, hubs);
  };

  const writeCategory = (category: Category, from: number, to: number, hubs?: Map<Category, number>): void => {
    if (category.cuts) [from, to] = [after(from, Step.Cut), before(to, Step.Cut)];
    if (category.adapted) {
      const restaurant = grammar.adapted.indexOf(category);
      link(from, to, Step.Reuse, restaurant);
      return write(category.body, after(from, Step.Open, restaurant), before(to, Step.Close, restaurant));
    }
    if (!category.recursion) return write(category.body, from, to);
    // Nederhof's construction: a hub stands before each member of a right recursion, and after each of a left one.
    const { members, edge } = category.recursion;
    if (edge === "left" && members.some((member) => member.cuts !== category.cuts)) {
      const names = members.map((member) => member.name).join(" and ");
      throw new InputError(`${names} begin with each other, so all or none of them must give boundaries`, place);
    }
    if (!hubs?.has(category)) {
      hubs = new Map(members.map((member) => [member, newState()]));
      for (const [member, hub] of hubs)
        write(member.body, edge === "right" ? hub : from, edge === "right" ? to : hub, hubs);
    }
    if (edge === "right") link(from, hubs.get(category)!);
    else link(hubs.get(category)!, to);
  };

  if (root) write(root.body, 0, 1);
  else writeCategory(grammar.start, 0, 1);
  return sortStates(bypassSkips(arcs), places);
}

/**
 * The same paths, with a gate before each reading arc. It has three copies of each state: before any cut in this gap,
 * after one, and past the gate.
 */
export function gated({ states, arcs }: Automaton): Automaton {
  const copies = arcs.flatMap((arc): Arc[] => {
    if (arc.step >= Step.Unit) return [{ ...arc, from: arc.from + 2 * states }];
    const afterCut = { ...arc, from: arc.from + states, to: arc.to + states };
    return [arc.step === Step.Cut ? { ...arc, to: arc.to + states } : arc, afterCut];
  });
  for (let from = 0; from < 2 * states; from++) {
    copies.push({ from, to: 2 * states + (from % states), step: Step.Gate, value: from < states ? 0 : 1 });
  }
  return { states: 3 * states, arcs: copies };
}

/** Merges the ends of each `Skip` that is the only way out of a state; a lattice pays for every arc at every unit. */
function bypassSkips(arcs: Arc[]): Arc[] {
  const exits = new Map<number, number>();
  for (const { from } of arcs) exits.set(from, (exits.get(from) ?? 0) + 1);
  const bypass = new Map<number, number>();
  const resolve = (state: number): number => (bypass.has(state) ? resolve(bypass.get(state)!) : state);
  const kept = arcs.filter(({ from, to, step }) => {
    if (step !== Step.Skip || from === 0 || exits.get(from)! > 1 || resolve(to) === from) return true;
    bypass.set(from, to);
    return false;
  });
  return kept.map((arc) => ({ ...arc, to: resolve(arc.to) }));
}

function sortStates(arcs: Arc[], places: Place[]): Automaton {
  const used = new Set(arcs.flatMap(({ from, to }) => [from, to]));
  const waiting = new Int32Array(places.length);
  const successors = places.map((): number[] => []);
  for (const { from, to, step } of arcs) {
    if (step >= Step.Unit) continue;
    waiting[to]++;
    successors[from].push(to);
  }
  const order = [...places.keys()].filter((state) => used.has(state) && waiting[state] === 0);
  for (const state of order) for (const next of successors[state]) if (--waiting[next] === 0) order.push(next);
  if (order.length < used.size) {
    const looping = arcs.findLast(({ from, to, step }) => step < Step.Unit && waiting[from] > 0 && waiting[to] > 0)!;
    throw new InputError(
      "this can repeat for ever without reading anything; make what repeats non-empty",
      places[looping.from],
    );
  }
  const rank = new Map([...order.filter((state) => state !== 1), 1].map((state, i) => [state, i]));
  const ranked = arcs.map((arc) => ({ ...arc, from: rank.get(arc.from)!, to: rank.get(arc.to)! }));
  return { states: rank.size, arcs: ranked.sort((a, b) => a.to - b.to) };
}
