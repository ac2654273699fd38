// Single paths through a lazy machine. It has dead ends and knows no distances, so a walk backtracks, and once it has
// gone far enough it prefers whatever is not a letter: that is what closes a morpheme. Most dead ends are the wrong
// guesses of rules, so an analysis is drawn without the outer rules, and then derived.
import { ArcList, type Fst } from "../../fst/fst.js";
import { EPSILON, type Side } from "../../fst/labels.js";
import { skeletonOf } from "../../fst/lazy/outer.js";
import { type Choice, deriveIfFew } from "../../fst/lazy/derive.js";
import type { Machine } from "../../fst/lazy/machine.js";
import { type Lattice, nearnessTo, pathFrom, type Steering } from "../../fst/lazy/search.js";
import { Random } from "../../random.js";
import { isTag, type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import type { Pair } from "../sample.js";

/** A walk wanders for up to this many arcs, and has as many again to find an end. */
const MAX_WANDER = 40;
/** How many states one walk may try. A walk that is lost is better begun again than mended. */
const PATIENCE = 400;
const TRIES = 20;
/** How many states to go through to show that there is no path at all. */
const THOROUGH = 50_000;

export interface Sample extends Pair {
  path: readonly number[];
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

export class Wanderer {
  private readonly other: number | undefined;
  private readonly skeleton: Machine;
  private readonly hastes: number[];

  constructor(
    private readonly ws: NamedWorkspace,
    private readonly machine: Machine,
  ) {
    this.other = ws.symbols.find(OTHER);
    this.hastes = ws.symbols.names.map((name) => (isTag(name) ? 0 : name === "" ? 1 : 2));
    this.skeleton = skeletonOf(machine);
  }

  /** Up to `count` different pairs that can be spelt out and generated. */
  sample(count: number, random: Random): Sample[] {
    const { labels, symbols } = this.ws;
    const textOf = (path: readonly number[], side: Side): string =>
      path.map((label) => symbols.names[labels[side](label)]).join("");
    const pairs = new Map<string, Sample>();
    // Optional rules can give a long word hundreds of forms. They are put in order first, as arcs have none that lasts.
    const choose: Choice = (words) => {
      const usable = words.filter((word) => word.labels.every((label) => this.isUsable(label)));
      const inOrder = usable
        .map((word) => ({ word, key: `${word.end} ${word.tape}` }))
        .sort((a, b) => compare(a.key, b.key));
      return usable.length === 0 ? [] : [inOrder[random.below(usable.length)].word];
    };
    for (let tries = 0; pairs.size < count && tries < TRIES * count; tries++) {
      const wander = 1 + random.below(MAX_WANDER);
      const steering: Steering = {
        rank: (label, target, depth) =>
          this.isUsable(label) && depth < wander + MAX_WANDER
            ? random.next() + (depth < wander ? 0 : this.haste(this.skeleton, label, target))
            : Infinity,
        stops: (path) => path.length >= wander || random.below(3) === 0,
      };
      const found = this.walk(steering, choose)
        .filter((path) => path.every((label) => this.isUsable(label)))
        .map((path) => ({ surface: textOf(path, "surface"), analysis: textOf(path, "analysis"), path }))
        .sort((a, b) => compare(a.surface, b.surface));
      const pair = found.at(random.below(found.length));
      if (pair) pairs.set(`${pair.surface}\t${pair.analysis}`, pair);
    }
    return [...pairs.values()];
  }

  /** Undefined if it cannot be told soon. */
  isEmpty(): boolean | undefined {
    const random = new Random(1);
    const steering: Steering = {
      rank: (label, target) => this.haste(this.skeleton, label, target) + random.next(),
      stops: () => true,
    };
    for (let tries = 0; tries < TRIES; tries++)
      if (this.walk(steering, (words) => words.slice(0, 1)).length > 0) return false;
    const path = pathFrom(this.machine, 0, { rank: () => 0, stops: () => true }, THOROUGH);
    return path === "unknown" ? undefined : path === "none";
  }

  /** Whether some walks find a path on which a label fits. Not finding one proves nothing. */
  finds(fits: (label: number) => boolean): boolean {
    const random = new Random(1);
    const { skeleton } = this;
    const isNear = nearnessTo(fits);
    const steering: Steering = {
      rank: (label, target) =>
        fits(label) ? -2 : random.next() + (isNear(skeleton, target) ? -1 : this.haste(skeleton, label, target) / 4),
      stops: (path) => path.some(fits) || path.length > MAX_WANDER,
    };
    const choose: Choice = (words) => [
      words.find(({ labels }) => labels.some(fits)) ?? words[random.below(words.length)],
    ];
    for (let tries = 0; tries < 20 * TRIES; tries++)
      if (this.walk(steering, choose).some((path) => path.some(fits))) return true;
    return false;
  }

  /** The lattice, with a way to an end from each of the furthest states that have one. */
  completed({ fst, pairs }: Lattice): Fst {
    const out = new ArcList();
    for (let state = 0; state < fst.states; state++)
      for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
        out.arc(state, fst.label[arc], fst.target[arc]);
    const steering: Steering = {
      rank: (label, target) => (this.isUsable(label) ? this.haste(this.machine, label, target) : Infinity),
      stops: () => true,
    };
    let added = fst.states;
    let furthest = 0;
    for (const state of [...fst.final.keys()].sort((a, b) => pairs.state[b] - pairs.state[a])) {
      if (pairs.state[state] < furthest) break;
      const path = pathFrom(this.machine, pairs.partner[state], steering, 5 * PATIENCE);
      if (typeof path === "string") continue;
      furthest = pairs.state[state];
      let from = state;
      for (const label of path) out.arc(from, label, (from = added++));
      out.setFinal(from);
    }
    return out.build();
  }

  /** The paths that have the analysis of one walk. */
  private walk(steering: Steering, choose?: Choice): (readonly number[])[] {
    const path = pathFrom(this.skeleton, 0, steering, PATIENCE);
    if (typeof path === "string") return [];
    if (this.skeleton === this.machine) return [path];
    const analysis = path.map((label) => this.ws.labels.analysis(label)).filter((symbol) => symbol !== EPSILON);
    return deriveIfFew(this.machine, analysis, choose)?.map(({ labels }) => labels) ?? [];
  }

  private isUsable(label: number): boolean {
    const { labels } = this.ws;
    return !labels.isOneWay(label) && labels.analysis(label) !== this.other && labels.surface(label) !== this.other;
  }

  /** An end comes first, then tags, then arcs that read nothing, then letters. */
  private haste(machine: Machine, label: number, target: number): number {
    return machine.isFinal(target) ? -1 : this.hastes[this.ws.labels.analysis(label)];
  }
}
