import type { Fst } from "./fst.js";
import { accumulate } from "./int-vector.js";

/** An automaton's arcs with each state's in order of a key, such as the symbol on one side. Ties keep their order. */
export interface SortedArcs {
  key: Int32Array;
  label: Int32Array;
  target: Int32Array;
}

/** A counting sort by key and then by state: linear, whatever the states' degrees. */
export function sortArcs(fst: Fst, keyOfLabel: Int32Array): SortedArcs {
  const { arcs, states, first } = fst;
  let highest = 0;
  for (let arc = 0; arc < arcs; arc++) highest = Math.max(highest, keyOfLabel[fst.label[arc]]);
  const offsets = new Int32Array(highest + 2);
  for (let arc = 0; arc < arcs; arc++) offsets[keyOfLabel[fst.label[arc]] + 1]++;
  accumulate(offsets);
  const byKey = new Int32Array(2 * arcs);
  for (let state = 0; state < states; state++) {
    for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
      const place = 2 * offsets[keyOfLabel[fst.label[arc]]]++;
      byKey[place] = arc;
      byKey[place + 1] = state;
    }
  }
  const sorted = { key: new Int32Array(arcs), label: new Int32Array(arcs), target: new Int32Array(arcs) };
  const next = first.slice();
  for (let i = 0; i < byKey.length; i += 2) {
    const place = next[byKey[i + 1]]++;
    sorted.label[place] = fst.label[byKey[i]];
    sorted.key[place] = keyOfLabel[sorted.label[place]];
    sorted.target[place] = fst.target[byKey[i]];
  }
  return sorted;
}

/** The first place in `keys[from, to)` whose key is not below `key`. */
export function lowerBound(keys: Int32Array, from: number, to: number, key: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (keys[middle] < key) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Finds a state's arcs by symbol: in a table where the automaton is dense, as rules are, and by bisection where not. */
export class ArcIndex implements SortedArcs {
  readonly key: Int32Array;
  readonly label: Int32Array;
  readonly target: Int32Array;
  private readonly first: Int32Array;
  private readonly width: number;
  private readonly table: Int32Array | undefined;

  constructor(fst: Fst, symbolOfLabel: Int32Array) {
    ({ key: this.key, label: this.label, target: this.target } = sortArcs(fst, symbolOfLabel));
    this.first = fst.first;
    let width = 1;
    for (let arc = 0; arc < fst.arcs; arc++) width = Math.max(width, this.key[arc] + 1);
    this.width = width;
    if (width * fst.states > 8 * fst.arcs) return;
    this.table = new Int32Array(width * fst.states);
    for (let state = 0; state < fst.states; state++) {
      this.table.fill(fst.first[state + 1], state * width, (state + 1) * width);
      for (let arc = fst.first[state + 1] - 1; arc >= fst.first[state]; arc--)
        this.table[state * width + this.key[arc]] = arc;
    }
  }

  /** Where the state's arcs with this symbol start, if it has any; scan from there while the key matches. */
  seek(state: number, symbol: number): number {
    if (symbol >= this.width) return this.first[state + 1];
    if (this.table) return this.table[state * this.width + symbol];
    return lowerBound(this.key, this.first[state], this.first[state + 1], symbol);
  }
}
