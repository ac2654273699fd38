// Resolves the names in twolc's expressions. One is a variable, or else a definition, a set or a symbol.
import { didYouMean, fail, type Reporter, textOf } from "../../../dsl/diagnostics.js";
import { shown } from "../../../dsl/twolc/lexer.js";
import { MAX_NESTING } from "../../../dsl/twolc/faults.js";
import {
  ANY,
  type Context,
  type Expression,
  HASH,
  NOTHING,
  type Pair,
  type Rule,
  type TwolcTree,
} from "../../../dsl/twolc/syntax.js";
import type { PairAlphabet, PairSet } from "./alphabet.js";
import { depthOf, term, type Term } from "./terms.js";
import { assigned, type Assignment, type Subrule } from "./variables.js";

const NO_VARIABLES: Assignment = new Map();
export const FOCUS: Term = term("focus");
export const EMPTY: Term = term("sequence");

export function pairsIn(expression: Expression): Pair[] {
  return expression.op === "pair" ? [expression] : expression.operands.flatMap(pairsIn);
}

export const centrePairs = ({ centre }: Rule): Pair[] => (Array.isArray(centre) ? centre : pairsIn(centre));

export const contextPairs = ({ contexts, exceptions }: Rule): Pair[] =>
  [...contexts, ...exceptions].flatMap(({ left, right }) => [...pairsIn(left), ...pairsIn(right)]);

export class Expressions {
  /** Any string of pairs. */
  readonly anything: Term;
  private readonly definitions = new Map<string, { value: Term; diacritics: PairSet }>();
  private readonly definitionNames: ReadonlySet<string>;
  private readonly matches = new Map<string, PairSet>();

  /** Completes the alphabet with the pairs that the definitions and rules spell out. */
  constructor(
    private readonly alphabet: PairAlphabet,
    tree: TwolcTree,
    subrules: Subrule[],
    private readonly reporter: Reporter,
  ) {
    this.definitionNames = new Set(tree.definitions.map(({ name }) => name));
    for (const { value } of tree.definitions) this.declare(pairsIn(value));
    for (const subrule of subrules) this.declare(this.pairsOf(subrule));
    this.anything = term("star", [alphabet.all]);
    for (const { name, span, value } of tree.definitions) {
      const resolved = this.resolve(value, NO_VARIABLES);
      if (depthOf(resolved) > 10 * MAX_NESTING)
        fail(span, `with the definitions in it, this nests deeper than the limit of ${10 * MAX_NESTING}`);
      this.definitions.set(name, { value: resolved, diacritics: this.diacriticsAmong(pairsIn(value)) });
    }
  }

  isDefinition(name: string): boolean {
    return this.definitionNames.has(name);
  }

  private isSymbol(name: string): boolean {
    return name !== ANY && !this.alphabet.sets.has(name) && !this.isDefinition(name);
  }

  /** The strings in which the focus stands in one of the rule's contexts, and in none of its exceptions. */
  contextsOf({ rule, assignment }: Subrule): Term {
    const around = ({ left, right }: Context): Term => {
      const [before, after] = [left, right].map((side) => this.resolve(side, assignment));
      return term("sequence", [this.anything, before, FOCUS, after, this.anything]);
    };
    return term("difference", [term("union", rule.contexts.map(around)), ...rule.exceptions.map(around)]);
  }

  diacriticsOf(subrule: Subrule): PairSet {
    return this.alphabet.diacritics && this.diacriticsAmong(this.pairsOf(subrule));
  }

  resolve(expression: Expression, assignment: Assignment): Term {
    if (expression.op === "pair") return this.pair(assigned(expression, assignment));
    const operands = expression.operands.map((operand) => this.resolve(operand, assignment));
    if (expression.op === "other-pair") return term("difference", [this.alphabet.all, operands[0]]);
    return term(expression.op, operands, expression.times);
  }

  private pair(pair: Pair): Term {
    const { lexical, surface, alone, span } = pair;
    const defined = [lexical, surface].find((name) => this.isDefinition(name));
    if (defined !== undefined) {
      const value = this.definitions.get(defined)?.value;
      if (!alone) this.reporter.error(span, `${defined} is a definition, so it cannot be one side of a pair`);
      else if (value === undefined) this.reporter.error(span, `${defined} is used before its definition is complete`);
      return value ?? EMPTY;
    }
    if (lexical === NOTHING && surface === NOTHING) return EMPTY;
    const key = `${lexical}\0:${surface}`;
    if (!this.matches.has(key)) this.matches.set(key, this.alphabet.matching(pair, true));
    const set = this.matches.get(key)!;
    if (set === 0n) this.reporter.error(span, `${this.describe(pair)} matches no pair`, this.hintFor(pair));
    return set;
  }

  /** As it is written, and then with its variables' values if that differs. */
  describe({ lexical, surface, alone, span }: Pair): string {
    const meant = alone
      ? shown(lexical)
      : [lexical, surface].map((side) => (side === ANY ? "" : shown(side))).join(":");
    const bare = (text: string): string => text.replace(/[%?]/g, "");
    return bare(meant) === bare(textOf(span)) ? textOf(span) : `${textOf(span)}, as ${meant},`;
  }

  hintFor({ lexical, surface }: Pair): string {
    if (lexical === HASH || surface === HASH) return "write %# for the symbol";
    const unknown = [lexical, surface].find((name) => this.isSymbol(name) && !this.alphabet.knows(name));
    const meant = unknown && unknown.length > 2 && didYouMean(unknown, this.alphabet.sets.keys());
    return meant || "declare the pairs that it should match in the Alphabet";
  }

  private pairsOf({ rule, assignment }: Subrule): Pair[] {
    return [...centrePairs(rule), ...contextPairs(rule)].map((pair) => assigned(pair, assignment));
  }

  private declare(pairs: Pair[]): void {
    for (const pair of pairs)
      if (this.isSymbol(pair.lexical) && this.isSymbol(pair.surface)) this.alphabet.declare(pair);
  }

  private diacriticsAmong(pairs: Pair[]): PairSet {
    const named = (pair: Pair): PairSet =>
      this.alphabet.isDiacritic(pair.lexical)
        ? this.alphabet.matching(pair, true)
        : (this.definitions.get(pair.lexical)?.diacritics ?? 0n);
    return pairs.reduce((set, pair) => set | named(pair), 0n);
  }
}
