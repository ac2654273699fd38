// Learns the weights of a chain, a sentence at a time.

import type { Random } from "../random.js";
import { Chain } from "./chain.js";
import { type Problem, SHARED } from "./features.js";
import { WIDTH } from "./lattice.js";
import { trustReadings } from "./readings.js";
import type { Tag, TagSet } from "./tags.js";
import type { Choice } from "./vocabulary.js";
import { AdaGrad, type ChainWeights, compact, hashedTable, KeyIndex, NEGLIGIBLE_GRADIENT } from "./weights.js";

const RATE = 0.1;
const HASHED_RATE = 0.06;
const DAMPING = 1;
/** The share of features hidden at each step, so that none is relied on alone. */
const DROPOUT = 0.3;
/** How much a wrong candidate must lose by. */
const MARGIN = 2;
const NEGLIGIBLE_WEIGHT = 0.06;

/** A problem with its answer. Its features have been replaced with their rows. */
interface Example extends Problem {
  gold: readonly Tag[];
}

/** Collects sentences, then learns a chain model from them. */
export class ChainExamples {
  private readonly index = new KeyIndex();
  private readonly examples: Example[] = [];
  private words = 0;

  /** `hashedSlots`, a power of two, is the room for hints and pairs. The default suits the number of words. */
  constructor(
    private readonly tags: TagSet,
    private readonly hashedSlots?: number,
  ) {}

  add(problem: Problem, gold: readonly Tag[]): void {
    const features = problem.features.slice(0, problem.starts[gold.length]);
    for (let f = 0; f < features.length; f++) features[f] = this.index.add(features[f]);
    this.examples.push({ ...problem, features, gold });
    this.words += gold.length;
  }

  train(epochs: number, random: Random, onEpoch: (epoch: number) => void): ChainWeights {
    const trainer = new ChainTrainer(this.emptyWeights(), this.tags.partCount, random);
    for (let epoch = 0; epoch < epochs; epoch++) {
      onEpoch(epoch + 1);
      random.shuffle(this.examples);
      for (const example of this.examples) trainer.learn(example);
      if (epoch >= Math.floor(epochs / 3)) for (const optimizer of trainer.optimizers) optimizer.snapshot();
    }
    for (const optimizer of trainer.optimizers) optimizer.average();
    return compact(trainer.weights, NEGLIGIBLE_WEIGHT);
  }

  /** Gives each feature a weight for the parts of the tags that it was seen with. */
  private emptyWeights(): ChainWeights {
    const { index } = this;
    const { ends, tagIds, tags } = this.tagsByRow();
    const rowStarts = new Int32Array(index.size + 1);
    const lastRow = new Int32Array(this.tags.partCount).fill(-1);
    let parts = new Uint16Array(2 * this.tags.partCount);
    let length = 0;
    index.keys().forEach((key, row) => {
      if (length + lastRow.length > parts.length) {
        const old = parts;
        (parts = new Uint16Array(2 * old.length)).set(old);
      }
      for (let use = row === 0 ? 0 : ends[row - 1]; use < ends[row]; use++) {
        const tag = tags[tagIds[use]];
        for (let p = 0, count = key & SHARED ? tag.atoms : tag.parts.length; p < count; p++) {
          if (lastRow[tag.parts[p]] === row) continue;
          lastRow[tag.parts[p]] = row;
          parts[length++] = tag.parts[p];
        }
      }
      rowStarts[row + 1] = length;
    });
    const hashed = this.hashedSlots ? new Float32Array(this.hashedSlots) : hashedTable(this.words, 4);
    trustReadings(hashed);
    return { index, rowStarts, parts: parts.subarray(0, length), values: new Float32Array(length), hashed };
  }

  /** The right tag at each use of each feature, grouped by a counting sort. */
  private tagsByRow(): { ends: Int32Array; tagIds: Uint16Array; tags: Tag[] } {
    const ends = new Int32Array(this.index.size + 1);
    for (const { features } of this.examples) for (let f = 0; f < features.length; f++) ends[features[f] + 1]++;
    for (let row = 1; row < ends.length; row++) ends[row] += ends[row - 1];
    const tagIds = new Uint16Array(ends[this.index.size]);
    const tags = [
      ...new Map(this.examples.flatMap(({ gold }) => gold.map((tag) => [tag.hash, tag] as const))).values(),
    ];
    const ids = new Map(tags.map((tag, id) => [tag.hash, id]));
    for (const { features, starts, gold } of this.examples) {
      gold.forEach((tag, i) => {
        const id = ids.get(tag.hash)!;
        for (let f = starts[i]; f < starts[i + 1]; f++) tagIds[ends[features[f]]++] = id;
      });
    }
    return { ends, tagIds, tags };
  }
}

/** Minimises the softmax-margin loss (Gimpel and Smith 2010), the smooth form of a structured SVM's hinge. */
class ChainTrainer extends Chain {
  readonly optimizers: [rows: AdaGrad, hashed: AdaGrad];
  private readonly partGradients: Float64Array;
  private rows = new Int32Array(0);

  constructor(
    weights: ChainWeights,
    partCount: number,
    private readonly random: Random,
  ) {
    super(weights, partCount);
    this.optimizers = [new AdaGrad(weights.values, RATE, DAMPING), new AdaGrad(weights.hashed, HASHED_RATE, DAMPING)];
    this.partGradients = new Float64Array(partCount);
  }

  learn({ choices, features, starts, forms, gold }: Example): void {
    const { lattice } = this;
    this.dropOut(features);
    this.reset(gold.length);
    for (let i = 0; i < gold.length; i++) {
      const { candidates } = choices[i];
      const scores = this.scoreCandidates(choices[i], this.rows, starts[i], starts[i + 1]);
      const right = candidates.indexOf(gold[i]);
      scores[right] -= MARGIN;
      this.keepBest(i, candidates, scores);
      this.keepAlso(i, gold[i], scores[right]);
    }
    this.scoreEdges(forms);
    lattice.toMarginals();
    for (let i = 0; i < gold.length; i++) {
      this.updateWord(i, choices[i], gold[i], starts[i], starts[i + 1]);
      if (i > 0) this.updatePair(i, gold, forms);
    }
  }

  private dropOut(features: Int32Array): void {
    if (this.rows.length < features.length) this.rows = new Int32Array(2 * features.length);
    this.rows.set(features);
    // Geometric gaps: one random number for each hidden feature instead of one for every feature.
    const gap = (): number => Math.floor(Math.log(1 - this.random.next()) / Math.log(1 - DROPOUT));
    for (let f = gap(); f < features.length; f += 1 + gap()) this.rows[f] = -1;
  }

  /** The right tag must be in the lattice to be learnt. */
  private keepAlso(i: number, tag: Tag, score: number): void {
    const { widths, nodes } = this.lattice;
    for (let a = 0; a < widths[i]; a++) if (this.kept[i * WIDTH + a] === tag) return;
    if (widths[i] < WIDTH) widths[i]++;
    this.kept[i * WIDTH + widths[i] - 1] = tag;
    nodes[i * WIDTH + widths[i] - 1] = score;
  }

  private updateWord(i: number, { candidates, hints }: Choice, gold: Tag, start: number, end: number): void {
    const { widths, nodes } = this.lattice;
    const { rowStarts, parts, hashed } = this.weights;
    const { partGradients, kept, rows } = this;
    const [rowOptimizer, hashedOptimizer] = this.optimizers;
    let hasMoved = false;
    for (let node = i * WIDTH; node < i * WIDTH + widths[i]; node++) {
      const gradient = +(kept[node] === gold) - nodes[node];
      if (Math.abs(gradient) < NEGLIGIBLE_GRADIENT) continue;
      hasMoved = true;
      for (const part of kept[node].parts) partGradients[part] += gradient;
      for (let h = 0; h < hints.length; h += 2) {
        if (candidates[hints[h]] === kept[node]) hashedOptimizer.step(hints[h + 1] & (hashed.length - 1), gradient);
      }
    }
    if (!hasMoved) return;
    for (let f = start; f < end; f++) {
      if (rows[f] < 0) continue;
      for (let entry = rowStarts[rows[f]], stop = rowStarts[rows[f] + 1]; entry < stop; entry++) {
        const gradient = partGradients[parts[entry]];
        if (gradient !== 0) rowOptimizer.step(entry, gradient);
      }
    }
    partGradients.fill(0);
  }

  private updatePair(i: number, gold: readonly Tag[], forms: readonly number[]): void {
    const { widths, edges } = this.lattice;
    for (let node = i * WIDTH; node < i * WIDTH + widths[i]; node++) {
      for (let p = 0; p < widths[i - 1]; p++) {
        const before = this.kept[(i - 1) * WIDTH + p];
        const gradient = +(before === gold[i - 1] && this.kept[node] === gold[i]) - edges[node * WIDTH + p];
        if (Math.abs(gradient) < NEGLIGIBLE_GRADIENT) continue;
        const count = this.findPairSlots(before, this.kept[node], forms[i - 1], forms[i]);
        for (let s = 0; s < count; s++) this.optimizers[1].step(this.pairSlots[s], gradient);
      }
    }
  }
}
