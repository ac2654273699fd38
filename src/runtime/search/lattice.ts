// Every way through a transducer for one input, as a graph that may have cycles. It visits each state once for each
// position and setting of the flags, and knows each node's best way to the end.

import { stronglyConnected } from "../../fst/components.js";
import { type Fst, StateWriter, TooLargeError } from "../../fst/fst.js";
import { EPSILON, WEIGHT_UNIT } from "../../fst/labels.js";
import { PairTable } from "../../fst/pair-table.js";
import { BLOCKED, type FlagSettings, NEUTRAL, writtenForm } from "../flags.js";
import { OTHER } from "../symbols.js";
import { canContinue, seekInput, type View } from "../view.js";
import type { InputReader } from "./input-reader.js";
import { type Budget, LATTICE_LIMITS, MAX_OUTPUT_BYTES } from "./limits.js";

/** An output with its weight in whole units. */
export interface Spelt {
  text: string;
  units: number;
}

/** What an edge writes and weighs. */
export interface Writing extends Spelt {
  characters: number;
}

/** The steps that making a node costs, beside one for each arc. */
const NODE_STEPS = 10;

export class Lattice {
  /** Node 0 is the start. A label is a place in `writings`. */
  readonly graph: Fst;
  readonly writings: Writing[] = [];
  /** By node: the weight of its lightest way to the end, or Infinity, and the length of the shortest of those. */
  readonly restUnits: Float64Array;
  readonly restCharacters: Int32Array;
  /** Whether there are endlessly many outputs. */
  endless = false;

  /** By node: the first edge of that way, or −1 where it ends. */
  private readonly bestEdge: Int32Array;

  /** Throws a `TooLargeError` past a limit, or for a cycle of negative weight, with which no result is the best. */
  constructor(view: View, reader: InputReader, settings: FlagSettings, budget: Budget) {
    this.graph = this.explore(view, reader, settings, budget);
    this.restUnits = new Float64Array(this.graph.states).map((_, node) => (this.graph.final[node] ? 0 : Infinity));
    this.restCharacters = new Int32Array(this.graph.states);
    this.bestEdge = new Int32Array(this.graph.states).fill(-1);
    this.findBestWays(budget);
  }

  /** A result that none is lighter than, for when listing them in order costs too much. */
  bestPath(): Spelt | undefined {
    const { graph, bestEdge } = this;
    if (this.restUnits[0] === Infinity || this.restCharacters[0] > MAX_OUTPUT_BYTES) return undefined;
    const texts: string[] = [];
    for (let edge = bestEdge[0]; edge >= 0; edge = bestEdge[graph.target[edge]])
      texts.push(this.writings[graph.label[edge]].text);
    return { text: texts.join(""), units: this.restUnits[0] };
  }

  private explore(view: View, reader: InputReader, settings: FlagSettings, budget: Budget): Fst {
    const { symbols, first, label, target, input, output } = view;
    const out = new StateWriter(LATTICE_LIMITS);
    // A node is a state and a stage, which is a position and a setting.
    const [nodes, stages, writings] = [new PairTable(), new PairTable(), new PairTable()];
    nodes.intern(0, stages.intern(0, NEUTRAL));
    const identity = symbols.indexOf(OTHER);
    const writingOf = (l: number, position: number): number => {
      const repeated = output[l] === identity ? reader.lastOther[position] : -1;
      const writing = writings.intern(l, repeated);
      if (writing === this.writings.length) {
        const text = repeated < 0 ? writtenForm(symbols[output[l]]) : String.fromCodePoint(repeated);
        this.writings.push({ text, characters: [...text].length, units: Math.round(view.weight[l] * WEIGHT_UNIT) });
      }
      return writing;
    };
    const follow = (state: number, symbol: number, position: number, setting: number): void => {
      const end = first[state + 1];
      for (let arc = seekInput(view, first[state], end, symbol); arc < end && input[label[arc]] === symbol; arc++) {
        budget.spend(1);
        if (!canContinue(view, target[arc], reader.bits[position])) continue;
        const after = settings.after(setting, view.side[label[arc]]);
        if (after === BLOCKED) continue;
        out.arc(writingOf(label[arc], position), nodes.intern(target[arc], stages.intern(position, after)));
      }
    };
    for (let node = 0; node < nodes.size; node++) {
      const state = nodes.left[node];
      const position = stages.left[nodes.right[node]];
      const setting = stages.right[nodes.right[node]];
      budget.spend(NODE_STEPS);
      if (nodes.size > LATTICE_LIMITS.maxStates) throw new TooLargeError();
      follow(state, EPSILON, position, setting);
      if (position < reader.length) follow(state, reader.symbols[position], position + 1, setting);
      out.endState(position === reader.length && view.final[state]);
    }
    return out.build();
  }

  /** Bellman-Ford within each strongly connected component, from the end backwards. */
  private findBestWays(budget: Budget): void {
    const { graph, writings, restUnits, restCharacters } = this;
    const { componentOf, order } = stronglyConnected(graph);
    const relax = (node: number): boolean => {
      let changed = false;
      budget.spend(1 + graph.first[node + 1] - graph.first[node]);
      for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        const next = graph.target[edge];
        if (restUnits[next] === Infinity) continue;
        const writing = writings[graph.label[edge]];
        if (writing.characters > 0 && componentOf[next] === componentOf[node]) this.endless = true;
        const units = writing.units + restUnits[next];
        const characters = Math.min(writing.characters + restCharacters[next], 2 * MAX_OUTPUT_BYTES);
        if (units > restUnits[node] || (units === restUnits[node] && characters >= restCharacters[node])) continue;
        restUnits[node] = units;
        restCharacters[node] = characters;
        this.bestEdge[node] = edge;
        changed = true;
      }
      return changed;
    };
    for (let from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && componentOf[order[to]] === componentOf[order[from]]) to++;
      for (let round = 0, changed = true; changed; round++) {
        // Only a cycle of negative weight still improves now.
        if (round > to - from) throw new TooLargeError();
        changed = false;
        for (let i = from; i < to; i++) changed = relax(order[i]) || changed;
      }
    }
  }
}
