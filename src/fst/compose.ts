import { ArcIndex } from "./arc-index.js";
import { type Fst, StateWriter, type Workspace } from "./fst.js";
import { EPSILON, FREE, type Labels } from "./labels.js";
import { PairTable } from "./pair-table.js";

/**
 * Where `left` deletes and `right` inserts at the same place, the two can be interleaved in many ways. "all" keeps each
 * of them, as SFST does, for operations that compare alignments. "one" keeps deletions first: the same relation, with
 * fewer paths.
 */
export type Interleavings = "all" | "one";

/** Feeds the surface side of `left` to the analysis side of `right`. The result may have dead ends. */
export function compose(ws: Workspace, left: Fst, right: Fst, interleavings: Interleavings = "one"): Fst {
  const { labels } = ws;
  // Walk the arcs of the sparser operand, and look each up in the denser.
  const walkLeft = left.arcs / left.states <= right.arcs / right.states;
  const [walked, searched] = walkLeft ? [left, right] : [right, left];
  const walkedSymbol = labels.symbolsOn(walkLeft ? "surface" : "analysis");
  const index = new ArcIndex(searched, labels.symbolsOn(walkLeft ? "analysis" : "surface"));
  const deletes = deletingStates(left, labels.symbolsOn("surface"), interleavings);
  const transparent = transparentLabels(labels);
  const out = new StateWriter(ws, 4 * walked.arcs);

  // A state is (left state, 2 × right state + barred), where barred forbids deletions after an insertion.
  const pairs = new PairTable(walked.states);
  pairs.intern(0, 0);

  const moveAlone = (isLeft: boolean, label: number, target: number, l: number, r: number): void => {
    if (isLeft) {
      if (!(r & 1)) out.arc(label, pairs.intern(target, r));
    } else if (deletes[l] !== ONLY_DELETES) out.arc(label, pairs.intern(l, 2 * target + deletes[l]));
  };

  for (let state = 0; state < pairs.size; state++) {
    const l = pairs.left[state];
    const r = pairs.right[state];
    const from = walkLeft ? l : r >> 1;
    const other = walkLeft ? r >> 1 : l;
    const otherEnd = searched.first[other + 1];
    for (let arc = walked.first[from], end = walked.first[from + 1]; arc < end; arc++) {
      const label = walked.label[arc];
      const target = walked.target[arc];
      const symbol = walkedSymbol[label];
      if (symbol === EPSILON) {
        moveAlone(walkLeft, label, target, l, r);
        continue;
      }
      for (let match = index.seek(other, symbol); match < otherEnd && index.key[match] === symbol; match++) {
        const a = walkLeft ? label : index.label[match];
        const b = walkLeft ? index.label[match] : label;
        const joined = transparent[b]
          ? a
          : transparent[a]
            ? b
            : labels.combine(labels.analysis(a), labels.surface(b), a, b);
        const otherTarget = index.target[match];
        out.arc(joined, walkLeft ? pairs.intern(target, 2 * otherTarget) : pairs.intern(otherTarget, 2 * target));
      }
    }
    for (let arc = searched.first[other]; arc < otherEnd && index.key[arc] === EPSILON; arc++) {
      moveAlone(!walkLeft, index.label[arc], index.target[arc], l, r);
    }
    out.endState(left.final[l] & right.final[r >> 1]);
  }
  return out.build();
}

const ALSO_DELETES = 1;
const ONLY_DELETES = 2;

function deletingStates(fst: Fst, surface: Int32Array, interleavings: Interleavings): Uint8Array {
  const deletes = new Uint8Array(fst.states);
  if (interleavings === "all") return deletes;
  for (let state = 0; state < fst.states; state++) {
    let count = 0;
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      if (surface[fst.label[arc]] === EPSILON) count++;
    if (count === 0) continue;
    deletes[state] =
      count === fst.first[state + 1] - fst.first[state] && !fst.final[state] ? ONLY_DELETES : ALSO_DELETES;
  }
  return deletes;
}

/** The labels that change nothing and cost nothing. */
function transparentLabels(labels: Labels): Uint8Array {
  const transparent = new Uint8Array(labels.size);
  for (let label = 0; label < labels.size; label++) {
    if (labels.analysis(label) === labels.surface(label) && labels.cost(label) === FREE) transparent[label] = 1;
  }
  return transparent;
}
