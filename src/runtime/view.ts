// A transducer as one direction sees it: which side is read and which is written, with flags out of the way.

import { sortArcs } from "../fst/arc-index.js";
import { Fst } from "../fst/fst.js";
import { EPSILON, type Side } from "../fst/labels.js";
import { isFlag } from "./flags.js";
import { inputsOf, type Lookahead, lookaheadBits } from "./lookahead.js";
import { otherAmong } from "./symbols.js";
import type { Tables } from "./tables.js";

export type Direction = "analyze" | "generate";

/** Above every symbol: the input of a one-way arc in generation, which nothing matches. */
const BARRED = 0x10000;

export interface View extends Lookahead {
  symbols: readonly string[];
  first: Int32Array;
  label: Int32Array;
  target: Int32Array;
  final: Uint8Array;
  /** Whether each state's arcs are in order of input, the empty one first. */
  sorted: boolean;
  /** By label. A flag is empty in `input` and `output`; `side` has the symbols that are read as they are stored. */
  input: Int32Array;
  output: Uint16Array;
  side: Uint16Array;
  weight: Float64Array;
  /** The input that stands for a character with no symbol of its own, or −1. */
  other: number;
  /** By symbol: its bit in the lookahead sets. */
  bits: Uint8Array;
}

/** Uses the stored arcs in place, so that it costs nothing however large the transducer. */
export function createView(tables: Tables, direction: Direction): View {
  const { symbols, first, label, target, final, weight } = tables;
  const analyzes = direction === "analyze";
  const [read, written]: Side[] = analyzes ? ["surface", "analysis"] : ["analysis", "surface"];
  const input = inputsOf(tables, read).map((symbol, l) => (!analyzes && tables.oneWay[l] ? BARRED : symbol));
  return {
    symbols,
    first,
    label,
    target,
    final,
    sorted: input.every((symbol, l) => l === 0 || input[l - 1] <= symbol),
    input,
    output: tables[written].map((symbol) => (isFlag(symbols[symbol]) ? EPSILON : symbol)),
    side: tables[read],
    weight,
    other: otherAmong(symbols),
    bits: lookaheadBits(tables, read),
    setOf: analyzes ? tables.surfaceSetOf : tables.analysisSetOf,
    sets: analyzes ? tables.surfaceSets : tables.analysisSets,
  };
}

/** The same with its arcs in order of input, which takes linear time unless they are so already. */
export function sortedView(view: View): View {
  if (view.sorted) return view;
  const { label, target } = sortArcs(new Fst(view.first, view.label, view.target, view.final), view.input);
  return { ...view, label, target, sorted: true };
}

/** Where the sorted arcs of `[from, to)` with this input start, if there are any; scan on while the input matches. */
export function seekInput({ label, input }: View, from: number, to: number, symbol: number): number {
  for (let count = to - from; count > 2; count -= count >> 1) {
    // The sign of the difference stands in for a branch.
    from += (count >> 1) & ((input[label[from + (count >> 1)]] - symbol) >> 31);
  }
  while (from < to && input[label[from]] < symbol) from++;
  return from;
}

/** Whether the symbol with this lookahead bit can come next in a state, if its flags allow. */
export function canContinue({ sets, setOf }: View, state: number, bit: number): boolean {
  return (sets[setOf[state] + (bit >> 5)] & (1 << bit)) !== 0;
}
