import { InputError } from "../errors.js";
import { ArcList, TooLargeError } from "../fst/fst.js";
import { EPSILON } from "../fst/labels.js";
import { freeze } from "../runtime/freeze.js";
import { createWorkspace } from "../runtime/symbols.js";
import { Transducer } from "../runtime/transducer.js";
import { BOUNDARY, type Network, pieceOf } from "./network.js";
import type { Segmenter } from "./segmenter.js";
import { FREE_CONTEXT, Speller } from "./spelling.js";

export const BOUNDARY_SYMBOL = "+";
/** Weights are rounded to this many parts of a nat, so that nearly equal states merge. */
const WEIGHT_PARTS = 100;
const NOTHING = -2;

/** A state of an automaton over units. */
interface Node {
  id: number;
  edges: { symbol: number; weight: number; to: Node }[];
}

/** Where the last boundary stands: it is written only once a character follows it, and never first. */
const enum Gap {
  WordStart,
  Closed,
  Pending,
}

/**
 * A model as a minimal weighted transducer. Its surface side is a word, and its analysis side is that word with `+`
 * at each boundary. A result's weight is the negative logarithm of the probability of its best path.
 */
export function toTransducer({ header, network }: Segmenter, maxStates?: number): Transducer {
  const ws = createWorkspace(maxStates);
  const { labels, symbols } = ws;
  const { start, final } = expandPieces(network);
  const speller = new Speller(header);
  const boundary = labels.intern(symbols.intern(BOUNDARY_SYMBOL), EPSILON);
  const arcs = new ArcList();
  const numbers = new Map<string, number>();
  const queue: [state: number, node: Node, context: string, gap: Gap][] = [];
  let states = 0;
  const stateOf = (node: Node, context: string, gap: Gap): number => {
    const name = `${node.id} ${gap} ${context}`;
    if (!numbers.has(name)) {
      numbers.set(name, states);
      queue.push([states++, node, context, gap]);
    }
    return numbers.get(name)!;
  };
  const addPath = (from: number, path: number[], weight: number, to: number): void => {
    const [first = EPSILON, ...rest] = path;
    [labels.withCost(first, labels.internCost(weight / WEIGHT_PARTS)), ...rest].forEach((label, i) =>
      arcs.arc(from, label, (from = i === rest.length ? to : states++)),
    );
  };

  try {
    stateOf(start, FREE_CONTEXT, Gap.WordStart);
    for (const [state, node, context, gap] of queue) {
      if (states > 4 * ws.maxStates) throw new TooLargeError();
      if (node === final && gap !== Gap.WordStart && speller.mayEnd(context)) arcs.setFinal(state);
      for (const { symbol, weight, to } of node.edges) {
        if (symbol < 0) {
          addPath(
            state,
            [],
            weight,
            stateOf(to, context, symbol === BOUNDARY && gap === Gap.Closed ? Gap.Pending : gap),
          );
          continue;
        }
        for (const { characters, next, attached } of speller.spellings(context, symbol)) {
          const path = characters.map((character) => labels.identity(symbols.intern(character)));
          if (gap === Gap.Pending && path.length > 0 && !attached) path.unshift(boundary);
          addPath(state, path, weight, stateOf(to, next, path.length > 0 ? Gap.Closed : gap));
        }
      }
    }
    return new Transducer(freeze(ws, arcs.build()));
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    throw new InputError(
      `as a transducer, this model passes the limit of ${ws.maxStates} states; raise it with --max-states`,
    );
  }
}

/**
 * Turns the arcs that leave each state into a trie with its weights pushed towards the root. The tail of a piece then
 * weighs nothing, and minimisation can share it with others.
 */
function expandPieces(network: Network): { start: Node; final: Node } {
  const { firstArc, targets, pieces, probabilities } = network;
  let nodes = 0;
  const newNode = (): Node => ({ id: nodes++, edges: [] });
  const roots = Array.from(firstArc.subarray(1), newNode);
  const weightOf = (arc: number): number => Math.round(-Math.log(probabilities[arc]) * WEIGHT_PARTS);
  roots.forEach((root, state) => {
    const arcs = Array.from({ length: firstArc[state + 1] - firstArc[state] }, (_, i) => firstArc[state] + i);
    // With the lightest first, an edge gets its weight from the piece that makes it.
    for (const arc of arcs.filter((arc) => probabilities[arc] > 0).sort((a, b) => weightOf(a) - weightOf(b))) {
      let [node, weight] = [root, weightOf(arc)];
      for (const symbol of pieceOf(network, pieces[arc])) {
        let edge = node.edges.find((other) => other.symbol === symbol);
        if (!edge) node.edges.push((edge = { symbol, weight, to: newNode() }));
        weight -= edge.weight;
        node = edge.to;
      }
      node.edges.push({ symbol: NOTHING, weight, to: roots[targets[arc]] });
    }
  });
  return { start: roots[0], final: roots.at(-1)! };
}
