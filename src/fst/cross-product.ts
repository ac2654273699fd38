// Pairs every string of one language with every string of another.
import { type Fst, StateWriter, type Workspace } from "./fst.js";
import { EPSILON } from "./labels.js";
import { optimize } from "./minimize.js";
import { PairTable } from "./pair-table.js";

/** Maps every string of one unweighted acceptor to every string of another, symbol against symbol from the left. */
export function crossProduct(ws: Workspace, analyses: Fst, surfaces: Fst): Fst {
  const { labels } = ws;
  const [a, b] = [optimize(ws, analyses), optimize(ws, surfaces)];
  const ENDED = -1;
  const moves = (fst: Fst, state: number): [symbol: number, target: number][] => {
    if (state === ENDED) return [[EPSILON, ENDED]];
    const found: [number, number][] = fst.final[state] ? [[EPSILON, ENDED]] : [];
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      found.push([labels.analysis(fst.label[arc]), fst.target[arc]]);
    return found;
  };
  const out = new StateWriter(ws);
  const pairs = new PairTable();
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const [p, q] = [pairs.left[state], pairs.right[state]];
    const done = p === ENDED && q === ENDED;
    for (const [x, nextP] of done ? [] : moves(a, p)) {
      for (const [y, nextQ] of moves(b, q)) out.arc(labels.intern(x, y), pairs.intern(nextP, nextQ));
    }
    out.endState(done);
  }
  return out.build();
}
