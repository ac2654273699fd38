// Reads a machine: the part of it that a guide allows, and single paths to an end.
import { type Monitor, REJECT } from "../filter.js";
import { type Fst, type Limits, StateWriter } from "../fst.js";
import { StatePairs } from "../state-pairs.js";
import type { Machine } from "./machine.js";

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
  rank(label: number, depth: number): number;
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
  const seen = new Set<number>();
  const labels: number[] = [];
  const pending = [{ state: start, label: 0, depth: 0, rank: 0 }];
  while (pending.length > 0) {
    const { state, label, depth } = pending.pop()!;
    if (seen.has(state)) continue;
    if (seen.add(state).size > patience) return "unknown";
    labels.length = depth;
    if (depth > 0) labels[depth - 1] = label;
    if (machine.isFinal(state) && steering.stops(labels)) return labels;
    const place = machine.arcsOf(state);
    const arcs = machine.shop.cells;
    const choices: typeof pending = [];
    for (let at = place + 1; at < arcs[place]; at += 2) {
      const rank = steering.rank(arcs[at], depth);
      if (rank < Infinity) choices.push({ state: arcs[at + 1], label: arcs[at], depth: depth + 1, rank });
    }
    for (const choice of choices.sort((a, b) => b.rank - a.rank)) pending.push(choice);
  }
  return "none";
}
