// Runs a stored automaton on a string of symbols, depth first. It is the inner loop of every derivation.
import { type Fst, TooLargeError } from "../fst.js";
import { EPSILON } from "../labels.js";
import type { Machine } from "./machine.js";
import { NO_ARC, type SymbolIndex } from "./symbol-index.js";

export interface Derivation {
  /** How far the input has been read. */
  end: number;
  labels: readonly number[];
  /** The rules that changed the word or its cost. */
  fired: readonly Machine[];
}

export const NONE: readonly Machine[] = [];

/** A way for a path to begin before it reads anything. */
interface Opening {
  labels: readonly number[];
  state: number;
}

/** A longer path, or a longer search, has probably met a cycle that reads nothing. */
const MAX_DEPTH = 1000;
const MAX_STEPS = 100_000;
const MAX_OPENINGS = 10_000;
const trail = new Int32Array(MAX_DEPTH + 1);

export class Runner {
  /** The last place in the input that the latest run looked at. */
  furthest = 0;
  private openings?: Opening[];
  private isEndless = false;
  /** By symbol. An affix begins with its conditions, so a lexicon of them would otherwise be walked whole each time. */
  private readonly openingsBefore = new Map<number, Opening[]>();
  private emptyPaths: Opening[] = [];
  private input: readonly number[] = [];
  private earliestEnd = 0;
  private found: Derivation[] = [];
  private steps = 0;

  constructor(
    private readonly fst: Fst,
    private readonly index: SymbolIndex,
  ) {}

  /** The paths that read the whole input. */
  whole(input: readonly number[]): Derivation[] {
    this.begin(input, input.length);
    this.visit(0, 0, 0);
    return this.found;
  }

  /** The paths that read the input from one place up to any other. */
  prefixes(input: readonly number[], from: number): Derivation[] {
    const symbol = from < input.length ? input[from] : EPSILON;
    const leading = this.openingsBefore.get(symbol) ?? this.findOpenings(symbol);
    this.begin(input, from);
    for (const { labels } of this.emptyPaths) this.found.push({ end: from, labels, fired: NONE });
    for (const { labels, state } of leading) {
      for (let i = 0; i < labels.length; i++) trail[i] = labels[i];
      this.follow(state, symbol, from + 1, labels.length);
    }
    return this.found;
  }

  private begin(input: readonly number[], earliestEnd: number): void {
    this.input = input;
    this.earliestEnd = this.furthest = earliestEnd;
    this.found = [];
    this.steps = 0;
  }

  private visit(state: number, at: number, depth: number): void {
    if (depth === MAX_DEPTH || ++this.steps > MAX_STEPS) throw new TooLargeError();
    if (at > this.furthest) this.furthest = at;
    if (this.fst.final[state] === 1 && at >= this.earliestEnd) {
      const labels: number[] = [];
      for (let i = 0; i < depth; i++) labels.push(trail[i]);
      this.found.push({ end: at, labels, fired: NONE });
    }
    this.follow(state, EPSILON, at, depth);
    if (at < this.input.length) this.follow(state, this.input[at], at + 1, depth);
  }

  private follow(state: number, symbol: number, at: number, depth: number): void {
    const { fst, index } = this;
    for (let arc = index.first(state, symbol); arc !== NO_ARC; arc = index.next[arc]) {
      trail[depth] = index.labelReading(arc, symbol);
      this.visit(fst.target[arc], at, depth + 1);
    }
  }

  private findOpenings(symbol: number): Opening[] {
    const { fst, index } = this;
    if (this.isEndless) throw new TooLargeError();
    if (!this.openings) {
      const openings: Opening[] = [{ labels: [], state: 0 }];
      for (const { labels, state } of openings) {
        if (openings.length > MAX_OPENINGS || labels.length >= MAX_DEPTH) {
          this.isEndless = true;
          throw new TooLargeError();
        }
        for (let arc = index.first(state, EPSILON); arc !== NO_ARC; arc = index.next[arc])
          openings.push({ labels: [...labels, fst.label[arc]], state: fst.target[arc] });
      }
      [this.openings, this.emptyPaths] = [openings, openings.filter(({ state }) => fst.final[state])];
    }
    const leading = this.openings.filter(({ state }) => symbol !== EPSILON && index.first(state, symbol) !== NO_ARC);
    this.openingsBefore.set(symbol, leading);
    return leading;
  }
}
