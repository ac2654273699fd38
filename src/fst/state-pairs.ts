// Numbers the states of a product. In a large automaton a probe of a hash table is a cache miss, and most states of a
// lexicon meet only one or two states of a rule, so each has room of its own for two. Only the rest are hashed.
import { grown, mix } from "./int-vector.js";

/** A state's room holds two pairs of (partner, number plus one). */
const ROOM = 4;
/** A slot of the overflow table holds a state, its partner, and their number plus one. */
const SLOT = 3;

/** Numbers pairs of a state and any integer 0, 1, 2… in order of first sight. 16 bytes a state, and 8 or more a pair. */
export class StatePairs {
  state: Int32Array;
  partner: Int32Array;
  size = 0;
  private rooms: Int32Array;
  private slots = new Int32Array(SLOT * 4);
  private mask = 3;
  private overflowed = 0;

  /** `states` is a guess, and at least 1. */
  constructor(states: number) {
    this.rooms = new Int32Array(ROOM * states);
    this.state = new Int32Array(2 * states);
    this.partner = new Int32Array(2 * states);
  }

  intern(state: number, partner: number): number {
    let at = ROOM * state;
    if (at >= this.rooms.length) this.rooms = grown(this.rooms, 2 * at + ROOM);
    const { rooms } = this;
    if (rooms[at + 1] !== 0) {
      if (rooms[at] === partner) return rooms[at + 1] - 1;
      at += 2;
      if (rooms[at + 1] !== 0) return rooms[at] === partner ? rooms[at + 1] - 1 : this.hashed(state, partner);
    }
    rooms[at] = partner;
    return (rooms[at + 1] = this.add(state, partner)) - 1;
  }

  /** Returns the new size. */
  private add(state: number, partner: number): number {
    if (this.size === this.state.length) {
      this.state = grown(this.state, 3 * this.size);
      this.partner = grown(this.partner, 3 * this.size);
    }
    this.state[this.size] = state;
    this.partner[this.size] = partner;
    return ++this.size;
  }

  private hashed(state: number, partner: number): number {
    const { slots } = this;
    const at = this.slotOf(state, partner);
    if (slots[at + 2] !== 0) return slots[at + 2] - 1;
    slots[at] = state;
    slots[at + 1] = partner;
    slots[at + 2] = this.add(state, partner);
    if (3 * ++this.overflowed > 2 * this.mask) this.grow();
    return this.size - 1;
  }

  private slotOf(state: number, partner: number): number {
    const { slots, mask } = this;
    for (let slot = mix(mix(1, state), partner) & mask; ; slot = (slot + 1) & mask) {
      const at = SLOT * slot;
      if (slots[at + 2] === 0 || (slots[at] === state && slots[at + 1] === partner)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const to = this.slotOf(old[from], old[from + 1]);
      for (let i = 0; i < SLOT; i++) this.slots[to + i] = old[from + i];
    }
  }
}
