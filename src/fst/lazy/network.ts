// Unions, concatenations and repetitions of machines, however nested, as one machine: a graph of junctions whose edges
// are machines. It has no empty arcs of its own, as a state that ends one machine also has the first arcs of the next.
import { grown } from "../int-vector.js";
import { StatePairs } from "../state-pairs.js";
import { Machine, type Workshop } from "./machine.js";

/** Leads from one junction to another, through a machine or else at once. */
export interface Edge {
  from: number;
  to: number;
  machine?: Machine;
}

export const START = 0;
export const END = 1;

const [INSIDE, AT_JUNCTION] = [1, 2];

/** What follows a junction before any arc is taken. */
export interface Outlook {
  edges: (Required<Edge> & { number: number })[];
  isFinal: boolean;
  /** By symbol, what `edgesBefore` has found. */
  before: Map<number, Outlook["edges"]>;
}

export class Network extends Machine {
  /** A state is a state of an edge's machine, and that edge; the start has the edge −1. */
  private readonly states = new StatePairs(4);
  private readonly leaving: number[][] = [];
  private readonly outlooks: Outlook[] = [];
  /** By state: INSIDE or AT_JUNCTION, once that has been asked of all the machines below. */
  private standing: Int32Array = new Int32Array(8);

  constructor(
    shop: Workshop,
    private readonly edges: readonly Edge[],
  ) {
    super(shop);
    this.states.intern(0, -1);
    edges.forEach(({ from, machine }, edge) => {
      (this.leaving[from] ??= []).push(edge);
      const uses = machine?.uses ?? [];
      for (let symbol = 0; symbol < uses.length; symbol++) this.uses[symbol] |= uses[symbol];
    });
  }

  isFinal(state: number): boolean {
    return this.outlookAt(state)?.isFinal === true;
  }

  override below(state: number): [Machine, number] | undefined {
    return state === 0 ? undefined : [this.edges[this.states.partner[state]].machine!, this.states.state[state]];
  }

  /** The same graph with other machines; itself if they are the same. */
  mapped(replace: (machine: Machine) => Machine): Network {
    const edges = this.edges.map((edge) => ({ ...edge, machine: edge.machine && replace(edge.machine) }));
    return edges.every(({ machine }, i) => machine === this.edges[i].machine) ? this : new Network(this.shop, edges);
  }

  outlookFrom(junction: number): Outlook {
    if (this.outlooks[junction]) return this.outlooks[junction];
    const edges: Outlook["edges"] = [];
    const reached = new Set([junction]);
    for (const from of reached) {
      for (const number of this.leaving[from] ?? []) {
        const { machine, to } = this.edges[number];
        if (machine) edges.push({ from, to, machine, number });
        if (!machine || machine.isFinal(0)) reached.add(to);
      }
    }
    return (this.outlooks[junction] = { edges, isFinal: reached.has(END), before: new Map() });
  }

  protected listArcs(state: number): number {
    const begun = this.shop.beginList();
    if (state > 0) this.copy(this.states.partner[state], this.states.state[state]);
    const outlook = this.outlookAt(state);
    if (outlook) for (const { number } of outlook.edges) this.copy(number, 0);
    return this.shop.endList(begun);
  }

  private copy(edge: number, inner: number): void {
    const { shop, states } = this;
    const place = this.edges[edge].machine!.arcsOf(inner);
    const { cells } = shop;
    for (let at = place + 1; at < cells[place]; at += 2) shop.add(cells[at], states.intern(cells[at + 1], edge));
  }

  /** Undefined unless the state is at a junction. */
  private outlookAt(state: number): Outlook | undefined {
    if (state === 0) return this.outlookFrom(START);
    const { machine, to } = this.edges[this.states.partner[state]];
    if (state >= this.standing.length) this.standing = grown(this.standing, 4 * state);
    this.standing[state] ||= machine!.isFinal(this.states.state[state]) ? AT_JUNCTION : INSIDE;
    return this.standing[state] === AT_JUNCTION ? this.outlookFrom(to) : undefined;
  }
}
