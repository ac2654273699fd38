import { sortArcs } from "./arc-index.js";
import { determinize } from "./determinize.js";
import { Fst, StateWriter, type Workspace } from "./fst.js";
import { Partition } from "./partition.js";
import { type IncomingArcs, incomingArcs } from "./reverse.js";
import { SequenceTable } from "./sequence-table.js";

/** The minimal deterministic automaton over the same label sequences. */
export function optimize(ws: Workspace, fst: Fst): Fst {
  return fst.minimal ? fst : minimize(ws, determinize(ws, fst));
}

/** For an automaton that is minimal but for the order of its arcs. */
export function knownMinimal(ws: Workspace, fst: Fst): Fst {
  const { label, target } = sortArcs(
    fst,
    new Int32Array(ws.labels.size).map((_, l) => l),
  );
  return new Fst(fst.first, label, target, fst.final, true);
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
  // The sources of the arcs into the current block, as one linked list for each label.
  const head = new Int32Array(labelCount).fill(-1);
  const links = new Int32Array(pairs.length);
  const seenLabels = new Int32Array(labelCount);

  // The newest block is taken first, so the large early ones have fallen apart by the time that their turn comes.
  const waiting = new Int32Array(elements.length);
  let waitingCount = 0;
  for (let known = 0; ;) {
    while (known < partition.blocks) waiting[waitingCount++] = known++;
    if (waitingCount === 0) return;
    const block = waiting[--waitingCount];
    let seen = 0;
    let used = 0;
    for (let i = partition.start(block), end = partition.end(block); i < end; i++) {
      for (let at = 2 * first[elements[i]], last = 2 * first[elements[i] + 1]; at < last; at += 2) {
        if (alone[pairs[at]]) continue;
        const label = pairs[at + 1];
        if (head[label] < 0) seenLabels[seen++] = label;
        links[used] = pairs[at];
        links[used + 1] = head[label];
        head[label] = used;
        used += 2;
      }
    }
    for (let i = 0; i < seen; i++) {
      for (let link = head[seenLabels[i]]; link >= 0; link = links[link + 1]) partition.mark(links[link]);
      head[seenLabels[i]] = -1;
      partition.split();
    }
  }
}

function byOutgoingLabels(fst: Fst): Partition {
  const labelSets = new SequenceTable();
  const blockOfKey = new Int32Array(2 * fst.states).fill(-1);
  const blockOf = new Int32Array(fst.states);
  let blocks = 0;
  for (let state = 0; state < fst.states; state++) {
    const key = 2 * labelSets.intern(fst.label, fst.first[state], fst.first[state + 1]) + fst.final[state];
    if (blockOfKey[key] < 0) blockOfKey[key] = blocks++;
    blockOf[state] = blockOfKey[key];
  }
  return new Partition(blockOf, blocks);
}

/** One state for each block, in the order of the blocks' first states. */
function quotient(ws: Workspace, fst: Fst, partition: Partition): Fst {
  if (partition.blocks === fst.states) return new Fst(fst.first, fst.label, fst.target, fst.final, true);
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
  return out.build(true);
}
