import type { Random } from "../../random.js";
import { Dish, type Seating, Table } from "../seating.js";
import { NONE, type Substrings } from "../substrings.js";
import { MAX_WORD_UNITS } from "../units.js";
import { Step } from "./automaton.js";
import { MAX_ADAPTED } from "./grammar.js";
import { type Constraint, type Lattice, Path } from "./lattice.js";
import type { Weights } from "./weights.js";

/** The items of a label, beside tables: a boundary, a lexicon's string as its length, or an outcome. */
const CUT = 0;
const FIRST_OUTCOME = MAX_WORD_UNITS + 1;

/** Moves derivations in and out of the restaurants. A derivation is a label, whether of a word or of a table. */
export class Derivations {
  proposed = 0;
  accepted = 0;
  private readonly seating: Seating;
  private readonly path: Path;
  private readonly removed: Path;
  private readonly items: Int32Array;
  /** For each label in the making: its first item, and where its string starts. */
  private readonly opened = new Int32Array(2 * MAX_ADAPTED);
  /** The importance weight, true probability over proposal probability, of the path last seated. */
  private importance = 0;

  constructor(
    private readonly weights: Weights,
    private readonly substrings: Substrings,
    private readonly random: Random,
    maxSteps: number,
  ) {
    this.seating = weights.seating;
    this.path = new Path(maxSteps);
    this.removed = new Path(maxSteps);
    this.items = new Int32Array(maxSteps);
  }

  /** Draws and seats a first derivation; NONE if the grammar has none. */
  create(lattice: Lattice, at: number, length: number, constraint?: Constraint): number {
    if (!lattice.filter(at, length, false, constraint)) return NONE;
    lattice.sample(length, this.random, this.path);
    return this.seatPath(at, length);
  }

  /**
   * One blocked Metropolis-Hastings move; returns the label that stands afterwards. The lattice proposes from counts
   * that are frozen for the whole string, whereas in the model each step changes the counts for the next. The ratio
   * of importance weights corrects for that.
   */
  resample(
    lattice: Lattice,
    label: number,
    at: number,
    length: number,
    echoes: boolean,
    constraint?: Constraint,
  ): number {
    this.removed.length = 0;
    this.unseat(label);
    const current = this.importanceOfRemoved(echoes, constraint);
    this.proposed++;
    if (current === Infinity || !lattice.filter(at, length, echoes, constraint)) {
      this.reseat(label);
      return label;
    }
    lattice.sample(length, this.random, this.path);
    const proposal = this.seatPath(at, length);
    if (this.random.next() * current < this.importance) {
      this.accepted++;
      this.seating.discard(label);
      return proposal;
    }
    this.removed.length = 0;
    this.unseat(proposal);
    this.reseat(label);
    this.seating.discard(proposal);
    return label;
  }

  /** The gap at each edge of each category that gives boundaries, in order. */
  cutsOf(label: number): number[] {
    const { seating, weights } = this;
    const items = seating.labels.items;
    const cuts: number[] = [];
    let position = 0;
    const walk = (list: number): void => {
      for (let i = list + 1; i <= list + items[list]; i++) {
        const item = items[i];
        if (item < 0) walk(seating.tables[~item + Table.Label]);
        else if (item >= FIRST_OUTCOME) position += item - FIRST_OUTCOME >= weights.firstUnit ? 1 : 0;
        else if (item !== CUT) position += item;
        else cuts.push(position);
      }
    };
    walk(label);
    return cuts;
  }

  /** Takes a derivation out, last step first, noting the probability that each step had given those before it. */
  unseat(label: number): void {
    const { seating, weights, removed } = this;
    const items = seating.labels.items;
    for (let i = label + items[label]; i > label; i--) {
      const item = items[i];
      if (item >= FIRST_OUTCOME) {
        weights.count(item - FIRST_OUTCOME, -1);
        removed.push(Step.Choose, item - FIRST_OUTCOME, 0, weights.outcome(item - FIRST_OUTCOME));
      } else if (item < 0) {
        const dish = seating.tables[~item + Table.Dish];
        const restaurant = seating.dishes[dish + Dish.Restaurant];
        if (seating.leave(~item)) {
          removed.push(Step.Open, restaurant, 0, weights.newTable(restaurant));
          this.unseat(seating.tables[~item + Table.Label]);
        } else removed.push(Step.Reuse, dish, 0, weights.reuse(restaurant, dish));
      }
    }
  }

  reseat(label: number): void {
    const { seating } = this;
    const items = seating.labels.items;
    for (let i = label + items[label]; i > label; i--) {
      const item = items[i];
      if (item >= FIRST_OUTCOME) this.weights.count(item - FIRST_OUTCOME, 1);
      else if (item < 0 && seating.join(~item)) this.reseat(seating.tables[~item + Table.Label]);
    }
  }

  /** Infinite if the lattice could not propose the derivation, which must then stay. */
  private importanceOfRemoved(echoes: boolean, constraint?: Constraint): number {
    const { weights, removed } = this;
    let importance = 1;
    for (let i = 0; i < removed.length; i++) {
      const value = removed.values[i];
      let frozen: number;
      if (removed.steps[i] === Step.Choose) frozen = weights.outcome(value);
      else if (removed.steps[i] === Step.Open) frozen = weights.newTable(value);
      else {
        const restaurant = this.seating.dishes[value + Dish.Restaurant];
        if (constraint?.hidesCuts[restaurant]) return Infinity;
        frozen = weights.reuse(restaurant, value) || (echoes ? weights.echo(restaurant) : 0);
      }
      importance *= removed.weights[i] / frozen;
    }
    return importance;
  }

  private seatPath(at: number, length: number): number {
    const { seating, weights, substrings, path, items, opened } = this;

    let [count, depth, importance] = [0, 0, 1];
    for (let i = path.length - 1; i >= 0; i--) {
      const value = path.values[i];
      const start = path.starts[i];
      switch (path.steps[i]) {
        case Step.Cut:
          items[count++] = CUT;
          break;
        case Step.Choose:
        case Step.Unit: {
          const outcome =
            path.steps[i] === Step.Unit ? weights.firstUnit + substrings.arrays.symbols[at + start] : value;
          importance *= weights.outcome(outcome) / path.weights[i];
          weights.count(outcome, 1);
          items[count++] = FIRST_OUTCOME + outcome;
          break;
        }
        case Step.Open:
          importance *= weights.newTable(value) / path.weights[i];
          opened[depth++] = count;
          opened[depth++] = start;
          break;
        case Step.Close: {
          const from = opened[--depth];
          const first = opened[--depth];
          const key = substrings.keyOf(at + from, start - from);
          const bucket = key < substrings.recurring ? key : substrings.recurring + at + from;
          const table = seating.addTable(bucket, value, key, seating.labels.add(items, first, count));
          seating.join(table);
          count = first;
          items[count++] = ~table;
          break;
        }
        case Step.Reuse: {
          const spanned = (i > 0 ? path.starts[i - 1] : length) - start;
          if (value >= weights.adapted) {
            weights.count(weights.firstLexicon + value - weights.adapted, 1);
            items[count++] = FIRST_OUTCOME + weights.firstLexicon + value - weights.adapted;
            items[count++] = spanned;
            break;
          }
          const key = substrings.keyOf(at + start, spanned);
          const dish = seating.findDish(key, value, key);
          const discount = weights.discounts[value];
          const mass = seating.mass(dish, discount);
          // An echo may find no table after all; the proposal is then impossible, and will be rejected.
          importance *= (mass * weights.scale(value)) / path.weights[i];
          if (mass === 0) break;
          const table = seating.pickTable(dish, discount, mass * this.random.next());
          seating.join(table);
          items[count++] = ~table;
        }
      }
    }
    this.importance = importance;
    return seating.labels.add(items, 0, count);
  }
}
