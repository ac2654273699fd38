// Transducers that are built only where they are read, so that a word costs the states that it reaches and not the size
// of the grammar. stored.ts, network.ts, filtered.ts and composed.ts are the kinds of machine. They can be read three ways:
//   search.ts  a state at a time, which answers anything, but must try each guess of each rule
//   derive.ts  a whole analysis at a time, one rule after another, which needs no guesses and is far quicker
//   spans.ts   from the surface, only to show quickly that a word has no analysis
import { TooLargeError, type Workspace } from "../fst.js";
import { grown } from "../int-vector.js";

// What a machine may do with a symbol. The last two hold where an arc does more than copy it.
export const READS = 1;
export const WRITES = 2;
export const TAKES = 4;
export const MAKES = 8;

/** What the machines of one grammar share: the lists of arcs that they have worked out. */
export class Workshop {
  /** A list is the place where it ends, and then a label and a target for each arc. Place 0 holds none. */
  cells: Int32Array = new Int32Array(1 << 18);
  private used = 1;
  private maxCells = Infinity;
  /** The arcs of the lists that are being worked out, the innermost last. */
  private open: Int32Array = new Int32Array(1 << 10);
  private opened = 0;

  constructor(
    readonly ws: Workspace,
    readonly symbolCount: () => number,
    /** Whether a symbol leaves no trace in a word, as the empty one and marks do. */
    readonly isSilent: (symbol: number) => boolean,
  ) {}

  /** In cells. */
  get size(): number {
    return this.used;
  }

  /** A list that passed the limit was left half made, so nothing here can be trusted any more. */
  get isSpent(): boolean {
    return this.used > this.maxCells;
  }

  /** Past this many more cells, working out arcs throws a `TooLargeError`. */
  allow(cells: number): void {
    this.maxCells = this.used + cells;
  }

  /** Pass the result to `endList`. */
  beginList(): number {
    return this.opened;
  }

  add(label: number, target: number): void {
    if (this.opened === this.open.length) this.open = grown(this.open, 2 * this.opened);
    this.open[this.opened++] = label;
    this.open[this.opened++] = target;
  }

  /** Removes the arcs of the innermost list that fail a test, which may work out other lists. */
  keepArcs(begun: number, keeps: (label: number, target: number) => boolean): void {
    let kept = begun;
    for (let at = begun, end = this.opened; at < end; at += 2) {
      if (!keeps(this.open[at], this.open[at + 1])) continue;
      this.open[kept++] = this.open[at];
      this.open[kept++] = this.open[at + 1];
    }
    this.opened = kept;
  }

  /** Returns the list's place. A list never changes, so an earlier `cells` stays good for the lists that it has. */
  endList(begun: number): number {
    const place = this.used;
    this.used += 1 + this.opened - begun;
    if (this.used > this.maxCells) throw new TooLargeError();
    if (this.used > this.cells.length) this.cells = grown(this.cells, 4 * this.used);
    const { cells, open } = this;
    cells[place] = this.used;
    for (let from = begun, to = place + 1; from < this.opened;) cells[to++] = open[from++];
    this.opened = begun;
    return place;
  }

  /** As `endList`, in order of symbol: the numbers of labels depend on what was in the cache, and a random walk must not. */
  endSortedList(begun: number): number {
    const { open } = this;
    for (let at = begun + 2; at < this.opened; at += 2) {
      const label = open[at];
      const target = open[at + 1];
      let to = at;
      for (; to > begun && this.ws.labels.compare(open[to - 2], label) > 0; to -= 2) {
        open[to] = open[to - 2];
        open[to + 1] = open[to - 1];
      }
      open[to] = label;
      open[to + 1] = target;
    }
    return this.endList(begun);
  }
}

/** State 0 is the start. A machine may have dead ends, and several paths for one pair of strings. */
export abstract class Machine {
  /** The flags above, for each symbol. They may claim too much, as they know nothing of dead ends. */
  readonly uses: Uint8Array;
  private places: Int32Array = new Int32Array(8);

  constructor(readonly shop: Workshop) {
    this.uses = new Uint8Array(shop.symbolCount());
  }

  /** The place of a state's arcs in `shop.cells`. */
  arcsOf(state: number): number {
    if (state >= this.places.length) this.places = grown(this.places, 4 * state);
    return (this.places[state] ||= this.listArcs(state));
  }

  abstract isFinal(state: number): boolean;

  /** The part whose words a state is in, and its state there. Undefined for a machine that has no parts. */
  below(_state: number): [part: Machine, state: number] | undefined {
    return undefined;
  }

  protected abstract listArcs(state: number): number;
}
