// Composition. The arcs of the sparser operand are walked, and each is looked up in the denser. A rule guesses that it
// applies before it has seen its right context, and nearly every guess is wrong, so each is tried a few arcs ahead
// before it is given a state.
import { ArcIndex } from "./arc-index.js";
import type { Fst, Workspace } from "./fst.js";
import { EPSILON } from "./labels.js";
import { MergingWriter } from "./merging-writer.js";
import { expand } from "./relabel.js";
import { StatePairs } from "./state-pairs.js";

/**
 * Where `left` deletes and `right` inserts at the same place, the two can be interleaved in many ways. "all" keeps each
 * of them, as SFST does, for operations that compare alignments. "one" keeps deletions first: the same relation, with
 * fewer paths.
 */
export type Interleavings = "all" | "one";

/** Feeds the surface side of `left` to the analysis side of `right`. The result may have dead ends. */
export function compose(ws: Workspace, left: Fst, right: Fst, interleavings: Interleavings = "one"): Fst {
  const { labels } = ws;
  const walkLeft = left.arcs / left.states <= right.arcs / right.states;
  const [walked, searched] = walkLeft ? [left, right] : [right, left];
  const walkedSymbol = labels.symbolsOn(walkLeft ? "surface" : "analysis");
  const index = new ArcIndex(searched, labels.symbolsOn(walkLeft ? "analysis" : "surface"));
  index.prepare(0);
  // A rule with one state and no empty arcs only renames and removes arcs.
  if (searched.states === 1 && searched.final[0] === 1 && index.key[0] !== EPSILON)
    return expand(ws, walked, (label) => {
      const symbol = walkedSymbol[label];
      const joined = symbol === EPSILON ? [label] : [];
      for (let match = index.seek(0, symbol); index.key[match] === symbol; match++)
        joined.push(walkLeft ? labels.compose(label, index.label[match]) : labels.compose(index.label[match], label));
      return joined;
    });
  const scout = new Scout(walked, walkedSymbol, searched, index);
  const surface = labels.symbolsOn("surface");
  const out = new MergingWriter(ws, 0, 4 * walked.states, 2 * walked.arcs);
  const { first: walkedFirst, label: walkedLabel, target: walkedTarget } = walked;
  const { key, label: searchedLabel, target: searchedTarget } = index;
  const { isNarrow } = scout;
  const isCopy = new Uint8Array(labels.size);
  for (const label of searched.usedLabels()) isCopy[label] = Number(labels.isTransparent(label));

  // A state is (walked state, 2 × searched state + barred), where barred forbids deletions after an insertion.
  const pairs = new StatePairs(walked.states);
  pairs.intern(0, 0);
  const deletes = new Uint8Array(left.states);
  const deletionsAt = (state: number): number =>
    interleavings === "all" ? NEVER_DELETES : (deletes[state] ||= deletionsOf(left, state, surface));

  for (let state = 0; state >= 0;) {
    const from = pairs.state[state];
    const other = pairs.partner[state] >> 1;
    const isBarred = (pairs.partner[state] & 1) === 1;
    const otherEnd = searched.first[other + 1];
    index.prepare(other);
    const scouts = isNarrow[other] === 0;
    for (let arc = walkedFirst[from], end = walkedFirst[from + 1]; arc < end; arc++) {
      const label = walkedLabel[arc];
      const target = walkedTarget[arc];
      const symbol = walkedSymbol[label];
      if (symbol === EPSILON) {
        const deletions = walkLeft ? NEVER_DELETES : deletionsAt(other);
        if (walkLeft ? isBarred : deletions === ONLY_DELETES) continue;
        out.arc(label, pairs.intern(target, 2 * other + (deletions === ALSO_DELETES ? 1 : 0)));
        continue;
      }
      for (let match = index.seek(other, symbol); match < otherEnd && key[match] === symbol; match++) {
        const next = searchedTarget[match];
        if (scouts && isNarrow[next] === 1 && !scout.mayGoOn(target, next)) continue;
        const met = searchedLabel[match];
        const joined = isCopy[met] === 1 ? label : walkLeft ? labels.compose(label, met) : labels.compose(met, label);
        out.arc(joined, pairs.intern(target, 2 * next));
      }
    }
    for (let arc = searched.first[other]; arc < otherEnd && key[arc] === EPSILON; arc++) {
      const next = searchedTarget[arc];
      const deletions = walkLeft ? deletionsAt(from) : NEVER_DELETES;
      if (walkLeft ? deletions === ONLY_DELETES : isBarred) break;
      if (scouts && isNarrow[next] === 1 && !scout.mayGoOn(from, next)) continue;
      out.arc(searchedLabel[arc], pairs.intern(from, 2 * next + (deletions === ALSO_DELETES ? 1 : 0)));
    }
    state = out.endState(walked.final[from] & searched.final[other]);
  }
  return out.build();
}

const NEVER_DELETES = 1;
const ALSO_DELETES = 2;
const ONLY_DELETES = 3;

function deletionsOf({ first, label, final }: Fst, state: number, surface: Int32Array): number {
  let count = 0;
  for (let arc = first[state]; arc < first[state + 1]; arc++) if (surface[label[arc]] === EPSILON) count++;
  if (count === 0) return NEVER_DELETES;
  return count === first[state + 1] - first[state] && !final[state] ? ONLY_DELETES : ALSO_DELETES;
}

/** How many states and arcs the scout may look at before it gives a guess the benefit of the doubt. */
const SCOUTING = 64;
/** In arcs a state. */
const SPARSE = 8;

/** Looks ahead from a pair of states, without numbering any, for as long as the searched operand is narrow. */
class Scout {
  /** 1 for a state with far fewer arcs than the widest: in a rule, one that waits for its context. */
  readonly isNarrow: Uint8Array;
  private budget = 0;

  constructor(
    private readonly walked: Fst,
    private readonly symbolOf: Int32Array,
    private readonly searched: Fst,
    private readonly index: ArcIndex,
  ) {
    const { first, states } = searched;
    let widest = 0;
    for (let state = 0; state < states; state++) widest = Math.max(widest, first[state + 1] - first[state]);
    const typical = Math.min(widest / 2, searched.arcs / states);
    this.isNarrow = new Uint8Array(states);
    // Only a lexicon soon proves a guess wrong. Another rule allows nearly anything.
    if (walked.arcs > SPARSE * walked.states) return;
    for (let state = 0; state < states; state++)
      if (first[state + 1] - first[state] < typical) this.isNarrow[state] = 1;
  }

  /** False only if no path leads from the pair to an end. */
  mayGoOn(from: number, other: number): boolean {
    this.budget = SCOUTING;
    return this.visit(from, other);
  }

  private visit(from: number, other: number): boolean {
    const { walked, searched, index } = this;
    if (this.isNarrow[other] === 0 || (walked.final[from] & searched.final[other]) === 1) return true;
    if ((this.budget -= 1 + walked.first[from + 1] - walked.first[from]) < 0) return true;
    index.prepare(other);
    const otherEnd = searched.first[other + 1];
    for (let arc = walked.first[from], end = walked.first[from + 1]; arc < end; arc++) {
      const symbol = this.symbolOf[walked.label[arc]];
      if (symbol === EPSILON) {
        if (this.visit(walked.target[arc], other)) return true;
        continue;
      }
      for (let match = index.seek(other, symbol); match < otherEnd && index.key[match] === symbol; match++)
        if (this.visit(walked.target[arc], index.target[match])) return true;
    }
    for (let arc = searched.first[other]; arc < otherEnd && index.key[arc] === EPSILON; arc++)
      if (this.visit(from, index.target[arc])) return true;
    return false;
  }
}
