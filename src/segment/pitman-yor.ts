import type { Random } from "../random.js";
import type { Seating } from "./seating.js";

export interface PitmanYor {
  discount: number;
  concentration: number;
}

/** The discount's prior is uniform; the concentration's is a vague gamma distribution. */
export const CONCENTRATION_PRIOR = { shape: 1, scale: 1000 };

/** Stirling's series, after shifting `x` to where it is exact to a double's precision. */
export function logGamma(x: number): number {
  let shift = 1;
  for (; x < 15; x++) shift *= x;
  const inverseSquare = 1 / (x * x);
  const series = (1 / 12 - inverseSquare * (1 / 360 - inverseSquare * (1 / 1260 - inverseSquare / 1680))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(shift);
}

/** All that the probability of a seating depends on, for restaurants that share their parameters. */
export class SeatingSummary {
  /** Histograms: tables by their customers, and restaurants by their customers and by their tables. */
  private readonly tableSizes = new Map<number, number>();
  private readonly customerTotals = new Map<number, number>();
  private readonly tableTotals = new Map<number, number>();

  /** One summary for each of `groups`; restaurants in a later group are left out. */
  static of(seating: Seating, groups: number, groupOf: (restaurant: number) => number): SeatingSummary[] {
    const summaries = Array.from({ length: groups }, () => new SeatingSummary());
    const count = (histogram: Map<number, number> | undefined, value: number): void => {
      if (value > 1) histogram?.set(value, (histogram.get(value) ?? 0) + 1);
    };
    seating.forEachTable((_, restaurant, customers) => count(summaries[groupOf(restaurant)]?.tableSizes, customers));
    for (let restaurant = 0; restaurant < seating.customerTotals.length; restaurant++) {
      if (seating.customerTotals[restaurant] === 0) continue;
      count(summaries[groupOf(restaurant)]?.customerTotals, seating.customerTotals[restaurant]);
      count(summaries[groupOf(restaurant)]?.tableTotals, seating.tableTotals[restaurant]);
    }
    return summaries;
  }

  logProbability({ discount, concentration }: PitmanYor): number {
    const logRising = (histogram: Map<number, number>, offset: number): number => {
      const first = logGamma(1 + offset);
      let sum = 0;
      for (const [value, times] of histogram) sum += times * (logGamma(value + offset) - first);
      return sum;
    };
    let sum = logRising(this.tableSizes, -discount) - logRising(this.customerTotals, concentration);
    const isDirichlet = discount < 1e-9 * concentration;
    for (const [tables, times] of this.tableTotals) {
      sum += times * (tables - 1) * Math.log(isDirichlet ? concentration : discount);
    }
    return isDirichlet ? sum : sum + logRising(this.tableTotals, concentration / discount);
  }

  /** One Gibbs step for each parameter that is not fixed. */
  resample({ discount, concentration }: PitmanYor, fixed: Partial<PitmanYor>, random: Random): PitmanYor {
    if (fixed.discount === undefined) {
      const density = (d: number): number =>
        d > 0 && d < 1 ? this.logProbability({ discount: d, concentration }) : -Infinity;
      discount = sliceSample(discount, 1, density, random);
    }
    if (fixed.concentration === undefined) {
      const { shape, scale } = CONCENTRATION_PRIOR;
      const density = (log: number): number =>
        this.logProbability({ discount, concentration: Math.exp(log) }) + shape * log - Math.exp(log) / scale;
      concentration = Math.exp(sliceSample(Math.log(concentration), 4, density, random));
    }
    return { discount, concentration };
  }
}

/** Neal's slice sampler, shrinking a window of fixed width. */
function sliceSample(x: number, width: number, logDensity: (x: number) => number, random: Random): number {
  const level = logDensity(x) + Math.log(1 - random.next());
  let low = x - width * random.next();
  let high = low + width;
  while (high - low > 1e-12) {
    const candidate = low + (high - low) * random.next();
    if (logDensity(candidate) >= level) return candidate;
    if (candidate < x) low = candidate;
    else high = candidate;
  }
  return x;
}
