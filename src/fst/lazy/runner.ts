// Runs a stored automaton on a string of symbols, depth first. It is the inner loop of every derivation.
import type { ArcIndex } from "../arc-index.js";
import { type Fst, TooLargeError } from "../fst.js";
import { EPSILON, type Labels } from "../labels.js";
import type { Machine } from "./machine.js";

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
  /** By symbol. An affix begins with its conditions, so a lexicon of them would otherwise be walked whole each time. */
  private readonly openingsBefore = new Map<number, Opening[]>();
  private openings?: Opening[];
  private emptyPaths: Opening[] = [];
  private input: readonly number[] = [];
  private isWhole = false;
  private found: (Derivation | undefined)[] = [];
  private steps = 0;

  constructor(
    private readonly fst: Fst,
    private readonly index: ArcIndex,
    private readonly labels: Labels,
  ) {}

  /** The paths that read the whole input. Undefined stands for one that copies it at no cost, as most do. */
  whole(input: readonly number[]): (Derivation | undefined)[] {
    this.begin(input, true);
    this.visit(0, 0, 0);
    return this.found;
  }

  /** The paths that read the input from one place up to any other. */
  prefixes(input: readonly number[], from: number): Derivation[] {
    const symbol = from < input.length ? input[from] : EPSILON;
    const leading = this.openingsBefore.get(symbol) ?? this.findOpenings(symbol);
    this.begin(input, false);
    for (const { labels } of this.emptyPaths) this.found.push({ end: from, labels, fired: NONE });
    for (const { labels, state } of leading) {
      trail.set(labels);
      this.follow(state, symbol, from + 1, labels.length);
    }
    return this.found as Derivation[];
  }

  private begin(input: readonly number[], isWhole: boolean): void {
    this.input = input;
    this.isWhole = isWhole;
    this.found = [];
    this.steps = 0;
  }

  private visit(state: number, at: number, depth: number): void {
    const { fst, index, input } = this;
    // Where there is only one way on, it is taken without a call.
    for (; ; depth++) {
      if (depth === MAX_DEPTH || ++this.steps > MAX_STEPS) throw new TooLargeError();
      const end = fst.first[state + 1];
      if (fst.final[state] === 1 && (at === input.length || !this.isWhole)) this.accept(at, depth);
      if (fst.first[state] < end && index.key[fst.first[state]] === EPSILON) this.follow(state, EPSILON, at, depth);
      if (at === input.length) return;
      const symbol = input[at++];
      const arc = index.seek(state, symbol);
      if (arc === end || index.key[arc] !== symbol) return;
      if (arc + 1 < end && index.key[arc + 1] === symbol) return this.follow(state, symbol, at, depth);
      trail[depth] = index.label[arc];
      state = index.target[arc];
    }
  }

  private follow(state: number, symbol: number, at: number, depth: number): void {
    const { index } = this;
    const end = this.fst.first[state + 1];
    for (let arc = index.seek(state, symbol); arc < end && index.key[arc] === symbol; arc++) {
      trail[depth] = index.label[arc];
      this.visit(index.target[arc], at, depth + 1);
    }
  }

  private accept(end: number, depth: number): void {
    let copied = 0;
    while (this.isWhole && copied < depth && this.labels.isTransparent(trail[copied])) copied++;
    if (this.isWhole && copied === depth) return void this.found.push(undefined);
    const labels: number[] = [];
    for (let i = 0; i < depth; i++) labels.push(trail[i]);
    this.found.push({ end, labels, fired: NONE });
  }

  private findOpenings(symbol: number): Opening[] {
    const { fst, index } = this;
    if (!this.openings) {
      const openings: Opening[] = [{ labels: [], state: 0 }];
      for (const { labels, state } of openings) {
        if (openings.length > MAX_OPENINGS || labels.length >= MAX_DEPTH) throw new TooLargeError();
        for (let arc = fst.first[state]; arc < fst.first[state + 1] && index.key[arc] === EPSILON; arc++)
          openings.push({ labels: [...labels, index.label[arc]], state: index.target[arc] });
      }
      [this.openings, this.emptyPaths] = [openings, openings.filter(({ state }) => fst.final[state])];
    }
    const leading = this.openings.filter(({ state }) => {
      const arc = index.seek(state, symbol);
      return symbol !== EPSILON && arc < fst.first[state + 1] && index.key[arc] === symbol;
    });
    this.openingsBefore.set(symbol, leading);
    return leading;
  }
}
