// Expressions over sets of pairs, and how one becomes a step of the plan: its pairs are put in the classes that it does
// not tell apart, and it is written out as a formula over those.
import type { Span } from "../../../dsl/diagnostics.js";
import type { Plan, Planner } from "../../plan/plan.js";
import { type Line, pairFormula } from "../../rules/twolc/formula.js";
import { lettersOf, type PairAlphabet, type PairSet, setOf } from "./alphabet.js";

/** A planned automaton, and the pairs that each of its classes stands for. */
export interface Planned {
  op: "input";
  plan: Plan;
  classes: PairSet[];
}

interface Compound {
  op: Exclude<Line["op"], "pairs" | "input">;
  operands: Term[];
  numbers?: number[];
  depth: number;
}

/** A definition's term is shared by its uses, so terms form a graph. */
export type Term = PairSet | Planned | Compound;

const isSet = (term: Term): term is PairSet => typeof term === "bigint";
export const depthOf = (term: Term): number => (isSet(term) || term.op === "input" ? 0 : term.depth);

/** Operations on single pairs are done at once, which leaves fewer classes to tell apart. */
export function term(op: Compound["op"], operands: Term[] = [], numbers?: number[]): Term {
  if (operands.length > 0 && operands.every(isSet)) {
    if (op === "union") return operands.reduce((a, b) => a | b);
    if (op === "intersection") return operands.reduce((a, b) => a & b);
    if (op === "difference") return operands.reduce((a, b) => a & ~b);
  }
  if (operands.length === 1 && ["union", "difference", "sequence"].includes(op)) return operands[0];
  return { op, operands, numbers, depth: 1 + operands.reduce<number>((most, one) => Math.max(most, depthOf(one)), 0) };
}

export function planned(planner: Planner, alphabet: PairAlphabet, root: Term, span: Span): Planned {
  const places = new Map<Term, number>();
  const visit = (next: Term): void => {
    if (places.has(next)) return;
    if (!isSet(next) && next.op !== "input") next.operands.forEach(visit);
    places.set(next, places.size);
  };
  visit(root);
  const terms = [...places.keys()];
  const distinctions = terms.flatMap((one) => {
    if (isSet(one)) return [one];
    if (one.op === "realisations") return lettersOf(alphabet.all).map(setOf);
    return one.op === "input" ? one.classes : [];
  });
  const classes = partition(alphabet.all, new Set(distinctions));

  const inputs: Plan[] = [];
  const lines = terms.map((one): Line => {
    if (isSet(one)) return { op: "pairs", operands: [], numbers: classes.flatMap((set, i) => (set & one ? i : [])) };
    if (one.op === "input") {
      inputs.push(one.plan);
      const numbers = classes.map((set) => one.classes.findIndex((coarse) => coarse & set));
      return { op: "input", operands: [], numbers };
    }
    const numbers = one.op === "realisations" ? lexicalNumbers(alphabet, classes) : one.numbers;
    return { op: one.op, operands: one.operands.map((operand) => places.get(operand)!), numbers };
  });
  return { op: "input", plan: planner.custom(pairFormula, { classes: classes.length, lines }, inputs, span), classes };
}

/** The order of the classes follows that of the sets and not of the pairs, so rules of one shape get one formula. */
function partition(all: PairSet, sets: Iterable<PairSet>): PairSet[] {
  let classes = [all];
  for (const set of sets) {
    const finer: PairSet[] = [];
    for (const whole of classes) {
      const inside = whole & set;
      if (inside !== 0n) finer.push(inside);
      if (inside !== whole) finer.push(whole ^ inside);
    }
    classes = finer;
  }
  return classes;
}

function lexicalNumbers(alphabet: PairAlphabet, classes: PairSet[]): number[] {
  const symbols = classes.map((set) => alphabet.lexicalOf(lettersOf(set)[0]));
  return symbols.map((symbol) => (symbol === "" ? 0 : 1 + symbols.indexOf(symbol)));
}

/** The class of each letter. */
export function classesByLetter({ classes }: Planned): number[] {
  const classOf: number[] = [];
  classes.forEach((set, i) => lettersOf(set).forEach((letter) => (classOf[letter] = i)));
  return classOf;
}
