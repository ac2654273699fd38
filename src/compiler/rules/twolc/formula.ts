// The steps that build two-level rules. A step is a formula over classes of symbol pairs, which it knows by number
// alone. So a rule is built on a dozen letters and not on hundreds of pairs, rules of one shape share one automaton, and
// its cache key outlasts a change to the Alphabet.
import { EMPTY_STRING, type Fst } from "../../../fst/fst.js";
import { EPSILON } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { concat } from "../../../fst/rational.js";
import { expand, substitute } from "../../../fst/relabel.js";
import type { Operator } from "../../../dsl/twolc/syntax.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Family } from "../../plan/family.js";
import { Algebra } from "../algebra.js";

/** `operands` are the places of earlier lines of the formula. `numbers` are described with each operator. */
export interface Line {
  op:
    | Exclude<Operator, "other-pair">
    // Any pair of the classes in `numbers`.
    | "pairs"
    // The place of the centre in a context.
    | "focus"
    // The first operand with the second in the place of the focus.
    | "filled"
    // The step's next input. `numbers` gives, for each class here, that of the input which holds it.
    | "input"
    // All that has the same lexical side. `numbers` has the same value for classes with one lexical symbol, 0 for none.
    | "realisations";
  operands: number[];
  numbers?: number[];
}

export interface Formula {
  classes: number;
  /** The last one is the result. */
  lines: Line[];
}

/** The labels of so many classes. */
export function classLabels(ws: NamedWorkspace, classes: number): number[] {
  const m = new Algebra(ws);
  return Array.from({ length: classes }, (_, i) => m.marker(`pairs ${i}`));
}

export const focusLabel = (ws: NamedWorkspace): number => new Algebra(ws).marker("focus");

export const pairFormula: Family<Formula> = {
  name: "pair-formula",
  traits: () => ({ remembered: true }),
  perform({ classes, lines }, inputs, { ws }) {
    const calculus = new PairCalculus(ws, classes, inputs.toReversed());
    const values: Fst[] = [];
    for (const line of lines)
      values.push(
        calculus.apply(
          line,
          line.operands.map((place) => values[place]),
        ),
      );
    return values.at(-1)!;
  },
};

class PairCalculus extends Algebra {
  private readonly all: number[];

  constructor(
    ws: NamedWorkspace,
    classes: number,
    private readonly unreadInputs: Fst[],
  ) {
    super(ws);
    this.all = classLabels(ws, classes);
  }

  apply({ op, numbers = [] }: Line, operands: Fst[]): Fst {
    const { all, ws } = this;
    const [operand] = operands;
    switch (op) {
      case "pairs":
        return this.one(numbers.map((pairClass) => all[pairClass]));
      case "focus":
        return this.one([focusLabel(ws)]);
      case "filled":
        return substitute(ws, operand, focusLabel(ws), optimize(ws, operands[1]));
      case "input":
        return this.refined(this.unreadInputs.pop()!, numbers);
      case "realisations":
        return this.realisations(operand, numbers);
      case "sequence":
        return optimize(ws, concat(ws, operands));
      case "union":
        return this.unionOf(operands);
      case "intersection":
        return operands.reduce((a, b) => this.and(a, b));
      case "difference":
        return operands.reduce((a, b) => this.minus(a, b));
      case "ignoring":
        return operands.reduce((a, b) => this.ignoringStrings(a, b));
      case "star":
        return this.star(operand);
      case "plus":
        return this.plus(operand);
      case "optional":
        return this.maybe(operand);
      case "repeat":
        return this.repeated(operand, numbers[0], numbers[1]);
      case "complement":
        return this.not(operand, all);
      case "containing":
        return this.containing(operand);
      case "containing-once":
        return this.minus(this.containing(operand), this.seq(this.containing(operand), this.containing(operand)));
    }
  }

  /** By halves: the subsets of many contexts at once are far more than the states of their union. */
  private unionOf(operands: Fst[]): Fst {
    if (operands.length <= 2) return this.or(...operands);
    const half = operands.length >> 1;
    return this.or(this.unionOf(operands.slice(0, half)), this.unionOf(operands.slice(half)));
  }

  private containing(fst: Fst): Fst {
    return this.seq(this.any(this.all), fst, this.any(this.all));
  }

  private repeated(fst: Fst, least: number, most: number): Fst {
    const optional = this.maybe(fst);
    return this.seq(EMPTY_STRING, ...Array.from({ length: most }, (_, i) => (i < least ? fst : optional)));
  }

  private ignoringStrings(fst: Fst, ignored: Fst): Fst {
    const gap = this.marker("gap");
    return optimize(this.ws, substitute(this.ws, this.ignoring(fst, [gap]), gap, ignored));
  }

  /** An automaton over coarser classes, on the ones here. */
  private refined(fst: Fst, coarseClassOf: number[]): Fst {
    const focus = focusLabel(this.ws);
    return expand(this.ws, fst, (label) =>
      label === focus ? [focus] : this.all.filter((_, pairClass) => this.all[coarseClassOf[pairClass]] === label),
    );
  }

  private realisations(fst: Fst, lexicalOf: number[]): Fst {
    return expand(this.ws, optimize(this.ws, fst), (label) => {
      const lexical = lexicalOf[this.all.indexOf(label)];
      const rivals = this.all.filter((_, pairClass) => lexicalOf[pairClass] === lexical);
      // An insertion may also be left out.
      return lexical === 0 ? [...rivals, EPSILON] : rivals;
    });
  }
}
