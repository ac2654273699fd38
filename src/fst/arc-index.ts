// Arcs in order of the symbol on one side, for finding those that match.
import type { Fst } from "./fst.js";

/** An automaton's arcs with each state's in order of a key, such as the symbol on one side. Ties keep their order. */
export interface SortedArcs {
  key: Int32Array;
  label: Int32Array;
  target: Int32Array;
}

/** Up to this many arcs are sorted by insertion. */
const FEW = 12;

/** Sorts one state at a time, which stays in the processor's cache. */
export function sortArcs(fst: Fst, keyOfLabel: Int32Array): SortedArcs {
  const sorted = { key: new Int32Array(fst.arcs), label: new Int32Array(fst.arcs), target: new Int32Array(fst.arcs) };
  for (let state = 0; state < fst.states; state++) sortState(fst, state, keyOfLabel, sorted);
  return sorted;
}

function sortState(fst: Fst, state: number, keyOfLabel: Int32Array, { key, label, target }: SortedArcs): void {
  const from = fst.first[state];
  const to = fst.first[state + 1];
  if (to - from > FEW) buckets.count(fst.label, from, to, keyOfLabel);
  for (let arc = from; arc < to; arc++) {
    const own = keyOfLabel[fst.label[arc]];
    let place = arc;
    if (to - from > FEW) place = buckets.next[own]++;
    else {
      for (; place > from && key[place - 1] > own; place--) {
        key[place] = key[place - 1];
        label[place] = label[place - 1];
        target[place] = target[place - 1];
      }
    }
    key[place] = own;
    label[place] = fst.label[arc];
    target[place] = fst.target[arc];
  }
}

/** A counting sort's tables, for one state after another. A bit for each key finds those in use without a sort. */
class Buckets {
  /** Where the next arc with each key goes. */
  next: Int32Array = new Int32Array(0);
  private used: Int32Array = new Int32Array(0);

  count(label: Int32Array, from: number, to: number, keyOfLabel: Int32Array): void {
    let highest = 0;
    for (let arc = from; arc < to; arc++) highest = Math.max(highest, keyOfLabel[label[arc]]);
    if (highest >= this.next.length) {
      this.next = new Int32Array(2 * highest + 1);
      this.used = new Int32Array((highest >> 4) + 1);
    }
    const { next, used } = this;
    for (let arc = from; arc < to; arc++) {
      const key = keyOfLabel[label[arc]];
      next[key] = (used[key >> 5] & (1 << key)) === 0 ? 1 : next[key] + 1;
      used[key >> 5] |= 1 << key;
    }
    for (let word = 0, place = from; word <= highest >> 5; used[word++] = 0) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
        const key = 32 * word + 31 - Math.clz32(bits & -bits);
        place += next[key];
        next[key] = place - next[key];
      }
    }
  }
}

const buckets = new Buckets();

/** The first place in `keys[from, to)` whose key is not below `key`. */
export function lowerBound(keys: Int32Array, from: number, to: number, key: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (keys[middle] < key) from = middle + 1;
    else to = middle;
  }
  return from;
}

/**
 * Finds a state's arcs by symbol: in a table where the automaton is dense, as rules are, and by bisection where not.
 * Words reach few of a large rule's states, so each is indexed only when it is `prepare`d.
 */
export class ArcIndex implements SortedArcs {
  readonly key: Int32Array;
  readonly label: Int32Array;
  readonly target: Int32Array;
  private readonly first: Int32Array;
  private readonly width: number;
  private readonly table: Int32Array | undefined;
  private readonly isReady: Uint8Array;

  constructor(
    private readonly fst: Fst,
    private readonly symbolOfLabel: Int32Array,
  ) {
    const { arcs, states } = fst;
    [this.key, this.label, this.target] = [new Int32Array(arcs), new Int32Array(arcs), new Int32Array(arcs)];
    this.first = fst.first;
    this.width = fst.usedLabels().reduce((width, label) => Math.max(width, symbolOfLabel[label] + 1), 1);
    this.table = this.width * states > 8 * arcs ? undefined : new Int32Array(this.width * states);
    this.isReady = new Uint8Array(states);
  }

  prepare(state: number): void {
    if (this.isReady[state] === 0) this.index(state);
  }

  /** Where a prepared state's arcs with this symbol start, if it has any; scan from there while the key matches. */
  seek(state: number, symbol: number): number {
    if (symbol >= this.width) return this.first[state + 1];
    if (this.table) return this.table[state * this.width + symbol];
    return lowerBound(this.key, this.first[state], this.first[state + 1], symbol);
  }

  private index(state: number): void {
    const { first, table, width } = this;
    this.isReady[state] = 1;
    sortState(this.fst, state, this.symbolOfLabel, this);
    if (!table) return;
    table.fill(first[state + 1], state * width, (state + 1) * width);
    for (let arc = first[state + 1] - 1; arc >= first[state]; arc--) table[state * width + this.key[arc]] = arc;
  }
}
