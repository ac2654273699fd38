// The subset construction, tuned for what a compiler gives it: automata that are deterministic nearly everywhere.
import { coaccessible } from "./connect.js";
import { EMPTY, type Fst, StateWriter, TooLargeError, type Workspace } from "./fst.js";
import { IntVector, sortRange } from "./int-vector.js";
import { EPSILON } from "./labels.js";
import { Subsets } from "./subsets.js";

/** Subsets take memory too: on average they may hold this many states for each state allowed. */
const SUBSET_ALLOWANCE = 32;

/** Determinises over labels. The result is trim, has no free empty arcs, and has its arcs in label order. */
export function determinize(ws: Workspace, fst: Fst): Fst {
  if (fst.shape === "deterministic" || fst.shape === "minimal") return fst;
  const live = coaccessible(fst);
  if (!live[0]) return EMPTY;
  const { first, label, target, final } = fst;
  const subsets = new Subsets(fst, live);
  const { entries, items, flags } = subsets;
  const out = new StateWriter(ws, 2 * fst.arcs);
  const maxItems = Math.min(SUBSET_ALLOWANCE * ws.maxStates, 2 ** 29);

  // The targets of each label form a linked list, from `head[label]` through `links`. Place 0 ends a list.
  const head = new Int32Array(ws.labels.size);
  const links = new IntVector();
  const seenLabels = new Int32Array(ws.labels.size);

  subsets.ofState(0);
  for (let subset = 0; subset < entries.length; subset++) {
    const entry = entries.data[subset];
    if (entry >= 0 && hasAscendingLabels(label, first[entry], first[entry + 1])) {
      for (let arc = first[entry], end = first[entry + 1]; arc < end; arc++)
        if (flags[target[arc]] !== 0) out.arc(label[arc], subsets.ofState(target[arc]));
      out.endState(final[entry]);
      continue;
    }
    let isFinal = 0;
    let labelCount = 0;
    links.length = 2;
    for (let i = entry >= 0 ? 1 : items.data[~entry]; i > 0; i--) {
      const state = entry >= 0 ? entry : items.data[~entry + i];
      isFinal |= final[state];
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
        const l = label[arc];
        if (l === EPSILON || flags[target[arc]] === 0) continue;
        if (head[l] === 0) seenLabels[labelCount++] = l;
        links.push(target[arc]);
        links.push(head[l]);
        head[l] = links.length - 2;
      }
    }
    sortRange(seenLabels, 0, labelCount);
    const list = links.data;
    for (let i = 0; i < labelCount; i++) {
      const l = seenLabels[i];
      let link = head[l];
      head[l] = 0;
      if (list[link + 1] === 0) {
        out.arc(l, subsets.ofState(list[link]));
        continue;
      }
      let size = 0;
      for (; link !== 0; link = list[link + 1]) size = subsets.add(list[link], size);
      out.arc(l, subsets.close(size));
    }
    out.endState(isFinal);
    if (items.length > maxItems || entries.length > ws.maxStates) throw new TooLargeError();
  }
  return out.build("deterministic");
}

/** Whether each label is higher than the last, and none is empty. */
function hasAscendingLabels(label: Int32Array, from: number, to: number): boolean {
  for (let arc = from, last = EPSILON; arc < to; last = label[arc++]) if (label[arc] <= last) return false;
  return true;
}
