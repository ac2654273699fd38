// The right-hand side of a composition, which is fed a symbol at a time. A cascade is a balanced tree of feeds, so a
// symbol that most of it has seen in that state is answered from memory.
import { grown } from "../int-vector.js";
import { EPSILON } from "../labels.js";
import { StatePairs } from "../state-pairs.js";
import type { Machine, Workshop } from "./machine.js";
import { Stored } from "./stored.js";
import { NO_ARC } from "./symbol-index.js";

/** A state that is asked about one letter is asked about many, so the answers for neighbouring symbols lie together. */
const BLOCK_BITS = 4;
const BLOCK = 1 << BLOCK_BITS;

export abstract class Feed {
  private readonly blocks = new StatePairs(4);
  private places: Int32Array = new Int32Array(4 * BLOCK);

  constructor(readonly shop: Workshop) {}

  static of(machines: readonly Machine[]): Feed {
    const half = machines.length >> 1;
    if (half === 0) return new Single(machines[0]);
    return new Chained(Feed.of(machines.slice(0, half)), Feed.of(machines.slice(half)));
  }

  /** The place in `shop.cells` of the state's arcs that read a symbol, which may be the empty one. */
  reading(state: number, symbol: number): number {
    const at = BLOCK * this.blocks.intern(state, symbol >> BLOCK_BITS) + (symbol & (BLOCK - 1));
    if (at >= this.places.length) this.places = grown(this.places, 2 * this.places.length);
    return (this.places[at] ||= this.listArcs(state, symbol));
  }

  /** Adds the arcs that go on from the list at `place`, with its states paired to this one's. */
  addComposed(place: number, own: number, states: StatePairs): void {
    const { shop } = this;
    const { labels } = shop.ws;
    const arcs = shop.cells;
    for (let at = place + 1; at < arcs[place]; at += 2) {
      const middle = labels.surface(arcs[at]);
      if (middle === EPSILON) {
        shop.add(arcs[at], states.intern(arcs[at + 1], own));
        continue;
      }
      const found = this.reading(own, middle);
      const { cells } = shop;
      for (let match = found + 1; match < cells[found]; match += 2)
        shop.add(labels.compose(arcs[at], cells[match]), states.intern(arcs[at + 1], cells[match + 1]));
    }
  }

  /** Adds the arcs on which it writes while the other operand stays. All interleavings are kept: they meet again. */
  addInsertions(other: number, own: number, states: StatePairs): void {
    const found = this.reading(own, EPSILON);
    const { cells } = this.shop;
    for (let at = found + 1; at < cells[found]; at += 2) this.shop.add(cells[at], states.intern(other, cells[at + 1]));
  }

  abstract isFinal(state: number): boolean;

  protected abstract listArcs(state: number, symbol: number): number;
}

class Single extends Feed {
  constructor(private readonly machine: Machine) {
    super(machine.shop);
  }

  isFinal(state: number): boolean {
    return this.machine.isFinal(state);
  }

  protected listArcs(state: number, symbol: number): number {
    const { shop, machine } = this;
    const begun = shop.beginList();
    if (machine instanceof Stored) {
      const { index, fst } = machine;
      for (let arc = index.first(state, symbol); arc !== NO_ARC; arc = index.next[arc])
        shop.add(fst.label[arc], fst.target[arc]);
    } else {
      const place = machine.arcsOf(state);
      const { cells } = shop;
      for (let at = place + 1; at < cells[place]; at += 2)
        if (shop.ws.labels.analysis(cells[at]) === symbol) shop.add(cells[at], cells[at + 1]);
    }
    return shop.endSortedList(begun);
  }
}

class Chained extends Feed {
  private readonly states = new StatePairs(4);

  constructor(
    private readonly left: Feed,
    private readonly right: Feed,
  ) {
    super(left.shop);
    this.states.intern(0, 0);
  }

  isFinal(state: number): boolean {
    return this.left.isFinal(this.states.state[state]) && this.right.isFinal(this.states.partner[state]);
  }

  protected listArcs(state: number, symbol: number): number {
    const { left, right, states, shop } = this;
    const l = states.state[state];
    const r = states.partner[state];
    const begun = shop.beginList();
    right.addComposed(left.reading(l, symbol), r, states);
    if (symbol === EPSILON) right.addInsertions(l, r, states);
    return shop.endList(begun);
  }
}
