import fc from "fast-check";
import { ArcList, type Fst } from "../../src/fst/fst.js";
import { createWorkspace } from "../../src/runtime/symbols.js";

/** Random automata over a, b and the empty symbol, and slow, plain models of what they mean. */
export const ws = createWorkspace();
const SYMBOLS = ["", "a", "b"].map((name) => ws.symbols.intern(name));

export function automata({ weights = [0], acyclic = false, maxStates = 5 } = {}) {
  const symbol = fc.constantFrom(...SYMBOLS);
  const state = fc.nat(maxStates - 1);
  const arc = fc.tuple(state, state, symbol, symbol, fc.constantFrom(...weights));
  return fc
    .tuple(fc.array(arc, { minLength: 2, maxLength: 12, size: "max" }), fc.array(state, { minLength: 1, maxLength: 3 }))
    .map(([arcs, finals]) => {
      const out = new ArcList();
      for (const [p, q, analysis, surface, weight] of arcs) {
        const label = ws.labels.intern(analysis, surface, ws.labels.internCost(weight));
        if (!acyclic) out.arc(p, label, q);
        else if (p !== q) out.arc(Math.min(p, q), label, Math.max(p, q));
      }
      for (const final of finals) out.setFinal(final);
      return out.build();
    });
}

export function arcsOf(fst: Fst, state: number) {
  const length = fst.first[state + 1] - fst.first[state];
  return Array.from({ length }, (_, i) => ({
    label: fst.label[fst.first[state] + i],
    target: fst.target[fst.first[state] + i],
  }));
}

/** The label sequences up to a length, each as a string with one character a label. */
export function languageOf(fst: Fst, maxLength: number, start = 0) {
  const accepted = new Set<string>();
  const seen = new Set<string>();
  const visit = (state: number, path: string) => {
    if (path.length > maxLength || seen.has(`${state} ${path}`)) return;
    seen.add(`${state} ${path}`);
    if (fst.final[state]) accepted.add(path);
    for (const { label, target } of arcsOf(fst, state))
      visit(target, label === 0 ? path : path + String.fromCharCode(label));
  };
  visit(start, "");
  return accepted;
}

/** The least weight of each "analysis:surface" whose sides are no longer than the limits. */
export function relationOf(fst: Fst, maxAnalysis = Infinity, maxSurface = maxAnalysis) {
  const { labels, symbols } = ws;
  const relation = new Map<string, number>();
  const best = new Map<string, number>();
  const visit = (state: number, analysis: string, surface: string, weight: number) => {
    const pair = `${analysis}:${surface}`;
    if (
      analysis.length > maxAnalysis ||
      surface.length > maxSurface ||
      weight >= (best.get(`${state} ${pair}`) ?? Infinity)
    )
      return;
    best.set(`${state} ${pair}`, weight);
    if (fst.final[state]) relation.set(pair, Math.min(weight, relation.get(pair) ?? Infinity));
    for (const { label, target } of arcsOf(fst, state)) {
      visit(
        target,
        analysis + symbols.names[labels.analysis(label)],
        surface + symbols.names[labels.surface(label)],
        weight + labels.weight(label),
      );
    }
  };
  visit(0, "", "", 0);
  return relation;
}
