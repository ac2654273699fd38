// Automata in the cache. Each carries its own symbols and labels, as their numbers differ from run to run. The arcs are
// written as they are, since most entries are never read.
import { Fst, type Shape } from "../../fst/fst.js";
import { distinct, translated } from "../../fst/int-vector.js";
import { type Format, pack, unpack } from "../../runtime/container.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Cache } from "../host.js";

const CACHED: Format = { magic: "MLFC", version: 2, name: "cache entry" };

interface Header {
  symbols: string[];
  shape: Shape;
}

type Arrays = Pick<Fst, "first" | "label" | "target" | "final"> & {
  /** For each label: its number when it was written, and the places of its two symbols. */
  labels: Int32Array;
  /** For each label: its weight, and 1 if it is one-way. */
  costs: Float64Array;
};

/** `shape` holds once the arcs are put in order, as by `knownMinimal`. */
export interface Loaded {
  fst: Fst;
  shape: Shape;
}

export function storeValue(ws: NamedWorkspace, cache: Cache | undefined, key: string, value: Fst): void {
  if (!cache) return;
  const { first, label, target, final, shape } = value;
  const used = value.usedLabels();
  const [labels, costs] = [new Int32Array(3 * used.length), new Float64Array(2 * used.length)];
  const symbols: string[] = [];
  const places = new Int32Array(ws.symbols.names.length);
  const placeOf = (symbol: number): number => (places[symbol] ||= symbols.push(ws.symbols.names[symbol])) - 1;
  used.forEach((one, i) => {
    labels[3 * i] = one;
    labels[3 * i + 1] = placeOf(ws.labels.analysis(one));
    labels[3 * i + 2] = placeOf(ws.labels.surface(one));
    costs[2 * i] = ws.labels.weight(one);
    costs[2 * i + 1] = Number(ws.labels.isOneWay(one));
  });
  cache.set(key, pack(CACHED, { symbols, shape }, { first, label, target, final, labels, costs }));
}

export function loadValue(ws: NamedWorkspace, cache: Cache | undefined, key: string): Loaded | undefined {
  const bytes = cache?.get(key);
  if (!bytes) return undefined;
  let [header, arrays]: [Header?, Arrays?] = [];
  try {
    ({ header, arrays } = unpack<Header, Arrays>(CACHED, bytes, key));
  } catch {
    // A damaged entry is only a miss.
    return undefined;
  }
  const { first, label, target, final, labels, costs } = arrays;
  const symbols = header.symbols.map((name) => ws.symbols.intern(name));
  const used = new Int32Array(labels.length / 3);
  const own = new Int32Array((labels.at(-3) ?? 0) + 1);
  for (let i = 0; i < used.length; i++) {
    const cost = ws.labels.internCost(costs[2 * i], costs[2 * i + 1] === 1);
    own[labels[3 * i]] = used[i] = ws.labels.intern(symbols[labels[3 * i + 1]], symbols[labels[3 * i + 2]], cost);
  }
  return { fst: new Fst(first, translated(label, own), target, final, "any", distinct(used)), shape: header.shape };
}
