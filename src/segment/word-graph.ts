import { BOUNDARY, type Network, pieceOf } from "./network.js";
import { NONE } from "./substrings.js";
import { FORWARD_SCALE } from "./units.js";

/**
 * The paths of a network that read one word. Node 0 is the start. Edges are in topological order, and each is marked
 * with the offset at which it cuts the text, or 0.
 */
export interface WordGraph {
  nodes: number;
  final: number;
  from: number[];
  to: number[];
  weights: number[];
  cuts: number[];
}

/** Finds a network's arcs by the units that they read. */
export class NetworkIndex {
  private readonly states: number;
  /** A trie of the pieces without their boundaries, keyed by node and unit. Node 0 is the empty string. */
  private readonly trie = new Map<number, number>();
  /** Chains of the arcs that leave one state and read one string. */
  private readonly lastArc = new Map<number, number>();
  private readonly earlierArc: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly units: number,
  ) {
    const { firstArc, firstSymbol, pieces } = network;
    this.states = firstArc.length - 1;
    const strings = firstSymbol.subarray(1).map((_, piece) => this.insert(pieceOf(network, piece)));
    this.earlierArc = new Int32Array(pieces.length);
    for (let state = 0; state < this.states; state++) {
      for (let arc = firstArc[state]; arc < firstArc[state + 1]; arc++) {
        const key = strings[pieces[arc]] * this.states + state;
        this.earlierArc[arc] = this.lastArc.get(key) ?? NONE;
        this.lastArc.set(key, arc);
      }
    }
  }

  /** `offsets` says where a boundary in each gap cuts the text. Undefined if no path reads the word. */
  graphOf(word: number[], offsets: number[]): WordGraph | undefined {
    const { targets, pieces, probabilities, firstSymbol, symbols } = this.network;
    const graph: WordGraph = { nodes: 1, final: NONE, from: [], to: [], weights: [], cuts: [] };
    const nodesAt = offsets.map(() => new Map<number, number>());
    nodesAt[0].set(0, 0);
    const link = (from: number, to: number, weight: number, cut: number): number => {
      graph.from.push(from);
      graph.to.push(to);
      graph.weights.push(weight);
      graph.cuts.push(cut);
      return to;
    };
    for (let start = 0; start <= word.length; start++) {
      const strings = this.stringsAt(word, start);
      const pending = [...nodesAt[start].keys()].sort((a, b) => b - a);
      for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
        for (let length = 0; length < strings.length; length++) {
          const nodes = nodesAt[start + length];
          for (
            let arc = this.lastArc.get(strings[length] * this.states + state) ?? NONE;
            arc !== NONE;
            arc = this.earlierArc[arc]
          ) {
            const target = targets[arc];
            if (!nodes.has(target)) {
              nodes.set(target, graph.nodes++);
              if (length === 0) pending.splice(pending.findLastIndex((other) => other > target) + 1, 0, target);
            }
            let node = nodesAt[start].get(state)!;
            let cut = 0;
            for (let i = firstSymbol[pieces[arc]], gap = start; i < firstSymbol[pieces[arc] + 1]; i++) {
              if (symbols[i] !== BOUNDARY) gap++;
              else if (offsets[gap] > 0) {
                if (cut > 0) node = link(node, graph.nodes++, 1, cut);
                cut = offsets[gap];
              }
            }
            link(node, nodes.get(target)!, probabilities[arc], cut);
          }
        }
      }
    }
    graph.final = nodesAt[word.length].get(this.states - 1) ?? NONE;
    return graph.final === NONE ? undefined : graph;
  }

  /** The trie nodes of the strings that begin at `start`, by length. */
  private stringsAt(word: number[], start: number): number[] {
    const strings = [0];
    for (let at = start; at < word.length; at++) {
      const next = this.trie.get(strings.at(-1)! * this.units + word[at]);
      if (next === undefined) break;
      strings.push(next);
    }
    return strings;
  }

  private insert(piece: Int32Array): number {
    let node = 0;
    for (const symbol of piece) {
      if (symbol === BOUNDARY) continue;
      const key = node * this.units + symbol;
      node = this.trie.get(key) ?? this.trie.set(key, this.trie.size + 1).size;
    }
    return node;
  }
}

const SPARE_BEGINNINGS = 16;

export interface Cutting {
  offsets: number[];
  probability: number;
}

/** Sums over the paths of a word's graph. */
export class Posterior {
  /** `shares` has, for each edge, the probability of taking it from its source, given the rest of the word. */
  private constructor(
    private readonly graph: WordGraph,
    private readonly shares: Float64Array,
  ) {}

  /** Undefined if the word is too unlikely for a double. */
  static of(graph: WordGraph): Posterior | undefined {
    const { from, to, weights } = graph;
    const backward = new Float64Array(graph.nodes);
    backward[graph.final] = FORWARD_SCALE;
    for (let e = from.length - 1; e >= 0; e--) backward[from[e]] += weights[e] * backward[to[e]];
    if (!(backward[0] > 0 && backward[0] < Infinity)) return undefined;
    const shares = new Float64Array(from.length);
    for (let e = 0; e < from.length; e++) shares[e] = (weights[e] * backward[to[e]]) / backward[from[e]] || 0;
    return new Posterior(graph, shares);
  }

  /** The probability of a boundary at each offset that can have one. */
  boundaries(): Map<number, number> {
    const { from, to, cuts, nodes } = this.graph;
    const found = new Map<number, number>();
    for (const offset of new Set(cuts.filter((cut, e) => cut > 0 && this.shares[e] > 0).sort((a, b) => a - b))) {
      // A path may mark one offset twice, at the end of a morph and the start of the next; it counts at the first.
      const reached = new Float64Array(nodes);
      let probability = 0;
      reached[0] = 1;
      for (let e = 0; e < from.length; e++) {
        if (cuts[e] === offset) probability += reached[from[e]] * this.shares[e];
        else reached[to[e]] += reached[from[e]] * this.shares[e];
      }
      found.set(offset, Math.min(1, probability));
    }
    return found;
  }

  /**
   * The likeliest segmentations, each summed over its paths. This is a best-first search over their first boundaries:
   * the probability of a beginning bounds that of all its endings. Only so many beginnings may end at one offset,
   * which keeps the work polynomial when nothing stands out.
   */
  best(count: number): Cutting[] {
    const { from, to, cuts, nodes, final } = this.graph;
    const agenda: (Cutting & { frontier?: [node: number, share: number][] })[] = [
      { offsets: [], probability: 1, frontier: [[0, 1]] },
    ];
    const expansions = new Map<number, number>();
    const results: Cutting[] = [];
    while (results.length < count && agenda.length > 0) {
      const { offsets, probability, frontier } = agenda.pop()!;
      if (!frontier) {
        results.push({ offsets, probability: Math.min(1, probability) });
        continue;
      }
      const last = offsets.at(-1) ?? 0;
      expansions.set(last, (expansions.get(last) ?? 0) + 1);
      if (expansions.get(last)! > count + SPARE_BEGINNINGS) continue;
      const reached = new Float64Array(nodes);
      for (const [node, share] of frontier) reached[node] += share;
      const longer = new Map<number, Required<(typeof agenda)[number]>>();
      for (let e = 0; e < from.length; e++) {
        const share = reached[from[e]] * this.shares[e];
        if (share === 0) continue;
        if (cuts[e] <= last) {
          reached[to[e]] += share;
          continue;
        }
        if (!longer.has(cuts[e])) longer.set(cuts[e], { offsets: [...offsets, cuts[e]], probability: 0, frontier: [] });
        longer.get(cuts[e])!.probability += share;
        longer.get(cuts[e])!.frontier.push([to[e], share]);
      }
      if (reached[final] > 0) agenda.push({ offsets, probability: reached[final] });
      agenda.push(...longer.values());
      agenda.sort((a, b) => a.probability - b.probability);
    }
    return results;
  }
}
