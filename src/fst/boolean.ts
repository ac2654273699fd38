// Intersection, difference and complement.
// These compare sequences of symbol pairs, so a:b differs from a:<> <>:b. Costs take no part in the comparison.
import { lowerBound, sortArcs } from "./arc-index.js";
import { EMPTY, type Fst, StateWriter, type Workspace } from "./fst.js";
import { EPSILON, FREE, type Labels } from "./labels.js";
import { optimize } from "./minimize.js";
import { removeCosts } from "./relabel.js";
import { StatePairs } from "./state-pairs.js";

/** The paths of both, with their costs added. */
export function intersect(ws: Workspace, left: Fst, right: Fst): Fst {
  const { labels } = ws;
  const [a, b] = [optimize(ws, left), optimize(ws, right)];
  const pairOf = freeLabels(labels, a, b);
  const sorted = sortArcs(b, pairOf);
  const out = new StateWriter(ws);
  const pairs = new StatePairs(a.states);
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const p = pairs.state[state];
    const q = pairs.partner[state];
    const end = b.first[q + 1];
    for (let arc = a.first[p]; arc < a.first[p + 1]; arc++) {
      const label = a.label[arc];
      const pair = pairOf[label];
      if (pair === EPSILON) {
        out.arc(label, pairs.intern(a.target[arc], q));
        continue;
      }
      for (
        let match = lowerBound(sorted.key, b.first[q], end, pair);
        match < end && sorted.key[match] === pair;
        match++
      ) {
        const other = sorted.label[match];
        const joined =
          other === pair ? label : labels.combine(labels.analysis(pair), labels.surface(pair), label, other);
        out.arc(joined, pairs.intern(a.target[arc], sorted.target[match]));
      }
    }
    for (let arc = b.first[q]; arc < end && sorted.key[arc] === EPSILON; arc++) {
      out.arc(sorted.label[arc], pairs.intern(p, sorted.target[arc]));
    }
    out.endState(a.final[p] & b.final[q]);
  }
  return out.build();
}

/** The paths of `left` that `right` lacks, with their costs. */
export function difference(ws: Workspace, left: Fst, right: Fst): Fst {
  const [a, b] = [optimize(ws, left), optimize(ws, removeCosts(ws, right))];
  const pairOf = freeLabels(ws.labels, a, EMPTY);
  const FALLEN_OFF = -1;
  const out = new StateWriter(ws);
  const pairs = new StatePairs(a.states);
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const p = pairs.state[state];
    const q = pairs.partner[state];
    for (let arc = a.first[p]; arc < a.first[p + 1]; arc++) {
      const pair = pairOf[a.label[arc]];
      out.arc(a.label[arc], pairs.intern(a.target[arc], q === FALLEN_OFF || pair === EPSILON ? q : follow(b, q, pair)));
    }
    out.endState(a.final[p] && (q === FALLEN_OFF || !b.final[q]));
  }
  return out.build();
}

/**
 * The sequences over `alphabet` that `fst` lacks. If `fst` has labels outside the alphabet, the result is SFST's: its
 * arcs stay, and unless `strays` is "kept" those labels may also be the first step away from it.
 */
export function complement(
  ws: Workspace,
  fst: Fst,
  alphabet: readonly number[],
  strays: "kept" | "spread" = "spread",
): Fst {
  const dfa = optimize(ws, removeCosts(ws, fst));
  const sorted = Int32Array.from(new Set(strays === "kept" ? alphabet : [...alphabet, ...dfa.usedLabels()])).sort();
  const sink = dfa.states;
  const out = new StateWriter(ws);
  for (let state = 0; state < dfa.states; state++) {
    let arc = dfa.first[state];
    const end = dfa.first[state + 1];
    for (let i = 0; i < sorted.length; i++) {
      for (; arc < end && dfa.label[arc] < sorted[i]; arc++) out.arc(dfa.label[arc], dfa.target[arc]);
      out.arc(sorted[i], arc < end && dfa.label[arc] === sorted[i] ? dfa.target[arc++] : sink);
    }
    for (; arc < end; arc++) out.arc(dfa.label[arc], dfa.target[arc]);
    out.endState(!dfa.final[state]);
  }
  for (const label of alphabet) out.arc(label, sink);
  out.endState(true);
  return out.build();
}

/** The state that a minimal automaton reaches by a label, or −1. */
export function follow(dfa: Fst, state: number, label: number): number {
  const arc = lowerBound(dfa.label, dfa.first[state], dfa.first[state + 1], label);
  return arc < dfa.first[state + 1] && dfa.label[arc] === label ? dfa.target[arc] : -1;
}

function freeLabels(labels: Labels, a: Fst, b: Fst): Int32Array {
  const free = new Int32Array(labels.size);
  for (const label of [...a.usedLabels(), ...b.usedLabels()]) free[label] = labels.withCost(label, FREE);
  return free;
}
