// Minimisation over labels, and `optimize`, which the compiler calls after nearly every step.
import { sortArcs } from "./arc-index.js";
import { determinize } from "./determinize.js";
import { Fst, type Shape, StateWriter, type Workspace } from "./fst.js";
import { mix, tablesByLabel } from "./int-vector.js";
import { PairTable } from "./pair-table.js";
import { Partition } from "./partition.js";
import { type IncomingArcs, incomingArcs } from "./reverse.js";

/** The minimal deterministic automaton over the same label sequences. */
export function optimize(ws: Workspace, fst: Fst): Fst {
  return minimize(ws, determinize(ws, fst));
}

/** With more states than this, an automaton is mostly lexicons, which determinising leaves all but minimal. */
export const LARGE = 30_000;

/** As `optimize`, but a large automaton is only determinised. */
export function tidy(ws: Workspace, fst: Fst): Fst {
  const deterministic = determinize(ws, fst);
  return deterministic.states > LARGE ? deterministic : minimize(ws, deterministic);
}

/** For an automaton that is minimal, or has another shape, but for the order of its arcs. */
export function knownMinimal(ws: Workspace, fst: Fst, shape: Shape = "minimal"): Fst {
  const { label, target } = sortArcs(
    fst,
    new Int32Array(ws.labels.size).map((_, l) => l),
  );
  return new Fst(fst.first, label, target, fst.final, shape);
}

/**
 * Partition refinement in O(arcs × log states), for the output of `determinize`. States start out grouped by the labels
 * that leave them, so missing arcs need no sink state, and one partition of states does the work of Valmari's two.
 */
export function minimize(ws: Workspace, fst: Fst): Fst {
  if (fst.minimal) return fst;
  const partition = byOutgoingLabels(fst);
  refine(partition, incomingArcs(fst), ws.labels.size);
  return quotient(ws, fst, partition);
}

function refine(partition: Partition, { first, pairs }: IncomingArcs, labelCount: number): void {
  const { elements, alone } = partition;
  // The sources of the arcs into the current block, as one linked list for each label. Place 0 ends a list.
  const [head, seenLabels] = tablesByLabel(labelCount);
  const links = new Int32Array(pairs.length + 2);

  // The newest block is taken first, so the large early ones have fallen apart by the time that their turn comes.
  const waiting = new Int32Array(elements.length);
  let waitingCount = 0;
  for (let known = 0; ;) {
    while (known < partition.blocks) waiting[waitingCount++] = known++;
    if (waitingCount === 0) return;
    const block = waiting[--waitingCount];
    let seen = 0;
    let used = 2;
    for (let i = partition.start(block), end = partition.end(block); i < end; i++) {
      for (let at = 2 * first[elements[i]], last = 2 * first[elements[i] + 1]; at < last; at += 2) {
        if (alone[pairs[at]]) continue;
        const label = pairs[at + 1];
        if (head[label] === 0) seenLabels[seen++] = label;
        links[used] = pairs[at];
        links[used + 1] = head[label];
        head[label] = used;
        used += 2;
      }
    }
    for (let i = 0; i < seen; i++) {
      for (let link = head[seenLabels[i]]; link !== 0; link = links[link + 1]) partition.mark(links[link]);
      head[seenLabels[i]] = 0;
      partition.split();
    }
  }
}

/** Groups the states by a hash of their labels. Refinement parts any that merely hash alike. */
function byOutgoingLabels({ states, first, label, final }: Fst): Partition {
  const blocks = new PairTable();
  const blockOf = new Int32Array(states);
  for (let state = 0, arc = 0; state < states; state++) {
    let hash = 0;
    for (const end = first[state + 1]; arc < end; arc++) hash = mix(hash + 1, label[arc]);
    blockOf[state] = blocks.intern(hash, final[state]);
  }
  return new Partition(blockOf, blocks.size);
}

/** One state for each block, in the order of the blocks' first states. */
function quotient(ws: Workspace, fst: Fst, partition: Partition): Fst {
  if (partition.blocks === fst.states) return new Fst(fst.first, fst.label, fst.target, fst.final, "minimal");
  const numberOfBlock = new Int32Array(partition.blocks).fill(-1);
  const numberOf = new Int32Array(fst.states);
  const representatives = new Int32Array(partition.blocks);
  let arcs = 0;
  for (let state = 0, count = 0; state < fst.states; state++) {
    const block = partition.blockOf(state);
    if (numberOfBlock[block] < 0) {
      numberOfBlock[block] = count;
      representatives[count++] = state;
      arcs += fst.first[state + 1] - fst.first[state];
    }
    numberOf[state] = numberOfBlock[block];
  }
  const out = new StateWriter(ws, arcs);
  for (let i = 0; i < partition.blocks; i++) {
    const state = representatives[i];
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      out.arc(fst.label[arc], numberOf[fst.target[arc]]);
    out.endState(fst.final[state]);
  }
  return out.build("minimal");
}
