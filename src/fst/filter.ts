// The product of an automaton and a machine that is given as code.
import { type Fst, StateWriter, type Workspace } from "./fst.js";
import { StatePairs } from "./state-pairs.js";

export const REJECT = -1;

/** A deterministic machine that runs alongside an automaton. Its states are small integers, starting from 0. */
export interface Monitor {
  /** The next state, or REJECT to cut the path. */
  next(state: number, label: number): number;
  accepts(state: number): boolean;
  /** What a label that `next` has not rejected becomes; by default it stays. */
  output?(state: number, label: number): number;
}

/** The paths of `fst` that the monitor accepts. */
export function filter(ws: Workspace, fst: Fst, monitor: Monitor): Fst {
  const out = new StateWriter(ws, fst.arcs);
  const pairs = new StatePairs(fst.states);
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const source = pairs.state[state];
    const watched = pairs.partner[state];
    for (let arc = fst.first[source]; arc < fst.first[source + 1]; arc++) {
      const label = fst.label[arc];
      const next = monitor.next(watched, label);
      if (next !== REJECT) out.arc(monitor.output?.(watched, label) ?? label, pairs.intern(fst.target[arc], next));
    }
    out.endState(fst.final[source] && monitor.accepts(watched));
  }
  return out.build();
}
