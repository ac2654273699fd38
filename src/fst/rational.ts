// Union, concatenation and repetition.
// Thompson's constructions: linear in time, and nondeterministic until `optimize` sees them.
import { isLive } from "./connect.js";
import { EMPTY_STRING, Fst, StateWriter, TooLargeError, type Workspace } from "./fst.js";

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

export function union(ws: Workspace, parts: readonly Fst[]): Fst {
  const starts = startsOf(parts);
  return joined(
    ws,
    { leadsTo: starts.slice(0, -1), isFinal: false },
    parts.map((fst) => ({ fst, staysFinal: true })),
  );
}

export function concat(ws: Workspace, parts: readonly Fst[]): Fst {
  const starts = startsOf(parts);
  const linked = parts.map((fst, i) => ({ fst, staysFinal: false, thenTo: starts[i + 1] }));
  return joined(ws, { leadsTo: [1], isFinal: false }, [...linked, { fst: EMPTY_STRING, staysFinal: true }]);
}

export function star(ws: Workspace, fst: Fst): Fst {
  return joined(ws, { leadsTo: [1], isFinal: true }, [{ fst, staysFinal: true, thenTo: 1 }]);
}

export function plus(ws: Workspace, fst: Fst): Fst {
  return joined(ws, { leadsTo: [1], isFinal: false }, [{ fst, staysFinal: true, thenTo: 1 }]);
}

export function optional(ws: Workspace, fst: Fst): Fst {
  return joined(ws, { leadsTo: [1], isFinal: true }, [{ fst, staysFinal: true }]);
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

/** A copy of an automaton. An empty arc may lead on from each of its final states. */
interface Part {
  fst: Fst;
  staysFinal: boolean;
  thenTo?: number;
}

/** Where each part begins behind a new start, and where the last one ends. */
function startsOf(parts: readonly Fst[]): number[] {
  let start = 1;
  return [start, ...parts.map(({ states }) => (start += states))];
}

/** A new start with empty arcs, whose label is 0, and then the parts. The arcs between two final states are copied in one go. */
function joined(ws: Workspace, start: { leadsTo: number[]; isFinal: boolean }, parts: Part[]): Fst {
  const ends = parts.map(({ fst, thenTo }) => (thenTo === undefined ? [] : placesOf(1, fst.final)));
  const states = parts.reduce((sum, { fst }) => sum + fst.states, 1);
  const arcs = parts.reduce((sum, { fst }, i) => sum + fst.arcs + ends[i].length, start.leadsTo.length);
  if (states > ws.maxStates || arcs > ws.maxArcs) throw new TooLargeError();
  const [first, label, target] = [new Int32Array(states + 1), new Int32Array(arcs), new Int32Array(arcs)];
  const final = new Uint8Array(states);
  target.set(start.leadsTo);
  final[0] = Number(start.isFinal);
  let [offset, arc] = [1, start.leadsTo.length];
  parts.forEach(({ fst, staysFinal, thenTo }, i) => {
    if (staysFinal) final.set(fst.final, offset);
    for (let run = 0, from = 0; run <= ends[i].length; run++) {
      const to = run < ends[i].length ? ends[i][run] + 1 : fst.states;
      const shift = arc - fst.first[from];
      copyAdding(fst.first, from, to, shift, first, offset + from);
      copyAdding(fst.label, fst.first[from], fst.first[to], 0, label, arc);
      copyAdding(fst.target, fst.first[from], fst.first[to], offset, target, arc);
      arc = fst.first[to] + shift;
      if (run < ends[i].length) target[arc++] = thenTo!;
      from = to;
    }
    offset += fst.states;
  });
  first[states] = arcs;
  return new Fst(
    first,
    label,
    target,
    final,
    parts.length > 0 && parts.every(({ fst }) => isLive(fst)) ? "live" : "any",
  );
}

function placesOf(value: number, array: Uint8Array): number[] {
  const places: number[] = [];
  for (let at = array.indexOf(value); at >= 0; at = array.indexOf(value, at + 1)) places.push(at);
  return places;
}

function copyAdding(source: Int32Array, from: number, to: number, added: number, copy: Int32Array, at: number): void {
  while (from < to) copy[at++] = source[from++] + added;
}
