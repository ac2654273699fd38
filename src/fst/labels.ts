// Symbols, costs, and the labels that pair them.
import { IntVector } from "./int-vector.js";
import { PairTable } from "./pair-table.js";

/** The empty symbol, and also the label that pairs it with itself at no cost. */
export const EPSILON = 0;
export const MAX_SYMBOLS = 0xffff;
/** Weights are kept as whole millionths, so that sums are exact and equal paths tie. */
export const WEIGHT_UNIT = 1e6;
export const MAX_WEIGHT = 1e6;

export type Side = "analysis" | "surface";

/** The cost of a plain arc. */
export const FREE = 0;

/**
 * Interns (analysis symbol, surface symbol, cost) as one integer, so that algorithms can treat a weighted transducer as
 * a plain automaton. A cost is a tropical weight and a flag that bars the arc in generation. Final states carry no
 * weight: it goes on a last arc with two empty symbols, which is an ordinary label unless it is free.
 */
export class Labels {
  private readonly table = new PairTable();
  private readonly analyses = new IntVector();
  private readonly surfaces = new IntVector();
  /** Twice the weight in units, plus the flag. */
  private readonly costValues: number[] = [0];
  private readonly costIds = new Map<number, number>([[0, FREE]]);

  constructor() {
    this.intern(EPSILON, EPSILON);
  }

  get size(): number {
    return this.table.size;
  }

  intern(analysis: number, surface: number, cost: number = FREE): number {
    const label = this.table.intern((analysis << 16) | surface, cost);
    if (label === this.analyses.length) {
      this.analyses.push(analysis);
      this.surfaces.push(surface);
    }
    return label;
  }

  identity(symbol: number): number {
    return this.intern(symbol, symbol);
  }

  analysis(label: number): number {
    return this.analyses.data[label];
  }

  surface(label: number): number {
    return this.surfaces.data[label];
  }

  /** Each label's symbol on one side. It covers the labels interned so far. */
  symbolsOn(side: Side): Int32Array {
    return (side === "analysis" ? this.analyses : this.surfaces).data;
  }

  cost(label: number): number {
    return this.table.right[label];
  }

  weight(label: number): number {
    return Math.floor(this.costValues[this.cost(label)] / 2) / WEIGHT_UNIT;
  }

  isOneWay(label: number): boolean {
    return this.costValues[this.cost(label)] % 2 !== 0;
  }

  internCost(weight: number, oneWay: boolean = false): number {
    const value = 2 * Math.round(weight * WEIGHT_UNIT) + (oneWay ? 1 : 0);
    let cost = this.costIds.get(value);
    if (cost === undefined) this.costIds.set(value, (cost = this.costValues.push(value) - 1));
    return cost;
  }

  /** A label with the given symbols that costs as much as `first` and `second` together. */
  combine(analysis: number, surface: number, first: number, second: number): number {
    const a = this.cost(first);
    const b = this.cost(second);
    if (a === FREE || b === FREE) return this.intern(analysis, surface, a + b);
    const cost = this.internCost(
      this.weight(first) + this.weight(second),
      this.isOneWay(first) || this.isOneWay(second),
    );
    return this.intern(analysis, surface, cost);
  }

  /** The label of an arc that is `first` and then `second`, whose analysis is the surface of `first`. */
  compose(first: number, second: number): number {
    if (this.isTransparent(second)) return first;
    return this.isTransparent(first) ? second : this.combine(this.analysis(first), this.surface(second), first, second);
  }

  /** Whether it changes nothing and costs nothing. */
  isTransparent(label: number): boolean {
    return this.analysis(label) === this.surface(label) && this.cost(label) === FREE;
  }

  /** An order that does not depend on which label was interned first. */
  compare(a: number, b: number): number {
    const byCost = this.costValues[this.cost(a)] - this.costValues[this.cost(b)];
    return this.analysis(a) - this.analysis(b) || this.surface(a) - this.surface(b) || byCost;
  }

  withCost(label: number, cost: number): number {
    return this.intern(this.analysis(label), this.surface(label), cost);
  }
}
