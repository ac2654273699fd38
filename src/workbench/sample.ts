import { Fst } from "../fst/fst.js";
import { incomingArcs } from "../fst/reverse.js";
import type { Random } from "../random.js";
import { OTHER } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";

export interface Pair {
  surface: string;
  analysis: string;
}

const UNREACHABLE = 2 ** 30;
/** A walk wanders for up to this many arcs, and then takes the shortest way to an end. */
const MAX_WANDER = 40;

/** Walks the paths of a transducer that can be spelt out and generated. */
export class PathWalker {
  private readonly usable: Uint8Array;
  /** For each state, the fewest arcs to a final one. */
  private readonly distance: Int32Array;

  constructor(private readonly tables: Tables) {
    const other = tables.symbols.indexOf(OTHER);
    this.usable = tables.oneWay.map((oneWay, label) =>
      Number(!oneWay && tables.analysis[label] !== other && tables.surface[label] !== other),
    );
    const { first, pairs } = incomingArcs(new Fst(tables.first, tables.label, tables.target, tables.final));
    const distance = (this.distance = Int32Array.from(tables.final, (final) => (final ? 0 : UNREACHABLE)));
    const queue = [...distance.keys()].filter((state) => distance[state] === 0);
    for (const state of queue) {
      for (let arc = first[state]; arc < first[state + 1]; arc++) {
        const [source, label] = [pairs[2 * arc], pairs[2 * arc + 1]];
        if (!this.usable[label] || distance[source] !== UNREACHABLE) continue;
        distance[source] = distance[state] + 1;
        queue.push(source);
      }
    }
  }

  canFinish(state: number): boolean {
    return this.distance[state] !== UNREACHABLE;
  }

  /** Up to `count` different pairs; fewer if the transducer has few. */
  sample(count: number, random: Random): Pair[] {
    const pairs = new Map<string, Pair>();
    for (let tries = 0; this.canFinish(0) && pairs.size < count && tries < 5 * count; tries++) {
      const pair = this.finish(0, random);
      pairs.set(`${pair.surface}\t${pair.analysis}`, pair);
    }
    return [...pairs.values()];
  }

  /** The rest of a path from a state that can finish: a random one, or without `random` the shortest. */
  finish(state: number, random?: Random): Pair {
    const { first, label, target, final, symbols, surface, analysis } = this.tables;
    const pair = { surface: "", analysis: "" };
    for (let wander = random ? 1 + random.below(MAX_WANDER) : 0; ; wander--) {
      const limit = wander > 0 ? UNREACHABLE : this.distance[state];
      const arcs: number[] = [];
      for (let arc = first[state]; arc < first[state + 1]; arc++)
        if (this.usable[label[arc]] && this.distance[target[arc]] < limit) arcs.push(arc);
      const arc = arcs.at(random?.below(arcs.length + final[state]) ?? 0);
      if (arc === undefined) return pair;
      pair.surface += symbols[surface[label[arc]]];
      pair.analysis += symbols[analysis[label[arc]]];
      state = target[arc];
    }
  }
}
