/** What `enter` finds: a pair that is new or leads to a result, one that does not, or one that is still being searched. */
export type Visit = "open" | "dead" | "cycle";

const SLOT_BITS = 11;
/** A slot's fields. */
const STATE = 0;
const PLACE = 1;
const DEPTH = 2;
const SLOT_SIZE = 4;
const LIVE = -1;
/** A slot past the table, for steps that are not remembered. */
const SPARE = SLOT_SIZE << SLOT_BITS;

/**
 * Remembers which pairs of state and position a depth-first search has left without a result. It is a cache, small
 * enough to stay in the processor's: a pair that is overwritten is only searched again.
 */
export class Visits {
  private readonly slots = new Int32Array(SPARE + SLOT_SIZE);
  /** By depth: the slots of the path that is being searched. */
  private readonly trail: Int32Array;
  /** Positions are counted on from word to word, so that the table seldom needs clearing. */
  private origin = 1;
  private nextOrigin = 1;

  constructor(maxDepth: number) {
    this.trail = new Int32Array(maxDepth + 1);
  }

  startWord(length: number): void {
    if (this.nextOrigin + length >= 2 ** 30) {
      this.slots.fill(0);
      this.nextOrigin = 1;
    }
    this.origin = this.nextOrigin;
    this.nextOrigin += length + 1;
  }

  enter(state: number, position: number, depth: number): Visit {
    const { slots, trail } = this;
    const place = this.origin + position;
    const slot = SLOT_SIZE * (Math.imul(state + (position << 24), 0x9e3779b1) >>> (32 - SLOT_BITS));
    trail[depth] = slot;
    if (slots[slot + STATE] === state && slots[slot + PLACE] === place) {
      const entered = slots[slot + DEPTH];
      if (entered === LIVE) return "open";
      return entered < depth && trail[entered] === slot ? "cycle" : "dead";
    }
    slots[slot + STATE] = state;
    slots[slot + PLACE] = place;
    slots[slot + DEPTH] = depth;
    return "open";
  }

  /** A step that is not worth remembering. */
  pass(depth: number): Visit {
    this.trail[depth] = SPARE;
    return "open";
  }

  /** The path down to `depth` has reached a result. */
  markLive(depth: number): void {
    for (let i = 0; i <= depth; i++) this.slots[this.trail[i] + DEPTH] = LIVE;
  }
}
