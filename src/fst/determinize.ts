// The subset construction, tuned for what a compiler gives it: automata that are deterministic nearly everywhere.
import { coaccessible } from "./connect.js";
import { EMPTY, type Fst, TooLargeError, type Workspace } from "./fst.js";
import { IntVector, sortRange, tablesByLabel } from "./int-vector.js";
import { EPSILON } from "./labels.js";
import { MergingWriter } from "./merging-writer.js";
import { Subsets } from "./subsets.js";

/** Subsets take memory too: on average they may hold this many states for each state allowed. */
const SUBSET_ALLOWANCE = 32;

/** Determinises over labels. The result is trim, has no free empty arcs, and has its arcs in label order. */
export function determinize(ws: Workspace, fst: Fst): Fst {
  if (fst.shape === "deterministic" || fst.shape === "minimal") return fst;
  const live = coaccessible(fst);
  if (!live[0]) return EMPTY;
  const { first, label, target, final, states } = fst;
  const subsets = new Subsets(fst, live);
  const { starts, items, flags } = subsets;
  const start = subsets.ofState(0);
  const out = new MergingWriter(ws, start, 2 * states, 2 * fst.arcs);
  const maxItems = Math.min(SUBSET_ALLOWANCE * ws.maxStates, 2 ** 29);

  // The targets of each label form a linked list, from `head[label]` through `links`. Place 0 ends a list.
  const [head, seenLabels] = tablesByLabel(ws.labels.size);
  const links = new IntVector();

  for (let subset = start; subset >= 0;) {
    if (subset < states && hasAscendingLabels(label, first[subset], first[subset + 1])) {
      for (let arc = first[subset], end = first[subset + 1]; arc < end; arc++)
        if (flags[target[arc]] !== 0) out.arc(label[arc], subsets.ofState(target[arc]));
      subset = out.endState(final[subset]);
      continue;
    }
    let isFinal = 0;
    let labelCount = 0;
    links.length = 2;
    const place = subset < states ? -1 : starts.data[subset - states];
    for (let i = place < 0 ? 1 : items.data[place]; i > 0; i--) {
      const state = place < 0 ? subset : items.data[place + i];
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
    subset = out.endState(isFinal);
    if (items.length > maxItems || starts.length > ws.maxStates) throw new TooLargeError();
  }
  return out.build("deterministic");
}

/** Whether each label is higher than the last, and none is empty. */
function hasAscendingLabels(label: Int32Array, from: number, to: number): boolean {
  for (let arc = from, last = EPSILON; arc < to; last = label[arc++]) if (label[arc] <= last) return false;
  return true;
}
