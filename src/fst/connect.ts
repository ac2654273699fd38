import type { Fst } from "./fst.js";
import { incomingArcs } from "./reverse.js";

/** Flags the states from which a final state can be reached. */
export function coaccessible(fst: Fst): Uint8Array {
  const live = fst.final.slice();
  // Most automata are numbered outwards from the start, so a few backward sweeps settle them without an index.
  for (let sweep = 0; sweep < 12; sweep++) if (!sweepBackwards(fst, live)) return live;

  const { first, pairs } = incomingArcs(fst);
  const stack = new Int32Array(fst.states);
  let size = 0;
  for (let state = 0; state < fst.states; state++) if (live[state]) stack[size++] = state;
  while (size > 0) {
    const state = stack[--size];
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      const source = pairs[2 * arc];
      if (live[source]) continue;
      live[source] = 1;
      stack[size++] = source;
    }
  }
  return live;
}

function sweepBackwards({ first, target }: Fst, live: Uint8Array): boolean {
  let changed = false;
  for (let state = live.length - 1; state >= 0; state--) {
    if (live[state]) continue;
    for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
      if (!live[target[arc]]) continue;
      live[state] = 1;
      changed = true;
      break;
    }
  }
  return changed;
}

export function isEmpty(fst: Fst): boolean {
  return fst.minimal ? fst.arcs === 0 && !fst.final[0] : !coaccessible(fst)[0];
}
