import type { Random } from "../../random.js";
import { Table } from "../seating.js";
import { MAX_WORD_UNITS } from "../units.js";
import { EDGE, type Hierarchy, Level, levelOf, MAX_MORPH_SYLLABLES } from "./hierarchy.js";

/**
 * Seats and unseats the morphs of a word, one after another. A word's label lists its bigram tables; a bigram table's
 * label is a morph table, and a morph table's is its syllable tables.
 */
export class Customers {
  /** After `seat` or `unseat`: the log-probability of the word and its seats, less that of choosing those seats. */
  logWeight = 0;
  private readonly wordItems = new Int32Array(MAX_WORD_UNITS + 1);
  private readonly tableItems = new Int32Array(MAX_MORPH_SYLLABLES + 1);

  constructor(
    private readonly model: Hierarchy,
    private readonly random: Random,
  ) {}

  /** `morphStarts` has 1 at each syllable where a morph starts. Returns the word's label. */
  seat(morphStarts: Int32Array, from: number, to: number): number {
    const { model, wordItems } = this;
    let [count, before] = [0, EDGE];
    this.logWeight = 0;
    for (let start = from, end = from + 1; end <= to; end++) {
      if (end < to && morphStarts[end] === 0) continue;
      const key = model.substrings.keyOf(start, end - start);
      wordItems[count++] = ~this.seatOne(model.contextOf(before), key);
      before = key;
      start = end;
    }
    wordItems[count++] = ~this.seatOne(model.contextOf(before), EDGE);
    return model.seating.labels.add(wordItems, 0, count);
  }

  unseat(label: number): void {
    this.logWeight = 0;
    this.unseatAndWeigh(label);
  }

  /** Takes a label's customers away, or brings them back, without weighing them. */
  move(label: number, back: boolean): void {
    const { seating } = this.model;
    const items = seating.labels.items;
    for (let i = label + items[label]; i > label; i--) {
      const table = ~items[i];
      if (back ? seating.join(table) : seating.leave(table)) this.move(seating.tables[table + Table.Label], back);
    }
  }

  /**
   * A table is chosen as if the base gave `key` its present probability. For a morph that is not quite so, since each
   * of its syllables changes the counts for the next; the weight makes up the difference.
   */
  private seatOne(restaurant: number, key: number): number {
    const { model, tableItems } = this;
    const { seating, substrings } = model;
    const base = model.base(restaurant, key);
    const reuse = model.reuse(restaurant, key);
    const probability = reuse + model.backoff(restaurant) * base;
    const share = this.random.next() * probability;
    let table: number;
    if (share < reuse) {
      const dish = model.dishOf(restaurant, key);
      const discount = model.discounts[levelOf(restaurant)];
      table = seating.pickTable(dish, discount, (share / reuse) * seating.mass(dish, discount));
      seating.promote(table);
      this.logWeight += Math.log(probability);
    } else {
      let count = 0;
      if (restaurant === Level.Morph) {
        if (key !== EDGE)
          for (const syllable of substrings.symbolsOf(key))
            tableItems[count++] = ~this.seatOne(Level.Syllable, syllable);
        tableItems[count++] = ~this.seatOne(Level.Syllable, EDGE);
      } else if (restaurant !== Level.Syllable) tableItems[count++] = ~this.seatOne(Level.Morph, key);
      table = seating.addTable(
        model.bucketOf(restaurant, key),
        restaurant,
        key,
        seating.labels.add(tableItems, 0, count),
      );
      this.logWeight += Math.log(restaurant === Level.Syllable ? probability : probability / base);
    }
    seating.join(table);
    return table;
  }

  private unseatAndWeigh(label: number): void {
    const { model } = this;
    const { seating } = model;
    const items = seating.labels.items;
    for (let i = label + items[label]; i > label; i--) {
      const table = ~items[i];
      const emptied = seating.leave(table);
      if (emptied) this.unseatAndWeigh(seating.tables[table + Table.Label]);
      const restaurant = seating.restaurantOf(table);
      const key = seating.keyOf(table);
      const base = model.base(restaurant, key);
      const probability = model.reuse(restaurant, key) + model.backoff(restaurant) * base;
      this.logWeight += Math.log(emptied && restaurant !== Level.Syllable ? probability / base : probability);
    }
  }
}
