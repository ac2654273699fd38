// Any number of `after` conditions as one monitor. Each knows only OPEN, ABSENT or PRESENT, and a symbol either sets
// that or leaves it, so two bits hold a condition and one mask moves sixteen of them.
import type { Condition } from "../../dsl/marks.js";
import { type Monitor, REJECT } from "../../fst/filter.js";
import { grown, IntVector } from "../../fst/int-vector.js";
import { EPSILON, type Labels } from "../../fst/labels.js";
import { SequenceTable } from "../../fst/sequence-table.js";
import { StatePairs } from "../../fst/state-pairs.js";
import { isMet, lookBack, OPEN, type Sight } from "./sights.js";

const PER_WORD = 16;
/** Stands for whatever a condition knew before. */
const KEPT = 3;
/** The effect of a symbol that every condition ignores. */
const NO_EFFECT = 0;
const NO_CONDITION = -1;

export class AfterMonitor implements Monitor {
  private readonly states = new SequenceTable();
  /** What a symbol does: a state in which KEPT may stand. */
  private readonly effects = new SequenceTable();
  private readonly effectOfSight = new Map<Sight, number>();
  /** By label: its effect plus one, and the place of the condition whose mark it writes. */
  private byLabel: Int32Array = new Int32Array(1024);
  private readonly placeOfMark: Map<number, number>;
  /** Pairs of a state and an effect, and where each leads. */
  private readonly moves = new StatePairs(16);
  private readonly targets = new IntVector();
  private readonly words: Int32Array;

  /** Unless the words are `whole`, a condition that is still open keeps its mark. `see` gives equal sights as one object. */
  constructor(
    private readonly labels: Labels,
    private readonly conditions: readonly [mark: number, Condition][],
    private readonly whole: boolean,
    private readonly see: (label: number) => Sight,
  ) {
    this.placeOfMark = new Map(conditions.map(([mark], place) => [mark, place]));
    this.words = new Int32Array(Math.ceil(conditions.length / PER_WORD));
    this.pack(this.states, () => OPEN);
    this.pack(this.effects, () => KEPT);
  }

  next(state: number, label: number): number {
    const effect = ((2 * label < this.byLabel.length && this.byLabel[2 * label]) || this.classify(label)) - 1;
    const place = this.byLabel[2 * label + 1];
    if (place !== NO_CONDITION) {
      const found = this.found(state, place);
      if ((this.whole || found !== OPEN) && !isMet(this.conditions[place][1], found)) return REJECT;
    }
    if (effect === NO_EFFECT) return state;
    const move = this.moves.intern(state, effect);
    if (move === this.targets.length) this.targets.push(this.after(state, effect));
    return this.targets.data[move];
  }

  /** Only for a label that `next` has been given. */
  output(state: number, label: number): number {
    const place = this.byLabel[2 * label + 1];
    if (place === NO_CONDITION || (!this.whole && this.found(state, place) === OPEN)) return label;
    return this.labels.intern(this.labels.analysis(label), EPSILON, this.labels.cost(label));
  }

  accepts(): boolean {
    return true;
  }

  private found(state: number, place: number): number {
    return (this.states.items.data[state * this.words.length + (place >> 4)] >> (2 * (place % PER_WORD))) & KEPT;
  }

  private after(state: number, effect: number): number {
    const { words } = this;
    for (let i = 0; i < words.length; i++) {
      const change = this.effects.items.data[effect * words.length + i];
      const lowBits = change & (change >> 1) & 0x55555555;
      const kept = lowBits | (lowBits << 1);
      words[i] = (this.states.items.data[state * words.length + i] & kept) | (change & ~kept);
    }
    return this.states.intern(words, 0, words.length);
  }

  private classify(label: number): number {
    const sight = this.see(label);
    const effect =
      this.effectOfSight.get(sight) ?? this.pack(this.effects, (condition) => lookBack(condition, KEPT, sight));
    this.effectOfSight.set(sight, effect);
    if (2 * label >= this.byLabel.length) this.byLabel = grown(this.byLabel, 4 * label);
    this.byLabel[2 * label + 1] = this.placeOfMark.get(this.labels.surface(label)) ?? NO_CONDITION;
    return (this.byLabel[2 * label] = effect + 1);
  }

  private pack(table: SequenceTable, valueOf: (condition: Condition) => number): number {
    const { conditions } = this;
    const words = this.words.fill(0);
    for (let place = 0; place < conditions.length; place++)
      words[place >> 4] |= valueOf(conditions[place][1]) << (2 * (place % PER_WORD));
    return table.intern(words, 0, words.length);
  }
}
