import { hasCycle, stronglyConnected } from "../fst/components.js";
import { coaccessible } from "../fst/connect.js";
import { type Fst, StateWriter, TooLargeError } from "../fst/fst.js";
import { Heap } from "../fst/heap.js";
import { EPSILON } from "../fst/labels.js";
import { PairTable } from "../fst/pair-table.js";
import type { InputReader } from "./input-reader.js";
import { canContinue, seekInput, type View } from "./view.js";

const LIMITS = { maxStates: 2_000_000, maxArcs: 20_000_000 };
/** How many lattice nodes the search for one word's results may touch. */
const MAX_WORK = 20_000_000;

/** Every way through a transducer for one input. A node is a (state, position) pair. */
export interface Lattice {
  graph: Fst;
  live: Uint8Array;
  endless: boolean;
  outputOf(edge: number): string;
  unitsOf(edge: number): number;
}

/** Undefined if the input has no result. */
export function buildLattice(view: View, reader: InputReader, units: Float64Array): Lattice | undefined {
  const { first, label, target, input, output } = view;
  const out = new StateWriter(LIMITS);
  const nodes = new PairTable();
  nodes.intern(0, 0);
  const follow = (state: number, symbol: number, position: number): void => {
    const end = first[state + 1];
    for (let arc = seekInput(view, first[state], end, symbol); arc < end && input[label[arc]] === symbol; arc++) {
      if (canContinue(view, target[arc], reader.bits[position]))
        out.arc(label[arc], nodes.intern(target[arc], position));
    }
  };
  for (let node = 0; node < nodes.size; node++) {
    const state = nodes.left[node];
    const position = nodes.right[node];
    follow(state, EPSILON, position);
    if (position < reader.length) follow(state, reader.symbols[position], position + 1);
    out.endState(position === reader.length && view.final[state]);
  }
  const graph = out.build();
  const live = coaccessible(graph);
  if (!live[0]) return undefined;
  const outputOf = (edge: number): string => {
    const symbol = output[graph.label[edge]];
    return symbol === reader.other ? reader.lastOther[nodes.right[graph.target[edge]]] : view.symbols[symbol];
  };
  const endless = hasCycle(graph, (edge) => live[graph.target[edge]] === 1 && outputOf(edge) !== "");
  return { graph, live, endless, outputOf, unitsOf: (edge) => units[graph.label[edge]] };
}

/** An output so far, ranked by the best result that begins with it. */
interface Prefix {
  text: string;
  characters: number;
  bestUnits: number;
  bestCharacters: number;
  /** The nodes that it reaches, with their weights. A whole result has none. */
  nodes?: Map<number, number>;
}

/**
 * The distinct outputs, lightest and then shortest first. Searching over outputs and not paths means that no output is
 * met twice, and knowing each node's best way to the end means that every step leads to the next result.
 */
export function* bestResults(lattice: Lattice): Generator<{ text: string; units: number }> {
  const { graph, live } = lattice;
  const rest = bestCompletions(lattice);
  const heap = new Heap<Prefix>(
    (a, b) => a.bestUnits - b.bestUnits || a.bestCharacters - b.bestCharacters || (a.text < b.text ? -1 : 1),
  );
  const offer = (text: string, characters: number, nodes: Map<number, number>): void => {
    const prefix = { text, characters, nodes, bestUnits: Infinity, bestCharacters: Infinity };
    for (const [node, units] of nodes) {
      const [total, length] = [units + rest.units[node], characters + rest.characters[node]];
      if (total < prefix.bestUnits || (total === prefix.bestUnits && length < prefix.bestCharacters)) {
        prefix.bestUnits = total;
        prefix.bestCharacters = length;
      }
    }
    heap.push(prefix);
  };

  offer("", 0, new Map([[0, 0]]));
  let work = 0;
  for (let prefix; (prefix = heap.pop());) {
    const { text, characters, nodes } = prefix;
    if (!nodes) {
      yield { text, units: prefix.bestUnits };
      continue;
    }
    const extensions = new Map<string, Map<number, number>>([["", nodes]]);
    let wholeUnits = Infinity;
    for (const pending = [...nodes.keys()]; pending.length > 0;) {
      if (++work > MAX_WORK) throw new TooLargeError();
      const node = pending.pop()!;
      const units = nodes.get(node)!;
      if (graph.final[node]) wholeUnits = Math.min(wholeUnits, units);
      for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        const next = graph.target[edge];
        if (!live[next]) continue;
        const output = lattice.outputOf(edge);
        let reached = extensions.get(output);
        if (!reached) extensions.set(output, (reached = new Map()));
        if (units + lattice.unitsOf(edge) >= (reached.get(next) ?? Infinity)) continue;
        reached.set(next, units + lattice.unitsOf(edge));
        if (output === "") pending.push(next);
      }
    }
    if (wholeUnits < Infinity) heap.push({ text, characters, bestUnits: wholeUnits, bestCharacters: characters });
    for (const [output, reached] of extensions)
      if (output !== "") offer(text + output, characters + [...output].length, reached);
  }
}

/** Each node's lightest way to the end and, of those, the shortest: Bellman-Ford within each component. */
function bestCompletions(lattice: Lattice): { units: Float64Array; characters: Int32Array } {
  const { graph } = lattice;
  const { componentOf, order } = stronglyConnected(graph);
  const units = Float64Array.from(graph.final, (final) => (final ? 0 : Infinity));
  const characters = new Int32Array(graph.states);
  const relax = (node: number): boolean => {
    let changed = false;
    for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
      const total = lattice.unitsOf(edge) + units[graph.target[edge]];
      if (total === Infinity || total > units[node]) continue;
      const length = [...lattice.outputOf(edge)].length + characters[graph.target[edge]];
      if (total === units[node] && length >= characters[node]) continue;
      units[node] = total;
      characters[node] = length;
      changed = true;
    }
    return changed;
  };
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && componentOf[order[to]] === componentOf[order[from]]) to++;
    for (let round = 0, changed = true; changed; round++) {
      // Only a cycle of negative weight still improves now, and then no result is the best.
      if (round > to - from) throw new TooLargeError();
      changed = false;
      for (let i = from; i < to; i++) changed = relax(order[i]) || changed;
    }
  }
  return { units, characters };
}
