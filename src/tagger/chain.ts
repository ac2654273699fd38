// Chooses the tags of a sentence together.

import type { Problem } from "./features.js";
import { mix } from "./hash.js";
import { Lattice, WIDTH } from "./lattice.js";
import type { Tag } from "./tags.js";
import type { Choice } from "./vocabulary.js";
import type { ChainWeights } from "./weights.js";

/** A candidate that scores this much below a word's best is left out of the lattice. */
const BEAM = 4;
const MAX_PAIR_FEATURES = 8;

/**
 * A linear model of tag sequences. It scores each word's candidates alone, keeps the best few, and decodes those
 * jointly, as in the pruned CRFs of Müller, Schmid and Schütze (2013).
 */
export class Chain {
  protected readonly lattice: Lattice = new Lattice();
  /** The tag at each node of the lattice. */
  protected readonly kept: Tag[] = [];
  protected readonly pairSlots: Int32Array = new Int32Array(MAX_PAIR_FEATURES);
  private readonly partScores: Float64Array;
  private scores = new Float64Array(64);

  constructor(
    readonly weights: ChainWeights,
    partCount: number,
  ) {
    this.partScores = new Float64Array(partCount);
  }

  /** The best tag of each word. Overwrites the problem's features with their rows. */
  decode(problem: Problem): Tag[] {
    const { features, starts, choices } = problem;
    this.weights.index.findAll(features, starts[choices.length]);
    this.reset(choices.length);
    for (let i = 0; i < choices.length; i++) {
      this.keepBest(i, choices[i].candidates, this.scoreCandidates(choices[i], features, starts[i], starts[i + 1]));
    }
    this.scoreEdges(problem.forms);
    return this.lattice.bestPath().map((a, i) => this.kept[i * WIDTH + a]);
  }

  /** The scores that `choice.alone` keeps. Overwrites the features with their rows. */
  scoreAlone(choice: Choice, features: Int32Array): Float32Array {
    this.weights.index.findAll(features, features.length);
    return new Float32Array(
      this.scoreCandidates(choice, features, 0, features.length).subarray(0, choice.candidates.length),
    );
  }

  /** What each candidate scores by its prior and its hints. */
  scoreHints({ candidates, hints, prior }: Choice): number[] {
    const { hashed } = this.weights;
    const scores = candidates.map((_, c) => prior?.[c] ?? 0);
    for (let h = 0; h < hints.length; h += 2) scores[hints[h]] += hashed[hints[h + 1] & (hashed.length - 1)];
    return scores;
  }

  protected reset(length: number): void {
    this.lattice.reset(length);
    while (this.kept.length < length * WIDTH) this.kept.push(undefined as never);
  }

  /** Scores in the order of the candidates, valid until the next call. A row of -1 is skipped. */
  protected scoreCandidates(
    { candidates, hints, prior, alone }: Choice,
    rows: Int32Array,
    start: number,
    end: number,
  ): Float64Array {
    const { rowStarts, parts, values, hashed } = this.weights;
    if (this.scores.length < candidates.length) this.scores = new Float64Array(2 * candidates.length);
    const { partScores, scores } = this;
    scores[0] = 0;
    if (candidates.length === 1) return scores;
    // There are far more parts than these candidates have, and the others are never read.
    for (const { parts: own } of candidates) for (let p = 0; p < own.length; p++) partScores[own[p]] = 0;
    for (let f = start; f < end; f++) {
      const row = rows[f];
      if (row < 0) continue;
      for (let entry = rowStarts[row], stop = rowStarts[row + 1]; entry < stop; entry++) {
        partScores[parts[entry]] += values[entry];
      }
    }
    for (let c = 0; c < candidates.length; c++) {
      const own = candidates[c].parts;
      let score = alone ? alone[c] : prior ? prior[c] : 0;
      for (let p = 0; p < own.length; p++) score += partScores[own[p]];
      scores[c] = score;
    }
    if (alone) return scores;
    for (let h = 0; h < hints.length; h += 2) scores[hints[h]] += hashed[hints[h + 1] & (hashed.length - 1)];
    return scores;
  }

  /** Fills word i's nodes, best first. */
  protected keepBest(i: number, candidates: readonly Tag[], scores: Float64Array): void {
    const { nodes, widths } = this.lattice;
    const { kept } = this;
    const first = i * WIDTH;
    let max = -Infinity;
    for (let c = 0; c < candidates.length; c++) if (scores[c] > max) max = scores[c];
    let width = 0;
    for (let c = 0; c < candidates.length; c++) {
      const score = scores[c];
      if (score < max - BEAM || (width === WIDTH && score <= nodes[first + WIDTH - 1])) continue;
      if (width < WIDTH) width++;
      let node = first + width - 1;
      for (; node > first && nodes[node - 1] < score; node--) {
        nodes[node] = nodes[node - 1];
        kept[node] = kept[node - 1];
      }
      nodes[node] = score;
      kept[node] = candidates[c];
    }
    widths[i] = width;
  }

  protected scoreEdges(forms: readonly number[]): void {
    const { length, widths, edges } = this.lattice;
    const { kept, pairSlots } = this;
    const { hashed } = this.weights;
    for (let i = 1; i < length; i++) {
      const isForced = widths[i] === 1 && widths[i - 1] === 1;
      for (let node = i * WIDTH; node < i * WIDTH + widths[i]; node++) {
        for (let p = 0; p < widths[i - 1]; p++) {
          const count = isForced
            ? 0
            : this.findPairSlots(kept[(i - 1) * WIDTH + p], kept[node], forms[i - 1], forms[i]);
          let score = 0;
          for (let s = 0; s < count; s++) score += hashed[pairSlots[s]];
          edges[node * WIDTH + p] = score;
        }
      }
    }
  }

  /** Puts the places of the weights for two neighbouring tags in `pairSlots`, and returns how many there are. */
  protected findPairSlots(a: Tag, b: Tag, formA: number, formB: number): number {
    const slots = this.pairSlots;
    const mask = this.weights.hashed.length - 1;
    const cores = mix(a.core, b.core);
    slots[0] = mix(a.hash, b.hash) & mask;
    slots[1] = cores & mask;
    slots[2] = mix(cores, formA) & mask;
    slots[3] = mix(formB, cores) & mask;
    let count = 4;
    const uposes = mix(a.uposHash, b.uposHash);
    for (let k = 0; k < a.values.length; k++) {
      const left = a.values[k];
      const right = b.values[k];
      if (left !== 0 || right !== 0) slots[count++] = mix(uposes, mix(left, right)) & mask;
    }
    return count;
  }
}
