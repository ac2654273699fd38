// The sets of states that determinisation makes. Most hold one state, and have its number. Most others are the first to
// end in their highest state, and are found through that. Only the rest cost a probe of a hash table.
import type { Fst } from "./fst.js";
import { IntVector, mix, rehashed, sortRange } from "./int-vector.js";
import { EPSILON } from "./labels.js";

const LIVE = 1;
const HAS_EMPTY_ARC = 2;
/** A state that is not final and has only empty arcs adds nothing to a subset, and leaving it out merges more. */
const ONLY_LEADS_ON = 4;
const SEEN = 8;

/** Numbers sets of live states, closed over empty arcs. The number of a larger set is `fst.states` or more. */
export class Subsets {
  /** Each larger subset: its size, and then its states in order. */
  readonly items: IntVector;
  /** Where each is in `items`. */
  readonly starts: IntVector;
  /** Where the caller puts the states to be closed. */
  readonly members: Int32Array;
  /** Not 0 for a live state. */
  readonly flags: Uint8Array;
  // These three hold a subset's number plus one.
  private readonly closureOf: Int32Array;
  private readonly firstEndingIn: Int32Array;
  /** Pairs of a hash and a number. */
  private slots: Int32Array = new Int32Array(8);
  private hashed = 0;

  /** `live` is taken over. */
  constructor(
    private readonly fst: Fst,
    live: Uint8Array,
  ) {
    const { states, first, label, final } = fst;
    this.starts = new IntVector(states);
    this.items = new IntVector(4 * states);
    this.members = new Int32Array(states);
    this.closureOf = new Int32Array(states);
    this.firstEndingIn = new Int32Array(states);
    this.flags = live;
    for (let arc = label.indexOf(EPSILON), state = 0; arc >= 0; arc = label.indexOf(EPSILON, first[state + 1])) {
      while (first[state + 1] <= arc) state++;
      if (live[state] !== LIVE) continue;
      let other = first[state];
      while (other < first[state + 1] && label[other] === EPSILON) other++;
      live[state] |= HAS_EMPTY_ARC | (other === first[state + 1] && !final[state] ? ONLY_LEADS_ON : 0);
    }
  }

  ofState(state: number): number {
    if (this.flags[state] === LIVE) return state;
    return (this.closureOf[state] ||= this.close(this.add(state, 0)) + 1) - 1;
  }

  /** Puts a state after the first `size` members, unless it is among them. Returns their new number. */
  add(state: number, size: number): number {
    if ((this.flags[state] & SEEN) !== 0) return size;
    this.flags[state] |= SEEN;
    this.members[size] = state;
    return size + 1;
  }

  /** The subset of the members that were added. */
  close(size: number): number {
    const { members, flags } = this;
    const { first, label, target } = this.fst;
    for (let i = 0; i < size; i++) {
      const state = members[i];
      if ((flags[state] & HAS_EMPTY_ARC) === 0) continue;
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++)
        if (label[arc] === EPSILON && flags[target[arc]] !== 0) size = this.add(target[arc], size);
    }
    let kept = 0;
    for (let i = 0; i < size; i++)
      if (((flags[members[i]] &= ~SEEN) & ONLY_LEADS_ON) === 0) members[kept++] = members[i];
    if (kept === 1) return members[0];
    sortRange(members, 0, kept);
    const known = this.firstEndingIn[members[kept - 1]];
    if (known === 0) return (this.firstEndingIn[members[kept - 1]] = this.store(kept)) - 1;
    return this.holdsMembers(known - 1, kept) ? known - 1 : this.byHash(kept);
  }

  /** Returns the new subset's number plus one. */
  private store(size: number): number {
    this.starts.push(this.items.length);
    this.items.push(size);
    for (let i = 0; i < size; i++) this.items.push(this.members[i]);
    return this.fst.states + this.starts.length;
  }

  private holdsMembers(subset: number, size: number): boolean {
    const items = this.items.data;
    const at = this.starts.data[subset - this.fst.states];
    if (items[at] !== size) return false;
    for (let i = 0; i < size; i++) if (items[at + 1 + i] !== this.members[i]) return false;
    return true;
  }

  private byHash(size: number): number {
    const { slots, members } = this;
    let hash = size;
    for (let i = 0; i < size; i++) hash = mix(hash, members[i] + 0x5bd1e995);
    const mask = slots.length - 2;
    let at = hash & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask)
      if (slots[at] === hash && this.holdsMembers(slots[at + 1] - 1, size)) return slots[at + 1] - 1;
    slots[at] = hash;
    slots[at + 1] = this.store(size);
    if (3 * ++this.hashed > mask) this.slots = rehashed(slots);
    return slots[at + 1] - 1;
  }
}
