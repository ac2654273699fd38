import { EMPTY, type Fst, StateWriter, type Workspace } from "./fst.js";
import { IntVector } from "./int-vector.js";
import { EPSILON, FREE } from "./labels.js";
import { SequenceTable } from "./sequence-table.js";

export interface Word {
  /** Free labels, none of them empty. */
  labels: number[];
  cost: number;
}

/** The minimal automaton of a list of words in any order, by Daciuk's incremental construction for sorted input. */
export function fromWords(ws: Workspace, words: readonly Word[]): Fst {
  if (words.length === 0) return EMPTY;
  // A finished state is interned as (final, label, target, label, target, …), which merges it with any equal one.
  const register = new SequenceTable();
  // The unfinished states along the last word, in that same form; `starts` gives where each begins.
  const open = new IntVector();
  const starts = [0];
  open.push(0);
  const finishBelow = (depth: number): void => {
    while (starts.length > depth + 1) {
      const start = starts.pop()!;
      const state = register.intern(open.data, start, open.length);
      open.length = start;
      open.push(state);
    }
  };

  let previous: number[] = [];
  for (const word of withCostsPlaced(ws, words)) {
    const shared = sharedPrefix(previous, word);
    finishBelow(shared);
    for (let i = shared; i < word.length; i++) {
      open.push(word[i]);
      starts.push(open.length);
      open.push(0);
    }
    open.data[starts.at(-1)!] = 1;
    previous = word;
  }
  finishBelow(0);
  const last = register.intern(open.data, 0, open.length);

  const out = new StateWriter(ws);
  for (let id = last; id >= 0; id--) {
    const state = register.get(id);
    for (let i = 1; i < state.length; i += 2) out.arc(state[i], last - state[i + 1]);
    out.endState(state[0]);
  }
  return out.build(true);
}

/** Sorts the words, with each cost on the first label that no other word shares, so that both ends can still merge. */
function withCostsPlaced({ labels }: Workspace, words: readonly Word[]): number[][] {
  const sorted = words.toSorted((a, b) => compare(a.labels, b.labels));
  if (words.every((word) => word.cost === FREE)) return sorted.map((word) => word.labels);
  const placed = sorted.map(({ labels: word, cost }, i) => {
    if (cost === FREE) return word;
    const place = Math.max(
      sharedPrefix(word, sorted[i - 1]?.labels ?? []),
      sharedPrefix(word, sorted[i + 1]?.labels ?? []),
    );
    return word.toSpliced(place, 1, labels.withCost(word[place] ?? EPSILON, cost));
  });
  return placed.sort(compare);
}

function sharedPrefix(a: readonly number[], b: readonly number[]): number {
  let length = 0;
  while (length < a.length && length < b.length && a[length] === b[length]) length++;
  return length;
}

function compare(a: readonly number[], b: readonly number[]): number {
  const shared = sharedPrefix(a, b);
  return shared < a.length && shared < b.length ? a[shared] - b[shared] : a.length - b.length;
}
