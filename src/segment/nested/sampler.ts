import type { Random } from "../../random.js";
import type { StoredArray } from "../../runtime/container.js";
import { aksharas } from "../../text/aksharas.js";
import type { Corpus } from "../corpus.js";
import type { Network } from "../network.js";
import { type PitmanYor, SeatingSummary } from "../pitman-yor.js";
import { type Sampler, type SweepReport, type Tally } from "../sampler.js";
import { type SavedSeating, Seating } from "../seating.js";
import { type SubstringArrays, Substrings } from "../substrings.js";
import { Alphabet, gapsAt, offsetsOf, readUnits } from "../units.js";
import { Customers } from "./customers.js";
import { EDGE, Hierarchy, Level, LEVEL_NAMES, levelOf, MAX_MORPH_SYLLABLES } from "./hierarchy.js";
import { buildBigramNetwork, type MeanCounts } from "./network.js";
import { type ProposalBoard, Proposer, Signal } from "./proposals.js";

/** A batch's proposals do not see each other, so it should be a small part of the list. */
const BATCHES = 32;
/** A chain starts from nearly whole words, and finds their parts by splitting them. */
const FIRST_CUT_RATE = 0.03;

export interface NestedOptions {
  batchSize?: number;
  /** Parameters of every level that are not to be sampled. */
  fixed?: Partial<PitmanYor>;
}

const memory = (bytes: number): ArrayBufferLike =>
  typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
const integers = (length: number): Int32Array => new Int32Array(memory(4 * length));
const reals = (length: number): Float64Array => new Float64Array(memory(8 * length));

/**
 * Samples the nested Pitman-Yor model in batches. A batch's words leave the restaurants, and any number of threads
 * draw their proposals from what remains. Each word then takes a Metropolis-Hastings step against the full model. A
 * proposal depends on no word of its batch, so the chain is exact, and it is the same for any number of threads.
 */
export class NestedSampler implements Sampler {
  /** Give this to a `Proposer` on each worker thread. */
  readonly board: ProposalBoard;
  private readonly model: Hierarchy;
  private readonly customers: Customers;
  private readonly proposer: Proposer;
  /** Each syllable is named by its units. */
  private readonly syllables = new Alphabet();
  private readonly wordLabels: Int32Array;
  private readonly fixed: Partial<PitmanYor>;

  constructor(
    private readonly corpus: Corpus,
    private readonly random: Random,
    { batchSize = Math.ceil(corpus.words.length / BATCHES), fixed = {} }: NestedOptions = {},
  ) {
    const spellings: number[][] = [];
    const known: number[][] = [];
    for (const { text, units, cuts = [] } of corpus.words) {
      const gaps = [...new Set([0, ...gapsAt(readUnits(text, corpus.kind), offsetsOf(aksharas(text))), ...cuts])].sort(
        (a, b) => a - b,
      );
      spellings.push(gaps.map((gap, i) => this.syllables.intern(units.slice(gap, gaps[i + 1]).join())));
      known.push(cuts.map((cut) => gaps.indexOf(cut)));
    }
    const substrings = share(Substrings.of(spellings).arrays);
    const [words, size] = [spellings.length, substrings.symbols.length];
    // At worst each syllable is a morph with four tables of its own, while a proposal stands beside a batch.
    const seating = Seating.empty(
      {
        restaurants: Level.Bigram + 1 + substrings.lengths.length + size,
        buckets: 2 ** Math.ceil(Math.log2(4 * words + 16)),
        maxTables: 8 * (size + words),
      },
      integers,
    );
    const hierarchy = {
      seating: seating.arrays,
      substrings,
      discounts: reals(LEVEL_NAMES.length).fill(fixed.discount ?? 0.5),
      concentrations: reals(LEVEL_NAMES.length).fill(fixed.concentration ?? 10),
      syllables: this.syllables.names.length + 1,
    };
    this.board = {
      hierarchy,
      signals: integers(Signal.Size),
      batch: integers(batchSize),
      uniforms: reals(size),
      current: integers(size),
      proposed: integers(size),
      logRatios: reals(words),
    };
    known.forEach((cuts, w) => cuts.forEach((cut) => (this.board.current[substrings.starts[w] + cut] = 1)));
    this.model = new Hierarchy(hierarchy, seating);
    this.customers = new Customers(this.model, random);
    this.proposer = new Proposer(this.board);
    this.fixed = fixed;
    this.wordLabels = new Int32Array(words);
  }

  initialize(): string[] {
    const { starts } = this.model.substrings.arrays;
    const { current } = this.board;
    this.corpus.words.forEach(({ cuts }, w) => {
      for (let at = starts[w], morphStart = at; at < starts[w + 1]; at++) {
        if (
          at === starts[w] ||
          at - morphStart === MAX_MORPH_SYLLABLES ||
          (!cuts && this.random.next() < FIRST_CUT_RATE)
        )
          current[at] = 1;
        if (current[at] === 1) morphStart = at;
      }
      this.wordLabels[w] = this.customers.seat(current, starts[w], starts[w + 1]);
    });
    return [];
  }

  sweep(): SweepReport {
    const { seating, discounts, concentrations } = this.model;
    const order = this.wordLabels.map((_, w) => w);
    const batchSize = this.board.batch.length;
    this.random.shuffle(order);
    let accepted = 0;
    for (let first = 0; first < order.length; first += batchSize) {
      const batch = order.subarray(first, first + batchSize);
      this.propose(batch);
      for (const w of batch) if (this.step(w)) accepted++;
    }
    let logLikelihood = seating.tableTotals[Level.Syllable] * Math.log(this.model.uniform);
    const restaurants = SeatingSummary.of(seating, LEVEL_NAMES.length, levelOf).map((summary, level) => {
      const parameters = summary.resample(
        { discount: discounts[level], concentration: concentrations[level] },
        this.fixed,
        this.random,
      );
      discounts[level] = parameters.discount;
      concentrations[level] = parameters.concentration;
      logLikelihood += summary.logProbability(parameters);
      const total = (counts: Int32Array): number =>
        level < Level.Bigram ? counts[level] : counts.subarray(level).reduce((a, b) => a + b);
      return {
        name: LEVEL_NAMES[level],
        ...parameters,
        customers: total(seating.customerTotals),
        tables: total(seating.tableTotals),
      };
    });
    return { logLikelihood, acceptance: accepted / order.length, restaurants };
  }

  /** The syllables of word `w` before which the present sample has boundaries. */
  cutsOf(w: number): number[] {
    const { starts } = this.model.substrings.arrays;
    return [...this.board.current.subarray(starts[w], starts[w + 1]).entries()]
      .filter(([i, cut]) => i > 0 && cut)
      .map(([i]) => i);
  }

  /** Lets the worker threads end. */
  close(): void {
    Atomics.store(this.board.signals, Signal.Batch, -1);
    Atomics.notify(this.board.signals, Signal.Batch);
  }

  tally(add: (name: string, amount: number) => void): void {
    const { seating, discounts, concentrations } = this.model;
    const morphBefore = new Map<number, number>();
    seating.forEachTable((table, restaurant) => {
      if (restaurant === Level.Morph) morphBefore.set(this.model.contextOf(seating.keyOf(table)), seating.keyOf(table));
    });
    concentrations.forEach((concentration, level) => add(`concentration ${level}`, concentration));
    seating.forEachTable((table, restaurant, customers) => {
      const level = levelOf(restaurant);
      const context = `${level} ${morphBefore.get(restaurant) ?? EDGE}`;
      add(`reuse ${context} ${seating.keyOf(table)}`, customers - discounts[level]);
      add(`new ${context}`, discounts[level]);
      if (level === Level.Bigram) add(`uses ${seating.keyOf(table)}`, customers);
    });
  }

  network(means: Tally): Network {
    const syllableUnits = this.syllables.names.map((name) => name.split(",").map(Number));
    const counts: MeanCounts = {
      restaurants: LEVEL_NAMES.map(() => new Map()),
      usesOf: (key) => means.get(`uses ${key}`)!,
    };
    for (const [name, mean] of means) {
      const [kind, ...numbers] = name.split(" ");
      const [level, context, key] = numbers.map(Number);
      if (kind !== "new" && kind !== "reuse") continue;
      const restaurants = counts.restaurants[level];
      if (!restaurants.has(context))
        restaurants.set(context, { fresh: means.get(`concentration ${level}`)!, masses: new Map() });
      if (kind === "new") restaurants.get(context)!.fresh += mean;
      else restaurants.get(context)!.masses.set(key, mean);
    }
    const unitsOf = (key: number): number[] =>
      Array.from(this.model.substrings.symbolsOf(key)).flatMap((syllable) => syllableUnits[syllable]);
    return buildBigramNetwork(counts, syllableUnits, unitsOf, this.corpus);
  }

  save(): Record<string, StoredArray> {
    return { ...this.model.seating.save(), ...this.ownState() };
  }

  restore(saved: Record<string, StoredArray>): void {
    this.model.seating.restore(saved as unknown as SavedSeating);
    for (const [name, array] of Object.entries(this.ownState())) array.set(saved[name]);
  }

  private ownState(): Record<string, StoredArray> {
    const { discounts, concentrations } = this.model;
    return {
      discounts,
      concentrations,
      morphStarts: this.board.current,
      wordLabels: this.wordLabels,
      random: this.random.state,
    };
  }

  private propose(batch: Int32Array): void {
    const { signals, uniforms } = this.board;
    const { starts } = this.model.substrings.arrays;
    for (const w of batch) {
      this.customers.move(this.wordLabels[w], false);
      for (let at = starts[w]; at < starts[w + 1]; at++) uniforms[at] = this.random.next();
    }
    this.board.batch.set(batch);
    Atomics.store(signals, Signal.Unfinished, batch.length);
    Atomics.store(signals, Signal.Unclaimed, batch.length);
    Atomics.add(signals, Signal.Batch, 1);
    Atomics.notify(signals, Signal.Batch);
    this.proposer.work();
    for (let left; (left = Atomics.load(signals, Signal.Unfinished)) > 0;)
      Atomics.wait(signals, Signal.Unfinished, left);
    for (const w of batch) this.customers.move(this.wordLabels[w], true);
  }

  /** True if the word takes its proposal. A supervised word keeps its boundaries and draws new seats. */
  private step(w: number): boolean {
    const { customers, wordLabels } = this;
    const { current, proposed, logRatios } = this.board;
    const { seating, substrings } = this.model;
    const [from, to] = [substrings.arrays.starts[w], substrings.arrays.starts[w + 1]];
    const isFree = this.corpus.words[w].cuts === undefined;
    customers.unseat(wordLabels[w]);
    const before = customers.logWeight;
    const label = customers.seat(isFree ? proposed : current, from, to);
    if (Math.log(this.random.next()) < customers.logWeight - before - (isFree ? logRatios[w] : 0)) {
      seating.discard(wordLabels[w]);
      wordLabels[w] = label;
      if (isFree) for (let at = from; at < to; at++) current[at] = proposed[at];
      return true;
    }
    customers.move(label, false);
    customers.move(wordLabels[w], true);
    seating.discard(label);
    return false;
  }
}

function share(arrays: SubstringArrays): SubstringArrays {
  const copies = Object.entries(arrays).map(([name, array]) => {
    const copy = integers(array.length);
    copy.set(array);
    return [name, copy];
  });
  return Object.fromEntries(copies);
}
