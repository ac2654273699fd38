// Fits weights to choices that were seen being made, within bounds: the reading that a label chose for a word, and the
// form that the corpus chose for an analysis. Each is a conditional log-linear model with a Gaussian prior, and the
// steps are Newton's on the diagonal, which needs no tuning for rows that are used once or ten thousand times.

import { chancesOf, type Option, type Parameters } from "./parameters.js";

export interface Choice {
  options: Option[];
  /** How often each option was chosen, or else which options are right: then any of those will do. */
  answer: { shares: number[] } | { isRight: boolean[] };
  /** How many labels it is worth. */
  mass: number;
}

/** The sum of each row's change times its factor must be at least `least`. */
export interface Bound {
  factors: Map<number, number>;
  least: number;
}

/** One over the variance of the prior, in nats squared. */
const STIFFNESS = 0.6;
const STEPS = 50;
/** Rows that are used together would overshoot with whole steps. */
const STEP_SHARE = 0.25;
const MAX_PROJECTIONS = 20;

/** The rows that `heavier` pays more or less often than `lighter`. */
export function factorsOf(heavier: Option, lighter: Option): Map<number, number> {
  const factors = new Map<number, number>();
  for (const row of heavier.rows) factors.set(row, (factors.get(row) ?? 0) + 1);
  for (const row of lighter.rows) factors.set(row, (factors.get(row) ?? 0) - 1);
  return new Map([...factors].filter(([, factor]) => factor !== 0).sort(([a], [b]) => a - b));
}

export function shortfallOf({ factors, least }: Bound, values: number[]): number {
  for (const [row, factor] of factors) least -= factor * values[row];
  return least;
}

/** Moves the parameters from the centres of their priors, which are 0 unless given. */
export function fitChoices(
  parameters: Parameters,
  centres: Map<number, number>,
  choices: Choice[],
  bounds: Bound[],
): void {
  const { values } = parameters;
  const centre = values.map((_, row) => centres.get(row) ?? 0);
  centre.forEach((value, row) => (values[row] = value));
  // Only the rows in which options differ have a gradient.
  const differences = choices.map(({ options }) => options.map((option) => [...factorsOf(option, options[0])]));
  const [slope, curvature] = [0, 1].map(() => new Float64Array(values.length));
  for (let step = 0; step < STEPS; step++) {
    values.forEach((value, row) => (slope[row] = STIFFNESS * (value - centre[row])));
    curvature.fill(STIFFNESS);
    choices.forEach(({ options, answer, mass }, c) => {
      const chances = chancesOf(parameters, options);
      const wanted = "shares" in answer ? answer.shares : sharesOfRight(chances, answer.isRight);
      differences[c].forEach((factors, i) => {
        for (const [row, factor] of factors) {
          slope[row] += mass * factor * (wanted[i] - chances[i]);
          // A wrong option that seems certain has no curvature, yet must not take an endless step.
          curvature[row] +=
            mass * factor ** 2 * Math.max(chances[i] * (1 - chances[i]), Math.abs(wanted[i] - chances[i]) / 2);
        }
      });
    });
    values.forEach((_, row) => (values[row] -= (STEP_SHARE * slope[row]) / curvature[row]));
    project(values, bounds, curvature);
  }
}

function sharesOfRight(chances: Float64Array, isRight: boolean[]): Float64Array {
  const right = chances.map((chance, i) => (isRight[i] ? chance + Number.MIN_VALUE : 0));
  const sum = right.reduce((a, b) => a + b);
  return right.map((chance) => chance / sum);
}

/** Meets each bound in turn, by moving most the rows that the evidence holds least firmly. */
function project(values: number[], bounds: Bound[], curvature: Float64Array): void {
  for (let pass = 0, worst = Infinity; pass < MAX_PROJECTIONS && worst > 0.005; pass++) {
    worst = 0;
    for (const bound of bounds) {
      const shortfall = shortfallOf(bound, values);
      if (shortfall <= 0) continue;
      worst = Math.max(worst, shortfall);
      let give = 0;
      for (const [row, factor] of bound.factors) give += factor ** 2 / curvature[row];
      for (const [row, factor] of bound.factors) values[row] += (shortfall * factor) / curvature[row] / give;
    }
  }
}
