// For searches that read a character at a time, such as the speller's, to which a digraph must be two steps.

import { ArcList } from "../fst/fst.js";
import { EPSILON } from "../fst/labels.js";
import { writtenForm } from "./flags.js";
import { freeze } from "./freeze.js";
import { createWorkspace, isTag, OTHER } from "./symbols.js";
import { thaw } from "./tables.js";
import { Transducer } from "./transducer.js";

/** The transducer with an arc for each character of a longer surface symbol; itself if it has none but tags. */
export function spelledOut(transducer: Transducer): Transducer {
  const { tables } = transducer;
  const isLong = (name: string): boolean => name !== OTHER && !isTag(name) && [...writtenForm(name)].length > 1;
  if (!tables.surface.some((symbol) => isLong(tables.symbols[symbol]))) return transducer;

  const ws = createWorkspace(Infinity);
  const { labels, symbols } = ws;
  const fst = thaw(ws, tables);
  const chains = new Map(
    fst.usedLabels().map((label) => {
      const name = symbols.names[labels.surface(label)];
      const [head, ...rest] = (isLong(name) ? [...name] : [name]).map((character) => symbols.intern(character));
      const first = labels.intern(labels.analysis(label), head, labels.cost(label));
      return [label, [first, ...rest.map((symbol) => labels.intern(EPSILON, symbol))]];
    }),
  );
  const out = new ArcList();
  for (let state = 0, added = fst.states; state < fst.states; state++) {
    if (fst.final[state]) out.setFinal(state);
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      const chain = chains.get(fst.label[arc])!;
      let from = state;
      chain.forEach((label, i) => out.arc(from, label, (from = i + 1 < chain.length ? added++ : fst.target[arc])));
    }
  }
  return new Transducer(freeze(ws, out.build(), [...symbols.names.keys()]));
}
