// Deterministic automata whose moves are worked out when first asked for, and then kept in a table. The intersection of
// a grammar's two-level rules can have billions of states, of which a lexicon visits a few thousand.
import { type Fst, type Limits, TooLargeError } from "../fst.js";
import { grown, IntVector } from "../int-vector.js";
import { PairTable } from "../pair-table.js";
import { SequenceTable } from "../sequence-table.js";

/** Where a letter leads that is not allowed. */
export const DEAD = -1;
/** The class of a letter that a recognizer does not see. */
export const UNSEEN = -1;

/** An intersection of more parts than this is a tree of them, so that a new move asks only a few for theirs. */
const FAN_OUT = 12;

/** How a recognizer finds its states, which it numbers from 0, the start. */
interface Source {
  move(state: number, letterClass: number): number;
  accepts(state: number): boolean;
}

/** Letters are small integers. Those that it never tells apart form a class, and share a column of its table. */
export class Recognizer {
  /** A target plus two; zero where it is not yet known. */
  private table: Int32Array;

  constructor(
    private readonly limits: Limits,
    readonly classOf: Int32Array,
    readonly classes: number,
    private readonly source: Source,
  ) {
    this.table = new Int32Array(4 * classes);
  }

  next(state: number, letter: number): number {
    const letterClass = this.classOf[letter];
    if (letterClass === UNSEEN) return state;
    const known = this.table[state * this.classes + letterClass];
    return known === 0 ? this.learn(state, letterClass) : known - 2;
  }

  accepts(state: number): boolean {
    return this.source.accepts(state);
  }

  private learn(state: number, letterClass: number): number {
    const target = this.source.move(state, letterClass);
    const needed = (target + 1) * this.classes;
    if (needed > this.table.length) {
      if (needed > this.limits.maxArcs) throw new TooLargeError();
      this.table = grown(this.table, 2 * needed);
    }
    this.table[state * this.classes + letterClass] = target + 2;
    return target;
  }
}

/** A minimal automaton in which `labels[c]` stands for each letter of class `c`. */
export interface ClassAutomaton {
  fst: Fst;
  labels: readonly number[];
  classOf: Int32Array;
}

function targetsOf({ fst, labels }: ClassAutomaton): Int32Array {
  const targets = new Int32Array(fst.states * labels.length).fill(DEAD);
  const classes = new Map(labels.map((label, letterClass) => [label, letterClass]));
  for (let state = 0; state < fst.states; state++) {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      targets[state * labels.length + classes.get(fst.label[arc])!] = fst.target[arc];
  }
  return targets;
}

export function forwards(limits: Limits, automaton: ClassAutomaton): Recognizer {
  const [targets, classes] = [targetsOf(automaton), automaton.labels.length];
  return new Recognizer(limits, automaton.classOf, classes, {
    move: (state, letterClass) => targets[state * classes + letterClass],
    accepts: (state) => automaton.fst.final[state] === 1,
  });
}

/** Reads strings from their end. A state is the set of those that accept what has been read, which is minimal. */
export function backwards(limits: Limits, automaton: ClassAutomaton): Recognizer {
  const [targets, classes] = [targetsOf(automaton), automaton.labels.length];
  const { states, final } = automaton.fst;
  const sets = new SequenceTable();
  const bits = new Int32Array(Math.ceil(states / 32));
  const has = (set: number, state: number): boolean =>
    state !== DEAD && ((sets.items.data[set * bits.length + (state >> 5)] >> (state & 31)) & 1) === 1;
  const setOf = (isMember: (state: number) => boolean): number => {
    bits.fill(0);
    for (let state = 0; state < states; state++) if (isMember(state)) bits[state >> 5] |= 1 << (state & 31);
    if (sets.items.length > limits.maxArcs) throw new TooLargeError();
    return sets.size > 0 && bits.every((word) => word === 0) ? DEAD : sets.intern(bits, 0, bits.length);
  };
  setOf((state) => final[state] === 1);
  return new Recognizer(limits, automaton.classOf, classes, {
    move: (set, letterClass) => setOf((state) => has(set, targets[state * classes + letterClass])),
    accepts: (set) => has(set, 0),
  });
}

/** Accepts the strings of `letters` letters that all of the parts accept. */
export function intersection(limits: Limits, letters: number, parts: readonly Recognizer[]): Recognizer {
  if (parts.length > FAN_OUT) {
    const size = Math.max(FAN_OUT, Math.ceil(parts.length / FAN_OUT));
    const groups = Array.from({ length: Math.ceil(parts.length / size) }, (_, i) =>
      intersection(limits, letters, parts.slice(i * size, (i + 1) * size)),
    );
    return intersection(limits, letters, groups);
  }
  const { classOf, examples } = jointClasses(letters, parts);
  const tuples = new SequenceTable();
  const tuple = new Int32Array(parts.length);
  tuples.intern(tuple, 0, tuple.length);
  return new Recognizer(limits, classOf, examples.length, {
    move(state, letterClass) {
      const [items, letter] = [tuples.items.data, examples[letterClass]];
      for (let i = 0; i < tuple.length; i++)
        if ((tuple[i] = parts[i].next(items[state * tuple.length + i], letter)) === DEAD) return DEAD;
      return tuples.intern(tuple, 0, tuple.length);
    },
    accepts: (state) => parts.every((part, i) => part.accepts(tuples.items.data[state * tuple.length + i])),
  });
}

/** The classes of letters that none of the parts tells apart, and the first letter of each. */
export function jointClasses(
  letters: number,
  parts: readonly Recognizer[],
): { classOf: Int32Array; examples: Int32Array } {
  const classOf = new Int32Array(letters);
  for (const part of parts) {
    const refined = new PairTable();
    for (let letter = 0; letter < letters; letter++)
      classOf[letter] = refined.intern(classOf[letter], part.classOf[letter]);
  }
  const examples = new IntVector();
  for (let letter = 0; letter < letters; letter++) if (classOf[letter] === examples.length) examples.push(letter);
  return { classOf, examples: examples.toArray() };
}
