// Reads a machine: the part of it that a guide allows, and single paths to an end.
import { coaccessible } from "../connect.js";
import { type Monitor, REJECT } from "../filter.js";
import { Fst, type Limits, StateWriter } from "../fst.js";
import { StatePairs } from "../state-pairs.js";
import type { Machine } from "./machine.js";
import { Stored } from "./stored.js";

export interface Lattice {
  /** It may have dead ends. */
  fst: Fst;
  /** For each state, that of the guide and, as its partner, that of the machine. */
  pairs: StatePairs;
}

/** Past this, compiling the whole is likely to be quicker. */
export const PART_LIMITS: Limits = { maxStates: 500_000, maxArcs: 5_000_000 };

/** The paths of a machine that the guide accepts. */
export function explore(machine: Machine, guide: Monitor): Lattice {
  const out = new StateWriter(PART_LIMITS, 256);
  const pairs = new StatePairs(64);
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const guided = pairs.state[state];
    const inner = pairs.partner[state];
    const place = machine.arcsOf(inner);
    const arcs = machine.shop.cells;
    for (let at = place + 1; at < arcs[place]; at += 2) {
      const next = guide.next(guided, arcs[at]);
      if (next === REJECT) continue;
      out.arc(arcs[at], pairs.intern(next, arcs[at + 1]));
    }
    out.endState(guide.accepts(guided) && machine.isFinal(inner));
  }
  return { fst: out.build(), pairs };
}

/** How a search for one path makes its choices. */
export interface Steering {
  /** The arcs with the lowest rank are tried first, and those with Infinity never. `depth` arcs lie behind. */
  rank(label: number, target: number, depth: number): number;
  /** Whether to stop in a final state, after these labels. */
  stops(labels: readonly number[]): boolean;
}

/**
 * The labels of a path from a state to an end, found depth first. It is "none" if there is no such path, and "unknown"
 * if none was found among `patience` states.
 */
export function pathFrom(
  machine: Machine,
  start: number,
  steering: Steering,
  patience: number,
): number[] | "none" | "unknown" {
  const seen = new Set([start]);
  const labels: number[] = [];
  // For each state on the path: the place of its arcs, and the rank of each that has not been tried.
  const path: { place: number; ranks: number[] }[] = [];
  for (let state = start; ;) {
    if (machine.isFinal(state) && steering.stops(labels)) return labels;
    if (seen.size > patience) return "unknown";
    const place = machine.arcsOf(state);
    const { cells } = machine.shop;
    const ranks: number[] = [];
    for (let at = place + 1; at < cells[place]; at += 2)
      ranks.push(steering.rank(cells[at], cells[at + 1], labels.length));
    path.push({ place, ranks });
    while (seen.has(state)) {
      if (path.length === 0) return "none";
      const last = path[path.length - 1];
      const best = takeLowest(last.ranks);
      if (best < 0) path.pop();
      else {
        labels.length = path.length - 1;
        labels.push(cells[last.place + 1 + 2 * best]);
        state = cells[last.place + 2 + 2 * best];
      }
    }
    seen.add(state);
  }
}

/** Tells whether a state is in a lexicon, or another stored part, in which an arc that fits may yet follow. */
export function nearnessTo(fits: (label: number) => boolean): (machine: Machine, state: number) => boolean {
  const known = new Map<Stored, Uint8Array | undefined>();
  const leadingThere = ({ fst }: Stored): Uint8Array | undefined => {
    if (!fst.usedLabels().some(fits)) return undefined;
    const { first, label, target } = fst;
    const hasOne = fst.final.map((_, state) => Number(label.subarray(first[state], first[state + 1]).some(fits)));
    return coaccessible(new Fst(first, label, target, hasOne));
  };
  return (machine, state) => {
    for (let part; (part = machine.below(state));) [machine, state] = part;
    if (!(machine instanceof Stored)) return false;
    if (!known.has(machine)) known.set(machine, leadingThere(machine));
    return known.get(machine)?.[state] === 1;
  };
}

/** The place of the lowest rank, which becomes Infinity; −1 if all are. */
function takeLowest(ranks: number[]): number {
  let best = -1;
  for (let i = 0; i < ranks.length; i++) if (ranks[i] < (best < 0 ? Infinity : ranks[best])) best = i;
  if (best >= 0) ranks[best] = Infinity;
  return best;
}
