// From the compiler's automaton to the tables of a .mlt file, in a canonical order so that equal ones give equal bytes.

import { sortArcs } from "../fst/arc-index.js";
import { Fst } from "../fst/fst.js";
import { translated } from "../fst/int-vector.js";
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
  const { first, label, target, final } = inPreorder(portable);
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

/** Sorts each state's arcs, and renumbers the states in preorder, which keeps the tail of a word together in memory. */
function inPreorder({ first, label, target, final, weight }: Portable): Fst {
  const sorted = sortArcs(new Fst(first, label, target, final), Int32Array.from(weight.keys()));
  const out = new Fst(
    new Int32Array(first.length),
    sorted.key,
    new Int32Array(target.length),
    new Uint8Array(final.length),
  );
  const numberOf = copyInPreorder(new Fst(first, sorted.label, sorted.target, final), out);
  return new Fst(out.first, out.label, translated(out.target, numberOf), out.final);
}

/** The targets keep their old numbers. Returns each state's new one. */
function copyInPreorder({ first, label, target, final, states }: Fst, out: Fst): Int32Array {
  const numberOf = new Int32Array(states).fill(-1);
  // For each state on the path, the next of its arcs in `out`, and where they end.
  const path = new Int32Array(2 * states);
  for (let state = 0, count = 0, arcs = 0, depth = 0; count < states; count++) {
    numberOf[state] = count;
    out.final[count] = final[state];
    path[depth++] = arcs;
    for (let arc = first[state], end = first[state + 1]; arc < end; arc++, arcs++) {
      out.label[arcs] = label[arc];
      out.target[arcs] = target[arc];
    }
    path[depth++] = out.first[count + 1] = arcs;
    while (depth > 0 && numberOf[state] >= 0) {
      if (path[depth - 2] === path[depth - 1]) depth -= 2;
      else state = out.target[path[depth - 2]++];
    }
  }
  return numberOf;
}
