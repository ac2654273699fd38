// Automata and their algorithms, one to a file. Nothing here knows of text, files or languages: an arc carries an
// integer label (labels.ts) and a transducer is an automaton over those. Start with `Fst` below, then compose.ts and
// minimize.ts, where compiling spends its time. lazy/ holds machines that are built only where they are read.
import { accumulate, distinct, grown, IntVector } from "./int-vector.js";
import type { Labels } from "./labels.js";

/**
 * What is known of an automaton, so that no pass is made twice. Each implies those before it. "live": each state leads
 * to an end. "deterministic": with no free empty arcs, and arcs in label order. The empty automaton counts as minimal.
 */
export type Shape = "any" | "live" | "deterministic" | "minimal";

/**
 * An immutable automaton over interned labels, in 8 bytes an arc and 5 a state. State 0 is the start. The arcs of state
 * `s` are those from `first[s]` up to `first[s + 1]`.
 */
export class Fst {
  #used?: number[];

  /** `used` spares `usedLabels` its pass. */
  constructor(
    readonly first: Int32Array,
    readonly label: Int32Array,
    readonly target: Int32Array,
    readonly final: Uint8Array,
    readonly shape: Shape = "any",
    used?: number[],
  ) {
    this.#used = used;
  }

  get minimal(): boolean {
    return this.shape === "minimal";
  }

  get states(): number {
    return this.final.length;
  }

  get arcs(): number {
    return this.label.length;
  }

  /** The distinct labels, in order. */
  usedLabels(): number[] {
    return (this.#used ??= distinct(this.label)).slice();
  }
}

export const EMPTY: Fst = new Fst(new Int32Array(2), new Int32Array(0), new Int32Array(0), Uint8Array.of(0), "minimal");
export const EMPTY_STRING: Fst = new Fst(EMPTY.first, EMPTY.label, EMPTY.target, Uint8Array.of(1), "minimal");

/** How large any one automaton may grow. */
export interface Limits {
  readonly maxStates: number;
  readonly maxArcs: number;
}

/** What algorithms share. Automata can be combined only if their labels come from the same table. */
export interface Workspace extends Limits {
  readonly labels: Labels;
}

export class TooLargeError extends Error {}

/** Builds an automaton whose states are written in order: the arcs of state 0, `endState`, the arcs of state 1… */
export class StateWriter {
  private readonly first = new IntVector();
  private readonly final = new IntVector();
  private label: Int32Array;
  private target: Int32Array;
  private arcs = 0;

  /** Guess `expectedArcs` high: memory that is never written costs nothing, and growing means copying. */
  constructor(
    private readonly limits: Limits,
    expectedArcs: number = 16,
  ) {
    this.label = new Int32Array(expectedArcs);
    this.target = new Int32Array(expectedArcs);
    this.first.push(0);
  }

  arc(label: number, target: number): void {
    if (this.arcs === this.label.length) {
      if (this.arcs > this.limits.maxArcs) throw new TooLargeError();
      this.label = grown(this.label, 2 * this.arcs + 16);
      this.target = grown(this.target, 2 * this.arcs + 16);
    }
    this.label[this.arcs] = label;
    this.target[this.arcs++] = target;
  }

  endState(final: boolean | number): void {
    this.first.push(this.arcs);
    this.final.push(final ? 1 : 0);
    if (this.final.length > this.limits.maxStates || this.arcs > this.limits.maxArcs) throw new TooLargeError();
  }

  /** Copies the arcs of a state of `fst`, whose states are numbered from `offset` here. */
  copyArcs(fst: Fst, state: number, offset: number): void {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      this.arc(fst.label[arc], fst.target[arc] + offset);
  }

  build(shape: Shape = "any"): Fst {
    const fit = (array: Int32Array): Int32Array => array.subarray(0, this.arcs);
    const final = new Uint8Array(this.final.data.subarray(0, this.final.length));
    return new Fst(this.first.toArray(), fit(this.label), fit(this.target), final, shape);
  }
}

/** Builds an automaton from arcs given in any order. */
export class ArcList {
  private readonly triples = new IntVector();
  private readonly finals = new IntVector();
  private states = 1;

  arc(source: number, label: number, target: number): void {
    this.triples.push(source);
    this.triples.push(label);
    this.triples.push(target);
    this.states = Math.max(this.states, source + 1, target + 1);
  }

  setFinal(state: number): void {
    this.finals.push(state);
    this.states = Math.max(this.states, state + 1);
  }

  build(): Fst {
    const { data, length } = this.triples;
    const first = new Int32Array(this.states + 1);
    for (let i = 0; i < length; i += 3) first[data[i] + 1]++;
    accumulate(first);
    const next = first.slice();
    const label = new Int32Array(length / 3);
    const target = new Int32Array(length / 3);
    for (let i = 0; i < length; i += 3) {
      const arc = next[data[i]]++;
      label[arc] = data[i + 1];
      target[arc] = data[i + 2];
    }
    const final = new Uint8Array(this.states);
    for (const state of this.finals.toArray()) final[state] = 1;
    return new Fst(first, label, target, final);
  }
}
