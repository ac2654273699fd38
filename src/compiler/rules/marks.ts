import { classMark, conditionOf, isBoundary, isLetter, isMark, isTag } from "../../dsl/marks.js";
import { filter, REJECT } from "../../fst/filter.js";
import { type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { insertFreely } from "../../fst/rational.js";
import { erase, keepLabels, symbolsOf } from "../../fst/relabel.js";
import { type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import { isInternal } from "./algebra.js";
import type { Presence } from "../plan/plan.js";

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

export function hasConditions(ws: NamedWorkspace, fst: Fst): boolean {
  return symbolsOf(ws, fst, "surface").some((symbol) => conditionOf(ws.symbols.names[symbol]));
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

/** Keeps the paths on which the conclusion holds if the premise does. */
export function constrain(ws: NamedWorkspace, fst: Fst, premise: Presence, conclusion: Presence): Fst {
  const { labels, symbols } = ws;
  const [PREMISE, CONCLUSION] = [1, 2];
  const shows = (label: number, { names }: Presence): boolean =>
    names.some(
      (name) =>
        symbols.names[labels.analysis(label)] === `<${name}>` ||
        symbols.names[labels.surface(label)] === classMark(name),
    );
  const evidence = new Uint8Array(labels.size);
  for (const label of fst.usedLabels())
    evidence[label] = (shows(label, premise) ? PREMISE : 0) | (shows(label, conclusion) ? CONCLUSION : 0);
  return filter(ws, fst, {
    next: (seen, label) => seen | evidence[label],
    accepts: (seen) => Boolean(seen & PREMISE) === premise.negated || Boolean(seen & CONCLUSION) !== conclusion.negated,
  });
}

/**
 * Checks each `after` condition against the marks since the last letter, and removes it. Unless the words are `whole`,
 * one that comes before any letter may depend on what is put in front later, and stays.
 */
export function settleConditions(ws: NamedWorkspace, fst: Fst, whole: boolean): Fst {
  const { labels, symbols } = ws;
  const conditions = new Map(
    symbolsOf(ws, fst, "surface").flatMap((symbol) => {
      const condition = conditionOf(symbols.names[symbol]);
      return condition
        ? [[symbol, { marks: condition.names.map(classMark), negated: condition.negated }] as const]
        : [];
    }),
  );
  if (conditions.size === 0) return fst;

  // A state is the set of conditions whose marks have been seen, and one more bit for "a letter has been seen".
  const bitOf = new Map([...conditions.keys()].map((symbol, place) => [symbol, 2n << BigInt(place)]));
  const states = [whole ? 1n : 0n];
  const stateIds = new Map([[states[0], 0]]);
  const stateOf = (bits: bigint): number => stateIds.get(bits) ?? stateIds.set(bits, states.push(bits) - 1).get(bits)!;
  const moves: { next: number; output: number }[][] = [];
  const move = (state: number, label: number): { next: number; output: number } => {
    const [bits, symbol] = [states[state], labels.surface(label)];
    const condition = conditions.get(symbol);
    if (condition) {
      const seen = (bits & bitOf.get(symbol)!) !== 0n;
      if (!seen && (bits & 1n) === 0n) return { next: state, output: label };
      return {
        next: seen === condition.negated ? REJECT : state,
        output: labels.intern(labels.analysis(label), EPSILON, labels.cost(label)),
      };
    }
    const name = symbols.names[symbol];
    if (symbol !== EPSILON && isLetter(name)) return { next: stateOf(1n), output: label };
    const mark = isTag(name) ? classMark(name) : name;
    return {
      next: stateOf(
        [...conditions].reduce((sum, [id, { marks }]) => (marks.includes(mark) ? sum | bitOf.get(id)! : sum), bits),
      ),
      output: label,
    };
  };
  const cached = (state: number, label: number): { next: number; output: number } =>
    ((moves[state] ??= [])[label] ??= move(state, label));
  return filter(ws, fst, {
    next: (state, label) => cached(state, label).next,
    output: (state, label) => cached(state, label).output,
    accepts: () => true,
  });
}
