import { NONE } from "../substrings.js";
import { FORWARD_SCALE, MAX_WORD_UNITS } from "../units.js";
import { EDGE, Hierarchy, type HierarchyArrays, Level, MAX_MORPH_SYLLABLES } from "./hierarchy.js";

export const enum Signal {
  /** Goes up with each batch; negative once there will be no more. */
  Batch,
  Unclaimed,
  Unfinished,
  Size,
}

/** The work that threads share. Each word of a batch is claimed by one of them, which writes only that word's slots. */
export interface ProposalBoard {
  hierarchy: HierarchyArrays;
  signals: Int32Array;
  batch: Int32Array;
  /** By syllable: a random number, and whether a morph starts there now and in the proposal. */
  uniforms: Float64Array;
  current: Int32Array;
  proposed: Int32Array;
  /** By word: the logarithm of the proposal's probability over that of the present segmentation. */
  logRatios: Float64Array;
}

const ROW = MAX_MORPH_SYLLABLES + 1;
const CELLS = (MAX_WORD_UNITS + 1) * ROW;

/** Draws segmentations from the model as it stands. A cell is a morph: where it ends, and its length. */
export class Proposer {
  private readonly model: Hierarchy;
  private readonly forward = new Float64Array(CELLS);
  private readonly unigrams = new Float64Array(CELLS);
  private readonly backoffs = new Float64Array(CELLS);
  /** The morph's key and the restaurant of what follows it; NONE for the latter if no table serves the morph. */
  private readonly keys = new Int32Array(CELLS);
  private readonly contexts = new Int32Array(CELLS);
  private readonly syllables = new Float64Array(MAX_WORD_UNITS);

  constructor(private readonly board: ProposalBoard) {
    this.model = new Hierarchy(board.hierarchy);
  }

  /** Proposes for the words of the batch until none is left unclaimed. */
  work(): void {
    const { signals, batch } = this.board;
    for (let slot; (slot = Atomics.sub(signals, Signal.Unclaimed, 1) - 1) >= 0;) {
      this.propose(batch[slot]);
      if (Atomics.sub(signals, Signal.Unfinished, 1) === 1) Atomics.notify(signals, Signal.Unfinished);
    }
  }

  /** The life of a worker thread. */
  serve(): void {
    const { signals } = this.board;
    for (let seen; (seen = Atomics.load(signals, Signal.Batch)) >= 0; Atomics.wait(signals, Signal.Batch, seen)) {
      this.work();
    }
  }

  private propose(word: number): void {
    const { starts } = this.model.substrings.arrays;
    const { uniforms, current, proposed, logRatios } = this.board;
    const at = starts[word];
    const length = starts[word + 1] - at;
    // The edge of the word is a morph too: cell 0 before it, and a cell of length 0 after it.
    const last = length * ROW;
    this.weigh(at, length);
    for (let end = 1; end <= length; end++) {
      for (let size = Math.min(end, MAX_MORPH_SYLLABLES); size > 0; size--) this.filter(end * ROW + size, end - size);
    }
    this.filter(last, length);

    proposed.fill(0, at, at + length);
    for (let cell = last, end = length; end > 0;) {
      let share = this.forward[cell] * uniforms[at + end - 1];
      let size = 0;
      do share -= this.forward[end * ROW + ++size] * this.bigram(end * ROW + size, cell);
      while (share >= 0 && size < Math.min(end, MAX_MORPH_SYLLABLES));
      cell = end * ROW + size;
      end -= size;
      proposed[at + end] = 1;
    }
    logRatios[word] = this.logWeight(proposed, at, length) - this.logWeight(current, at, length);
  }

  private weigh(at: number, length: number): void {
    const { model, syllables, unigrams, backoffs, keys, contexts } = this;
    const { symbols, longest, shorter, lengths } = model.substrings.arrays;
    for (let i = 0; i < length; i++) syllables[i] = model.probability(Level.Syllable, symbols[at + i]);
    const novel = model.backoff(Level.Morph) * model.probability(Level.Syllable, EDGE);
    for (let start = 0; start < length; start++) {
      for (let size = 1, spelling = novel; size <= Math.min(length - start, MAX_MORPH_SYLLABLES); size++) {
        const cell = (start + size) * ROW + size;
        unigrams[cell] = spelling *= syllables[start + size - 1];
        backoffs[cell] = 1;
        contexts[cell] = NONE;
      }
      for (let key = longest[at + start]; key !== NONE; key = shorter[key]) {
        const reuse = model.reuse(Level.Morph, key);
        if (reuse === 0) continue;
        const cell = (start + lengths[key]) * ROW + lengths[key];
        unigrams[cell] += reuse;
        keys[cell] = key;
        contexts[cell] = model.contextOf(key);
        backoffs[cell] = model.backoff(contexts[cell]);
      }
    }
    keys[length * ROW] = EDGE;
    contexts[0] = contexts[length * ROW] = model.contextOf(EDGE);
    backoffs[0] = model.backoff(contexts[0]);
    unigrams[length * ROW] = model.probability(Level.Morph, EDGE);
    this.forward[0] = FORWARD_SCALE;
  }

  private bigram(before: number, cell: number): number {
    const { contexts } = this;
    const reuse =
      contexts[before] === NONE || contexts[cell] === NONE ? 0 : this.model.reuse(contexts[before], this.keys[cell]);
    return reuse + this.backoffs[before] * this.unigrams[cell];
  }

  private filter(cell: number, start: number): void {
    let sum = start === 0 ? this.forward[0] * this.bigram(0, cell) : 0;
    for (let size = Math.min(start, MAX_MORPH_SYLLABLES); size > 0; size--) {
      sum += this.forward[start * ROW + size] * this.bigram(start * ROW + size, cell);
    }
    this.forward[cell] = sum;
  }

  private logWeight(morphStarts: Int32Array, at: number, length: number): number {
    let [weight, before] = [FORWARD_SCALE, 0];
    for (let start = 0, end = 1; end <= length; end++) {
      if (end < length && morphStarts[at + end] === 0) continue;
      weight *= this.bigram(before, end * ROW + end - start);
      before = end * ROW + end - start;
      start = end;
    }
    return Math.log(weight * this.bigram(before, length * ROW));
  }
}
