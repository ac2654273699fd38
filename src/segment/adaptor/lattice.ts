import type { Random } from "../../random.js";
import { Dish } from "../seating.js";
import { NONE, type Substrings } from "../substrings.js";
import { FORWARD_SCALE, MAX_WORD_UNITS } from "../units.js";
import { type Arc, type Automaton, Step } from "./automaton.js";
import type { Weights } from "./weights.js";

/** Limits a lattice over a `gated` automaton to the analyses of a word whose boundaries are known. */
export interface Constraint {
  /** The gaps inside the word where there is a boundary. */
  cuts: number[];
  /** Which restaurants have labels with boundaries in them. A lattice cannot see those, so it reuses none. */
  hidesCuts: boolean[];
}

/** A derivation, last step first. Each step has its kind, its value, where it starts, and its weight in the lattice. */
export class Path {
  length = 0;
  readonly steps: Int32Array;
  readonly values: Int32Array;
  readonly starts: Int32Array;
  readonly weights: Float64Array;

  constructor(capacity: number) {
    this.steps = new Int32Array(capacity);
    this.values = new Int32Array(capacity);
    this.starts = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  push(step: number, value: number, start: number, weight: number): void {
    this.steps[this.length] = step;
    this.values[this.length] = value;
    this.starts[this.length] = start;
    this.weights[this.length++] = weight;
  }
}

/** Arcs as columns, with the range of those that have each value of the sort key. */
class ArcTable {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly step: Int32Array;
  readonly value: Int32Array;
  readonly first: Int32Array;

  constructor(arcs: Arc[], key: "to" | "value", keys: number) {
    const sorted = arcs.toSorted((a, b) => a[key] - b[key]);
    this.from = Int32Array.from(sorted, (arc) => arc.from);
    this.to = Int32Array.from(sorted, (arc) => arc.to);
    this.step = Int32Array.from(sorted, (arc) => arc.step);
    this.value = Int32Array.from(sorted, (arc) => arc.value);
    this.first = new Int32Array(keys + 1);
    for (const arc of arcs) this.first[arc[key] + 1]++;
    for (let i = 0; i < keys; i++) this.first[i + 1] += this.first[i];
  }
}

/**
 * Draws a derivation of a string from the grammar as it stands, by forward filtering and backward sampling over
 * (position, state). A chart parser needs time cubic in the length; this is linear, plus one step for each substring
 * that some table serves.
 */
export class Lattice {
  private readonly states: number;
  private readonly silent: ArcTable;
  private readonly units: ArcTable;
  private readonly reusesByRestaurant: ArcTable;
  private readonly reusesByTarget: ArcTable;
  private readonly silentWeights: Float64Array;
  private readonly scales: Float64Array;
  private readonly forward: Float64Array;
  private readonly unitWeights = new Float64Array(MAX_WORD_UNITS);
  /** The stored strings found in the word, chained by where they end. */
  private readonly lastSpan = new Int32Array(MAX_WORD_UNITS + 1);
  private readonly spanLinks: Int32Array;
  private readonly spanStarts: Int32Array;
  private readonly spanRestaurants: Int32Array;
  private readonly spanWeights: Float64Array;
  private spans = 0;
  private constraint: Constraint | undefined;

  constructor(
    { states, arcs }: Automaton,
    private readonly weights: Weights,
    private readonly substrings: Substrings,
  ) {
    const restaurants = weights.discounts.length;
    const having = (test: (step: Step) => boolean): Arc[] => arcs.filter((arc) => test(arc.step));
    const reuses = having((step) => step === Step.Reuse);
    this.states = states;
    this.silent = new ArcTable(
      having((step) => step < Step.Unit),
      "to",
      states,
    );
    this.units = new ArcTable(
      having((step) => step === Step.Unit),
      "to",
      states,
    );
    this.reusesByRestaurant = new ArcTable(reuses, "value", restaurants);
    this.reusesByTarget = new ArcTable(reuses, "to", states);
    this.silentWeights = new Float64Array(this.silent.from.length).fill(1);
    this.scales = new Float64Array(restaurants);
    this.forward = new Float64Array((MAX_WORD_UNITS + 1) * states);
    const maxSpans = ((MAX_WORD_UNITS * (MAX_WORD_UNITS + 1)) / 2) * restaurants;
    this.spanLinks = new Int32Array(maxSpans);
    this.spanStarts = new Int32Array(maxSpans);
    this.spanRestaurants = new Int32Array(maxSpans);
    this.spanWeights = new Float64Array(maxSpans);
  }

  /**
   * Sums over the derivations of the `length` symbols at `at`; false if there are none. With `echoes`, a substring
   * that came earlier in the string may be reused although no table serves it yet.
   */
  filter(at: number, length: number, echoes: boolean, constraint?: Constraint): boolean {
    const { forward, states, silentWeights, weights } = this;
    const { from, to } = this.silent;
    const { from: unitFrom, to: unitTo } = this.units;
    const symbols = this.substrings.arrays.symbols;
    this.constraint = constraint;
    this.weigh();
    forward.fill(0, 0, (length + 1) * states);
    forward[0] = FORWARD_SCALE;
    this.lastSpan.fill(NONE, 0, length + 1);
    this.spans = 0;
    for (let position = 0, row = 0; ; position++, row += states) {
      if (constraint) this.setGates(position, length);
      for (let arc = 0; arc < from.length; arc++)
        forward[row + to[arc]] += forward[row + from[arc]] * silentWeights[arc];
      if (position === length) return forward[row + states - 1] > 0;
      const weight = (this.unitWeights[position] = weights.outcome(weights.firstUnit + symbols[at + position]));
      for (let arc = 0; arc < unitFrom.length; arc++)
        forward[row + states + unitTo[arc]] += forward[row + unitFrom[arc]] * weight;
      if (this.reusesByTarget.from.length === 0) continue;
      this.findSpans(at, position, length, echoes ? echoLength(symbols, at, position, length) : 0);
    }
  }

  /** Walks back through the sums that `filter` left. */
  sample(length: number, random: Random, path: Path): void {
    const { forward, states, silent, silentWeights } = this;
    path.length = 0;
    for (let position = length, state = states - 1; position > 0 || state > 0;) {
      const row = position * states;
      if (this.constraint) this.setGates(position, length);
      let share = forward[row + state] * random.next();
      // Rounding can leave a little of the share over; it goes to the last way in.
      let step = Step.Skip,
        value = 0,
        start = 0,
        source = 0,
        weight = 0;
      for (let arc = silent.first[state]; share >= 0 && arc < silent.first[state + 1]; arc++) {
        const sum = forward[row + silent.from[arc]] * silentWeights[arc];
        if (sum === 0) continue;
        share -= sum;
        step = silent.step[arc];
        value = silent.value[arc];
        start = position;
        source = silent.from[arc];
        weight = silentWeights[arc];
      }
      const { units, reusesByTarget: reuses } = this;
      for (let arc = units.first[state]; share >= 0 && position > 0 && arc < units.first[state + 1]; arc++) {
        const sum = forward[row - states + units.from[arc]] * this.unitWeights[position - 1];
        if (sum === 0) continue;
        share -= sum;
        step = Step.Unit;
        start = position - 1;
        source = units.from[arc];
        weight = this.unitWeights[start];
      }
      for (let arc = reuses.first[state]; share >= 0 && arc < reuses.first[state + 1]; arc++) {
        for (let span = this.lastSpan[position]; share >= 0 && span !== NONE; span = this.spanLinks[span]) {
          if (this.spanRestaurants[span] !== reuses.value[arc]) continue;
          const sum = forward[this.spanStarts[span] * states + reuses.from[arc]] * this.spanWeights[span];
          if (sum === 0) continue;
          share -= sum;
          step = Step.Reuse;
          value = reuses.value[arc];
          start = this.spanStarts[span];
          source = reuses.from[arc];
          weight = this.spanWeights[span];
        }
      }
      if (step !== Step.Skip) path.push(step, value, start, weight);
      position = start;
      state = source;
    }
  }

  private weigh(): void {
    const { weights, silentWeights, scales } = this;
    const { step, value } = this.silent;
    for (let arc = 0; arc < step.length; arc++) {
      if (step[arc] === Step.Choose) silentWeights[arc] = weights.outcome(value[arc]);
      else silentWeights[arc] = step[arc] === Step.Open ? weights.thrift * weights.newTable(value[arc]) : 1;
    }
    for (let restaurant = 0; restaurant < scales.length; restaurant++) scales[restaurant] = weights.scale(restaurant);
  }

  private setGates(position: number, length: number): void {
    const isEdge = position === 0 || position === length;
    const isCut = this.constraint!.cuts.includes(position);
    this.silent.step.forEach((step, arc) => {
      if (step === Step.Gate) this.silentWeights[arc] = isEdge || isCut === (this.silent.value[arc] === 1) ? 1 : 0;
    });
  }

  private findSpans(at: number, position: number, length: number, echoed: number): void {
    const { longest, shorter, lengths } = this.substrings.arrays;
    const { seating, discounts, adapted } = this.weights;
    const { buckets, dishes } = seating;
    for (let key = longest[at + position]; key !== NONE; key = shorter[key]) {
      const end = position + lengths[key];
      if (end > length) continue;
      let served = 0;
      for (let dish = buckets[key]; dish !== NONE; dish = dishes[dish + Dish.Next]) {
        if (dishes[dish + Dish.Customers] === 0) continue;
        const restaurant = dishes[dish + Dish.Restaurant];
        if (restaurant < adapted) served |= 1 << restaurant;
        this.addSpan(restaurant, position, end, seating.mass(dish, discounts[restaurant]) * this.scales[restaurant]);
      }
      if (lengths[key] > echoed) continue;
      for (let restaurant = 0; restaurant < adapted; restaurant++) {
        if (!(served & (1 << restaurant))) this.addSpan(restaurant, position, end, this.weights.echo(restaurant));
      }
    }
  }

  private addSpan(restaurant: number, start: number, end: number, weight: number): void {
    if (this.constraint && !fits(this.constraint, restaurant, start, end)) return;
    const { forward, states } = this;
    const { first, from, to } = this.reusesByRestaurant;
    for (let arc = first[restaurant]; arc < first[restaurant + 1]; arc++) {
      forward[end * states + to[arc]] += forward[start * states + from[arc]] * weight;
    }
    const span = this.spans++;
    this.spanStarts[span] = start;
    this.spanRestaurants[span] = restaurant;
    this.spanWeights[span] = weight;
    this.spanLinks[span] = this.lastSpan[end];
    this.lastSpan[end] = span;
  }
}

function fits({ cuts, hidesCuts }: Constraint, restaurant: number, start: number, end: number): boolean {
  return !hidesCuts[restaurant] && !cuts.some((cut) => start < cut && cut < end);
}

/** The length of the longest string at `position` that also lies wholly before it. */
function echoLength(symbols: Int32Array, at: number, position: number, length: number): number {
  let longest = 0;
  for (let earlier = 0; earlier < position; earlier++) {
    const limit = Math.min(position - earlier, length - position);
    let same = 0;
    while (same < limit && symbols[at + earlier + same] === symbols[at + position + same]) same++;
    if (same > longest) longest = same;
  }
  return longest;
}
