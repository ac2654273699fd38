// foma's `_eq`, which models reduplication: it keeps the words whose delimited parts are all alike. That is regular only
// if finitely many parts can be repeated, so they are listed, and one filter made of them all is applied in one pass.
import { InputError } from "../../../errors.js";
import { hasCycle } from "../../../fst/components.js";
import { compose } from "../../../fst/compose.js";
import { ArcList, type Fst, TooLargeError } from "../../../fst/fst.js";
import { EPSILON } from "../../../fst/labels.js";
import { paths } from "../../../fst/paths.js";
import { expand, project, relabel, removeCosts } from "../../../fst/relabel.js";
import type { Family } from "../../plan/family.js";
import { Algebra } from "../algebra.js";
import { operation } from "./calculus.js";

/** The internal symbols that stand just inside the delimiters. */
export const PART_OPENS = "part opens";
export const PART_CLOSES = "part closes";

/** The input has those symbols on its lower side. A word in which they do not pair up is kept, as in foma. */
export const equalParts: Family<null> = operation(
  "_eq",
  (_, [marked], { ws }) => {
    const m = new Algebra(ws);
    const [opens, closes, rest] = [m.marker(PART_OPENS), m.marker(PART_CLOSES), m.marker("rest")];
    const words = m.seq(removeCosts(ws, project(ws, marked, "surface")));
    const letters = words.usedLabels().filter((label) => label !== opens && label !== closes);
    const text = m.any(letters);
    const part = m.seq(opens, text, closes, text);
    const severalParts = m.seq(text, part, m.plus(part));
    const contested = m.and(words, severalParts);

    const dropping = (fst: Fst): Fst => relabel(fst, (label) => ws.labels.intern(ws.labels.analysis(label), EPSILON));
    const partAfter = (before: Fst): Fst => {
      const cut = m.seq(dropping(m.seq(before, opens)), text, dropping(m.seq(closes, text, m.star(part))));
      return m.seq(project(ws, compose(ws, contested, cut), "surface"));
    };
    const repeatable = m.and(partAfter(text), partAfter(m.seq(text, part)));
    if (hasCycle(repeatable))
      throw new InputError("_eq would have to compare parts of any length, which no finite-state network can");

    // For each part w: text (opens w closes text)+, where `rest` stands for any letter until the filter is minimal.
    const alike = new ArcList();
    let states = 1;
    alike.arc(0, rest, 0);
    for (const path of paths(repeatable)) {
      const start = states++;
      for (const label of [...path, closes]) alike.arc(states - 1, label, states++);
      alike.arc(0, opens, start);
      alike.arc(states - 1, opens, start);
      alike.arc(states - 1, rest, states - 1);
      alike.setFinal(states - 1);
      if (states > ws.maxStates) throw new TooLargeError();
    }
    const kept = m.or(
      m.and(
        contested,
        expand(ws, m.seq(alike.build()), (label) => (label === rest ? letters : [label])),
      ),
      m.minus(words, severalParts),
    );
    return m.without(m.without(compose(ws, m.seq(marked), kept), opens), closes);
  },
  { remembered: true },
);
