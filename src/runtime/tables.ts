// The .mlt format: an automaton's arrays as they lie in memory, in the envelope of container.ts.

import { Fst } from "../fst/fst.js";
import { relabel } from "../fst/relabel.js";
import { type Format, pack, unpack } from "./container.js";
import { isFlag } from "./flags.js";
import { type NamedWorkspace, UNKNOWN } from "./symbols.js";

/** Version 2 has the layout of version 1, and adds flags and UNKNOWN. A transducer without them is written as 1. */
export const MLT: Format = { magic: "MLFT", version: 2, name: "transducer" };

/** The labels of a stored automaton, as parallel arrays. Symbols are places in its list of symbols. */
export interface LabelTables {
  analysis: Uint16Array;
  surface: Uint16Array;
  weight: Float64Array;
  /** 1 where the arc is analysed but never generated. */
  oneWay: Uint8Array;
}

/** An automaton that carries its own labels and symbols, with the layout of `Fst`. */
export interface Portable extends LabelTables {
  /** Symbol 0 is the empty string. */
  symbols: string[];
  first: Int32Array;
  label: Int32Array;
  target: Int32Array;
  final: Uint8Array;
}

/**
 * The contents of a .mlt file: a minimal transducer in canonical form. Symbols are in order of name, labels in order of
 * surface symbol, each state's arcs in label order, and states in depth-first order. See `Lookahead` for the sets.
 */
export interface Tables extends Portable {
  surfaceSetOf: Int32Array;
  surfaceSets: Int32Array;
  analysisSetOf: Int32Array;
  analysisSets: Int32Array;
}

export function encodeTables({ symbols, ...arrays }: Portable, format: Format = MLT): Uint8Array {
  const isPlain = format === MLT && !symbols.some((name) => name === UNKNOWN || isFlag(name));
  return pack(isPlain ? { ...format, version: 1 } : format, { symbols }, arrays);
}

export function decodeTables<T extends Portable = Tables>(bytes: Uint8Array, file: string, format: Format = MLT): T {
  const { header, arrays } = unpack<{ symbols: string[] }, Omit<T, "symbols">>(format, bytes, file);
  return { symbols: header.symbols, ...arrays } as T;
}

/** Brings a stored automaton into a workspace. */
export function thaw(ws: NamedWorkspace, stored: Portable): Fst {
  const { labels } = ws;
  const symbols = stored.symbols.map((name) => ws.symbols.intern(name));
  return relabel(new Fst(stored.first, stored.label, stored.target, stored.final), (label) => {
    const cost = labels.internCost(stored.weight[label], stored.oneWay[label] === 1);
    return labels.intern(symbols[stored.analysis[label]], symbols[stored.surface[label]], cost);
  });
}
