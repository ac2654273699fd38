// lexd makes one symbol of a letter and its combining marks, unless it is run with -U. A source does not say which its
// Makefile asks for, but its two-level rules do: if they have a combining mark as a symbol, and the lexicon has that
// inside glyphs that they do not know, the glyphs are meant to be taken apart.
import { ArcList, type Fst } from "../../../fst/fst.js";
import { symbolsOf } from "../../../fst/relabel.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Family } from "../../plan/family.js";
import { labelsOf } from "./agreement.js";

export const hasCombiningMark = (symbol: string): boolean => /\p{M}/u.test(symbol);

export const charactersOf = (symbol: string): string[] =>
  hasCombiningMark(symbol) && !/^<.*>$|^\{.*\}/.test(symbol) ? [...symbol] : symbol === "" ? [] : [symbol];

/** The data are the rules' symbols that have a combining mark. */
export const glyphsFor: Family<string[]> = {
  name: "lexd-glyphs",
  traits: () => ({}),
  perform(known, [lexicon], { ws }) {
    const glyphs = symbolsOf(ws, lexicon, "surface").map((symbol) => ws.symbols.names[symbol]);
    const hidesMark = (glyph: string): boolean =>
      !known.includes(glyph) && charactersOf(glyph).some((character) => known.includes(character));
    return glyphs.some(hidesMark) ? takenApart(ws, lexicon) : lexicon;
  },
};

function takenApart(ws: NamedWorkspace, fst: Fst): Fst {
  const { labels, symbols } = ws;
  const pieces = new Map(
    fst.usedLabels().map((label) => {
      const [analysis, surface] = [labels.analysis(label), labels.surface(label)].map((symbol) =>
        charactersOf(symbols.names[symbol]),
      );
      const [first = label, ...rest] = labelsOf(ws, { analysis, surface });
      return [label, [labels.withCost(first, labels.cost(label)), ...rest]];
    }),
  );
  const out = new ArcList();
  let states = fst.states;
  for (let state = 0; state < fst.states; state++) {
    if (fst.final[state]) out.setFinal(state);
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      const chain = pieces.get(fst.label[arc])!;
      let from = state;
      chain.forEach((label, i) => out.arc(from, label, (from = i + 1 < chain.length ? states++ : fst.target[arc])));
    }
  }
  return out.build();
}
