// Unions, concatenations and repetitions of machines, however nested, as one machine: a graph of junctions whose edges
// are machines. It has no empty arcs of its own, as a state that ends one machine also has the first arcs of the next.
import { StatePairs } from "../state-pairs.js";
import { ARC, Machine, type Workshop } from "./machine.js";

/** Leads from one junction to another, through a machine or else at once. */
export interface Edge {
  from: number;
  to: number;
  machine?: Machine;
}

export const START = 0;
export const END = 1;

/** What follows a junction before anything is read or written. */
interface Outlook {
  edges: number[];
  isFinal: boolean;
}

export class Network extends Machine {
  /** A state is an edge's machine's state, and that edge; the start has the edge −1. */
  private readonly states = new StatePairs(4);
  private readonly leaving: number[][] = [];
  private readonly outlooks: Outlook[] = [];

  constructor(
    shop: Workshop,
    private readonly edges: readonly Edge[],
  ) {
    super(shop);
    this.states.intern(0, -1);
    edges.forEach(({ from, machine }, edge) => {
      (this.leaving[from] ??= []).push(edge);
      machine?.uses.forEach((uses, symbol) => (this.uses[symbol] |= uses));
    });
  }

  isFinal(state: number): boolean {
    return this.outlookOf(state)?.isFinal === true;
  }

  protected answer(state: number, query: number): void {
    if (state > 0) this.copy(this.states.partner[state], this.states.state[state], query);
    const outlook = this.outlookOf(state);
    if (outlook) for (const edge of outlook.edges) this.copy(edge, 0, query);
  }

  private copy(edge: number, inner: number, query: number): void {
    const machine = this.edges[edge].machine!;
    const place = machine.ask(inner, query);
    const { data } = machine.arcs;
    for (let at = place + 1; at < data[place]; at += ARC)
      this.add(data[at], this.states.intern(data[at + 1], edge), data[at + 2]);
  }

  /** Undefined unless the state is at a junction. */
  private outlookOf(state: number): Outlook | undefined {
    if (state === 0) return (this.outlooks[START] ??= this.lookFrom(START));
    const { machine, to } = this.edges[this.states.partner[state]];
    return machine!.isFinal(this.states.state[state]) ? (this.outlooks[to] ??= this.lookFrom(to)) : undefined;
  }

  private lookFrom(junction: number): Outlook {
    const edges: number[] = [];
    const reached = new Set([junction]);
    for (const from of reached) {
      for (const edge of this.leaving[from] ?? []) {
        const { machine, to } = this.edges[edge];
        if (machine) edges.push(edge);
        if (!machine || machine.isFinal(0)) reached.add(to);
      }
    }
    return { edges, isFinal: reached.has(END) };
  }
}
