// Which states lead to an end.
import type { Fst } from "./fst.js";
import { incomingArcs } from "./reverse.js";

const [DEAD, LIVE, IN_DOUBT] = [0, 1, 2];
const MAX_SWEEPS = 30;

/** Whether every state is known to lead to an end. */
export const isLive = (fst: Fst): boolean => fst.shape !== "any" && (fst.arcs > 0 || fst.final[0] === 1);

/** Flags the states from which a final state can be reached. */
export function coaccessible(fst: Fst): Uint8Array {
  if (isLive(fst)) return new Uint8Array(fst.states).fill(LIVE);
  // Most automata are numbered outwards from the start, so a few backward sweeps settle them without an index.
  const { states, first, target, final } = fst;
  const status = new Uint8Array(states).fill(IN_DOUBT);
  const doubted = new Int32Array(states);
  let count = states;
  let isSettled = false;
  for (let sweep = 0; sweep < MAX_SWEEPS && !isSettled; sweep++) {
    let kept = 0;
    isSettled = true;
    for (let i = 0; i < count; i++) {
      const state = sweep === 0 ? states - 1 - i : doubted[i];
      let found = final[state];
      for (let arc = first[state], end = first[state + 1]; arc < end && (found & LIVE) === 0; arc++)
        found |= status[target[arc]];
      if (found === IN_DOUBT) doubted[kept++] = state;
      else if ((status[state] = found & LIVE) === LIVE) isSettled = false;
    }
    count = kept;
  }
  for (let i = 0; i < count; i++) status[doubted[i]] = DEAD;
  return isSettled ? status : spreadBackwards(fst, status);
}

function spreadBackwards(fst: Fst, live: Uint8Array): Uint8Array {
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

export function isEmpty(fst: Fst): boolean {
  return fst.minimal ? fst.arcs === 0 && !fst.final[0] : !coaccessible(fst)[0];
}
