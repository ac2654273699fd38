// An automaton seen from its end.
import { ArcList, type Fst } from "./fst.js";
import { accumulate } from "./int-vector.js";
import { EPSILON } from "./labels.js";

export function reverse(fst: Fst): Fst {
  const out = new ArcList();
  for (let state = 0; state < fst.states; state++) {
    if (fst.final[state]) out.arc(0, EPSILON, state + 1);
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      out.arc(fst.target[arc] + 1, fst.label[arc], state + 1);
  }
  out.setFinal(1);
  return out.build();
}

/** The arcs into state `s` are those from `first[s]` up to `first[s + 1]`. */
export interface IncomingArcs {
  first: Int32Array;
  /** Two numbers for each arc: its source and its label. */
  pairs: Int32Array;
}

export function incomingArcs(fst: Fst): IncomingArcs {
  const { states, arcs, label, target } = fst;
  const first = new Int32Array(states + 1);
  for (let arc = 0; arc < arcs; arc++) first[target[arc] + 1]++;
  accumulate(first);
  const next = first.slice();
  const pairs = new Int32Array(2 * arcs);
  for (let state = 0; state < states; state++) {
    for (let arc = fst.first[state], end = fst.first[state + 1]; arc < end; arc++) {
      const at = 2 * next[target[arc]]++;
      pairs[at] = state;
      pairs[at + 1] = label[arc];
    }
  }
  return { first, pairs };
}
