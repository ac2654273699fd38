// What a machine has made of stretches of analyses. Its paths from a place depend only on the symbols that it looked at,
// which are mostly one or two, so one test's work serves the next, and under --watch the next run.
import { EPSILON } from "../labels.js";
import { StatePairs } from "../state-pairs.js";
import type { Machine } from "./machine.js";
import type { Derivation } from "./runner.js";

export interface Reading {
  derivations: Derivation[];
  from: number;
  /** The last place that was looked at, which may be the end of the input. */
  furthest: number;
}

/** A machine forgets its readings once they have this many symbols. */
const MAX_SYMBOLS = 50_000;

const made = new WeakMap<Machine, Readings>();

export class Readings {
  /** A tree of the stretches. Node 0 is its root, and the others are a parent and a symbol. */
  private readonly nodes = new StatePairs(4);
  private readonly atNode: (Reading | undefined)[] = [undefined];
  private readonly isPassed: boolean[] = [true];

  private constructor() {
    this.nodes.intern(0, -1);
  }

  static of(machine: Machine): Readings {
    const known = made.get(machine);
    return known && known.nodes.size < MAX_SYMBOLS ? known : made.set(machine, new Readings()).get(machine)!;
  }

  /** An earlier reading of what stands at `from`. Its places are those of its own input. */
  find(input: readonly number[], from: number): Reading | undefined {
    let node = 0;
    for (let at = from; this.isPassed[node]; at++) node = this.child(node, input, at);
    return this.atNode[node];
  }

  add(input: readonly number[], reading: Reading): void {
    let node = 0;
    for (let at = reading.from; at <= reading.furthest; at++) {
      this.isPassed[node] = true;
      node = this.child(node, input, at);
    }
    this.atNode[node] = reading;
  }

  private child(parent: number, input: readonly number[], at: number): number {
    const node = this.nodes.intern(parent, at < input.length ? input[at] : EPSILON);
    if (node === this.atNode.length) {
      this.atNode.push(undefined);
      this.isPassed.push(false);
    }
    return node;
  }
}
