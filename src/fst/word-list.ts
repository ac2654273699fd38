// A lexicon before it is an automaton. Its words lie end to end in one array: as objects, a million of them would take
// a gigabyte and most of the garbage collector's time.
import { distinct, IntVector } from "./int-vector.js";

export interface Word {
  /** Free labels, none of them empty. */
  labels: number[];
  cost: number;
}

type Arrays = Record<"labels" | "starts" | "costs", IntVector>;

/** Word `w` is `labels.data[starts.data[w] … starts.data[w + 1])`. To add one, push its labels and call `endWord`. */
export class WordList {
  private arrays: Arrays | (() => WordList) = {
    labels: new IntVector(),
    starts: new IntVector(),
    costs: new IntVector(),
  };
  private used?: readonly number[];
  private count = 0;

  constructor(words: Iterable<Word> = []) {
    this.starts.push(0);
    for (const word of words) this.add(word);
  }

  /** A complete list that is made only if more than its length and its labels is asked for. */
  static deferred(length: number, used: readonly number[], make: () => WordList): WordList {
    return Object.assign(new WordList(), { arrays: make, used: used.toSorted((a, b) => a - b), count: length });
  }

  get length(): number {
    return this.count;
  }

  get labels(): IntVector {
    return this.made().labels;
  }

  get starts(): IntVector {
    return this.made().starts;
  }

  get costs(): IntVector {
    return this.made().costs;
  }

  add({ labels, cost }: Word): void {
    for (const label of labels) this.labels.push(label);
    this.endWord(cost);
  }

  endWord(cost: number): void {
    this.starts.push(this.labels.length);
    this.costs.push(cost);
    this.count++;
  }

  at(word: number): Word {
    const labels: number[] = [];
    for (let i = this.starts.data[word]; i < this.starts.data[word + 1]; i++) labels.push(this.labels.data[i]);
    return { labels, cost: this.costs.data[word] };
  }

  *[Symbol.iterator](): Generator<Word> {
    for (let word = 0; word < this.length; word++) yield this.at(word);
  }

  /** The distinct labels, in order. Ask only once the list is complete. */
  usedLabels(): readonly number[] {
    return (this.used ??= distinct(this.labels.data.subarray(0, this.labels.length)));
  }

  private made(): Arrays {
    return typeof this.arrays === "function" ? (this.arrays = this.arrays().made()) : this.arrays;
  }
}
