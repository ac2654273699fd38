// The minimal automaton of a list of words, by Daciuk's incremental construction for sorted input.
import { EMPTY, type Fst, StateWriter, type Workspace } from "./fst.js";
import { IntVector } from "./int-vector.js";
import { EPSILON, FREE } from "./labels.js";
import { SequenceTable } from "./sequence-table.js";
import { type Word, WordList } from "./word-list.js";

/** The words may be in any order. Each cost goes on the first label that no other word shares, so both ends can merge. */
export function fromWords(ws: Workspace, list: WordList | readonly Word[]): Fst {
  const words = list instanceof WordList ? list : new WordList(list);
  if (words.length === 0) return EMPTY;
  const { order, shared } = sorted(words);
  const [labels, starts, costs] = [words.labels.data, words.starts.data, words.costs.data];
  const builder = new Builder(words.length);
  for (let i = 0; i < order.length; i++) {
    const start = starts[order[i]];
    const length = starts[order[i] + 1] - start;
    const cost = costs[order[i]];
    const paidAt = cost === FREE ? -1 : Math.max(shared[i], shared[i + 1]);
    builder.finishBelow(shared[i]);
    for (let at = shared[i]; at < length; at++)
      builder.extend(at === paidAt ? ws.labels.withCost(labels[start + at], cost) : labels[start + at]);
    if (paidAt === length) builder.extend(ws.labels.withCost(EPSILON, cost));
    builder.accept();
  }
  return builder.build(ws);
}

class Builder {
  /** A finished state is interned as (final, label, target, label, target, …), which merges it with any equal one. */
  private readonly register: SequenceTable;
  /** The unfinished states along the last word, in that same form, and where each begins. */
  private readonly open = new IntVector();
  private readonly starts = new IntVector();

  constructor(words: number) {
    this.register = new SequenceTable(2 * words);
    this.starts.push(0);
    this.open.push(0);
  }

  extend(label: number): void {
    this.open.push(label);
    this.starts.push(this.open.length);
    this.open.push(0);
  }

  accept(): void {
    this.open.data[this.starts.data[this.starts.length - 1]] = 1;
  }

  finishBelow(depth: number): void {
    while (this.starts.length > depth + 1) this.open.push(this.finishLast());
  }

  build(ws: Workspace): Fst {
    this.finishBelow(0);
    const last = this.finishLast();
    const [items, starts] = [this.register.items.data, this.register.starts.data];
    const out = new StateWriter(ws, this.register.items.length >> 1);
    for (let id = last; id >= 0; id--) {
      for (let i = starts[id] + 1; i < starts[id + 1]; i += 2) out.arc(items[i], last - items[i + 1]);
      out.endState(items[starts[id]]);
    }
    return out.build("minimal");
  }

  private finishLast(): number {
    const { data, length } = this.open;
    const start = this.starts.pop();
    // Labels with a cost are out of order, and a word that is listed twice repeats one.
    let end = Math.min(start + 3, length);
    for (let arc = end; arc < length; arc += 2) {
      const label = data[arc];
      const target = data[arc + 1];
      let place = end;
      while (place > start + 1 && data[place - 2] > label) place -= 2;
      if (place > start + 1 && data[place - 2] === label) continue;
      if (place < end) data.copyWithin(place + 2, place, end);
      data[place] = label;
      data[place + 1] = target;
      end += 2;
    }
    this.open.length = start;
    return this.register.intern(data, start, end);
  }
}

/** The words in order, and how many labels each shares with the one before it. It is a three-way radix quicksort. */
function sorted(words: WordList): { order: Int32Array; shared: Int32Array } {
  const [labels, starts] = [words.labels.data, words.starts.data];
  const order = new Int32Array(words.length).map((_, word) => word);
  const shared = new Int32Array(words.length + 1);
  // Each word's label at the depth reached, or EPSILON at its end. Fetching it is the cache miss, so it is done once.
  const keys = new Int32Array(words.length);
  const swap = (a: number, b: number): void => {
    const word = order[a];
    const key = keys[a];
    order[a] = order[b];
    keys[a] = keys[b];
    order[b] = word;
    keys[b] = key;
  };
  const pending = new IntVector();
  const sortLater = (from: number, to: number, depth: number, hasKeys: boolean): void => {
    if (to - from < 2) return;
    for (let i = from; i < to && !hasKeys; i++) {
      const at = starts[order[i]] + depth;
      keys[i] = at < starts[order[i] + 1] ? labels[at] : EPSILON;
    }
    pending.push(from);
    pending.push(to);
    pending.push(depth);
  };

  sortLater(0, words.length, 0, false);
  while (pending.length > 0) {
    const depth = pending.pop();
    const to = pending.pop();
    const from = pending.pop();
    const pivot = keys[(from + to) >> 1];
    let below = from;
    let above = to;
    for (let i = from; i < above;) {
      if (keys[i] < pivot) swap(i++, below++);
      else if (keys[i] > pivot) swap(i, --above);
      else i++;
    }
    if (below > from) shared[below] = depth;
    if (above < to) shared[above] = depth;
    sortLater(from, below, depth, true);
    sortLater(above, to, depth, true);
    if (pivot === EPSILON) shared.fill(depth, below + 1, above);
    else sortLater(below, above, depth + 1, false);
  }
  return { order, shared };
}
