import { TooLargeError } from "../fst/fst.js";
import { EPSILON } from "../fst/labels.js";
import { bestResults, buildLattice } from "./best-results.js";
import { InputReader } from "./input-reader.js";
import { addText, LabelOutputs } from "./label-outputs.js";
import * as layout from "./packed-states.js";
import { ResultSet } from "./result-set.js";
import type { View } from "./view.js";
import { Visits } from "./visits.js";

export const DEFAULT_MAX_RESULTS = 10_000;
/** Endless results grow ever longer, so fewer of them are wanted. */
export const DEFAULT_MAX_ENDLESS_RESULTS = 100;

/** Why some results are missing: there were too many, or endlessly many, or the search itself grew too large. */
export type Truncation = "many" | "endless" | "abandoned";

const { FINAL, EMPTY_END, END, STATE_SIZE, INPUT, LABEL, LOOKAHEAD, TARGET, ARC_SIZE } = layout;
const DEPTH_BITS = 10;
const MAX_DEPTH = (1 << DEPTH_BITS) - 1;
const STACK_SIZE = 1 << 14;
/** How many states the quick search may visit without finding a result. */
const PATIENCE = 30_000;

/**
 * Looks words up in one direction, bytes in and bytes out, allocating nothing for an ordinary word.
 *
 * A depth-first search that is guided by the lookahead sets, and remembers dead ends, answers nearly every word. Where
 * it meets a cycle, a maze or too many paths, it hands over to `bestResults`, which visits each (state, position) once
 * and always ends.
 */
export class Lookup {
  readonly results: ResultSet = new ResultSet();
  truncated: Truncation | undefined;

  private readonly reader: InputReader;
  private readonly stack = new Int32Array(STACK_SIZE);
  private readonly path = new Int32Array(MAX_DEPTH + 1);
  private readonly visits = new Visits(MAX_DEPTH);
  private readonly states: layout.PackedStates;
  private readonly outputs: LabelOutputs;

  constructor(private readonly view: View) {
    this.reader = new InputReader(view);
    this.states = new layout.PackedStates(view);
    this.outputs = new LabelOutputs(view);
  }

  /** Fills `results` for the valid UTF-8 in `bytes[from, to)`. They last until the next call. */
  run(bytes: Uint8Array, from: number, to: number, maxResults?: number): ResultSet {
    const { results } = this;
    const limit = maxResults ?? DEFAULT_MAX_RESULTS;
    results.clear();
    this.truncated = undefined;
    if (!this.reader.read(bytes, from, to)) return results;
    if (!this.searchDepthFirst(Math.max(256, 2 * limit))) this.searchBestFirst(maxResults);
    results.sort();
    if (results.count > limit) {
      results.count = limit;
      this.truncated = "many";
    }
    return results;
  }

  /** False if it gave up. */
  private searchDepthFirst(maxPaths: number): boolean {
    const { states, stack, path, visits } = this;
    const { sets } = this.view;
    const { symbols, bits, length } = this.reader;
    let { cells } = states;
    visits.startWord(length);
    let patience = PATIENCE;
    let size = 0;
    let state = 0;
    let position = 0;
    let depth = 0;
    for (;;) {
      let arc = state + STATE_SIZE;
      const end = cells[state + END];
      if (--patience === 0 || depth === MAX_DEPTH || size + end - arc > STACK_SIZE) return false;
      // A state with few ways on is quicker to walk again than to look up.
      const visit = end - arc > 2 * ARC_SIZE ? visits.enter(state, position, depth) : visits.pass(depth);
      if (visit === "cycle") return false;

      if (visit === "open") {
        if (position === length && cells[state + FINAL] === 1) {
          if (maxPaths-- === 0) return false;
          if (this.reader.other < 0) this.outputs.addPath(this.results, path, depth);
          else this.addPathWithOthers(depth);
          visits.markLive(depth);
          patience = PATIENCE;
        }
        // Each arc is pushed, and kept only if the lookahead allows it: a branch here could not be predicted.
        let bit = bits[position];
        let place = (position << DEPTH_BITS) | depth;
        for (const emptyEnd = cells[state + EMPTY_END]; arc < emptyEnd; arc += ARC_SIZE) {
          stack[size] = arc;
          stack[size + 1] = place;
          size += 2 * ((sets[cells[arc + LOOKAHEAD] + (bit >> 5)] >>> bit) & 1);
        }
        if (position < length) {
          const symbol = symbols[position];
          bit = bits[position + 1];
          place += 1 << DEPTH_BITS;
          for (let count = ((end - arc) / ARC_SIZE) | 0; count > 4; count -= count >> 1) {
            const half = ARC_SIZE * (count >> 1);
            arc += half & ((cells[arc + half + INPUT] - symbol) >> 31);
          }
          while (arc < end && cells[arc + INPUT] < symbol) arc += ARC_SIZE;
          for (; arc < end && cells[arc + INPUT] === symbol; arc += ARC_SIZE) {
            stack[size] = arc;
            stack[size + 1] = place;
            size += 2 * ((sets[cells[arc + LOOKAHEAD] + (bit >> 5)] >>> bit) & 1);
          }
        }
      }

      if (size === 0) return true;
      size -= 2;
      arc = stack[size];
      position = stack[size + 1] >> DEPTH_BITS;
      depth = stack[size + 1] & MAX_DEPTH;
      path[depth++] = cells[arc + LABEL];
      state = cells[arc + TARGET];
      if (state < 0) {
        state = states.link(arc);
        cells = states.cells;
      }
    }
  }

  private addPathWithOthers(depth: number): void {
    const { input, output, symbols } = this.view;
    let text = "";
    let units = 0;
    for (let i = 0, position = 0; i < depth; i++) {
      const label = this.path[i];
      if (input[label] !== EPSILON) position++;
      text += output[label] === this.reader.other ? this.reader.lastOther[position] : symbols[output[label]];
      units += this.outputs.units[label];
    }
    addText(this.results, text, units);
  }

  private searchBestFirst(maxResults: number | undefined): void {
    this.results.clear();
    try {
      const lattice = buildLattice(this.view, this.reader, this.outputs.units);
      if (!lattice) return;
      const limit = maxResults ?? (lattice.endless ? DEFAULT_MAX_ENDLESS_RESULTS : DEFAULT_MAX_RESULTS);
      for (const { text, units } of bestResults(lattice)) {
        if (this.results.count === limit) {
          this.truncated = lattice.endless ? "endless" : "many";
          return;
        }
        addText(this.results, text, units);
      }
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      this.truncated = "abandoned";
    }
  }
}
