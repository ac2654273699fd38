// @hide-zeros: boundaries stay only between morphemes that have letters. Whether one has any is not known at the
// boundary before it, so each path is offered with that boundary and without, and a monitor keeps the right one.
import { classMark, isBoundary } from "../../dsl/marks.js";
import { type Monitor, REJECT } from "../../fst/filter.js";
import { EPSILON } from "../../fst/labels.js";
import { type Sieve, sift } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Family } from "../plan/family.js";
import { internalSymbol } from "./algebra.js";
import { sightOf } from "./sights.js";

/** Stands just before each boundary that a @word puts between its slots. */
export const JOINT: string = classMark("@+");

/** It acts on a @word's own boundaries or, `everywhere`, on all of them. */
export const hidingZeros: Family<{ everywhere: boolean }> = {
  name: "hide-zeros",
  traits: () => ({ transparent: true }),
  perform: ({ everywhere }, [word], { ws }) => sift(ws, word, zeroSieve(ws, everywhere)),
  sieve: ({ everywhere }, ws) => zeroSieve(ws, everywhere),
};

const isOvert = (symbol: string): boolean => ["letter", "unknown"].includes(sightOf(symbol).kind);

const [UNBEGUN, FREE, OWES_LETTER, SILENT] = [0, 1, 2, 3];
/** Added to a state between a joint and its boundary. */
const AT_JOINT = 4;

function zeroSieve(ws: NamedWorkspace, everywhere: boolean): Sieve {
  const { labels, symbols } = ws;
  const dropped = internalSymbol(ws, "dropped boundary");
  const nameOf = (label: number): string => symbols.names[labels.surface(label)];
  const writing = (label: number, symbol: number): number =>
    labels.intern(labels.analysis(label), symbol, labels.cost(label));
  const kinds: string[] = [];
  const kindOf = (label: number): string =>
    (kinds[label] ??=
      nameOf(label) === JOINT ? "joint" : isOvert(nameOf(label)) ? "letter" : sightOf(nameOf(label)).kind);
  const monitor: Monitor = {
    next(state, label) {
      const [stage, mayDrop] = [state % AT_JOINT, everywhere || state >= AT_JOINT];
      if (kindOf(label) === "joint") return stage + AT_JOINT;
      if (kindOf(label) === "letter") return stage === SILENT ? REJECT : FREE;
      if (labels.surface(label) === dropped)
        return !mayDrop || stage === OWES_LETTER ? REJECT : stage === UNBEGUN ? UNBEGUN : SILENT;
      if (kindOf(label) !== "boundary" || !mayDrop) return state;
      return stage === FREE || stage === SILENT ? OWES_LETTER : REJECT;
    },
    output: (_state, label) =>
      kindOf(label) === "joint" || labels.surface(label) === dropped ? writing(label, EPSILON) : label,
    accepts: (state) => state !== OWES_LETTER,
  };
  return { offers: (label) => (kindOf(label) === "boundary" ? [label, writing(label, dropped)] : [label]), monitor };
}

/** What `hidingZeros` does, to one word. */
export function withZerosHidden(symbols: string[], everywhere: boolean): string[] {
  const morphemes: string[][] = [[]];
  for (const symbol of symbols) {
    if (symbol === JOINT || (everywhere && isBoundary(symbol))) morphemes.push([]);
    if (symbol !== JOINT) morphemes.at(-1)!.push(symbol);
  }
  const first = morphemes.findIndex((morpheme) => morpheme.some(isOvert));
  return morphemes.flatMap((morpheme, i) =>
    i === 0 || (i > first && morpheme.some(isOvert)) ? morpheme : morpheme.slice(1),
  );
}
