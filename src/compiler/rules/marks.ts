// The constructions that grammars are made of, as operations on automata. This file has what they share: the marks that
// words carry between the lexicon and the surface. rewrite.ts builds sandhi rules, conditions.ts and constraints.ts
// choose among words, and replace.ts and two-level.ts are SFST's rules; algebra.ts is the notation of their formulas.
import { isBoundary, isLetter, isMark, isTag } from "../../dsl/marks.js";
import { type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { insertFreely } from "../../fst/rational.js";
import { erase, keepLabels, symbolsOf } from "../../fst/relabel.js";
import { type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import { isInternal } from "./algebra.js";
import { settleConditions } from "./conditions.js";

/** Every symbol of a grammar as an identity label, by what sandhi rules make of it. */
export interface OpenAlphabet {
  all: number[];
  letters: number[];
  boundaries: number[];
  invisible: number[];
}

export function openAlphabet({ labels, symbols }: NamedWorkspace): OpenAlphabet {
  symbols.intern(OTHER);
  const where = (fits: (name: string) => boolean): number[] =>
    symbols.names.flatMap((name, symbol) =>
      symbol !== EPSILON && !isInternal(name) && fits(name) ? labels.identity(symbol) : [],
    );
  return {
    all: where(() => true),
    letters: where(isLetter),
    boundaries: where(isBoundary),
    invisible: where((name) => isTag(name) || (isMark(name) && !isBoundary(name))),
  };
}

/** Lets a stored transducer's OTHER stand for the grammar's letters that it does not know, as it does in lookup. */
export function widened(ws: NamedWorkspace, fst: Fst, known: ReadonlySet<number>, { letters }: OpenAlphabet): Fst {
  const { labels, symbols } = ws;
  const other = symbols.intern(OTHER);
  const added = letters.map((label) => labels.analysis(label)).filter((symbol) => !known.has(symbol));
  const out = new StateWriter(ws, fst.arcs);
  for (let state = 0; state < fst.states; state++) {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      const label = fst.label[arc];
      const sides = [labels.analysis(label), labels.surface(label)];
      out.arc(label, fst.target[arc]);
      for (const letter of sides.includes(other) ? added : []) {
        const [analysis, surface] = sides.map((symbol) => (symbol === other ? letter : symbol));
        out.arc(labels.intern(analysis, surface, labels.cost(label)), fst.target[arc]);
      }
    }
    out.endState(fst.final[state]);
  }
  return out.build();
}

function marksAmong(ws: NamedWorkspace, symbols: readonly number[]): number[] {
  return symbols.filter((symbol) => isMark(ws.symbols.names[symbol]));
}

export function eraseMarks(ws: NamedWorkspace, fst: Fst): Fst {
  return erase(ws, fst, marksAmong(ws, symbolsOf(ws, fst, "surface")));
}

/** What a grammar's result becomes as a transducer: its conditions settled and its marks gone. */
export function finish(ws: NamedWorkspace, fst: Fst): Fst {
  // Only a rule that stands alone reads marks, and the text that it is given has none.
  const readable = keepLabels(ws, fst, (label) => !isMark(ws.symbols.names[ws.labels.analysis(label)]));
  return eraseMarks(ws, settleConditions(ws, readable, true));
}

/** Lets the marks among `incoming` through a transducer that knows nothing of marks. */
export function passingMarks(ws: NamedWorkspace, fst: Fst, incoming: readonly number[]): Fst {
  const marks = marksAmong(ws, incoming);
  if (marks.length === 0 || marksAmong(ws, symbolsOf(ws, fst, "analysis")).length > 0) return fst;
  return insertFreely(
    ws,
    fst,
    marks.map((mark) => ws.labels.identity(mark)),
  );
}
