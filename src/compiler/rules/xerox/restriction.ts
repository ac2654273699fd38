// `A => left _ right, …`, as Yli-Jyrä's generalised restriction: mark one occurrence of A, take away the strings in
// which some context surrounds it, and forbid what is left.
import { expand, removeCosts } from "../../../fst/relabel.js";
import { overSymbolClasses } from "../../../fst/symbol-classes.js";
import { OTHER } from "../../../runtime/symbols.js";
import type { Family } from "../../plan/family.js";
import { Algebra } from "../algebra.js";
import { BOUNDARY, operation } from "./calculus.js";

/** Inputs: `?`, A, and each context's left and right. In HFST alone, `?` also matches the word's edge. */
export const restriction: Family<{ edgeIsUnknown: boolean }> = operation(
  "=>",
  ({ edgeIsUnknown }, inputs, { ws }) => {
    const m = new Algebra(ws);
    const [edge, diamond] = [m.marker(BOUNDARY), m.marker("diamond")];
    const other = ws.labels.identity(ws.symbols.intern(OTHER));
    const operands = inputs.map((fst, i) =>
      expand(ws, removeCosts(ws, fst), (label) =>
        edgeIsUnknown && i > 0 && label === other ? [other, edge] : [label],
      ),
    );
    return overSymbolClasses(ws, operands, ([any, center, ...sides]) => {
      const [text, all] = [m.star(any), m.star(m.or(any, edge))];
      const word = m.ignoring(m.seq(edge, text, edge), [diamond]);
      let unlicensed = m.and(
        word,
        edgeIsUnknown
          ? m.seq(all, diamond, center, diamond, all)
          : m.seq(edge, all, diamond, center, diamond, all, edge),
      );
      for (let i = 0; i < sides.length; i += 2)
        unlicensed = m.minus(unlicensed, m.seq(all, sides[i], diamond, all, diamond, sides[i + 1], all));
      return m.minus(text, m.without(m.without(unlicensed, diamond), edge));
    });
  },
  { isRule: true, remembered: true },
);
