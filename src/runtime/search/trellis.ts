// The quick search. It reads the word once, keeping every move that the next symbol allows, and then lists the paths
// backwards from the end. Moves that reach the same state with the same flags are joined, so a dead end is met once.

import { grown } from "../../fst/int-vector.js";
import { type FlagSettings, NEUTRAL } from "../flags.js";
import type { ResultSet } from "../result-set.js";
import type { View } from "../view.js";
import type { InputReader } from "./input-reader.js";
import { Directory, KEPT, Move, Moves } from "./moves.js";

/** A step is a move that was taken. Those that read the same input symbol lie together. */
const enum Step {
  /** The step before it. */
  From,
  Move,
  /** Its slot in the directory of the move's target. */
  Rank,
  /** The setting of the flags after it. */
  Setting,
  /** Another step to the same state and setting, or NONE. */
  Rival,
  /** An earlier step to the same state with another setting, or a place before this symbol's steps. */
  Sibling,
  Size,
}
const NONE = -1;

/** Past any of these, the word is left to the search that takes the best results only. */
const MAX_CELLS = 1 << 21;
const MAX_BUILDING_STEPS = 1 << 21;
const MAX_SPELT_PIECES = 1 << 23;
/** How many settings of one state are compared. Steps that are not joined are only followed twice. */
const MAX_SIBLINGS = 16;

export class Trellis {
  /** The last position in the input whose symbol some path could go on to read. */
  reached = 0;

  private moves: Moves;
  private steps: Int32Array = new Int32Array(1 << 10);
  /** The steps that end the word. */
  private endsFrom = 0;
  private endsTo = 0;
  /** Marks in directories count on from word to word, so that they never need clearing. */
  private origin = 1;
  private chosen = new Int32Array(64);
  private path = new Int32Array(64);

  constructor(
    private readonly view: View,
    private readonly reader: InputReader,
    private readonly settings: FlagSettings,
  ) {
    this.moves = new Moves(view, settings);
  }

  /** Follows the word that the reader holds. False if it gave up. */
  build(): boolean {
    if (this.settings.tidy() || this.moves.isFull || this.origin > 2 ** 30 - 2 * MAX_CELLS) {
      this.moves = new Moves(this.view, this.settings);
      this.origin = 1;
    }
    const { moves, origin } = this;
    const { symbols, bits, length } = this.reader;
    let { cells, ranks } = moves;
    let { steps } = this;
    moves.steps = 0;
    steps[Step.Move] = moves.start;
    steps[Step.Rank] = ranks[cells[moves.start + Move.Row] + bits[0]];
    steps[Step.Setting] = NEUTRAL;
    let from = 0;
    let size = steps[Step.Rank] === 0 ? 0 : Step.Size;
    let position = 0;
    for (; position <= length && from < size; position++) {
      const to = size;
      const nextBit = bits[position + 1];
      for (let step = from; step < to; step += Step.Size) {
        const directory = cells[steps[step + Step.Move] + Move.Target];
        const setting = steps[step + Step.Setting];
        const marked = cells[directory + Directory.Mark] - origin;
        if (marked >= from && join(steps, step, marked, from)) continue;
        cells[directory + Directory.Mark] = origin + step;
        steps[step + Step.Rival] = NONE;
        steps[step + Step.Sibling] = marked;

        const slot = directory + Directory.Slots + steps[step + Step.Rank];
        let list = cells[slot];
        if (list <= 0) {
          list = moves.listFor(directory, slot, symbols[position], setting);
          if (list < 0 || moves.steps > MAX_BUILDING_STEPS) return this.giveUp(size);
          ({ cells, ranks } = moves);
        }
        const end = cells[list];
        if (size + 2 * (end - list) > steps.length) {
          if (size > MAX_CELLS) return this.giveUp(size);
          steps = this.steps = grown(steps, 2 * (size + end - list));
        }
        // Each move is written down, and kept only if the next symbol allows it: a branch could not be predicted.
        for (let move = list + 1; move < end; move += Move.Size) {
          const rank = ranks[cells[move + Move.Row] + nextBit];
          const after = cells[move + Move.Setting];
          steps[size + Step.From] = step;
          steps[size + Step.Move] = move;
          steps[size + Step.Rank] = rank;
          steps[size + Step.Setting] = after === KEPT ? setting : after;
          size += Step.Size & (-rank >> 31);
        }
      }
      from = to;
    }
    this.reached = position - 1;
    this.endsFrom = from;
    this.endsTo = size;
    this.origin += size;
    return true;
  }

  /** Adds the result of every path. False if there are too many. */
  spellPaths(results: ResultSet, maxPaths: number): boolean {
    const { reader, steps } = this;
    const { cells, pieces } = this.moves;
    const last = reader.length;
    if (last >= this.path.length) [this.path, this.chosen] = [new Int32Array(2 * last), new Int32Array(2 * last)];
    const { path, chosen } = this;
    let pathsLeft = Math.min(maxPaths, (MAX_SPELT_PIECES / (last + 1)) | 0);
    for (let end = this.endsFrom; end < this.endsTo; end += Step.Size) {
      steps[end + Step.Rival] = NONE;
      // The paths are counted through like the wheels of an odometer, with a wheel of rivals for each position.
      for (let step = end, position = last; step !== NONE;) {
        for (; position >= 0; position--, step = steps[step + Step.From]) {
          chosen[position] = step;
          path[position] = cells[steps[step + Step.Move] + Move.Piece];
        }
        if (pathsLeft-- === 0 || !pieces.spell(results, path, reader)) return false;
        do step = steps[chosen[++position] + Step.Rival];
        while (step === NONE && position < last);
      }
    }
    return true;
  }

  private giveUp(size: number): false {
    this.origin += size;
    return false;
  }
}

/** Makes a step a rival of the one, among `marked` and its siblings, that has its setting. False if none has. */
function join(steps: Int32Array, step: number, marked: number, from: number): boolean {
  for (let tries = 0; marked >= from && tries < MAX_SIBLINGS; tries++, marked = steps[marked + Step.Sibling]) {
    if (steps[marked + Step.Setting] !== steps[step + Step.Setting]) continue;
    steps[step + Step.Rival] = steps[marked + Step.Rival];
    steps[marked + Step.Rival] = step;
    return true;
  }
  return false;
}
