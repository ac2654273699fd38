// The search for words with too many paths to list. It grows a trie of outputs, so that no output is met twice, and
// each prefix in it knows the best result still below it. A result then costs one walk down the trie and back, with no
// queue of long strings to keep and compare.

import { TooLargeError } from "../../fst/fst.js";
import { IntVector } from "../../fst/int-vector.js";
import type { Lattice, Spelt } from "./lattice.js";
import { type Budget, MAX_MEMBERS, MAX_PREFIXES } from "./limits.js";

const enum Prefix {
  /** Its last symbol, as one of the lattice's writings, or WHOLE. */
  Writing,
  /** The length of the best result left below it, from here on. Its weight is in `bestUnits`. */
  Characters,
  /** Its members, which are the nodes that it reaches; once it is opened, its children, in order of text. */
  From,
  To,
  IsOpen,
  Size,
}
/** The child that stands for the prefix as a whole result. */
const WHOLE = -1;
/** The steps that opening a prefix costs, and that each of its members does. */
const PREFIX_STEPS = 25;
const MEMBER_STEPS = 4;

/** Lists a lattice's distinct outputs: the lightest first, then the shortest, then by text. */
export class BestResults {
  private readonly prefixes = new IntVector();
  private readonly bestUnits: number[] = [];
  private readonly memberNodes = new IntVector();
  private readonly memberUnits: number[] = [];
  /** By node: the prefix, plus one, whose opening last reached it, and with what weight. */
  private readonly reachedBy: Int32Array;
  private readonly reachedUnits: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly budget: Budget,
  ) {
    this.reachedBy = new Int32Array(lattice.graph.states);
    this.reachedUnits = new Float64Array(lattice.graph.states);
    this.addPrefix(0, [0, 0]);
  }

  get remain(): boolean {
    return this.bestUnits[0] < Infinity;
  }

  /** Throws a `TooLargeError` past a limit. */
  next(): Spelt {
    const units = this.bestUnits[0];
    const path: number[] = [];
    const texts: string[] = [];
    let prefix = 0;
    for (;;) {
      path.push(prefix);
      if (!this.field(prefix, Prefix.IsOpen)) this.open(prefix);
      prefix = this.bestChild(prefix);
      if (this.field(prefix, Prefix.Writing) === WHOLE) break;
      texts.push(this.lattice.writings[this.field(prefix, Prefix.Writing)].text);
    }
    this.bestUnits[prefix] = Infinity;
    for (const parent of path.reverse()) {
      const child = this.bestChild(parent);
      this.bestUnits[parent] = this.bestUnits[child];
      this.prefixes.data[Prefix.Size * parent + Prefix.Characters] = this.charactersThrough(child);
    }
    return { text: texts.join(""), units };
  }

  private field(prefix: number, field: Prefix): number {
    return this.prefixes.data[Prefix.Size * prefix + field];
  }

  private charactersThrough(child: number): number {
    const writing = this.field(child, Prefix.Writing);
    return writing === WHOLE ? 0 : this.lattice.writings[writing].characters + this.field(child, Prefix.Characters);
  }

  private bestChild(prefix: number): number {
    const { bestUnits } = this;
    let best = this.field(prefix, Prefix.From);
    const end = this.field(prefix, Prefix.To);
    this.budget.spend(end - best);
    for (let child = best + 1; child < end; child++) {
      if (bestUnits[child] > bestUnits[best]) continue;
      if (bestUnits[child] < bestUnits[best] || this.charactersThrough(child) < this.charactersThrough(best))
        best = child;
    }
    return best;
  }

  /** Makes a prefix's children: one for each symbol that can be written next. */
  private open(prefix: number): void {
    const { graph, writings, restUnits } = this.lattice;
    const nodes = this.closure(prefix);
    const children = new Map<string, { writing: number; members: number[] }>();
    let wholeUnits = Infinity;
    for (const node of nodes) {
      const units = this.reachedUnits[node];
      if (graph.final[node]) wholeUnits = Math.min(wholeUnits, units);
      for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        const writing = graph.label[edge];
        const { text } = writings[writing];
        if (text === "" || restUnits[graph.target[edge]] === Infinity) continue;
        if (!children.has(text)) children.set(text, { writing, members: [] });
        children.get(text)!.members.push(graph.target[edge], units + writings[writing].units);
      }
    }
    const from = this.bestUnits.length;
    if (wholeUnits < Infinity) this.bestUnits[this.addPrefix(WHOLE, [])] = wholeUnits;
    for (const text of children.size > 1 ? [...children.keys()].sort() : children.keys()) {
      const { writing, members } = children.get(text)!;
      this.addPrefix(writing, members);
    }
    this.prefixes.data.set([from, this.bestUnits.length, 1], Prefix.Size * prefix + Prefix.From);
  }

  /** A prefix's members and the nodes that follow them without output, with their weights in `reachedUnits`. */
  private closure(prefix: number): number[] {
    const { graph, writings, restUnits } = this.lattice;
    const { reachedBy, reachedUnits } = this;
    const [nodes, pending]: number[][] = [[], []];
    const reach = (node: number, units: number): void => {
      if (reachedBy[node] !== prefix + 1) nodes.push(node);
      else if (reachedUnits[node] <= units) return;
      reachedBy[node] = prefix + 1;
      reachedUnits[node] = units;
      pending.push(node);
    };
    for (let member = this.field(prefix, Prefix.From); member < this.field(prefix, Prefix.To); member++)
      reach(this.memberNodes.data[member], this.memberUnits[member]);
    for (let node; (node = pending.pop()) !== undefined;) {
      this.budget.spend(MEMBER_STEPS * (1 + graph.first[node + 1] - graph.first[node]));
      for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        const { text, units } = writings[graph.label[edge]];
        if (text === "" && restUnits[graph.target[edge]] < Infinity)
          reach(graph.target[edge], reachedUnits[node] + units);
      }
    }
    return nodes;
  }

  /** `members` are pairs of a node and the weight that reaches it. */
  private addPrefix(writing: number, members: number[]): number {
    const { restUnits, restCharacters } = this.lattice;
    const from = this.memberNodes.length;
    if (this.bestUnits.length >= MAX_PREFIXES || from + members.length / 2 > MAX_MEMBERS) throw new TooLargeError();
    this.budget.spend(PREFIX_STEPS);
    let [units, characters] = [Infinity, 0];
    for (let i = 0; i < members.length; i += 2) {
      const node = members[i];
      this.memberNodes.push(node);
      this.memberUnits.push(members[i + 1]);
      const total = members[i + 1] + restUnits[node];
      if (total > units || (total === units && restCharacters[node] >= characters)) continue;
      units = total;
      characters = restCharacters[node];
    }
    for (const field of [writing, characters, from, this.memberNodes.length, 0]) this.prefixes.push(field);
    return this.bestUnits.push(units) - 1;
  }
}
