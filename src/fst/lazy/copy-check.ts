// Tells whether a rule leaves a word alone, as nearly every rule does nearly every word, at one table lookup a symbol.
// It is the subset construction, made as it is needed, over classes of symbols that the rule does not tell apart.
import type { Fst } from "../fst.js";
import { IntVector } from "../int-vector.js";
import { EPSILON, type Labels } from "../labels.js";
import { SequenceTable } from "../sequence-table.js";
import { NO_ARC, type SymbolIndex } from "./symbol-index.js";

/** A rule that has more of either is simply run. */
const MAX_STATES = 200;
const MAX_SUBSETS = 255;

const column = new IntVector();

export class CopyCheck {
  /** By column of the index: the first column plus one that the rule does not tell from it. */
  private readonly classOf: Uint16Array;
  private readonly classes = new SequenceTable();
  private readonly firstOfClass: number[] = [];
  /** A member is twice a state, plus one if its path has changed something. */
  private readonly subsets = new SequenceTable();
  private readonly verdicts: boolean[] = [];
  /** By subset and column: the next subset plus one. Bytes keep a hundred rules in the processor's cache. */
  private moves: Uint8Array;
  private isUsable: boolean;

  constructor(
    private readonly fst: Fst,
    private readonly index: SymbolIndex,
    private readonly labels: Labels,
  ) {
    this.classOf = new Uint16Array(index.width);
    this.moves = new Uint8Array(16 * index.width);
    this.isUsable = fst.states <= MAX_STATES;
    if (this.isUsable) this.close(new Set([0]));
  }

  /** True only if the rule accepts the word, and every way in which it does is a free copy. */
  onlyCopies(word: readonly number[]): boolean {
    if (!this.isUsable) return false;
    const { columnOf, width } = this.index;
    let subset = 0;
    for (let i = 0; i < word.length; i++) {
      if (word[i] >= columnOf.length) return false;
      subset = (this.moves[width * subset + columnOf[word[i]]] || this.move(subset, word[i])) - 1;
      if (subset < 0) return (this.isUsable = false);
    }
    return this.verdicts[subset];
  }

  /** The next subset plus one, or 0 if there are too many. */
  private move(subset: number, symbol: number): number {
    const { columnOf, width } = this.index;
    const alike = (this.classOf[columnOf[symbol]] ||= this.classify(symbol)) - 1;
    let next = this.moves[width * subset + alike];
    if (next === 0 && this.subsets.size < MAX_SUBSETS) {
      const members = new Set<number>();
      for (const member of this.subsets.get(subset)) this.addSuccessors(member, symbol, members);
      next = this.close(members) + 1;
      const { moves } = this;
      if (width * next > moves.length) (this.moves = new Uint8Array(2 * moves.length)).set(moves);
    }
    return (this.moves[width * subset + alike] = this.moves[width * subset + columnOf[symbol]] = next);
  }

  private classify(symbol: number): number {
    column.length = 0;
    for (let state = 0; state < this.fst.states; state++) {
      for (let arc = this.index.first(state, symbol); arc !== NO_ARC; arc = this.index.next[arc])
        column.push(this.after(0, arc));
      column.push(-1);
    }
    return (this.firstOfClass[this.classes.intern(column.data, 0, column.length)] ??= this.index.columnOf[symbol]) + 1;
  }

  private close(members: Set<number>): number {
    for (const member of members) this.addSuccessors(member, EPSILON, members);
    const sorted = Int32Array.from(members).sort();
    const subset = this.subsets.intern(sorted, 0, sorted.length);
    const ending = sorted.filter((member) => this.fst.final[member >> 1] === 1);
    this.verdicts[subset] = ending.length > 0 && ending.every((member) => member % 2 === 0);
    return subset;
  }

  private addSuccessors(member: number, symbol: number, members: Set<number>): void {
    for (let arc = this.index.first(member >> 1, symbol); arc !== NO_ARC; arc = this.index.next[arc])
      members.add(this.after(member, arc));
  }

  private after(member: number, arc: number): number {
    return 2 * this.fst.target[arc] + (this.labels.isTransparent(this.fst.label[arc]) ? member % 2 : 1);
  }
}
