// Builds an automaton depth first, and keeps a state only if it leads somewhere and no earlier one has the same arcs.
// A lexicon is acyclic but for a few states, so its product with a rule comes out nearly minimal, at about half the
// size, and with each word's tail together in memory. That is what the passes after it cost.
import { EMPTY, Fst, type Limits, type Shape, TooLargeError } from "./fst.js";
import { grown, IntVector, mix, rehashed } from "./int-vector.js";

// What is known of a state of the caller's, unless it is the place of its record.
const UNSEEN = 0;
const OPEN = -1;
const DEAD = -2;
/** An arc led back to it while it was open. Arcs to it hold `~state` to the end, so that they stay comparable. */
const LOOPED = -3;

// A record's cells. Its labels and targets follow, and a target is the place of another record.
/** Twice the number of its arcs, plus one if it is final. */
const SIZE = 0;
/** The first record whose newest target this one is; at the end, its number. */
const PARENT = 1;
const ARCS = 2;

// An open state's cells in `path`.
const STATE = 0;
const FINAL = 1;
const FROM = 2;
const NEXT = 3;
const FRAME = 4;

/**
 * The caller numbers its own states, with small numbers. It gives the arcs of its start and calls `endState`, which
 * names the state to give next.
 */
export class MergingWriter {
  private placeOf: Int32Array;
  private readonly placeOfLooped = new Map<number, number>();
  /** The labels and targets of the open states, the innermost last. */
  private pending: Int32Array = new Int32Array(16);
  private top = 0;
  private path: Int32Array = new Int32Array(4 * FRAME);
  private frame = 0;
  private cells: Int32Array;
  private used = 1;
  private readonly records: IntVector;
  /** Pairs of a hash and a place, for the records that are not some `PARENT`. */
  private slots: Int32Array = new Int32Array(16);
  private hashed = 0;
  private statesLeft: number;
  private arcsLeft: number;

  /** The limits count what is given, and not what is kept. Guess high: memory that is never written costs nothing. */
  constructor(
    limits: Limits,
    private readonly start: number,
    expectedStates: number,
    expectedArcs: number,
  ) {
    this.placeOf = new Int32Array(Math.max(expectedStates, start + 1));
    this.records = new IntVector(expectedStates);
    this.cells = new Int32Array(2 * (expectedStates + expectedArcs) + 16);
    this.placeOf[start] = OPEN;
    this.path[STATE] = start;
    // Small integers, which the engine need not box.
    this.statesLeft = Math.min(limits.maxStates, 2 ** 30 - 1);
    this.arcsLeft = Math.min(limits.maxArcs, 2 ** 30 - 1);
  }

  arc(label: number, target: number): void {
    if (this.top === this.pending.length) this.pending = grown(this.pending, 2 * this.top);
    this.pending[this.top++] = label;
    this.pending[this.top++] = target;
  }

  /** Returns the next state, or −1 if there are no more. */
  endState(final: number): number {
    const { pending, path } = this;
    let { frame, top, placeOf } = this;
    path[frame + FINAL] = final;
    this.arcsLeft -= (top - path[frame + FROM]) >> 1;
    if (--this.statesLeft < 0 || this.arcsLeft < 0) throw new TooLargeError();
    for (; frame >= 0; frame -= FRAME) {
      for (let at = path[frame + NEXT]; at < top; at += 2) {
        const target = pending[at + 1];
        if (target >= placeOf.length) placeOf = this.placeOf = grown(placeOf, 2 * target);
        if (placeOf[target] !== UNSEEN) continue;
        placeOf[target] = OPEN;
        path[frame + NEXT] = at + 2;
        return this.open(target, frame + FRAME, top);
      }
      const from = path[frame + FROM];
      this.close(path[frame + STATE], from, top, path[frame + FINAL]);
      top = from;
    }
    return -1;
  }

  /** `shape` is what the caller knows. Without a cycle, the result is live, and minimal if it is deterministic. */
  build(shape: Shape = "any"): Fst {
    const { cells, placeOfLooped } = this;
    const { data: records, length: states } = this.records;
    if (this.placeOf[this.start] === DEAD) return EMPTY;
    const arcs = (this.used - 1) / 2 - states;
    const [first, label, target] = [new Int32Array(states + 1), new Int32Array(arcs), new Int32Array(arcs)];
    const final = new Uint8Array(states);
    for (let state = 0; state < states; state++) cells[records[states - 1 - state] + PARENT] = state;
    for (const [state, place] of placeOfLooped) this.placeOf[state] = place;
    for (let state = 0, arc = 0; state < states; first[++state] = arc) {
      const place = records[states - 1 - state];
      final[state] = cells[place + SIZE] & 1;
      for (let at = place + ARCS, end = at + (cells[place + SIZE] & ~1); at < end; at += 2, arc++) {
        label[arc] = cells[at];
        target[arc] = cells[(cells[at + 1] > 0 ? cells[at + 1] : this.placeOf[~cells[at + 1]]) + PARENT];
      }
    }
    const acyclic = shape === "deterministic" ? "minimal" : "live";
    return new Fst(first, label, target, final, placeOfLooped.size === 0 ? acyclic : shape);
  }

  private open(state: number, frame: number, top: number): number {
    const path = frame < this.path.length ? this.path : (this.path = grown(this.path, 2 * frame));
    path[frame + STATE] = state;
    path[frame + FROM] = path[frame + NEXT] = this.top = top;
    this.frame = frame;
    return state;
  }

  /** Writes the state's record after the others, and keeps it if it is new. */
  private close(state: number, from: number, top: number, final: number): void {
    const { pending, placeOf, used } = this;
    if (used + ARCS + top - from > this.cells.length) this.cells = grown(this.cells, 2 * (used + ARCS + top - from));
    const { cells } = this;
    let end = used + ARCS;
    let newest = 0;
    for (let at = from; at < top; at += 2) {
      let place = placeOf[pending[at + 1]];
      if (place === DEAD) continue;
      if (place < 0) {
        placeOf[pending[at + 1]] = LOOPED;
        place = ~pending[at + 1];
      }
      if (place > newest) newest = place;
      cells[end++] = pending[at];
      cells[end++] = place;
    }
    cells[used + SIZE] = end - used - ARCS + final;
    cells[used + PARENT] = 0;
    // The start must be the last record.
    const place = cells[used + SIZE] === 0 ? DEAD : state === this.start ? used : this.twinOf(newest, end);
    if (place === used) {
      this.records.push(used);
      this.used = end;
    }
    if (placeOf[state] === LOOPED) this.placeOfLooped.set(state, place);
    else placeOf[state] = place;
  }

  /** The first record that equals the one under way. Most are the first with their newest target, and need no hash. */
  private twinOf(newest: number, end: number): number {
    const { cells, used, slots } = this;
    if (newest > 0) {
      const parent = cells[newest + PARENT];
      if (parent === 0) return (cells[newest + PARENT] = used);
      if (this.equals(parent, end)) return parent;
    }
    let hash = cells[used + SIZE];
    for (let at = used + ARCS; at < end; at++) hash = mix(hash, cells[at] + 0x5bd1e995);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask)
      if (slots[slot] === hash && this.equals(slots[slot + 1], end)) return slots[slot + 1];
    slots[slot] = hash;
    slots[slot + 1] = used;
    if (3 * ++this.hashed > mask) this.slots = rehashed(slots);
    return used;
  }

  private equals(place: number, end: number): boolean {
    const { cells, used } = this;
    if (cells[place + SIZE] !== cells[used + SIZE]) return false;
    for (let i = ARCS; used + i < end; i++) if (cells[place + i] !== cells[used + i]) return false;
    return true;
  }
}
