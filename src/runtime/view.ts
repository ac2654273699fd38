import { sortArcs } from "../fst/arc-index.js";
import { Fst } from "../fst/fst.js";
import { type Lookahead, lookaheadBits } from "./lookahead.js";
import type { Tables } from "./tables.js";

export type Direction = "analyze" | "generate";

/** Above every symbol: the input of a one-way arc in generation, which nothing matches. */
const BARRED = 0x10000;

/** A transducer as one direction sees it. Each state's arcs are in order of input symbol, the empty one first. */
export interface View extends Lookahead {
  symbols: readonly string[];
  first: Int32Array;
  label: Int32Array;
  target: Int32Array;
  final: Uint8Array;
  /** By label. */
  input: Int32Array;
  output: Uint16Array;
  weight: Float64Array;
  /** By symbol: its bit in the lookahead sets. */
  bits: Uint8Array;
}

/** Analysis uses the stored arrays in place; generation sorts the arcs once, in linear time. */
export function createView(tables: Tables, direction: Direction): View {
  const { symbols, first, label, target, final, weight } = tables;
  const shared = { symbols, first, label, target, final, weight };
  if (direction === "analyze") {
    const lookahead = { setOf: tables.surfaceSetOf, sets: tables.surfaceSets, bits: lookaheadBits(tables, "surface") };
    return { ...shared, input: Int32Array.from(tables.surface), output: tables.analysis, ...lookahead };
  }
  const input = Int32Array.from(tables.analysis, (symbol, l) => (tables.oneWay[l] ? BARRED : symbol));
  const sorted = sortArcs(new Fst(first, label, target, final), input);
  const lookahead = { setOf: tables.analysisSetOf, sets: tables.analysisSets, bits: lookaheadBits(tables, "analysis") };
  return { ...shared, label: sorted.label, target: sorted.target, input, output: tables.surface, ...lookahead };
}

/** Where the arcs of `[from, to)` with this input start, if there are any; scan from there while the input matches. */
export function seekInput({ label, input }: View, from: number, to: number, symbol: number): number {
  for (let count = to - from; count > 2; count -= count >> 1) {
    // The sign of the difference stands in for a branch.
    from += (count >> 1) & ((input[label[from + (count >> 1)]] - symbol) >> 31);
  }
  while (from < to && input[label[from]] < symbol) from++;
  return from;
}

/** Whether the symbol with this lookahead bit can come next in a state. */
export function canContinue({ sets, setOf }: View, state: number, bit: number): boolean {
  return (sets[setOf[state] + (bit >> 5)] & (1 << bit)) !== 0;
}
