// Cuts one ending, or none, from each of some strings. A cut is likely if other strings share its stem, and if the
// endings that those have belong to one paradigm with its own. Stems are drawn from a Pitman-Yor process, and each takes
// its endings from one of a few paradigms. Inference is collapsed EM: a string never counts as evidence for itself.

import type { Random } from "../../random.js";
import { addTo } from "../sampler.js";

export interface PeelOptions {
  paradigms: number;
  minStem: number;
  maxEnding: number;
  /** What an ending must explain before it counts at all, as a share of the strings. */
  endingCost: number;
  /** Multiplies the odds of a cut. 0 forbids it, and Infinity admits its ending however rare. */
  support?(index: number, cut: number): number;
  random: Random;
}

const ROUNDS = 10;
/** The paradigms settle on the first, even cuts before endings begin to pay their cost. */
const FREE_ROUNDS = 3;
const DISCOUNT = 0.5;
/** The chance that a stem ends after any one sound. */
const STOP = 0.1;
/** How many strings' worth of the overall distribution each paradigm starts with. */
const SMOOTHING = 50;
const NEGLIGIBLE = 1e-3;
const CANDIDATE_SHARE = 1 / 3000;

/** The length of each string's stem. */
export function peel(strings: string[], options: PeelOptions): number[] {
  const model = new Model(new Cuts(strings, options), options);
  for (let round = 0; round < ROUNDS; round++) {
    model.fitParadigms(round);
    if (round <= FREE_ROUNDS) model.fitParadigms(round + 0.5);
    for (let index = 0; index < strings.length; index++) model.recut(index);
  }
  return strings.map((_, index) => model.bestCut(index));
}

/** Every cut whose ending is common enough to consider, in columns. Those of string `i` begin at `first[i]`. */
class Cuts {
  readonly first: number[] = [0];
  readonly length: number[] = [];
  readonly stem: number[] = [];
  readonly ending: number[] = [];
  readonly support: number[] = [];
  /** For each stem, the probability of its sounds. */
  readonly spelling: number[] = [];
  readonly isKnownEnding: boolean[] = [];

  constructor(strings: string[], { minStem, maxEnding, support }: PeelOptions) {
    const [seen, sounds] = [new Map<string, number>(), new Map<string, number>()];
    let total = 0;
    strings.forEach((text, index) => {
      for (const sound of text) addTo(sounds, sound, 1);
      total += text.length;
      for (let cut = 1; cut <= text.length; cut++) {
        if (support?.(index, cut) === Infinity) seen.set(text.slice(cut), Infinity);
        else if (cut >= minStem && text.length - cut <= maxEnding) addTo(seen, text.slice(cut), 1);
      }
    });
    const enough = Math.max(3, CANDIDATE_SHARE * strings.length);
    const [stems, endings] = [new Map<string, number>(), new Map<string, number>()];
    strings.forEach((text, index) => {
      let probability = STOP;
      for (let cut = 1; cut <= text.length; cut++) {
        probability *= sounds.get(text[cut - 1])! / total;
        const [stem, ending, odds] = [text.slice(0, cut), text.slice(cut), support?.(index, cut) ?? 1];
        const isCandidate = ending === "" || (cut >= minStem && (seen.get(ending) ?? 0) >= enough);
        if (odds === 0 || (!isCandidate && odds < Infinity)) continue;
        if (!stems.has(stem)) stems.set(stem, this.spelling.push(probability) - 1);
        if (!endings.has(ending)) endings.set(ending, this.isKnownEnding.push(seen.get(ending) === Infinity) - 1);
        this.length.push(cut);
        this.stem.push(stems.get(stem)!);
        this.ending.push(endings.get(ending)!);
        this.support.push(odds === Infinity ? 1 : odds);
      }
      this.first.push(this.length.length);
    });
  }
}

class Model {
  private readonly size: number;
  /** How far each cut is believed. A string's add up to 1. */
  private readonly belief: Float64Array;
  /** By stem: its strings, and the log-likelihood of their endings under each paradigm. */
  private readonly uses: Float64Array;
  private readonly fit: Float32Array;
  /** By ending: its probability in each paradigm, the logarithm of that, and its probability after a new stem. */
  private readonly inParadigm: Float64Array;
  private readonly logInParadigm: Float64Array;
  private readonly overall: Float64Array;
  private readonly prior: Float64Array;
  private readonly posterior: Float64Array;
  private stemsInUse = 0;

  constructor(
    private readonly cuts: Cuts,
    private readonly options: PeelOptions,
  ) {
    const [stems, endings, size] = [cuts.spelling.length, cuts.isKnownEnding.length, options.paradigms];
    this.size = size;
    this.belief = new Float64Array(cuts.length.length);
    this.uses = new Float64Array(stems);
    this.fit = new Float32Array(stems * size);
    this.inParadigm = new Float64Array(endings * size);
    this.logInParadigm = new Float64Array(endings * size);
    this.overall = new Float64Array(endings);
    this.prior = new Float64Array(size).fill(1 / size);
    this.posterior = new Float64Array(size);
    for (let index = 0; index + 1 < cuts.first.length; index++) {
      const [from, to] = [cuts.first[index], cuts.first[index + 1]];
      for (let cut = from; cut < to; cut++) this.uses[cuts.stem[cut]] += this.belief[cut] = 1 / (to - from);
    }
  }

  fitParadigms(round: number): void {
    const { cuts, size, belief, inParadigm, logInParadigm, prior } = this;
    const strings = cuts.first.length - 1;
    const membership = this.assignStems(round === 0);
    const [paradigmTotals, endingTotals] = [new Float64Array(size), new Float64Array(this.overall.length)];
    inParadigm.fill(0);
    belief.forEach((share, cut) => {
      if (share < NEGLIGIBLE) return;
      endingTotals[cuts.ending[cut]] += share;
      for (let k = 0; k < size; k++) {
        const part = share * membership[cuts.stem[cut] * size + k];
        inParadigm[cuts.ending[cut] * size + k] += part;
        paradigmTotals[k] += part;
      }
    });
    endingTotals.forEach((total, ending) => {
      const cost = round < FREE_ROUNDS || cuts.isKnownEnding[ending] ? 0 : this.options.endingCost * strings;
      const kept = Math.max(1e-4, (total - cost) / (total + 1e-9));
      this.overall[ending] = 0;
      for (let k = 0, at = ending * size; k < size; k++, at++) {
        inParadigm[at] =
          (kept * (inParadigm[at] + (SMOOTHING * (total + 0.01)) / strings)) / (paradigmTotals[k] + SMOOTHING);
        logInParadigm[at] = Math.log(inParadigm[at]);
        this.overall[ending] += prior[k] * inParadigm[at];
      }
    });
    this.fit.fill(0);
    belief.forEach((share, cut) => this.addToFit(cut, counted(share)));
  }

  recut(index: number): void {
    const { first, stem } = this.cuts;
    const odds: number[] = [];
    let sum = 0;
    for (let cut = first[index]; cut < first[index + 1]; cut++) sum += odds[odds.push(this.oddsOf(cut)) - 1];
    for (let cut = first[index]; cut < first[index + 1]; cut++) {
      const share = odds[cut - first[index]] / sum;
      this.addToFit(cut, counted(share) - counted(this.belief[cut]));
      this.uses[stem[cut]] += share - this.belief[cut];
      this.belief[cut] = share;
    }
  }

  bestCut(index: number): number {
    const { first, length } = this.cuts;
    let best = first[index];
    for (let cut = best; cut < first[index + 1]; cut++) if (this.belief[cut] > this.belief[best]) best = cut;
    return length[best];
  }

  /** Each stem's share in each paradigm. */
  private assignStems(atRandom: boolean): Float32Array {
    const { size, posterior } = this;
    const membership = new Float32Array(this.fit.length);
    const members = new Float64Array(size).fill(1);
    this.stemsInUse = 0;
    this.uses.forEach((uses, stem) => {
      if (uses < NEGLIGIBLE) return;
      if (atRandom) posterior.fill(0)[this.options.random.below(size)] = 1;
      else this.inferParadigm(stem, 0, 0);
      membership.set(posterior, stem * size);
      this.stemsInUse += Math.min(1, uses);
      for (let k = 0; k < size; k++) members[k] += Math.min(1, uses) * posterior[k];
    });
    members.forEach((count, k) => (this.prior[k] = count / (this.stemsInUse + size)));
    return membership;
  }

  private oddsOf(cut: number): number {
    const { cuts, size, posterior, inParadigm } = this;
    const [stem, ending] = [cuts.stem[cut], cuts.ending[cut]];
    let odds = this.stemsInUse * DISCOUNT * cuts.spelling[stem] * this.overall[ending];
    const others = this.uses[stem] - this.belief[cut];
    if (others > 0.02) {
      this.inferParadigm(stem, ending, counted(this.belief[cut]));
      let expected = 0;
      for (let k = 0; k < size; k++) expected += posterior[k] * inParadigm[ending * size + k];
      // Less than one other string is weak evidence, or two unlikely cuts would prop each other up.
      odds += expected * (others < 1 ? (1 - DISCOUNT) * others ** 2 : others - DISCOUNT);
    }
    return odds * cuts.support[cut] + Number.MIN_VALUE;
  }

  /** Fills `posterior` for a stem, leaving out `share` of one of its endings. */
  private inferParadigm(stem: number, ending: number, share: number): void {
    const { size, posterior, fit, logInParadigm, prior } = this;
    let [best, sum] = [-Infinity, 0];
    for (let k = 0; k < size; k++)
      best = Math.max(best, (posterior[k] = fit[stem * size + k] - share * logInParadigm[ending * size + k]));
    for (let k = 0; k < size; k++)
      sum += posterior[k] = posterior[k] - best < -12 ? 0 : prior[k] * Math.exp(posterior[k] - best);
    for (let k = 0; k < size; k++) posterior[k] /= sum;
  }

  private addToFit(cut: number, share: number): void {
    if (Math.abs(share) < 1e-4) return;
    const { size, fit, logInParadigm, cuts } = this;
    for (let k = 0; k < size; k++) fit[cuts.stem[cut] * size + k] += share * logInParadigm[cuts.ending[cut] * size + k];
  }
}

const counted = (share: number): number => (share < NEGLIGIBLE ? 0 : share);
