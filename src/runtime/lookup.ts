// runtime/ holds the .mlt format (tables.ts) and looks words up in it. `Transducer` is its friendly face, and this file
// is where to start on the engine: it cuts a word into symbols, and chooses between the two searches of search/.

import { TooLargeError } from "../fst/fst.js";
import { FlagSettings } from "./flags.js";
import { ResultSet } from "./result-set.js";
import { BestResults } from "./search/best-results.js";
import { InputReader } from "./search/input-reader.js";
import { Lattice } from "./search/lattice.js";
import { Budget, MAX_OUTPUT_BYTES, MAX_WORD_BYTES } from "./search/limits.js";
import { Trellis } from "./search/trellis.js";
import { sortedView, type View } from "./view.js";

export const DEFAULT_MAX_RESULTS = 10_000;
/** Endless results grow ever longer, so fewer of them are wanted. */
export const DEFAULT_MAX_ENDLESS_RESULTS = 100;

/** Why some results are missing: there were too many, or endlessly many, or the word or its search was too large. */
export type Truncation = "many" | "endless" | "abandoned";

/**
 * Looks words up in one direction, bytes in and bytes out, allocating nothing for an ordinary word.
 *
 * The `Trellis` answers nearly every word, by listing all of its paths. Where it meets a cycle or too many of them,
 * `BestResults` takes over, and lists distinct outputs best first until it has enough or reaches a limit.
 */
export class Lookup {
  readonly results: ResultSet = new ResultSet();
  truncated: Truncation | undefined;

  private readonly reader: InputReader;
  private readonly settings: FlagSettings;
  private readonly trellis: Trellis;
  private sorted: View | undefined;

  constructor(private readonly view: View) {
    this.reader = new InputReader(view);
    this.settings = new FlagSettings(view.symbols);
    this.trellis = new Trellis(view, this.reader, this.settings);
  }

  get sortedView(): View {
    return (this.sorted ??= sortedView(this.view));
  }

  /** Fills `results` for the valid UTF-8 in `bytes[from, to)`. They last until the next call. */
  run(bytes: Uint8Array, from: number, to: number, maxResults?: number): ResultSet {
    const { results, trellis } = this;
    const limit = maxResults ?? DEFAULT_MAX_RESULTS;
    results.clear();
    this.truncated = to - from > MAX_WORD_BYTES ? "abandoned" : undefined;
    if (this.truncated || !this.reader.read(bytes, from, to)) return results;
    if (!trellis.build() || !trellis.spellPaths(results, Math.max(256, 2 * limit))) this.searchBestFirst(maxResults);
    results.sort();
    if (results.count > limit) {
      results.count = limit;
      this.truncated = "many";
    }
    return results;
  }

  /** False if no input that has a result begins with this text. */
  mayBegin(bytes: Uint8Array, from: number, to: number): boolean {
    if (to - from > MAX_WORD_BYTES || !this.reader.read(bytes, from, to)) return false;
    return !this.trellis.build() || this.trellis.reached >= this.reader.length - 1;
  }

  private searchBestFirst(maxResults: number | undefined): void {
    const { results } = this;
    results.clear();
    let lattice: Lattice | undefined;
    try {
      const budget = new Budget();
      lattice = new Lattice(this.sortedView, this.reader, this.settings, budget);
      const limit = maxResults ?? (lattice.endless ? DEFAULT_MAX_ENDLESS_RESULTS : DEFAULT_MAX_RESULTS);
      const best = new BestResults(lattice, budget);
      while (best.remain && results.count < limit) {
        const { text, units } = best.next();
        if (results.text.length + text.length > MAX_OUTPUT_BYTES) throw new TooLargeError();
        results.addText(text, units);
      }
      if (best.remain) this.truncated = lattice.endless ? "endless" : "many";
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      this.truncated = "abandoned";
      const fallback = results.count === 0 ? lattice?.bestPath() : undefined;
      if (fallback) results.addText(fallback.text, fallback.units);
    }
  }
}
