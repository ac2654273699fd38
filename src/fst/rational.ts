// Union, concatenation and repetition.
// Thompson's constructions: linear in time, and nondeterministic until `optimize` sees them.
import { isLive } from "./connect.js";
import { type Fst, type Shape, StateWriter, type Workspace } from "./fst.js";
import { EPSILON } from "./labels.js";

/** Takes one label from each step in turn. */
export function chain(ws: Workspace, steps: readonly (readonly number[])[]): Fst {
  const out = new StateWriter(ws, steps.length);
  steps.forEach((labels, state) => {
    for (const label of labels) out.arc(label, state + 1);
    out.endState(false);
  });
  out.endState(true);
  return out.build(steps.every((labels) => labels.length > 0) ? "live" : "any");
}

/** Any sequence of these labels. */
export function universal(ws: Workspace, labels: readonly number[]): Fst {
  const out = new StateWriter(ws, labels.length);
  for (const label of labels) out.arc(label, 0);
  out.endState(true);
  return out.build();
}

const shapeOf = (parts: readonly Fst[]): Shape => (parts.every(isLive) ? "live" : "any");
const sizeOf = (parts: readonly Fst[]): number => parts.reduce((sum, part) => sum + part.arcs + part.states + 1, 16);

export function union(ws: Workspace, parts: readonly Fst[]): Fst {
  const out = new StateWriter(ws, sizeOf(parts));
  let offset = 1;
  for (const part of parts) {
    out.arc(EPSILON, offset);
    offset += part.states;
  }
  out.endState(false);
  offset = 1;
  for (const part of parts) offset = append(out, part, offset, -1, true);
  return out.build(parts.length > 0 ? shapeOf(parts) : "any");
}

export function concat(ws: Workspace, parts: readonly Fst[]): Fst {
  const out = new StateWriter(ws, sizeOf(parts));
  out.arc(EPSILON, 1);
  out.endState(false);
  let offset = 1;
  for (const part of parts) offset = append(out, part, offset, offset + part.states, false);
  out.endState(true);
  return out.build(shapeOf(parts));
}

export function star(ws: Workspace, fst: Fst): Fst {
  return behindNewStart(ws, fst, true, 1);
}

export function plus(ws: Workspace, fst: Fst): Fst {
  return behindNewStart(ws, fst, false, 1);
}

export function optional(ws: Workspace, fst: Fst): Fst {
  return behindNewStart(ws, fst, true, -1);
}

/** Lets the labels occur anywhere, any number of times. */
export function insertFreely(ws: Workspace, fst: Fst, labels: readonly number[]): Fst {
  const out = new StateWriter(ws, fst.arcs);
  for (let state = 0; state < fst.states; state++) {
    out.copyArcs(fst, state, 0);
    for (const label of labels) out.arc(label, state);
    out.endState(fst.final[state]);
  }
  return out.build();
}

function behindNewStart(ws: Workspace, fst: Fst, startIsFinal: boolean, afterFinal: number): Fst {
  const out = new StateWriter(ws, sizeOf([fst]));
  out.arc(EPSILON, 1);
  out.endState(startIsFinal);
  append(out, fst, 1, afterFinal, true);
  return out.build(shapeOf([fst]));
}

/** Copies `fst`, linking its final states to `afterFinal` unless that is negative. Returns the next free state. */
function append(out: StateWriter, fst: Fst, offset: number, afterFinal: number, keepFinal: boolean): number {
  for (let state = 0; state < fst.states; state++) {
    out.copyArcs(fst, state, offset);
    if (fst.final[state] && afterFinal >= 0) out.arc(EPSILON, afterFinal);
    out.endState(keepFinal && fst.final[state]);
  }
  return offset + fst.states;
}
