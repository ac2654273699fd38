import type { Random } from "../../random.js";
import type { StoredArray } from "../../runtime/container.js";
import type { Corpus } from "../corpus.js";
import { BOUNDARY, type Network, NetworkBuilder, withBoundaries } from "../network.js";
import { logGamma, SeatingSummary } from "../pitman-yor.js";
import { MIN_PRESENCE, type Sampler, type SweepReport, type Tally } from "../sampler.js";
import { type SavedSeating, Seating, Table } from "../seating.js";
import { NONE, Substrings } from "../substrings.js";
import { MAX_WORD_UNITS } from "../units.js";
import { type Automaton, buildAutomaton, gated, Step } from "./automaton.js";
import { Derivations } from "./derivations.js";
import type { Grammar } from "./expansion.js";
import { type Constraint, Lattice } from "./lattice.js";
import { Weights } from "./weights.js";

/** How often a proposal may share a new table within one word. Such moves are needed for exactness, but seldom pass. */
const ECHO_RATE = 0.1;
const FIRST_DRAW_THRIFT = 0.25;

/** Samples an adaptor grammar's posterior: word by word, then table by table, then the Pitman-Yor parameters. */
export class AdaptorSampler implements Sampler {
  private readonly substrings: Substrings;
  private readonly seating: Seating;
  private readonly weights: Weights;
  private readonly derivations: Derivations;
  private readonly automaton: Automaton;
  private readonly wordLattice: Lattice;
  private readonly gatedLattice: Lattice;
  private readonly labelLattices: Lattice[];
  private readonly hidesCuts: boolean[];
  private readonly constraints: (Constraint | undefined)[];
  /** Each word's derivation, or NONE. */
  private readonly wordLabels: Int32Array;

  constructor(
    private readonly grammar: Grammar,
    private readonly corpus: Pick<Corpus, "alphabet" | "words" | "encode">,
    private readonly random: Random,
  ) {
    const lexicons = grammar.lexicons.map((words) =>
      words.map((word) => corpus.encode(word)).filter(({ length }) => length > 0 && length <= MAX_WORD_UNITS),
    );
    // Listing the entries twice makes them recur, and only what recurs is looked up.
    const entries = lexicons.flat();
    const substrings = Substrings.of([...corpus.words.map((word) => word.units), ...entries, ...entries]);
    const labelAutomata = grammar.adapted.map((category) => buildAutomaton(grammar, category));
    const units = substrings.arrays.symbols.length;
    this.substrings = substrings;
    this.automaton = buildAutomaton(grammar);
    this.seating = Seating.empty({
      restaurants: grammar.adapted.length + lexicons.length,
      buckets: substrings.recurring + units,
      maxTables: (units + MAX_WORD_UNITS) * (nesting(labelAutomata) + 1),
    });
    this.weights = new Weights(grammar, corpus.alphabet.names.length, this.seating);
    this.derivations = new Derivations(
      this.weights,
      substrings,
      random,
      (MAX_WORD_UNITS + 1) * (this.automaton.states + 4),
    );
    const latticeOf = (automaton: Automaton): Lattice => new Lattice(automaton, this.weights, substrings);
    this.wordLattice = latticeOf(this.automaton);
    this.gatedLattice = latticeOf(gated(this.automaton));
    this.labelLattices = labelAutomata.map(latticeOf);
    this.hidesCuts = labelAutomata.map(({ arcs }) => arcs.some((arc) => arc.step === Step.Cut));
    this.constraints = corpus.words.map(({ cuts }) => cuts && { cuts, hidesCuts: this.hidesCuts });
    this.wordLabels = new Int32Array(corpus.words.length);
    this.stockLexicons(lexicons);
  }

  /**
   * Draws every word from the empty model, with few and long morphs, before seating any. Seating words as they are
   * drawn lets the first few decide the morphs, and ends in a much less likely mode.
   */
  initialize(): string[] {
    const { starts } = this.substrings.arrays;
    this.weights.thrift = FIRST_DRAW_THRIFT;
    for (const w of this.shuffledWords()) {
      const constraint = this.constraints[w];
      const lattice = constraint ? this.gatedLattice : this.wordLattice;
      this.wordLabels[w] = this.derivations.create(lattice, starts[w], starts[w + 1] - starts[w], constraint);
      if (this.wordLabels[w] !== NONE) this.derivations.unseat(this.wordLabels[w]);
    }
    this.weights.thrift = 1;
    for (const label of this.wordLabels) if (label !== NONE) this.derivations.reseat(label);
    return this.corpus.words.filter((_, w) => this.wordLabels[w] === NONE).map((word) => word.text);
  }

  sweep(): SweepReport {
    const { derivations, seating, weights } = this;
    derivations.proposed = derivations.accepted = 0;
    this.resampleWords();
    this.resampleLabels();
    const summaries = SeatingSummary.of(seating, weights.adapted, (restaurant) => restaurant);
    let logLikelihood = this.logProbabilityOfChoices();
    const restaurants = this.grammar.adapted.map(({ name, fixed }, r) => {
      const before = { discount: weights.discounts[r], concentration: weights.concentrations[r] };
      const parameters = summaries[r].resample(before, fixed, this.random);
      weights.discounts[r] = parameters.discount;
      weights.concentrations[r] = parameters.concentration;
      logLikelihood += summaries[r].logProbability(parameters);
      return { name, ...parameters, customers: seating.customerTotals[r], tables: seating.tableTotals[r] };
    });
    return { logLikelihood, acceptance: derivations.accepted / derivations.proposed, restaurants };
  }

  /** The gaps inside word `w` where the present sample has boundaries. */
  cutsOf(w: number): number[] {
    return [...new Set(this.derivations.cutsOf(this.wordLabels[w]))].filter(
      (cut) => cut > 0 && cut < this.corpus.words[w].units.length,
    );
  }

  tally(add: (name: string, amount: number) => void): void {
    const { seating, weights } = this;
    weights.choiceOf.forEach((_, outcome) => add(`outcome ${outcome}`, weights.outcome(outcome)));
    for (let r = 0; r < weights.adapted; r++) add(`new ${r}`, weights.newTable(r));
    seating.forEachTable((table, r, customers) => {
      const cuts = this.hidesCuts[r] ? this.derivations.cutsOf(seating.tables[table + Table.Label]) : [];
      add(["table", r, seating.keyOf(table), ...cuts].join(" "), (customers - weights.discounts[r]) * weights.scale(r));
    });
  }

  network(means: Tally): Network {
    const mean = (name: string): number => means.get(name)!;
    // Each use of a category that gives boundaries has two edges.
    const edgeBias = Math.sqrt(this.grammar.boundaryBias);
    const stored = Array.from(this.weights.discounts, (): { piece: number[]; probability: number }[] => []);
    for (const name of means.keys()) {
      if (!name.startsWith("table")) continue;
      const [r, key, ...cuts] = name.split(" ").slice(1).map(Number);
      if (mean(name) < MIN_PRESENCE * (1 - this.weights.discounts[r]) * this.weights.scale(r)) continue;
      const piece = withBoundaries(this.substrings.symbolsOf(key), [...new Set(cuts)]);
      stored[r].push({ piece, probability: mean(name) * edgeBias ** cuts.length });
    }
    const builder = new NetworkBuilder();
    for (const { from, to, step, value } of this.automaton.arcs) {
      if (step === Step.Reuse)
        for (const { piece, probability } of stored[value]) builder.add(from, to, piece, probability);
      else if (step === Step.Unit) {
        this.corpus.alphabet.names.forEach((_, u) =>
          builder.add(from, to, [u], mean(`outcome ${this.weights.firstUnit + u}`)),
        );
      } else if (step === Step.Choose) builder.add(from, to, [], mean(`outcome ${value}`));
      else if (step === Step.Open) builder.add(from, to, [], mean(`new ${value}`));
      else if (step === Step.Cut) builder.add(from, to, [BOUNDARY], edgeBias);
      else builder.add(from, to, [], 1);
    }
    return builder.build(this.automaton.states);
  }

  save(): Record<string, StoredArray> {
    return { ...this.seating.save(), ...this.ownState() };
  }

  restore(saved: Record<string, StoredArray>): void {
    this.seating.restore(saved as unknown as SavedSeating);
    for (const [name, array] of Object.entries(this.ownState())) array.set(saved[name]);
  }

  private ownState(): Record<string, StoredArray> {
    const { discounts, concentrations, outcomeCounts, choiceTotals } = this.weights;
    return {
      discounts,
      concentrations,
      outcomeCounts,
      choiceTotals,
      wordLabels: this.wordLabels,
      random: this.random.state,
    };
  }

  private stockLexicons(lexicons: number[][][]): void {
    const { seating, substrings } = this;
    let w = this.corpus.words.length;
    lexicons.forEach((entries, lexicon) => {
      const keys = new Set(entries.map((entry) => substrings.keyOf(substrings.arrays.starts[w++], entry.length)));
      for (const key of keys) seating.join(seating.addTable(key, this.weights.adapted + lexicon, key, NONE));
    });
  }

  private shuffledWords(): Int32Array {
    const order = this.wordLabels.map((_, w) => w);
    this.random.shuffle(order);
    return order;
  }

  private resampleWords(): void {
    const { wordLabels, derivations, random } = this;
    const { starts } = this.substrings.arrays;
    for (const w of this.shuffledWords()) {
      if (wordLabels[w] === NONE) continue;
      const constraint = this.constraints[w];
      const lattice = constraint ? this.gatedLattice : this.wordLattice;
      const echoes = random.next() < ECHO_RATE;
      wordLabels[w] = derivations.resample(
        lattice,
        wordLabels[w],
        starts[w],
        starts[w + 1] - starts[w],
        echoes,
        constraint,
      );
    }
  }

  /**
   * Reanalyses what a table serves, for all its customers at once, which word-by-word moves could never do. A table
   * of one is left out, since it was just resampled with its customer.
   */
  private resampleLabels(): void {
    const { seating, substrings, derivations, random } = this;
    const pinned = this.pinnedTables();
    this.labelLattices.forEach((lattice, r) => {
      const shared: number[] = [];
      seating.forEachTable((table, restaurant, customers) => {
        if (restaurant === r && customers > 1 && !pinned.has(table)) shared.push(table);
      });
      random.shuffle(shared);
      for (const table of shared) {
        const key = seating.keyOf(table);
        const label = seating.tables[table + Table.Label];
        const echoes = random.next() < ECHO_RATE;
        seating.tables[table + Table.Label] = derivations.resample(
          lattice,
          label,
          substrings.placeOf(key),
          substrings.lengthOf(key),
          echoes,
        );
      }
    });
  }

  /** The tables that hold the boundaries of supervised words. */
  private pinnedTables(): Set<number> {
    const { seating } = this;
    const pinned = new Set<number>();
    const pin = (label: number): void => {
      for (const item of seating.labels.get(label)) {
        if (item >= 0 || !this.hidesCuts[seating.restaurantOf(~item)]) continue;
        pinned.add(~item);
        pin(seating.tables[~item + Table.Label]);
      }
    };
    this.wordLabels.forEach((label, w) => label !== NONE && this.constraints[w] && pin(label));
    return pinned;
  }

  /** The Dirichlet-multinomial terms of all rule choices and units, and the choices of a lexicon's entries. */
  private logProbabilityOfChoices(): number {
    const { outcomeCounts, pseudoCounts, choiceTotals, pseudoTotals, firstLexicon, adapted } = this.weights;
    const logRising = (counts: Int32Array, priors: Float64Array): number =>
      priors.reduce((sum, prior, i) => sum + logGamma(prior + counts[i]) - logGamma(prior), 0);
    const entries = this.seating.customerTotals
      .subarray(adapted)
      .reduce((sum: number, size, lexicon) => sum - outcomeCounts[firstLexicon + lexicon] * Math.log(size || 1), 0);
    return entries + logRising(outcomeCounts, pseudoCounts) - logRising(choiceTotals, pseudoTotals);
  }
}

/** The most tables that one unit can lie within. Each restaurant comes before those that its labels use. */
function nesting(labelAutomata: Automaton[]): number {
  const depths = labelAutomata.map(() => 1);
  for (let r = depths.length - 1; r >= 0; r--) {
    for (const { step, value } of labelAutomata[r].arcs) {
      if (step === Step.Open) depths[r] = Math.max(depths[r], depths[value] + 1);
    }
  }
  return Math.max(0, ...depths);
}
