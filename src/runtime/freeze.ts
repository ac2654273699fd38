// From the compiler's automaton to the tables of a .mlt file, in a canonical order so that equal ones give equal bytes.

import { sortArcs } from "../fst/arc-index.js";
import { Fst, StateWriter } from "../fst/fst.js";
import { IntVector } from "../fst/int-vector.js";
import { EPSILON } from "../fst/labels.js";
import { optimize } from "../fst/minimize.js";
import { relabel } from "../fst/relabel.js";
import { computeLookahead } from "./lookahead.js";
import { type NamedWorkspace, OTHER, UNKNOWN } from "./symbols.js";
import type { Portable, Tables } from "./tables.js";

/**
 * The lookup tables of an automaton. They depend only on its label sequences, not on how it was built.
 * `knownSymbols` are further characters that OTHER and UNKNOWN must not match.
 */
export function freeze(ws: NamedWorkspace, fst: Fst, knownSymbols: readonly number[] = []): Tables {
  const portable = detach(ws, optimize(ws, fst), knownSymbols);
  const unsorted = new Fst(portable.first, portable.label, portable.target, portable.final);
  const sorted = sortArcs(unsorted, Int32Array.from(portable.weight.keys()));
  const { first, label, target, final } = depthFirst(
    ws,
    new Fst(unsorted.first, sorted.label, sorted.target, unsorted.final),
  );
  const tables = { ...portable, first, label, target, final };
  const { setOf: surfaceSetOf, sets: surfaceSets } = computeLookahead(tables, "surface");
  const { setOf: analysisSetOf, sets: analysisSets } = computeLookahead(tables, "analysis");
  return { ...tables, surfaceSetOf, surfaceSets, analysisSetOf, analysisSets };
}

/** Gives an automaton its own symbols and labels, numbered in sorted order. */
export function detach({ labels, symbols }: NamedWorkspace, fst: Fst, knownSymbols: readonly number[] = []): Portable {
  const used = fst.usedLabels();
  const ids = new Set([EPSILON, ...used.flatMap((label) => [labels.analysis(label), labels.surface(label)])]);
  if ([OTHER, UNKNOWN].some((name) => ids.has(symbols.find(name) ?? -1))) for (const id of knownSymbols) ids.add(id);
  const names = [...ids].map((id) => symbols.names[id]).sort();
  const rank = new Map(names.map((name, place) => [symbols.intern(name), place]));
  const analysis = (label: number): number => rank.get(labels.analysis(label))!;
  const surface = (label: number): number => rank.get(labels.surface(label))!;
  const oneWay = (label: number): number => Number(labels.isOneWay(label));
  used.sort(
    (a, b) =>
      surface(a) - surface(b) ||
      analysis(a) - analysis(b) ||
      labels.weight(a) - labels.weight(b) ||
      oneWay(a) - oneWay(b),
  );
  const placeOf = new Map(used.map((label, place) => [label, place]));
  return {
    symbols: names,
    analysis: Uint16Array.from(used, analysis),
    surface: Uint16Array.from(used, surface),
    weight: Float64Array.from(used, (label) => labels.weight(label)),
    oneWay: Uint8Array.from(used, oneWay),
    first: fst.first,
    label: relabel(fst, (label) => placeOf.get(label)!).label,
    target: fst.target,
    final: fst.final,
  };
}

/** Renumbers the states in preorder, which keeps the tail of a word together in memory. */
function depthFirst(ws: NamedWorkspace, fst: Fst): Fst {
  const numberOf = new Int32Array(fst.states).fill(-1);
  const order = new IntVector(fst.states);
  const stack = new IntVector();
  stack.push(0);
  while (stack.length > 0) {
    const state = stack.pop();
    if (numberOf[state] >= 0) continue;
    numberOf[state] = order.length;
    order.push(state);
    for (let arc = fst.first[state + 1] - 1; arc >= fst.first[state]; arc--) {
      if (numberOf[fst.target[arc]] < 0) stack.push(fst.target[arc]);
    }
  }
  const out = new StateWriter(ws, fst.arcs);
  for (let i = 0; i < order.length; i++) {
    const state = order.data[i];
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      out.arc(fst.label[arc], numberOf[fst.target[arc]]);
    out.endState(fst.final[state]);
  }
  return out.build();
}
