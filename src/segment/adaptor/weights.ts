import type { PitmanYor } from "../pitman-yor.js";
import type { Seating } from "../seating.js";
import { outcomeStarts } from "./automaton.js";
import type { Grammar } from "./expansion.js";

const FIRST_GUESS: PitmanYor = { discount: 0.5, concentration: 100 };

/** The counts of an adaptor grammar, and the probability that they give to each next step. */
export class Weights {
  /** Restaurants from this number on are lexicons: fixed tables that nobody joins or leaves. */
  readonly adapted: number;
  readonly discounts: Float64Array;
  readonly concentrations: Float64Array;
  /** Each lexicon is a choice with one outcome, which counts its uses. */
  readonly firstLexicon: number;
  /** `Char` is one more choice, and unit `u` is its outcome `firstUnit + u`. */
  readonly firstUnit: number;
  readonly choiceOf: Int32Array;
  readonly pseudoCounts: Float64Array;
  readonly pseudoTotals: Float64Array;
  readonly outcomeCounts: Int32Array;
  readonly choiceTotals: Int32Array;
  /** A factor on each new table in a proposal. It is below 1 only for the draws that start a chain. */
  thrift = 1;

  constructor(
    grammar: Grammar,
    units: number,
    readonly seating: Seating,
  ) {
    this.adapted = grammar.adapted.length;
    const initial = (parameter: keyof PitmanYor): Float64Array =>
      Float64Array.from([
        ...grammar.adapted.map(({ fixed }) => fixed[parameter] ?? FIRST_GUESS[parameter]),
        ...grammar.lexicons.map(() => 0),
      ]);
    this.discounts = initial("discount");
    this.concentrations = initial("concentration");
    const choices = [...grammar.choices, ...grammar.lexicons.map(() => [1]), Array.from({ length: units }, () => 1)];
    this.firstLexicon = outcomeStarts(grammar.choices).at(-1)!;
    this.firstUnit = this.firstLexicon + grammar.lexicons.length;
    this.choiceOf = Int32Array.from(choices.flatMap((outcomes, choice) => outcomes.map(() => choice)));
    this.pseudoCounts = Float64Array.from(choices.flat());
    this.pseudoTotals = Float64Array.from(choices, (outcomes) => outcomes.reduce((sum, count) => sum + count));
    this.outcomeCounts = new Int32Array(this.choiceOf.length);
    this.choiceTotals = new Int32Array(choices.length);
  }

  outcome(outcome: number): number {
    const choice = this.choiceOf[outcome];
    return (
      (this.outcomeCounts[outcome] + this.pseudoCounts[outcome]) /
      (this.choiceTotals[choice] + this.pseudoTotals[choice])
    );
  }

  count(outcome: number, change: number): void {
    this.outcomeCounts[outcome] += change;
    this.choiceTotals[this.choiceOf[outcome]] += change;
  }

  /** What turns a mass in the restaurant into a probability. */
  scale(restaurant: number): number {
    return 1 / (this.seating.customerTotals[restaurant] + this.concentrations[restaurant]);
  }

  newTable(restaurant: number): number {
    const mass = this.concentrations[restaurant] + this.discounts[restaurant] * this.seating.tableTotals[restaurant];
    return mass * this.scale(restaurant);
  }

  reuse(restaurant: number, dish: number): number {
    return this.seating.mass(dish, this.discounts[restaurant]) * this.scale(restaurant);
  }

  /** The weight that a proposal gives to joining a table that an earlier part of the same word may have opened. */
  echo(restaurant: number): number {
    return 0.5 * (1 - this.discounts[restaurant]) * this.scale(restaurant);
  }
}
