import { grown } from "../fst/int-vector.js";
import { EPSILON } from "../fst/labels.js";
import type { View } from "./view.js";

/** A state's fields, which its arcs follow: whether it is final, where its empty arcs end, and where all its arcs end. */
export const FINAL = 0;
export const EMPTY_END = 1;
export const END = 2;
export const STATE_SIZE = 3;
/** An arc's fields: its input, its label, the lookahead set of its target, and that target's place or else `~target`. */
export const INPUT = 0;
export const LABEL = 1;
export const LOOKAHEAD = 2;
export const TARGET = 3;
export const ARC_SIZE = 4;

/**
 * The states that lookups have reached, each with all that a step needs in one run of memory. A step in the stored
 * tables reads five arrays at random, and waits for each. States are copied when first reached, so that starting costs
 * nothing and the busiest lie together; at most, the copy is twice the size of the tables. The start is at 0.
 */
export class PackedStates {
  /** Replaced when it grows. */
  cells: Int32Array = new Int32Array(1 << 10);
  private size = 0;
  /** By state: its place plus one, or 0. */
  private readonly placeOf: Int32Array;

  constructor(private readonly view: View) {
    this.placeOf = new Int32Array(view.final.length);
    this.pack(0);
  }

  /** The place of the target of an arc that has not been followed before. */
  link(arc: number): number {
    const state = ~this.cells[arc + TARGET];
    if (this.placeOf[state] === 0) this.pack(state);
    return (this.cells[arc + TARGET] = this.placeOf[state] - 1);
  }

  private pack(state: number): void {
    const { first, label, target, final, input, setOf } = this.view;
    const place = this.size;
    const end = (this.size += STATE_SIZE + ARC_SIZE * (first[state + 1] - first[state]));
    if (end > this.cells.length) this.cells = grown(this.cells, 2 * end);
    const { cells } = this;
    cells[place + FINAL] = final[state];
    cells[place + EMPTY_END] = place + STATE_SIZE;
    cells[place + END] = end;
    for (let arc = first[state], at = place + STATE_SIZE; at < end; arc++, at += ARC_SIZE) {
      cells[at + INPUT] = input[label[arc]];
      cells[at + LABEL] = label[arc];
      cells[at + LOOKAHEAD] = setOf[target[arc]];
      cells[at + TARGET] = ~target[arc];
      if (input[label[arc]] === EPSILON) cells[place + EMPTY_END] = at + ARC_SIZE;
    }
    this.placeOf[state] = place + 1;
  }
}
