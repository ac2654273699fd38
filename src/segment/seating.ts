import { InputError } from "../errors.js";
import { Labels } from "./labels.js";
import { NONE } from "./substrings.js";

/** Fields of a dish: all the tables of one restaurant that serve one key. */
export const enum Dish {
  Restaurant,
  Key,
  Customers,
  Tables,
  Next,
  FirstTable,
  Bucket,
  Size = 8,
}

export const enum Table {
  Customers,
  Dish,
  Label,
  Next,
  Size,
}

const enum Pool {
  DishesUsed,
  FreeDish,
  TablesUsed,
  FreeTable,
  Size,
}

const DISCARDED = -1;

export interface SeatingArrays {
  /** Chains of dishes. The caller picks each dish's bucket. */
  buckets: Int32Array;
  dishes: Int32Array;
  tables: Int32Array;
  /** Totals for each restaurant. */
  customerTotals: Int32Array;
  tableTotals: Int32Array;
  pools: Int32Array;
}

export type SavedSeating = SeatingArrays & ReturnType<Labels["save"]>;

/**
 * The seating of a hierarchy of Chinese restaurants. A table's label lists how its dish was made; a negative item
 * `~t` is a customer at table `t` of a lower restaurant, and other items are the sampler's own.
 *
 * Dishes and tables are offsets into flat arrays. A table that loses its last customer counts for nothing but keeps
 * its label until it is discarded, so that a rejected Metropolis-Hastings move can put everything back as it was.
 */
export class Seating {
  readonly labels = new Labels();
  readonly buckets: Int32Array;
  readonly dishes: Int32Array;
  readonly tables: Int32Array;
  readonly customerTotals: Int32Array;
  readonly tableTotals: Int32Array;
  private readonly pools: Int32Array;
  /** By table number: the one before it among its dish's, unless it is the first. */
  private readonly previous: Int32Array;

  constructor(readonly arrays: SeatingArrays) {
    this.buckets = arrays.buckets;
    this.dishes = arrays.dishes;
    this.tables = arrays.tables;
    this.customerTotals = arrays.customerTotals;
    this.tableTotals = arrays.tableTotals;
    this.pools = arrays.pools;
    this.previous = new Int32Array(arrays.tables.length / Table.Size);
  }

  /** `maxTables` is a worst case: the system backs only the pages that come into use. */
  static empty(
    size: { restaurants: number; buckets: number; maxTables: number },
    allocate: (length: number) => Int32Array = (length) => new Int32Array(length),
  ): Seating {
    if (size.maxTables * Dish.Size >= 2 ** 31)
      throw new InputError("there are too many words for this model; use fewer");
    const pools = allocate(Pool.Size);
    pools[Pool.FreeDish] = pools[Pool.FreeTable] = NONE;
    return new Seating({
      buckets: allocate(size.buckets).fill(NONE),
      dishes: allocate(size.maxTables * Dish.Size),
      tables: allocate(size.maxTables * Table.Size),
      customerTotals: allocate(size.restaurants),
      tableTotals: allocate(size.restaurants),
      pools,
    });
  }

  findDish(bucket: number, restaurant: number, key: number): number {
    const dishes = this.dishes;
    let dish = this.buckets[bucket];
    while (dish !== NONE && (dishes[dish + Dish.Restaurant] !== restaurant || dishes[dish + Dish.Key] !== key)) {
      dish = dishes[dish + Dish.Next];
    }
    return dish;
  }

  /** The weight with which a new customer joins one of the dish's tables. */
  mass(dish: number, discount: number): number {
    return dish === NONE ? 0 : this.dishes[dish + Dish.Customers] - discount * this.dishes[dish + Dish.Tables];
  }

  /** The table at `share`, between 0 and the dish's mass. */
  pickTable(dish: number, discount: number, share: number): number {
    const tables = this.tables;
    let picked = NONE;
    for (let table = this.dishes[dish + Dish.FirstTable]; table !== NONE; table = tables[table + Table.Next]) {
      if (tables[table + Table.Customers] === 0) continue;
      picked = table;
      if ((share -= tables[table + Table.Customers] - discount) < 0) break;
    }
    return picked;
  }

  /** Puts a table first among its dish's. Doing so for each one picked keeps the busy ones where searches begin. */
  promote(table: number): void {
    this.detach(table);
    this.attach(table);
  }

  /** A new table, with nobody at it yet. */
  addTable(bucket: number, restaurant: number, key: number, label: number): number {
    const { dishes, tables, pools } = this;
    let dish = this.findDish(bucket, restaurant, key);
    if (dish === NONE) {
      dish = pools[Pool.FreeDish];
      if (dish === NONE) dish = (pools[Pool.DishesUsed] += Dish.Size) - Dish.Size;
      else pools[Pool.FreeDish] = dishes[dish + Dish.Next];
      dishes[dish + Dish.Restaurant] = restaurant;
      dishes[dish + Dish.Key] = key;
      dishes[dish + Dish.Bucket] = bucket;
      dishes[dish + Dish.FirstTable] = NONE;
      dishes[dish + Dish.Next] = this.buckets[bucket];
      this.buckets[bucket] = dish;
    }
    let table = pools[Pool.FreeTable];
    if (table === NONE) table = (pools[Pool.TablesUsed] += Table.Size) - Table.Size;
    else pools[Pool.FreeTable] = tables[table + Table.Next];
    tables[table + Table.Customers] = 0;
    tables[table + Table.Dish] = dish;
    tables[table + Table.Label] = label;
    this.attach(table);
    return table;
  }

  /** Seats one customer. True if the table was empty. */
  join(table: number): boolean {
    const dish = this.tables[table + Table.Dish];
    const restaurant = this.dishes[dish + Dish.Restaurant];
    this.dishes[dish + Dish.Customers]++;
    this.customerTotals[restaurant]++;
    if (this.tables[table + Table.Customers]++ > 0) return false;
    this.dishes[dish + Dish.Tables]++;
    this.tableTotals[restaurant]++;
    return true;
  }

  /** Takes one customer away. True if the table is now empty. */
  leave(table: number): boolean {
    const dish = this.tables[table + Table.Dish];
    const restaurant = this.dishes[dish + Dish.Restaurant];
    this.dishes[dish + Dish.Customers]--;
    this.customerTotals[restaurant]--;
    if (--this.tables[table + Table.Customers] > 0) return false;
    this.dishes[dish + Dish.Tables]--;
    this.tableTotals[restaurant]--;
    return true;
  }

  /** Frees a label whose customers have left, and the tables that they left empty. */
  discard(label: number): void {
    const { tables, labels } = this;
    for (let i = label + labels.items[label]; i > label; i--) {
      const table = ~labels.items[i];
      if (table < 0 || tables[table + Table.Customers] !== 0) continue;
      this.discard(tables[table + Table.Label]);
      this.removeTable(table);
    }
    labels.remove(label);
  }

  restaurantOf(table: number): number {
    return this.dishes[this.tables[table + Table.Dish] + Dish.Restaurant];
  }

  keyOf(table: number): number {
    return this.dishes[this.tables[table + Table.Dish] + Dish.Key];
  }

  forEachTable(visit: (table: number, restaurant: number, customers: number) => void): void {
    for (let table = 0; table < this.pools[Pool.TablesUsed]; table += Table.Size) {
      const customers = this.tables[table + Table.Customers];
      if (customers > 0) visit(table, this.restaurantOf(table), customers);
    }
  }

  save(): SavedSeating {
    return {
      ...this.arrays,
      dishes: this.dishes.subarray(0, this.pools[Pool.DishesUsed]),
      tables: this.tables.subarray(0, this.pools[Pool.TablesUsed]),
      ...this.labels.save(),
    };
  }

  restore(saved: SavedSeating): void {
    for (const name of Object.keys(this.arrays) as (keyof SeatingArrays)[]) this.arrays[name].set(saved[name]);
    this.labels.restore(saved);
    for (let table = 0; table < this.pools[Pool.TablesUsed]; table += Table.Size) {
      const next = this.tables[table + Table.Next];
      if (this.tables[table + Table.Customers] !== DISCARDED && next !== NONE) this.previous[next / Table.Size] = table;
    }
  }

  private attach(table: number): void {
    const head = this.tables[table + Table.Dish] + Dish.FirstTable;
    const next = (this.tables[table + Table.Next] = this.dishes[head]);
    if (next !== NONE) this.previous[next / Table.Size] = table;
    this.dishes[head] = table;
  }

  private detach(table: number): void {
    const { dishes, tables, previous } = this;
    const head = tables[table + Table.Dish] + Dish.FirstTable;
    const next = tables[table + Table.Next];
    if (dishes[head] === table) dishes[head] = next;
    else tables[previous[table / Table.Size] + Table.Next] = next;
    if (next !== NONE) previous[next / Table.Size] = previous[table / Table.Size];
  }

  private removeTable(table: number): void {
    const { dishes, tables, pools, buckets } = this;
    const dish = tables[table + Table.Dish];
    this.detach(table);
    tables[table + Table.Customers] = DISCARDED;
    tables[table + Table.Next] = pools[Pool.FreeTable];
    pools[Pool.FreeTable] = table;
    if (dishes[dish + Dish.FirstTable] !== NONE) return;
    const bucket = dishes[dish + Dish.Bucket];
    buckets[bucket] = unlink(dishes, Dish.Next, buckets[bucket], dish);
    dishes[dish + Dish.Next] = pools[Pool.FreeDish];
    pools[Pool.FreeDish] = dish;
  }
}

/** Takes a record out of a chain, and returns the chain's head. */
function unlink(records: Int32Array, next: number, head: number, record: number): number {
  if (head === record) return records[record + next];
  let before = head;
  while (records[before + next] !== record) before = records[before + next];
  records[before + next] = records[record + next];
  return head;
}
