// A sandhi rule copies the letters and marks that it does not name, and treats all of a kind alike. So it is built
// "narrow": over the symbols that it names, and one stand-in for each of the two kinds. Then it has far fewer arcs,
// and stays good when the grammar gains a letter, a tag or a class.
import { isLetter } from "../../dsl/marks.js";
import type { Fst } from "../../fst/fst.js";
import { knownMinimal, optimize } from "../../fst/minimize.js";
import { expand, symbolsOf } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { internalSymbol, isInternal } from "./algebra.js";
import type { OpenAlphabet } from "./marks.js";
import { casesOf, leavesOf, matchedBy, type RewriteRule } from "./patterns.js";

/** A stand-in is only ever copied, and at no cost. Without `named`, this is an ordinary transducer, and has none. */
export interface NarrowRule {
  fst: Fst;
  named?: readonly number[];
}

const standIns = (ws: NamedWorkspace): [letter: number, mark: number] => [
  internalSymbol(ws, "other letter"),
  internalSymbol(ws, "other mark"),
];

/** Boundaries are few, and all count as named. So do all letters, if the rule may rewrite or move any. */
export function symbolsNamedBy(
  { labels, symbols }: NamedWorkspace,
  rule: RewriteRule,
  alphabet: OpenAlphabet,
): number[] {
  const cases = casesOf(rule);
  const changed = cases.flatMap(({ target, replacement }) => [...target, ...replacement.map(({ pattern }) => pattern)]);
  const seen = cases.flatMap(({ contexts, exceptions }) => [...contexts, ...exceptions].flat());
  const rewritesAny = changed.flatMap(leavesOf).some(({ kind }) => kind === "letter");
  const named = new Set(
    [...alphabet.boundaries, ...(rewritesAny ? alphabet.letters : [])].map((l) => labels.analysis(l)),
  );
  for (const leaf of [...changed, ...seen].flatMap(leavesOf)) {
    const names = leaf.kind === "set" ? leaf.symbols : leaf.kind === "letter" ? leaf.except : [];
    for (const name of names.flatMap(matchedBy)) {
      const symbol = symbols.find(name);
      if (symbol) named.add(symbol);
    }
  }
  return [...named];
}

/** What a rule that names these symbols is built over. */
export function narrowAlphabet(ws: NamedWorkspace, named: readonly number[], alphabet: OpenAlphabet): OpenAlphabet {
  const [letter, mark] = standIns(ws).map((symbol) => ws.labels.identity(symbol));
  const own = new Set(named.map((symbol) => ws.labels.identity(symbol)));
  const [letters, invisible] = [alphabet.letters, alphabet.invisible].map((kind) => kind.filter((l) => own.has(l)));
  const otherLetters = letters.length < alphabet.letters.length ? [letter] : [];
  return {
    all: [...own, ...otherLetters, mark],
    letters: [...letters, ...otherLetters],
    boundaries: alphabet.boundaries,
    invisible: [...invisible, mark],
  };
}

/** By symbol: what a rule that does not name it reads it as. */
export function standInsOf(ws: NamedWorkspace, { letters, invisible }: OpenAlphabet): Uint16Array {
  const [letter, mark] = standIns(ws);
  const readAs = Uint16Array.from(ws.symbols.names.keys());
  for (const label of letters) readAs[ws.labels.analysis(label)] = letter;
  for (const label of invisible) readAs[ws.labels.analysis(label)] = mark;
  return readAs;
}

/** The minimal rule over all the symbols of a grammar. */
export function widenRule(ws: NamedWorkspace, { fst, named }: NarrowRule, { letters, invisible }: OpenAlphabet): Fst {
  const own = new Set(named);
  const others = [letters, invisible].map((kind) => kind.filter((label) => !own.has(ws.labels.analysis(label))));
  const wide = replacingStandIns(ws, fst, others);
  // States that only a stand-in told apart are alike if it stands for nothing.
  return others.some(({ length }) => length === 0) ? optimize(ws, wide) : knownMinimal(ws, wide);
}

/** What the composition of the rules names. It has no stand-ins unless each of them has. */
export function namedByAll(rules: readonly NarrowRule[]): number[] | undefined {
  return rules.every(({ named }) => named) ? [...new Set(rules.flatMap(({ named }) => named!))] : undefined;
}

/** Each rule with arcs for the symbols of the others, so that they can be composed. They come out minimal. */
export function overSameSymbols(ws: NamedWorkspace, rules: readonly NarrowRule[]): Fst[] {
  const { labels, symbols } = ws;
  const symbolsIn = ({ fst, named }: NarrowRule): readonly number[] =>
    named ?? [...symbolsOf(ws, fst, "analysis"), ...symbolsOf(ws, fst, "surface")];
  const all = [...new Set(rules.flatMap(symbolsIn))].filter((symbol) => !isInternal(symbols.names[symbol]));
  return rules.map(({ fst, named }) => {
    const added = named ? all.filter((symbol) => !named.includes(symbol)) : [];
    const kinds = standIns(ws).map((standIn, kind) =>
      [standIn, ...added.filter((symbol) => isLetter(symbols.names[symbol]) === (kind === 0))].map((symbol) =>
        labels.identity(symbol),
      ),
    );
    return knownMinimal(ws, replacingStandIns(ws, fst, kinds));
  });
}

function replacingStandIns(ws: NamedWorkspace, fst: Fst, byKind: number[][]): Fst {
  const copies = standIns(ws).map((symbol) => ws.labels.identity(symbol));
  return expand(ws, fst, (label) => byKind[copies.indexOf(label)] ?? [label]);
}
