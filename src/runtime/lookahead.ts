// The sets of symbols that can come next, which let a search pass over nearly every state that would lead nowhere.

import { stronglyConnected } from "../fst/components.js";
import { EPSILON, type Side } from "../fst/labels.js";
import { SequenceTable } from "../fst/sequence-table.js";
import { isFlag } from "./flags.js";
import { otherAmong, UNKNOWN } from "./symbols.js";
import type { Portable } from "./tables.js";

/**
 * For each state, the input symbols that can come next, however many arcs with empty input or flags lie between. The
 * set of state `s` is a bit set that starts at `sets[setOf[s]]`. Lookup enters a state only if it holds the next symbol.
 */
export interface Lookahead {
  setOf: Int32Array;
  sets: Int32Array;
}

/** The bit that says that the input may end. */
export const END_BIT = 0;
/** Past this many input symbols, some share a bit; the sets then prune less but stay small. */
export const MAX_BITS = 256;

/** What each label reads on one side: nothing for a flag, and the same for the unknown symbol as for OTHER. */
export function inputsOf(tables: Portable, side: Side): Int32Array {
  const { symbols } = tables;
  const readAs = symbols.map((name, symbol) =>
    name === UNKNOWN ? otherAmong(symbols) : isFlag(name) ? EPSILON : symbol,
  );
  return Int32Array.from(tables[side], (symbol) => readAs[symbol]);
}

/** Each symbol's bit. The empty symbol, and those that never occur on this side, get END_BIT. */
export function lookaheadBits(tables: Portable, side: Side): Uint8Array {
  const bits = new Uint8Array(tables.symbols.length);
  for (const symbol of inputsOf(tables, side)) bits[symbol] = 1;
  bits[EPSILON] = END_BIT;
  for (let symbol = 1, count = 0; symbol < bits.length; symbol++)
    if (bits[symbol]) bits[symbol] = 1 + (count++ % (MAX_BITS - 1));
  return bits;
}

export function computeLookahead(tables: Portable, side: Side): Lookahead {
  const { first, label, target, final } = tables;
  const input = inputsOf(tables, side);
  const bits = lookaheadBits(tables, side);
  const width = (bits.reduce((a, b) => Math.max(a, b)) >> 5) + 1;
  const { componentOf, order } = stronglyConnected(tables, (arc) => input[label[arc]] === EPSILON);
  const table = new SequenceTable();
  const setOf = new Int32Array(final.length);
  const set = new Int32Array(width);

  // States on a cycle of empty arcs share one set, and the components that they lead to come earlier.
  for (let from = 0, to = 0; from < order.length; from = to) {
    const component = componentOf[order[from]];
    for (let word = 0; word < width; word++) set[word] = 0;
    for (; to < order.length && componentOf[order[to]] === component; to++) {
      const state = order[to];
      if (final[state]) set[0] |= 1 << END_BIT;
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
        const symbol = input[label[arc]];
        if (symbol !== EPSILON) set[bits[symbol] >> 5] |= 1 << bits[symbol];
        else if (componentOf[target[arc]] !== component) {
          for (let word = 0; word < width; word++) set[word] |= table.items.data[setOf[target[arc]] + word];
        }
      }
    }
    const offset = width * table.intern(set, 0, width);
    for (let i = from; i < to; i++) setOf[order[i]] = offset;
  }
  return { setOf, sets: table.items.toArray() };
}
