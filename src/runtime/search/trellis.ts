// The quick search. It reads the word once, keeping every move that the next symbol allows, and then lists the paths
// backwards from the end. Moves that reach the same state with the same flags are joined, so a dead end is met once.
// The steps stay for the next word, which in a sorted list or a paradigm mostly begins alike.

import { TooLargeError } from "../../fst/fst.js";
import { type FlagSettings, NEUTRAL } from "../flags.js";
import type { ResultSet } from "../result-set.js";
import type { View } from "../view.js";
import * as arena from "./arena.js";
import type { InputReader } from "./input-reader.js";
import * as layout from "./layout.js";
import { MAX_MOVES, Moves } from "./moves.js";
import * as rankedSets from "./ranked-sets.js";

const { cells } = arena;
const { holds, rankIn, wordOf } = rankedSets;
const { MARK, SLOTS, TARGET, LOOKAHEAD, PIECE, SETTING, MOVE_SIZE, KEPT } = layout;

// A step is a move that was taken. Those that read the same input symbol lie together.
/** The step before it. */
const FROM = 0;
const MOVE = 1;
/** The setting of the flags after it. */
const FLAGS = 2;
/** Another step to the same state and setting, or NONE. */
const RIVAL = 3;
/** An earlier step to the same state with another setting, or a place before this symbol's steps. */
const SIBLING = 4;
const STEP_SIZE = 5;
const NONE = -1;

/** Past any of these, the word is left to the search that takes the best results only. */
const MAX_CELLS = 1 << 19;
const MAX_LENGTH = 1 << 15;
const MAX_BUILDING_STEPS = 1 << 20;
const MAX_SPELT_PIECES = 1 << 23;
/** How many settings of one state are compared. Steps that are not joined are only followed twice. */
const MAX_SIBLINGS = 16;

// One word is searched at a time, so these serve every transducer; see arena.ts for why that is faster.
const steps = new Int32Array(MAX_CELLS + STEP_SIZE * (MAX_MOVES + 1));
/** For one position: each step that goes on, and where its moves start and end. */
const lists = new Int32Array(steps.length);
/** By position: the step of the path that is being spelt, and its piece. */
const chosen = new Int32Array(MAX_LENGTH + 1);
const path = new Int32Array(MAX_LENGTH + 1);
/** By position: the symbol of the last word, and where the steps that come before it start. */
const lastSymbols = new Int32Array(MAX_LENGTH + 1);
const stepsFrom = new Int32Array(MAX_LENGTH + 3);
/** Whose moves the steps are, if the last word was followed as far as it could be. */
const kept: { moves: Moves | undefined } = { moves: undefined };

export class Trellis {
  /** The last position in the input whose symbol some path could go on to read. */
  reached = 0;

  private moves: Moves | undefined;
  private epoch = -1;
  /** The steps that end the word. */
  private endsFrom = 0;
  private endsTo = 0;
  /** Marks in directories count on from word to word, so that they seldom need clearing. */
  private origin = 1;

  constructor(
    private readonly view: View,
    private readonly reader: InputReader,
    private readonly settings: FlagSettings,
  ) {}

  /** Follows the word that the reader holds. False if it gave up. */
  build(): boolean {
    const epoch = arena.currentEpoch();
    if (this.settings.tidy() || epoch !== this.epoch || this.moves!.isFull || this.origin > 2 ** 30 - 2 * MAX_CELLS) {
      this.moves = new Moves(this.view, this.settings);
      this.epoch = epoch;
      this.origin = 1;
    }
    try {
      return this.reader.length <= MAX_LENGTH && this.follow(this.moves!);
    } catch (error) {
      if (error instanceof TooLargeError) return false;
      throw error;
    } finally {
      this.origin += this.endsTo;
    }
  }

  /** Adds the result of every path. False if there are too many. */
  spellPaths(results: ResultSet, maxPaths: number): boolean {
    const { reader } = this;
    const { pieces } = this.moves!;
    const last = reader.length;
    let pathsLeft = Math.min(maxPaths, (MAX_SPELT_PIECES / (last + 1)) | 0);
    for (let end = this.endsFrom; end < this.endsTo; end += STEP_SIZE) {
      steps[end + RIVAL] = NONE;
      // The paths are counted through like the wheels of an odometer, with a wheel of rivals for each position.
      for (let step = end, position = last; step !== NONE;) {
        for (; position >= 0; position--, step = steps[step + FROM]) {
          chosen[position] = step;
          path[position] = cells[steps[step + MOVE] + PIECE];
        }
        if (pathsLeft-- === 0 || !pieces.spell(results, path, reader)) return false;
        do step = steps[chosen[++position] + RIVAL];
        while (step === NONE && position < last);
      }
    }
    return true;
  }

  /** False if it gave up. Either way, no step at or past `endsTo` has marked a directory. */
  private follow(moves: Moves): boolean {
    const { origin } = this;
    const hasFlags = this.settings.any;
    const { symbols, bits, length } = this.reader;
    moves.steps = 0;
    let position = this.resume(moves);
    let from = stepsFrom[position];
    let size = stepsFrom[position + 1];
    for (; position <= length && from < size; position++) {
      const to = (this.endsTo = size);
      const word = wordOf(bits[position]);
      const below = ~(-1 << bits[position]);
      // The lists are all found before any is read, so that the waits for memory overlap.
      let pending = 0;
      for (let step = from; step < to; step += STEP_SIZE) {
        const taken = steps[step + MOVE];
        let directory = cells[taken + TARGET];
        if (directory < 0) directory = moves.link(taken) | 0;
        const marked = cells[directory + MARK] - origin;
        let setting = NEUTRAL;
        if (hasFlags) {
          setting = cells[taken + SETTING] === KEPT ? steps[steps[step + FROM] + FLAGS] : cells[taken + SETTING];
          steps[step + FLAGS] = setting;
          steps[step + SIBLING] = marked;
        }
        if (marked >= from && join(step, marked, from, hasFlags)) continue;
        cells[directory + MARK] = origin + step;
        steps[step + RIVAL] = NONE;
        const slot = directory + SLOTS + rankIn(cells[taken + LOOKAHEAD] + word, below);
        let list = cells[slot];
        if (list <= 0) {
          list = moves.listFor(directory, slot, symbols[position], setting) | 0;
          if (list < 0 || moves.steps > MAX_BUILDING_STEPS) return false;
        }
        lists[pending] = step;
        lists[pending + 1] = list + 1;
        lists[pending + 2] = cells[list];
        pending += 3;
      }
      const nextBit = bits[position + 1];
      const nextWord = wordOf(nextBit);
      for (let i = 0; i < pending; i += 3) {
        if (size > MAX_CELLS) return false;
        // Each move is written down, and kept only if the next symbol allows it: a branch could not be predicted.
        for (let step = lists[i], move = lists[i + 1], end = lists[i + 2]; move < end; move += MOVE_SIZE) {
          steps[size + FROM] = step;
          steps[size + MOVE] = move;
          size += STEP_SIZE * ((cells[cells[move + LOOKAHEAD] + nextWord] >>> nextBit) & 1);
        }
      }
      from = to;
      stepsFrom[position + 2] = size;
    }
    kept.moves = moves;
    this.reached = position - 1;
    this.endsFrom = from;
    this.endsTo = size;
    return true;
  }

  /** The position to go on from. The steps before it were kept for its own symbol, so the words must share that too. */
  private resume(moves: Moves): number {
    const { symbols, bits, length } = this.reader;
    const most = kept.moves === moves ? Math.min(length, this.reached + 2) : 0;
    let shared = 0;
    while (shared < most && symbols[shared] === lastSymbols[shared]) shared++;
    for (let position = shared; position <= length; position++) lastSymbols[position] = symbols[position];
    kept.moves = undefined;
    if (shared > 0) return shared - 1;
    steps[MOVE] = moves.start;
    stepsFrom[1] = STEP_SIZE * holds(cells[moves.start + LOOKAHEAD], bits[0]);
    return 0;
  }
}

/** Makes a step a rival of the one, among `marked` and its siblings, that has its setting. False if none has. */
function join(step: number, marked: number, from: number, hasFlags: boolean): boolean {
  for (let tries = 0; marked >= from && tries < MAX_SIBLINGS; tries++, marked = steps[marked + SIBLING]) {
    if (hasFlags && steps[marked + FLAGS] !== steps[step + FLAGS]) continue;
    steps[step + RIVAL] = steps[marked + RIVAL];
    steps[marked + RIVAL] = step;
    return true;
  }
  return false;
}
