// Variants of a machine in which its outermost compositions are changed. Those hold the sandhi of whole words, whose
// wrong guesses are most of the dead ends that a search meets.
import { REJECT } from "../filter.js";
import { optimize } from "../minimize.js";
import { Composed } from "./composed.js";
import { Wrapper } from "./filtered.js";
import type { Machine } from "./machine.js";
import { Network } from "./network.js";
import { explore, PART_LIMITS } from "./search.js";
import { Stored } from "./stored.js";

const skeletons = new WeakMap<Machine, Machine>();

/** A machine without its outer rules and what is wrapped around them. It has at least the same analyses. */
export function skeletonOf(machine: Machine): Machine {
  if (!skeletons.has(machine)) skeletons.set(machine, stripped(machine));
  return skeletons.get(machine)!;
}

function stripped(machine: Machine): Machine {
  if (machine instanceof Network) return machine.mapped(skeletonOf);
  if (machine instanceof Wrapper)
    return skeletonOf(machine.inner) === machine.inner ? machine : skeletonOf(machine.inner);
  // A rule on the analysis side says nothing of which analyses there are.
  return machine instanceof Composed && machine.rules.every((rule) => rule instanceof Stored) ? machine.words : machine;
}

/** A machine whose outer rules are given only the words that have nothing but labels which it `allows`. */
export function narrowed(machine: Machine, allows: (label: number) => boolean): Machine {
  if (machine instanceof Network) return machine.mapped((part) => narrowed(part, allows));
  if (machine instanceof Wrapper) return machine.around(narrowed(machine.inner, allows));
  if (!(machine instanceof Composed)) return machine;
  const { words, rules, feed, shop } = machine;
  const { fst } = explore(words, { next: (_state, label) => (allows(label) ? 0 : REJECT), accepts: () => true });
  return new Composed(new Stored(shop, optimize({ ...shop.ws, ...PART_LIMITS }, fst)), rules, () => feed);
}
