// Searches for the strings of pairs that one lexical string can have under a twolc file. Each rule is run by itself, so
// the search can go on past one that fails and say which it was. Those that break the fewest rules are found first.
import type { Plan } from "../../../compiler/plan/plan.js";
import { automataOf, EDGE_LETTER, realiserOf, type RuleSet } from "../../../compiler/rules/twolc/rule-set.js";
import type { Realiser } from "../../../fst/intersecting/product.js";
import { DEAD, forwards, type Recognizer } from "../../../fst/intersecting/recognizer.js";
import { EPSILON } from "../../../fst/labels.js";
import { type Tape, tapeOf } from "../tape.js";
import type { Tracer } from "../tracer.js";

export type RuleSetPlan = Plan & { data: RuleSet };

/** One pair of a word. It has no letter if the rules do not see it. */
export interface Place {
  lexical: number;
  surface: number;
  letter?: number;
}

export interface Alignment {
  places: Place[];
  /** The constraints that it breaks. */
  broken: number[];
}

interface Node {
  parent?: Node;
  place?: Place;
  /** Of the lexical tape and of the wanted text. */
  read: number;
  written: number;
  insertions: number;
  states: Int32Array;
}

const MAX_NODES = 10_000;
const MAX_FOUND = 200;
const MAX_INSERTIONS_IN_A_ROW = 4;

const edge = (): Place => ({ lexical: EPSILON, surface: EPSILON, letter: EDGE_LETTER });
const aligners = new WeakMap<Plan, Aligner>();

export class Aligner {
  readonly realise: Realiser;
  private readonly rules: Recognizer[];

  private constructor(
    private readonly tracer: Tracer,
    { data, inputs }: RuleSetPlan,
  ) {
    const { ws, evaluator } = tracer.session;
    const values = inputs.slice(1).map((rule) => evaluator.value(rule));
    this.rules = automataOf(ws, data, values).map((automaton) => forwards(ws, automaton));
    const realise = realiserOf(ws, data);
    this.realise = (symbol) => (symbol !== EPSILON && tracer.tapes.isMark(symbol) ? undefined : realise(symbol));
  }

  static of(tracer: Tracer, plan: RuleSetPlan): Aligner {
    return aligners.get(plan) ?? aligners.set(plan, new Aligner(tracer, plan)).get(plan)!;
  }

  /** Whether one constraint accepts these pairs as a word. */
  accepts(constraint: number, places: Place[]): boolean {
    const rule = this.rules[constraint];
    let state = 0;
    for (const { letter } of [edge(), ...places, edge()])
      if (letter !== undefined && (state = rule.next(state, letter)) === DEAD) return false;
    return rule.accepts(state);
  }

  /** Those that break at most so many constraints and, if `wanted` is given, spell it. */
  search(tape: Tape, maxBroken: number, wanted?: string): { found: Alignment[]; truncated: boolean } {
    const found: Alignment[] = [];
    // By the number of broken constraints.
    const queues: Node[][] = Array.from({ length: maxBroken + 1 }, () => []);
    // The word's two edges are read too, and after the last, one more step checks that every rule accepts.
    const length = tape.length + 2;
    queues[0].push({ read: 0, written: 0, insertions: 0, states: new Int32Array(this.rules.length) });
    let [nodes, truncated] = [0, false];
    const add = (node: Node): void => {
      const broken = node.states.reduce((count, state) => count + (state === DEAD ? 1 : 0), 0);
      queues[broken]?.push(node);
    };
    for (const queue of queues) {
      for (let node; (node = queue.pop());) {
        if (++nodes > MAX_NODES || found.length === MAX_FOUND) return { found, truncated: true };
        if (node.read > length) {
          found.push(alignmentOf(node));
          continue;
        }
        const insertions = (this.realise(EPSILON) ?? []).map((way) => ({ lexical: EPSILON, ...way }));
        for (const place of [...insertions, ...this.placesAt(tape, node.read)]) {
          const next = this.after(node, place, wanted);
          if (next && next.insertions <= MAX_INSERTIONS_IN_A_ROW) add(next);
          else truncated ||= !!next && !next.states.includes(DEAD);
        }
        if (node.read === length && node.written === (wanted?.length ?? 0)) {
          const states = node.states.map((state, i) => (state !== DEAD && this.rules[i].accepts(state) ? state : DEAD));
          add({ ...node, read: length + 1, states });
        }
      }
    }
    return { found, truncated };
  }

  private placesAt(tape: Tape, read: number): Place[] {
    if (read === 0 || read > tape.length) return read <= tape.length + 1 ? [edge()] : [];
    const lexical = tape.charCodeAt(read - 1);
    return (this.realise(lexical) ?? [{ surface: lexical }]).map((way) => ({ lexical, ...way }));
  }

  private after(parent: Node, place: Place, wanted: string | undefined): Node | undefined {
    const { letter, lexical, surface } = place;
    let { written } = parent;
    if (wanted !== undefined) {
      const text = this.tracer.tapes.text(tapeOf(surface));
      if (wanted.startsWith(text, written)) written += text.length;
      // Boundaries and the like may be left for a later stage to remove.
      else if (/^[\p{L}\p{M}\p{N}]+$/u.test(text)) return undefined;
    }
    const inserts = lexical === EPSILON && letter !== EDGE_LETTER;
    const states = parent.states.map((state, i) =>
      state === DEAD || letter === undefined ? state : this.rules[i].next(state, letter),
    );
    const [read, insertions] = inserts ? [parent.read, parent.insertions + 1] : [parent.read + 1, 0];
    return { parent, place, read, written, insertions, states };
  }
}

function alignmentOf(last: Node): Alignment {
  const places: Place[] = [];
  for (let node: Node | undefined = last; node?.place; node = node.parent)
    if (node.place.letter !== EDGE_LETTER) places.push(node.place);
  return { places: places.reverse(), broken: [...last.states.keys()].filter((i) => last.states[i] === DEAD) };
}
