// The transducer without its empty arcs, built as far as words have needed it. In a morphology, half the steps of an
// analysis and most of a generation are over empty arcs and flags; here each run of them is walked once.

import { IntVector } from "../../fst/int-vector.js";
import { EPSILON } from "../../fst/labels.js";
import { PairTable } from "../../fst/pair-table.js";
import { BLOCKED, type FlagSettings, NEUTRAL } from "../flags.js";
import { END_BIT, MAX_BITS } from "../lookahead.js";
import { canContinue, seekInput, type View } from "../view.js";
import * as arena from "./arena.js";
import * as layout from "./layout.js";
import { Pieces } from "./pieces.js";
import { addSet, sizeOf } from "./ranked-sets.js";

const { cells } = arena;
const { STATE, SLOTS, TARGET, LOOKAHEAD, PIECE, SETTING, MOVE_SIZE, KEPT } = layout;

/** What a slot holds in place of a list. */
const UNBUILT = 0;
/** The list depends on the flags, or symbols share the slot: see `variants`. */
const VARIES = -1;
/** The empty arcs have a cycle, or too many paths. */
const TANGLED = -2;

export const MAX_MOVES: number = 1 << 15;
const MAX_RUN = 1024;
const MAX_STEPS = 1 << 18;
const MAX_VARIANTS = 1 << 20;

/** A move is any empty arcs and then one that reads a symbol; or, for the end of the input, those up to a final state. */
export class Moves {
  readonly pieces: Pieces;
  /** A move to the start state. */
  readonly start: number;
  /** Counts the arcs that building has looked at. */
  steps = 0;

  private readonly bitsAreShared: boolean;
  /** In words of 32 bits. */
  private readonly setWidth: number;
  /** The set of a move that ends the word. */
  private readonly anything: number;
  /** Places in the arena, by state and by the view's set; 0 until they are needed. */
  private readonly directoryOf: Int32Array;
  private readonly setOf: Int32Array;
  /** Numbers the slots that vary, each with a setting and a symbol. */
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
    this.bitsAreShared = view.bits.includes(MAX_BITS - 1);
    this.directoryOf = new Int32Array(view.final.length);
    this.setWidth = (view.bits.reduce((a, b) => Math.max(a, b)) >> 5) + 1;
    this.setOf = new Int32Array(view.sets.length);
    this.anything = addSet(Int32Array.of(-1));
    this.start = arena.allocate(MOVE_SIZE);
    this.write(this.start, 0, 0, NEUTRAL);
  }

  /** Whether what it keeps outside the arena has grown so large that it should be replaced. */
  get isFull(): boolean {
    return this.pieces.isFull || this.variants.size > MAX_VARIANTS;
  }

  /** The directory of the target of a move that has not been taken before. Most moves never are. */
  link(move: number): number {
    const state = ~cells[move + TARGET];
    if (this.directoryOf[state] === 0) {
      this.directoryOf[state] = arena.allocate(SLOTS + sizeOf(cells[move + LOOKAHEAD], this.setWidth));
      cells[this.directoryOf[state] + STATE] = state;
    }
    return (cells[move + TARGET] = this.directoryOf[state]);
  }

  /** The list for a slot that does not hold one. Negative if the moves are tangled; may throw a `TooLargeError`. */
  listFor(directory: number, slot: number, symbol: number, setting: number): number {
    const state = cells[directory + STATE];
    if (cells[slot] === TANGLED) return TANGLED;
    let list = UNBUILT;
    if (cells[slot] === UNBUILT) {
      list = this.build(state, symbol, setting);
      const varies = this.metFlag || this.bitsAreShared;
      cells[slot] = varies ? VARIES : list;
      if (!varies) return list;
    }
    // Symbols that share a bit are more than 128 apart.
    const variant = this.variants.intern(slot, (setting << 9) | (symbol >> 7));
    if (variant === this.variantLists.length) this.variantLists.push(list);
    return (this.variantLists.data[variant] ||= this.build(state, symbol, setting));
  }

  private build(state: number, symbol: number, setting: number): number {
    const { found } = this;
    found.length = 0;
    this.metFlag = false;
    this.lastStep = this.steps + MAX_STEPS;
    if (!this.explore(state, setting, symbol, 0) || found.length > 3 * MAX_MOVES) return TANGLED;
    const size = 1 + (MOVE_SIZE * found.length) / 3;
    const list = arena.allocate(size);
    cells[list] = list + size;
    for (let i = 0, move = list + 1; i < found.length; i += 3, move += MOVE_SIZE)
      this.write(move, found.data[i], found.data[i + 1], this.metFlag ? found.data[i + 2] : KEPT);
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
    cells[move + TARGET] = ~state;
    cells[move + LOOKAHEAD] = state < 0 ? this.anything : this.set(state);
    cells[move + PIECE] = piece;
    cells[move + SETTING] = setting;
  }

  private set(state: number): number {
    const from = this.view.setOf[state];
    return (this.setOf[from] ||= addSet(this.view.sets.subarray(from, from + this.setWidth)));
  }
}
