// Transducers that are built only where they are read. A machine is asked for the arcs of one state that one symbol of
// the analysis side can use, asks its operands in turn, and remembers the answer. A word thus costs the few hundred
// states that it reaches, whatever the size of the whole. network.ts, composed.ts and filtered.ts combine machines, and
// search.ts reads them.
import { TooLargeError, type Workspace } from "../fst.js";
import { IntVector } from "../int-vector.js";
import { PairTable } from "../pair-table.js";
import { StatePairs } from "../state-pairs.js";

/** Asks for all the arcs of a state. */
export const EVERY_ARC = -1;
/** Asks for those that read nothing. */
export const SILENT_ARCS = -2;
/** Asks for those that can be taken when this symbol, or with EPSILON the end, is next on the analysis side. */
export const before = (symbol: number): number => 2 * symbol;
/** Asks for those that read this symbol. */
export const reading = (symbol: number): number => 2 * symbol + 1;
export const isReading = (query: number): boolean => query > 0 && (query & 1) === 1;

/** An arc is its label, its target and its note. */
export const ARC = 3;

// What a machine may do with a symbol. The last two hold where an arc does more than copy it.
export const READS = 1;
export const WRITES = 2;
export const TAKES = 4;
export const MAKES = 8;

/** What the machines of one grammar share. */
export class Workshop {
  readonly notes: Notes = new Notes();
  /** How many answers they remember. */
  answers = 0;

  constructor(
    readonly ws: Workspace,
    readonly symbolCount: () => number,
    readonly maxAnswers: number,
  ) {}
}

/** State 0 is the start. A machine may have dead ends, and several paths for one pair of strings. */
export abstract class Machine {
  /** The answers end to end: each is the place where it ends, and then its arcs. */
  readonly arcs: IntVector = new IntVector();
  private readonly asked = new StatePairs(4);
  private readonly places = new IntVector();

  /** The flags above, for each symbol. They may claim too much, as they know nothing of dead ends. */
  readonly uses: Uint8Array;

  constructor(readonly shop: Workshop) {
    this.uses = new Uint8Array(shop.symbolCount());
  }

  /** Where in `arcs` the answer is. Read `arcs.data` afresh after each question to any machine. */
  ask(state: number, query: number): number {
    const question = this.asked.intern(state, query);
    if (question < this.places.length) return this.places.data[question];
    if (++this.shop.answers > this.shop.maxAnswers) throw new TooLargeError();
    const place = this.arcs.length;
    this.places.push(place);
    this.arcs.push(0);
    this.answer(state, query);
    this.arcs.data[place] = this.arcs.length;
    return place;
  }

  abstract isFinal(state: number): boolean;

  /** Adds the arcs. It may ask other machines, but not this one. */
  protected abstract answer(state: number, query: number): void;

  protected add(label: number, target: number, note: number): void {
    this.arcs.push(label);
    this.arcs.push(target);
    this.arcs.push(note);
  }
}

export const NO_NOTE = 0;

/** Sets of operands, as small integers. An arc's note says which operands of a composition changed something on it. */
export class Notes {
  /** A note is an operand paired with −1, or two other notes. */
  private readonly table = new PairTable();

  of(operand: number): number {
    return this.table.intern(operand, -1) + 1;
  }

  join(a: number, b: number): number {
    return a === NO_NOTE || b === NO_NOTE ? a + b : this.table.intern(a, b) + 1;
  }

  addOperands(note: number, operands: Set<number>): void {
    if (note === NO_NOTE) return;
    const [left, right] = [this.table.left[note - 1], this.table.right[note - 1]];
    if (right < 0) operands.add(left);
    else for (const part of [left, right]) this.addOperands(part, operands);
  }
}
