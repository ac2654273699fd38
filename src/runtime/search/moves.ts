// The transducer without its empty arcs, built as far as words have needed it. In a morphology, half the steps of an
// analysis and most of a generation are over empty arcs and flags; here each run of them is walked once.

import { TooLargeError } from "../../fst/fst.js";
import { grown, IntVector } from "../../fst/int-vector.js";
import { EPSILON } from "../../fst/labels.js";
import { PairTable } from "../../fst/pair-table.js";
import { BLOCKED, type FlagSettings } from "../flags.js";
import { END_BIT, MAX_BITS } from "../lookahead.js";
import { canContinue, seekInput, type View } from "../view.js";
import { Pieces } from "./pieces.js";

/**
 * A state's directory: the state, a cell that the search may mark, and a slot for each symbol that can come next.
 * A slot holds the place of a list of moves, or one of the values below.
 */
export const enum Directory {
  State,
  Mark,
  /** The slot of rank 1 follows this cell. */
  Slots = Mark,
}
/** A list is the place where it ends, and then its moves. */
export const enum Move {
  /** The directory of the state that it leads to. */
  Target,
  /** Where that state's row of `ranks` starts. */
  Row,
  Piece,
  /** The setting of the flags after it, or KEPT. */
  Setting,
  Size,
}
export const KEPT = -1;

const UNBUILT = 0;
/** The list depends on the flags, or symbols share the slot: see `variants`. */
const VARIES = -1;
/** The empty arcs have a cycle, or too many paths. */
const TANGLED = -2;

const MAX_RUN = 1024;
const MAX_STEPS = 1 << 18;
/** Past this many cells, the moves are dropped and built afresh. */
const MAX_CELLS = 1 << 24;

/** A move is any empty arcs and then one that reads a symbol; or, for the end of the input, those up to a final state. */
export class Moves {
  /** Directories and lists. Like `ranks`, it is replaced when it grows. */
  cells: Int32Array = new Int32Array(1 << 10);
  /** For each lookahead set, a row that gives each bit's slot in a directory, or 0 if it is not in the set. */
  ranks: Uint16Array = new Uint16Array(1 << 10);
  readonly pieces: Pieces;
  /** A move to the start state. */
  readonly start: number;
  /** Counts the arcs that building has looked at. */
  steps = 0;

  private size = 1;
  private rowsSize: number;
  private readonly rowLength: number;
  private readonly bitsAreShared: boolean;
  /** By state and by set; 0 until it is needed. */
  private readonly directoryOf: Int32Array;
  private readonly rowOf: Int32Array;
  private readonly variants = new PairTable();
  private readonly variantLists = new IntVector();

  // The list that is being built: its moves as (state or −1, piece, setting), and the run of arcs under way.
  private readonly found = new IntVector();
  private readonly run = {
    label: new Int32Array(MAX_RUN),
    state: new Int32Array(MAX_RUN),
    setting: new Int32Array(MAX_RUN),
  };
  private metFlag = false;
  private lastStep = 0;

  constructor(
    private readonly view: View,
    private readonly settings: FlagSettings,
  ) {
    this.pieces = new Pieces(view);
    this.rowLength = view.bits.reduce((a, b) => Math.max(a, b)) + 1;
    this.bitsAreShared = this.rowLength === MAX_BITS;
    this.directoryOf = new Int32Array(view.final.length);
    this.rowOf = new Int32Array(view.sets.length);
    // Row 0 is for moves that end the word, and lets them all through.
    this.ranks.fill(1, 0, (this.rowsSize = this.rowLength));
    this.directory(0);
    this.start = this.allocate(Move.Size);
    this.write(this.start, 0, 0, KEPT);
  }

  get isFull(): boolean {
    return this.size + this.rowsSize / 2 + this.pieces.size + 6 * this.variants.size > MAX_CELLS;
  }

  /** The list for a slot that does not hold one. Negative if the moves are too tangled to list. */
  listFor(directory: number, slot: number, symbol: number, setting: number): number {
    const state = this.cells[directory + Directory.State];
    if (this.cells[slot] === TANGLED) return TANGLED;
    let list = UNBUILT;
    if (this.cells[slot] === UNBUILT) {
      list = this.build(state, symbol, setting);
      const varies = this.metFlag || this.bitsAreShared;
      this.cells[slot] = varies ? VARIES : list;
      if (!varies) return list;
    }
    // Symbols that share a bit are more than 128 apart.
    const variant = this.variants.intern(slot, (setting << 9) | (symbol >> 7));
    if (variant === this.variantLists.length) {
      this.variantLists.push(TANGLED);
      this.variantLists.data[variant] = list === UNBUILT ? this.build(state, symbol, setting) : list;
    }
    return this.variantLists.data[variant];
  }

  private build(state: number, symbol: number, setting: number): number {
    const { found } = this;
    found.length = 0;
    this.metFlag = false;
    this.lastStep = this.steps + MAX_STEPS;
    try {
      if (!this.explore(state, setting, symbol, 0)) return TANGLED;
    } catch (error) {
      if (error instanceof TooLargeError) return TANGLED;
      throw error;
    }
    const count = found.length / 3;
    const list = this.allocate(1 + Move.Size * count);
    this.cells[list] = this.size;
    for (let i = 0; i < count; i++) {
      const after = this.metFlag ? found.data[3 * i + 2] : KEPT;
      this.write(list + 1 + Move.Size * i, found.data[3 * i], found.data[3 * i + 1], after);
    }
    return list;
  }

  /** Finds the moves that go on from a run of `depth` empty arcs. False if they are tangled. */
  private explore(state: number, setting: number, symbol: number, depth: number): boolean {
    const { view, run } = this;
    const { first, label, target, input, side } = view;
    for (let i = 0; i < depth; i++)
      if (run.state[i] === state && run.setting[i] === setting) return this.isIdle(i, depth);
    const end = first[state + 1];
    this.steps += 1 + depth;
    if (depth === MAX_RUN || this.steps > this.lastStep) return false;
    run.state[depth] = state;
    run.setting[depth] = setting;
    if (symbol === EPSILON && view.final[state]) this.add(-1, depth, setting);
    const bit = symbol === EPSILON ? END_BIT : view.bits[symbol];
    for (let arc = first[state]; arc < end; arc++) {
      this.steps++;
      let read = input[label[arc]];
      if (view.sorted && read !== EPSILON && read !== symbol) {
        if (read > symbol || (arc = seekInput(view, arc, end, symbol)) === end) break;
        read = input[label[arc]];
      }
      if (read === EPSILON) {
        if (!canContinue(view, target[arc], bit)) continue;
        run.label[depth] = label[arc];
        this.metFlag ||= side[label[arc]] !== EPSILON;
        const after = this.settings.after(setting, side[label[arc]]);
        if (after !== BLOCKED && !this.explore(target[arc], after, symbol, depth + 1)) return false;
      } else if (read === symbol) {
        run.label[depth] = label[arc];
        this.add(target[arc], depth + 1, setting);
      }
    }
    return true;
  }

  /** Whether a cycle writes nothing and gains nothing, as one of flags does, so that no result needs it. */
  private isIdle(from: number, to: number): boolean {
    const { output, weight } = this.view;
    this.steps += to;
    return this.run.label.subarray(from, to).every((label) => output[label] === EPSILON && weight[label] >= 0);
  }

  private add(state: number, length: number, setting: number): void {
    this.steps += length;
    this.found.push(state);
    this.found.push(this.pieces.intern(this.run.label, length));
    this.found.push(setting);
  }

  private write(move: number, state: number, piece: number, setting: number): void {
    const directory = state < 0 ? 0 : this.directory(state);
    const { cells } = this;
    cells[move + Move.Target] = directory;
    cells[move + Move.Row] = state < 0 ? 0 : this.row(state);
    cells[move + Move.Piece] = piece;
    cells[move + Move.Setting] = setting;
  }

  private directory(state: number): number {
    if (this.directoryOf[state] === 0) {
      const row = this.row(state);
      const directory = this.allocate(Directory.Slots + 1 + this.ranks[row - 1]);
      this.cells[directory + Directory.State] = state;
      this.directoryOf[state] = directory;
    }
    return this.directoryOf[state];
  }

  /** The cell before a row holds its highest rank. */
  private row(state: number): number {
    const set = this.view.setOf[state];
    if (this.rowOf[set] !== 0) return this.rowOf[set];
    const row = this.rowsSize + 1;
    this.rowsSize = row + this.rowLength;
    if (this.rowsSize > this.ranks.length) {
      const larger = new Uint16Array(2 * this.rowsSize);
      larger.set(this.ranks);
      this.ranks = larger;
    }
    const { ranks } = this;
    for (let bit = 0; bit < this.rowLength; bit++)
      if (canContinue(this.view, state, bit)) ranks[row + bit] = ++ranks[row - 1];
    return (this.rowOf[set] = row);
  }

  private allocate(count: number): number {
    const place = this.size;
    if ((this.size += count) > this.cells.length) this.cells = grown(this.cells, 2 * this.size);
    return place;
  }
}
