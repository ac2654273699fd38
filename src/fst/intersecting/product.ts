// The product of a lexicon and a recognizer of symbol pairs. It is built a stretch at a time, so that two can race.
import { type Fst, StateWriter, type Workspace } from "../fst.js";
import { IntVector } from "../int-vector.js";
import { EPSILON } from "../labels.js";
import { StatePairs } from "../state-pairs.js";
import { DEAD, type Recognizer } from "./recognizer.js";

/** One way to realise a symbol: what is written, and the letter that the rules read for it. */
export interface Realisation {
  letter: number;
  surface: number;
}

/** The realisations of a symbol, or undefined if it passes unseen. Those of the empty symbol are insertions. */
export type Realiser = (symbol: number) => readonly Realisation[] | undefined;

const PASSES = -1;

/** What each label of a lexicon can become: pairs of a letter and a label, from `first[label]` to the next one's. */
export class Moves {
  readonly first: Int32Array;
  readonly pairs: Int32Array;
  readonly insertions: Int32Array;

  constructor({ labels }: Workspace, lexicon: Fst, realise: Realiser) {
    const used = new Set(lexicon.usedLabels()).add(EPSILON);
    const pairs = new IntVector();
    this.first = new Int32Array(labels.size + 1);
    for (let label = 0; label + 1 < this.first.length; label++) {
      const symbol = labels.surface(label);
      const ways = !used.has(label) ? [] : symbol === EPSILON ? undefined : realise(symbol);
      for (const { letter, surface } of ways ?? [{ letter: PASSES, surface: symbol }]) {
        pairs.push(letter);
        pairs.push(labels.intern(labels.analysis(label), surface, labels.cost(label)));
      }
      this.first[label + 1] = pairs.length;
    }
    this.pairs = pairs.toArray();
    this.insertions = Int32Array.from(
      (realise(EPSILON) ?? []).flatMap(({ letter, surface }) => [letter, labels.intern(EPSILON, surface)]),
    );
  }
}

export class Product {
  /** How many states have their arcs. */
  done = 0;
  /** A state is the lexicon's, with twice that of the rules plus one if the last move was an insertion. */
  private readonly states: StatePairs;
  private readonly out: StateWriter;

  constructor(
    ws: Workspace,
    private readonly lexicon: Fst,
    private readonly moves: Moves,
    private readonly rules: Recognizer,
  ) {
    this.states = new StatePairs(lexicon.states);
    this.out = new StateWriter(ws, 4 * lexicon.arcs);
    this.states.intern(0, 0);
  }

  /** Gives arcs to this many more states. Returns the product, which has dead ends, if that completes it. */
  advance(count: number): Fst | undefined {
    const { states, out, rules } = this;
    const { first, label, target, final } = this.lexicon;
    const { first: firstMove, pairs, insertions } = this.moves;
    let { done } = this;
    for (const stop = done + count; done < states.size && done < stop; done++) {
      const state = states.state[done];
      const partner = states.partner[done];
      const ruleState = partner >> 1;
      for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
        for (let move = firstMove[label[arc]], last = firstMove[label[arc] + 1]; move < last; move += 2) {
          // What the rules do not see comes before any insertion: the other orders give the same strings.
          const next = pairs[move] !== PASSES ? rules.next(ruleState, pairs[move]) : partner & 1 ? DEAD : ruleState;
          if (next !== DEAD) out.arc(pairs[move + 1], states.intern(target[arc], 2 * next));
        }
      }
      for (let move = 0; move < insertions.length; move += 2) {
        const next = rules.next(ruleState, insertions[move]);
        if (next !== DEAD) out.arc(insertions[move + 1], states.intern(state, 2 * next + 1));
      }
      out.endState(final[state] === 1 && rules.accepts(ruleState));
    }
    this.done = done;
    return done === states.size ? out.build() : undefined;
  }
}
