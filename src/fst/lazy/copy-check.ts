// Tells whether a rule leaves a word alone, as nearly every rule does nearly every word, at one table lookup a symbol.
// It is the subset construction, made as it is needed, over classes of symbols that the rule does not tell apart.
import type { Fst } from "../fst.js";
import { grown, IntVector } from "../int-vector.js";
import { EPSILON, type Labels } from "../labels.js";
import { SequenceTable } from "../sequence-table.js";
import { NO_ARC, type SymbolIndex } from "./symbol-index.js";

/** A rule that has more of any of these is simply run. */
const MAX_CLASSES = 64;
const MAX_STATES = 200;
const MAX_SUBSETS = 2000;

const column = new IntVector();

export class CopyCheck {
  /** By symbol: its class plus one. */
  private readonly classOf: Uint8Array;
  private readonly classes = new SequenceTable();
  /** A member is twice a state, plus one if its path has changed something. */
  private readonly subsets = new SequenceTable();
  private readonly verdicts: boolean[] = [];
  /** By subset and class: the next subset plus one. */
  private moves: Int32Array = new Int32Array(8 * MAX_CLASSES);
  private isUsable: boolean;

  constructor(
    private readonly fst: Fst,
    private readonly index: SymbolIndex,
    private readonly labels: Labels,
    symbolCount: number,
  ) {
    this.classOf = new Uint8Array(symbolCount);
    this.isUsable = fst.states <= MAX_STATES;
    if (this.isUsable) this.close(new Set([0]));
  }

  /** True only if the rule accepts the word, and every way in which it does is a free copy. */
  onlyCopies(word: readonly number[]): boolean {
    if (!this.isUsable) return false;
    let subset = 0;
    for (let i = 0; i < word.length; i++) {
      const kind = this.classOf[word[i]] || this.classify(word[i]);
      subset = (kind > MAX_CLASSES ? 0 : this.moves[MAX_CLASSES * subset + kind - 1] || this.move(subset, word[i])) - 1;
      if (subset < 0) return (this.isUsable = false);
    }
    return this.verdicts[subset];
  }

  private classify(symbol: number): number {
    column.length = 0;
    for (let state = 0; state < this.fst.states; state++) {
      for (let arc = this.index.first(state, symbol); arc !== NO_ARC; arc = this.index.next[arc])
        column.push(this.after(0, arc));
      column.push(-1);
    }
    return (this.classOf[symbol] = this.classes.intern(column.data, 0, column.length) + 1);
  }

  /** The next subset plus one, or 0 if there are too many. */
  private move(subset: number, symbol: number): number {
    if (this.subsets.size === MAX_SUBSETS) return 0;
    const members = new Set<number>();
    for (const member of this.subsets.get(subset)) this.addSuccessors(member, symbol, members);
    const next = this.close(members) + 1;
    if (MAX_CLASSES * next > this.moves.length) this.moves = grown(this.moves, 2 * this.moves.length);
    return (this.moves[MAX_CLASSES * subset + this.classOf[symbol] - 1] = next);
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
