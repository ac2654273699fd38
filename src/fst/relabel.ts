// Operations that replace labels and leave the states alone.
import { Fst, StateWriter, type Workspace } from "./fst.js";
import { accumulate, IntVector, translated } from "./int-vector.js";
import { EPSILON, FREE, type Side } from "./labels.js";

/** Replaces each label by any number of others; none removes the arc. Returns `fst` itself if nothing changes. */
export function expand(ws: Workspace, fst: Fst, replace: (label: number) => readonly number[]): Fst {
  const used = fst.usedLabels();
  // The replacements of a label lie from `starts[label]` up to `starts[label + 1]`.
  const starts = new Int32Array((used.at(-1) ?? 0) + 2);
  const replacements = new IntVector();
  for (const label of used) {
    const own = replace(label);
    for (let i = 0; i < own.length; i++) replacements.push(own[i]);
    starts[label + 1] = own.length;
  }
  const isOneEach = used.every((label) => starts[label + 1] === 1);
  accumulate(starts);
  const { data } = replacements;
  return isOneEach ? relabel(fst, (label) => data[starts[label]]) : withArcsFor(ws, fst, starts, data);
}

function withArcsFor(ws: Workspace, { first, label, target, final }: Fst, starts: Int32Array, labels: Int32Array): Fst {
  const out = new StateWriter(ws, label.length);
  for (let state = 0; state < final.length; state++) {
    for (let arc = first[state]; arc < first[state + 1]; arc++)
      for (let at = starts[label[arc]]; at < starts[label[arc] + 1]; at++) out.arc(labels[at], target[arc]);
    out.endState(final[state]);
  }
  return out.build();
}

/** Returns `fst` itself if nothing changes. */
export function relabel(fst: Fst, replace: (label: number) => number): Fst {
  const used = fst.usedLabels();
  const table = new Int32Array((used.at(-1) ?? 0) + 1);
  for (const label of used) table[label] = replace(label);
  if (used.every((label) => table[label] === label)) return fst;
  return new Fst(fst.first, translated(fst.label, table), fst.target, fst.final);
}

export function keepLabels(ws: Workspace, fst: Fst, keep: (label: number) => boolean): Fst {
  return expand(ws, fst, (label) => (keep(label) ? [label] : []));
}

/** Replaces symbols on both sides. */
export function mapSymbols({ labels }: Workspace, fst: Fst, replace: (symbol: number) => number): Fst {
  return relabel(fst, (l) => labels.intern(replace(labels.analysis(l)), replace(labels.surface(l)), labels.cost(l)));
}

export function erase(ws: Workspace, fst: Fst, symbols: readonly number[]): Fst {
  return mapSymbols(ws, fst, (symbol) => (symbols.includes(symbol) ? EPSILON : symbol));
}

export function invert({ labels }: Workspace, fst: Fst): Fst {
  return relabel(fst, (label) => labels.intern(labels.surface(label), labels.analysis(label), labels.cost(label)));
}

export function project({ labels }: Workspace, fst: Fst, side: Side): Fst {
  return relabel(fst, (label) => labels.intern(labels[side](label), labels[side](label), labels.cost(label)));
}

export function removeCosts({ labels }: Workspace, fst: Fst): Fst {
  return relabel(fst, (label) => labels.withCost(label, FREE));
}

/** The symbols on one side, without the empty one. */
export function symbolsOf({ labels }: Workspace, fst: Fst, side: Side): number[] {
  return [...new Set(fst.usedLabels().map((label) => labels[side](label)))].filter((symbol) => symbol !== EPSILON);
}

/** Replaces each arc with the given label by a copy of `insert`. */
export function substitute(ws: Workspace, fst: Fst, label: number, insert: Fst): Fst {
  const out = new StateWriter(ws, fst.arcs);
  const exits: number[] = [];
  for (let state = 0; state < fst.states; state++) {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      if (fst.label[arc] !== label) out.arc(fst.label[arc], fst.target[arc]);
      else out.arc(EPSILON, fst.states + (exits.push(fst.target[arc]) - 1) * insert.states);
    }
    out.endState(fst.final[state]);
  }
  exits.forEach((exit, copy) => {
    for (let state = 0; state < insert.states; state++) {
      out.copyArcs(insert, state, fst.states + copy * insert.states);
      if (insert.final[state]) out.arc(EPSILON, exit);
      out.endState(false);
    }
  });
  return out.build();
}
