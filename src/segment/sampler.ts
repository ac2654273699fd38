import type { StoredArray } from "../runtime/container.js";
import type { Network } from "./network.js";
import type { PitmanYor } from "./pitman-yor.js";

export interface RestaurantReport extends PitmanYor {
  name: string;
  customers: number;
  tables: number;
}

export interface SweepReport {
  /** The natural logarithm of the probability of the words together with their analyses and seating. */
  logLikelihood: number;
  /** The share of Metropolis-Hastings proposals that were accepted. */
  acceptance: number;
  restaurants: RestaurantReport[];
}

/** Amounts gathered over samples, by names that only the sampler reads. */
export type Tally = Map<string, number>;

/** What was in fewer than about this share of the samples is left out of the model. */
export const MIN_PRESENCE = 0.15;

export function addTo<Key>(tally: Map<Key, number>, key: Key, amount: number): void {
  tally.set(key, (tally.get(key) ?? 0) + amount);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** A Markov chain over the analyses of a word list. */
export interface Sampler {
  /** Starts a chain. Returns the words that the model cannot produce, which take no further part. */
  initialize(): string[];
  sweep(): SweepReport;
  /** Gives `add` the predictive weights of the present sample. */
  tally(add: (name: string, amount: number) => void): void;
  /** The model that has the given means of those weights. */
  network(means: Tally): Network;
  /** The whole state: a sampler of the same corpus that restores it goes on exactly as this one would. */
  save(): Record<string, StoredArray>;
  restore(saved: Record<string, StoredArray>): void;
}
