import { coaccessible } from "./connect.js";
import { EMPTY, type Fst, StateWriter, TooLargeError, type Workspace } from "./fst.js";
import { IntVector, sortRange } from "./int-vector.js";
import { EPSILON } from "./labels.js";
import { SequenceTable } from "./sequence-table.js";

/** Subsets take memory too: on average they may hold this many states for each state allowed. */
const SUBSET_ALLOWANCE = 32;

/** The subset construction over labels. The result is trim, has no free empty arcs, and has its arcs in label order. */
export function determinize(ws: Workspace, fst: Fst): Fst {
  const live = coaccessible(fst);
  if (!live[0]) return EMPTY;
  const { first, label, target, final } = fst;
  const subsets = new Subsets(fst, live);
  const out = new StateWriter(ws, 2 * fst.arcs);

  // The targets of each label form a linked list, from `head[label]` through `links`.
  const head = new Int32Array(ws.labels.size).fill(-1);
  const links = new IntVector();
  const seenLabels = new Int32Array(ws.labels.size);

  subsets.ofState(0);
  for (let subset = 0; subset < subsets.table.size; subset++) {
    const { items, starts } = subsets.table;
    let isFinal = 0;
    let labelCount = 0;
    links.length = 0;
    for (let i = starts.data[subset], last = starts.data[subset + 1]; i < last; i++) {
      const state = items.data[i];
      isFinal |= final[state];
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
        const l = label[arc];
        if (l === EPSILON || !live[target[arc]]) continue;
        if (head[l] < 0) seenLabels[labelCount++] = l;
        links.push(target[arc]);
        links.push(head[l]);
        head[l] = links.length - 2;
      }
    }
    sortRange(seenLabels, 0, labelCount);
    for (let i = 0; i < labelCount; i++) {
      const l = seenLabels[i];
      out.arc(l, subsets.ofList(links.data, head[l]));
      head[l] = -1;
    }
    out.endState(isFinal);
    if (items.length > SUBSET_ALLOWANCE * ws.maxStates || subsets.table.size > ws.maxStates) throw new TooLargeError();
  }
  return out.build();
}

const HAS_EMPTY_ARC = 1;
/** A state that is not final and has only empty arcs adds nothing to a subset, and leaving it out merges more. */
const MATTERS = 2;

/** Numbers sets of states, closed over empty arcs. */
class Subsets {
  readonly table: SequenceTable;
  private readonly kind: Uint8Array;
  /** The subset for each single state, once known: in a nearly deterministic automaton this answers most calls. */
  private readonly single: Int32Array;
  private readonly members: Int32Array;
  private readonly visit: Int32Array;
  private visits = 0;

  constructor(
    private readonly fst: Fst,
    private readonly live: Uint8Array,
  ) {
    this.table = new SequenceTable(fst.states);
    this.kind = new Uint8Array(fst.states);
    this.single = new Int32Array(fst.states).fill(-1);
    this.members = new Int32Array(fst.states);
    this.visit = new Int32Array(fst.states);
    for (let state = 0; state < fst.states; state++) {
      let kind = fst.final[state] ? MATTERS : 0;
      for (let arc = fst.first[state], end = fst.first[state + 1]; arc < end; arc++) {
        kind |= fst.label[arc] === EPSILON ? HAS_EMPTY_ARC : MATTERS;
      }
      this.kind[state] = kind;
    }
  }

  ofState(state: number): number {
    if (this.single[state] >= 0) return this.single[state];
    this.members[0] = state;
    this.visit[state] = ++this.visits;
    return (this.single[state] = this.close(1));
  }

  ofList(links: Int32Array, link: number): number {
    if (links[link + 1] < 0) return this.ofState(links[link]);
    const visit = ++this.visits;
    let size = 0;
    for (; link >= 0; link = links[link + 1]) {
      if (this.visit[links[link]] === visit) continue;
      this.visit[links[link]] = visit;
      this.members[size++] = links[link];
    }
    return this.close(size);
  }

  private close(size: number): number {
    const { members, visit, visits, kind, live } = this;
    const { first, label, target } = this.fst;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const state = members[i];
      if (kind[state] & MATTERS) members[kept++] = state;
      if (!(kind[state] & HAS_EMPTY_ARC)) continue;
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
        if (label[arc] !== EPSILON || visit[target[arc]] === visits || !live[target[arc]]) continue;
        visit[target[arc]] = visits;
        members[size++] = target[arc];
      }
    }
    sortRange(members, 0, kept);
    return this.table.intern(members, 0, kept);
  }
}
