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
  /** By state and block of symbols: where that block is in `places`. Nothing is at 0. */
  private blocks: Int32Array;
  private readonly blocksPerState: number;
  private places: Int32Array = new Int32Array(4 * BLOCK);
  private used = BLOCK;
  /** By symbol: the same number for all that are read alike, from 0 on. */
  private readonly columnOf: Uint16Array;

  /** `readAs` gives each symbol itself, or a stand-in that all of the feed reads in its place. */
  constructor(
    readonly shop: Workshop,
    readonly readAs: Uint16Array,
  ) {
    const columnOf = (this.columnOf = new Uint16Array(readAs.length));
    let width = 0;
    for (let symbol = 0; symbol < readAs.length; symbol++) if (readAs[symbol] === symbol) columnOf[symbol] = width++;
    for (let symbol = 0; symbol < readAs.length; symbol++) columnOf[symbol] = columnOf[readAs[symbol]];
    this.blocksPerState = (width >> BLOCK_BITS) + 1;
    this.blocks = new Int32Array(4 * this.blocksPerState);
  }

  static of(machines: readonly Machine[]): Feed {
    const half = machines.length >> 1;
    if (half === 0) return new Single(machines[0]);
    return new Chained(Feed.of(machines.slice(0, half)), Feed.of(machines.slice(half)));
  }

  /** The place in `shop.cells` of the state's arcs that read a symbol or its stand-in. The symbol may be the empty one. */
  reading(state: number, symbol: number): number {
    // A symbol that is newer than the rules is one that they cannot read.
    if (symbol >= this.columnOf.length) return this.shop.endList(this.shop.beginList());
    const column = this.columnOf[symbol];
    const block = state * this.blocksPerState + (column >> BLOCK_BITS);
    if (block >= this.blocks.length) this.blocks = grown(this.blocks, 2 * block + 1);
    const at = (this.blocks[block] ||= this.newBlock()) + (column & (BLOCK - 1));
    return (this.places[at] ||= this.listArcs(state, this.readAs[symbol]));
  }

  /** Adds the arcs that go on from the list at `place`, with its states paired to this one's. */
  addComposed(place: number, own: number, states: StatePairs): void {
    const arcs = this.shop.cells;
    for (let at = place + 1; at < arcs[place]; at += 2) this.addMatches(arcs[at], arcs[at + 1], own, states);
  }

  /** As `addComposed`, for one arc. */
  addMatches(label: number, target: number, own: number, states: StatePairs): void {
    const { shop } = this;
    const { labels } = shop.ws;
    const middle = labels.surface(label);
    if (middle === EPSILON) return shop.add(label, states.intern(target, own));
    const found = this.reading(own, middle);
    const { cells } = shop;
    for (let match = found + 1; match < cells[found]; match += 2)
      shop.add(labels.compose(label, cells[match]), states.intern(target, cells[match + 1]));
  }

  /** Adds the arcs on which it writes while the other operand stays. All interleavings are kept: they meet again. */
  addInsertions(other: number, own: number, states: StatePairs): void {
    const found = this.reading(own, EPSILON);
    const { cells } = this.shop;
    for (let at = found + 1; at < cells[found]; at += 2) this.shop.add(cells[at], states.intern(other, cells[at + 1]));
  }

  abstract isFinal(state: number): boolean;

  protected abstract listArcs(state: number, symbol: number): number;

  private newBlock(): number {
    if (this.used === this.places.length) this.places = grown(this.places, 2 * this.used);
    return (this.used += BLOCK) - BLOCK;
  }
}

class Single extends Feed {
  constructor(private readonly machine: Machine) {
    super(machine.shop, (machine instanceof Stored && machine.narrow?.readAs) || Uint16Array.from(machine.uses.keys()));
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
    const length = Math.max(left.readAs.length, right.readAs.length);
    const shared = (symbol: number): number =>
      left.readAs[symbol] === right.readAs[symbol] ? left.readAs[symbol] : symbol;
    super(
      left.shop,
      new Uint16Array(length).map((_, symbol) => shared(symbol)),
    );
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
    const place = left.reading(l, symbol);
    if (left.readAs[symbol] === symbol) right.addComposed(place, r, states);
    else {
      // The right may name what the left read as a stand-in.
      const { cells } = shop;
      const copy = shop.ws.labels.identity(symbol);
      for (let at = place + 1; at < cells[place]; at += 2) right.addMatches(copy, cells[at + 1], r, states);
    }
    if (symbol === EPSILON) right.addInsertions(l, r, states);
    return shop.endList(begun);
  }
}
