// Random words of a transducer, for round trips and examples. A walk takes only arcs from which it can still end.

import { Fst } from "../fst/fst.js";
import { Heap } from "../fst/heap.js";
import { incomingArcs } from "../fst/reverse.js";
import type { Random } from "../random.js";
import { BLOCKED } from "../runtime/flags.js";
import { OTHER, UNKNOWN } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";
import { Walk } from "../runtime/walk.js";

export interface Pair {
  surface: string;
  analysis: string;
}

const UNREACHABLE = 2 ** 30;
/** A walk wanders for up to this many arcs, and then takes the shortest way to an end. */
const MAX_WANDER = 40;
/** With flags, whether a node can end takes a search, which gives up after this many nodes. */
const MAX_SEARCHED = 50_000;
const MAX_KNOWN = 2_000_000;
const [ENDS_HERE, DEAD] = [-1, -2];

/** Walks the paths of a transducer that can be spelt out and generated. */
export class PathWalker {
  /** Its nodes are those that `canFinish` and `finish` take. */
  readonly walk: Walk;
  private readonly usable: Uint8Array;
  /** For each state, the fewest arcs to a final one, whatever the flags. */
  private readonly distance: Int32Array;
  /** Only with flags: for each node that has been searched, an arc towards an end, ENDS_HERE or DEAD. */
  private readonly wayOn = new Map<number, number>();

  constructor(private readonly tables: Tables) {
    this.walk = new Walk(tables, "analysis");
    const isNamed = tables.symbols.map((name) => name !== OTHER && name !== UNKNOWN);
    this.usable = tables.oneWay.map((oneWay, label) =>
      Number(!oneWay && isNamed[tables.analysis[label]] && isNamed[tables.surface[label]]),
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

  canFinish(node: number): boolean {
    if (this.distance[this.walk.stateOf(node)] === UNREACHABLE) return false;
    if (this.walk.hasFlags && !this.wayOn.has(node)) this.search(node);
    return this.wayOn.get(node) !== DEAD;
  }

  /** Up to `count` different pairs; fewer if the transducer has few. */
  sample(count: number, random: Random): Pair[] {
    const pairs = new Map<string, Pair>();
    for (let tries = 0; this.canFinish(0) && pairs.size < count && tries < 5 * count; tries++) {
      const pair = this.finish(0, random);
      if (this.wayOn.size > MAX_KNOWN) this.wayOn.clear();
      pairs.set(`${pair.surface}\t${pair.analysis}`, pair);
    }
    return [...pairs.values()];
  }

  /** The rest of a path from a node that can finish: a random one, or without `random` a short one. */
  finish(node: number, random?: Random): Pair {
    const { label, surface, analysis } = this.tables;
    const { walk } = this;
    const pair = { surface: "", analysis: "" };
    for (let wander = random ? 1 + random.below(MAX_WANDER) : 0; ; wander--) {
      const arc = this.choose(node, wander > 0, random);
      if (arc === ENDS_HERE) return pair;
      pair.surface += walk.texts[surface[label[arc]]];
      pair.analysis += walk.texts[analysis[label[arc]]];
      node = this.follow(node, arc);
    }
  }

  private choose(node: number, wanders: boolean, random?: Random): number {
    const { walk } = this;
    if (walk.hasFlags && !wanders) return this.canFinish(node) ? this.wayOn.get(node)! : ENDS_HERE;
    const arcs = this.arcsOf(node, wanders ? UNREACHABLE : this.distance[node]);
    for (;;) {
      const choice = random?.below(arcs.length + Number(walk.isFinal(node))) ?? 0;
      if (choice >= arcs.length) return ENDS_HERE;
      if (this.canFinish(this.follow(node, arcs[choice]))) return arcs[choice];
      arcs.splice(choice, 1);
    }
  }

  /** The arcs that a node can take to states nearer to an end than `limit`. */
  private arcsOf(node: number, limit: number): number[] {
    const { first, label, target } = this.tables;
    const state = this.walk.stateOf(node);
    const arcs: number[] = [];
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      if (this.usable[label[arc]] && this.distance[target[arc]] < limit && this.follow(node, arc) !== BLOCKED)
        arcs.push(arc);
    }
    return arcs;
  }

  private follow(node: number, arc: number): number {
    return this.walk.follow(node, this.tables.label[arc], this.tables.target[arc]);
  }

  /** Looks for an end, from the states nearest to one first, and notes what it learns in `wayOn`. */
  private search(start: number): void {
    const { walk, wayOn, distance } = this;
    const cameBy = new Map<number, [node: number, arc: number] | undefined>([[start, undefined]]);
    const open = new Heap<number>((a, b) => distance[walk.stateOf(a)] - distance[walk.stateOf(b)]);
    for (let node: number | undefined = start; node !== undefined; node = open.pop()) {
      if (walk.isFinal(node)) wayOn.set(node, ENDS_HERE);
      if (wayOn.has(node)) {
        for (let step = cameBy.get(node); step; step = cameBy.get(step[0])) wayOn.set(...step);
        return;
      }
      if (cameBy.size > MAX_SEARCHED) return void wayOn.set(start, DEAD);
      for (const arc of this.arcsOf(node, UNREACHABLE)) {
        const next = this.follow(node, arc);
        if (cameBy.has(next) || wayOn.get(next) === DEAD) continue;
        cameBy.set(next, [node, arc]);
        open.push(next);
      }
    }
    for (const node of cameBy.keys()) wayOn.set(node, DEAD);
  }
}
