// The surface side of a machine, determinised as it is read. A grammar uses one lexicon in several places, and a search
// would otherwise walk each of them for each guess of the rules.
import { grown, IntVector, sortRange } from "../int-vector.js";
import { EPSILON } from "../labels.js";
import { SequenceTable } from "../sequence-table.js";
import type { Machine } from "./machine.js";

const made = new WeakMap<Machine, SurfaceDfa>();

export class SurfaceDfa {
  /** Sets of the machine's states, before they are closed over the arcs that write nothing. */
  private readonly subsets = new SequenceTable(1024);
  /** By subset: twice the place of its arcs, plus one if it is final. */
  private places: Int32Array = new Int32Array(1024);
  private readonly members = new IntVector();
  /** By state: the last subset whose closure it was found in, plus one. */
  private seenIn: Int32Array = new Int32Array(1024);
  /** The targets of each symbol form a linked list, from `heads[symbol]` through `links`. Place 0 ends a list. */
  private readonly heads: Int32Array;
  private readonly links = new IntVector();
  private readonly symbols = new IntVector();

  private constructor(private readonly machine: Machine) {
    this.subsets.intern(Int32Array.of(0), 0, 1);
    this.heads = new Int32Array(machine.shop.symbolCount());
  }

  static of(machine: Machine): SurfaceDfa {
    return made.get(machine) ?? made.set(machine, new SurfaceDfa(machine)).get(machine)!;
  }

  /** As a machine's, but each arc has a symbol in place of a label. */
  arcsOf(subset: number): number {
    return this.worked(subset) >> 1;
  }

  isFinal(subset: number): boolean {
    return (this.worked(subset) & 1) === 1;
  }

  private worked(subset: number): number {
    if (subset >= this.places.length) this.places = grown(this.places, 4 * subset);
    return (this.places[subset] ||= this.workOut(subset));
  }

  private workOut(subset: number): number {
    const { machine, members, heads, links, symbols, subsets } = this;
    const { shop } = machine;
    members.length = symbols.length = 0;
    links.length = 2;
    for (let i = subsets.starts.data[subset]; i < subsets.starts.data[subset + 1]; i++)
      this.addMember(subsets.items.data[i], subset);
    let isFinal = false;
    for (let i = 0; i < members.length; i++) {
      isFinal ||= machine.isFinal(members.data[i]);
      const place = machine.arcsOf(members.data[i]);
      const { cells } = shop;
      for (let at = place + 1; at < cells[place]; at += 2) {
        const symbol = shop.ws.labels.surface(cells[at]);
        if (symbol === EPSILON) {
          this.addMember(cells[at + 1], subset);
          continue;
        }
        if (heads[symbol] === 0) symbols.push(symbol);
        links.push(cells[at + 1]);
        links.push(heads[symbol]);
        heads[symbol] = links.length - 2;
      }
    }
    const begun = shop.beginList();
    for (let i = 0; i < symbols.length; i++) {
      const symbol = symbols.data[i];
      members.length = 0;
      for (let link = heads[symbol]; link !== 0; link = links.data[link + 1]) members.push(links.data[link]);
      heads[symbol] = 0;
      shop.add(symbol, this.internMembers());
    }
    return 2 * shop.endList(begun) + Number(isFinal);
  }

  private addMember(state: number, subset: number): void {
    if (state >= this.seenIn.length) this.seenIn = grown(this.seenIn, 4 * state);
    if (this.seenIn[state] !== subset + 1) this.members.push(state);
    this.seenIn[state] = subset + 1;
  }

  private internMembers(): number {
    const { data, length } = this.members;
    sortRange(data, 0, length);
    let kept = 1;
    for (let i = 1; i < length; i++) if (data[i] !== data[i - 1]) data[kept++] = data[i];
    return this.subsets.intern(data, 0, kept);
  }
}
