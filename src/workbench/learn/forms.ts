// What learning may do to generation. Where the written weights put one form of an analysis first, it stays first. Where
// they tie, the form that the corpus prefers is put first. Both are bounds on the rows in which the forms differ, so
// they hold for every stem that takes the same affixes and rules.

import { EVERY, type Item } from "../../compiler/read/learnt-weights.js";
import { type Bound, type Choice, factorsOf, shortfallOf } from "./choices.js";
import type { Option, Parameters } from "./parameters.js";

/** A form of one analysis, by its best derivation, and how often the corpus has it. */
export interface Form extends Option {
  text: string;
  oneWay: boolean;
  count: number;
}

/** The first form keeps its written lead, up to this much; the winner of a tie gets this lead. */
const KEPT_LEAD = 0.5;
const TIE_LEAD = 0.3;
/** The forms of a stem take different affixes, whose written order they must not overturn, so they drift apart this little. */
const STEM_PLAY = 0.4;
const EPSILON = 1e-6;
/** The forms of one analysis are worth at most this share of a label, reached at about this many uses. */
const FORM_MASS = 0.2;
const ENOUGH_USES = 20;
/** A stem that only the corpus speaks of changes by whole numbers, which keeps the table and the transducer small. */
const LEAST_STEM_CHANGE = 0.8;

export function choiceOfForm(forms: Form[]): Choice[] {
  const uses = forms.reduce((sum, { count }) => sum + count, 0);
  if (forms.length < 2 || uses === 0) return [];
  const shares = forms.map(({ count }) => count / uses);
  return [{ options: forms, answer: { shares }, mass: (FORM_MASS * uses) / (uses + ENOUGH_USES) }];
}

/** `slack` is how far a bound may fall short before the order changes. */
export type OrderBound = Bound & { slack: number };

/** The forms of each analysis are in the order in which they are generated. */
export function boundsOfOrder(paradigms: Form[][]): { kept: OrderBound[]; ties: OrderBound[] } {
  const keyOf = (other: Form, first: Form): string => [...factorsOf(other, first)].join(" ");
  const generated = paradigms.map((forms) => forms.filter(({ oneWay }) => !oneWay)).filter((forms) => forms.length > 1);
  const tied = generated.map((forms) => {
    const lightest = Math.min(...forms.map(({ written }) => written));
    return forms.filter(({ written }) => written < lightest + EPSILON);
  });

  // Forms that differ in the same rows share their votes. Where the corpus is silent, the order stays as it was.
  const votes = new Map<string, number>();
  for (const forms of tied) {
    forms.forEach((first, i) =>
      forms.forEach((other, j) => {
        const lead = Math.log((first.count + 1) / (other.count + 1)) + Math.sign(j - i) * EPSILON;
        votes.set(keyOf(other, first), (votes.get(keyOf(other, first)) ?? 0) + lead);
      }),
    );
  }

  const [kept, ties] = [new Map<string, OrderBound>(), new Map<string, OrderBound>()];
  generated.forEach((forms, i) => {
    const first = tied[i].reduce((best, other) => (votes.get(keyOf(best, other))! > 0 ? other : best));
    for (const other of forms) {
      const [factors, gap] = [factorsOf(other, first), other.written - first.written];
      if (factors.size === 0 || other.text === first.text) continue;
      const [bounds, slack] = gap > EPSILON ? [kept, Math.min(gap, KEPT_LEAD)] : [ties, TIE_LEAD];
      if (slack - gap > (bounds.get(keyOf(other, first))?.least ?? -Infinity))
        bounds.set(keyOf(other, first), { factors, least: slack - gap, slack });
    }
  });
  return { kept: [...kept.values()], ties: [...ties.values()] };
}

/** The entries of a lexicon that have one analysis keep their written order, whether or not they were seen to compete. */
export function boundsOfVariants(parameters: Parameters): OrderBound[] {
  const variants = new Map<string, Item[]>();
  for (const entry of parameters.weights.items.values()) {
    const key = `${entry.block} ${entry.analysis}`;
    if (entry.analysis && !entry.oneWay) variants.set(key, [...(variants.get(key) ?? []), entry]);
  }
  const rowOf = ({ block, item }: Item): number => parameters.row(block, item);
  return [...variants.values()].flatMap((entries) =>
    entries.flatMap((first) =>
      entries.flatMap((other) => {
        const gap = other.written - first.written;
        const isStem = first.analysis![0] !== "<";
        if (gap < (isStem ? 0 : EPSILON) || other.item === first.item) return [];
        const slack = gap < EPSILON ? 2 * EPSILON : Math.min(gap, KEPT_LEAD);
        return {
          factors: new Map([
            [rowOf(other), 1],
            [rowOf(first), -1],
          ]),
          least: gap < EPSILON ? -STEM_PLAY : slack - gap,
          slack,
        };
      }),
    ),
  );
}

/** No weight turns negative, lest a reading gain by its length. Only a free rule may, a little, to win a tie. */
export function boundsOfSign(parameters: Parameters, ties: Bound[]): OrderBound[] {
  return [...parameters.weights.items.values()].map(({ block, item, analysis, written }) => {
    const rows = [parameters.row(block, item), ...(analysis === undefined ? [] : parameters.ofEntry(block, analysis))];
    const winsTie =
      analysis === undefined && ties.some(({ factors }) => factors.size === 1 && factors.get(rows[0])! < 0);
    const least = -Math.max(written, winsTie ? TIE_LEAD : 0);
    return { factors: new Map(rows.map((row) => [row, 1])), least, slack: 2 * EPSILON };
  });
}

/** Rounds the changes, and draws them back wherever that, or a tie that could not be had, breaks a bound. */
export function settle({ rows, values }: Parameters, centres: Map<number, number>, bounds: OrderBound[]): void {
  rows.forEach(({ block, item }, row) => {
    const value = values[row];
    const isCounted = block === EVERY && item[0] !== "<" && Math.abs(value - (centres.get(row) ?? 0)) < 0.05;
    values[row] = !isCounted
      ? Math.round(10 * value) / 10
      : Math.abs(value) < LEAST_STEM_CHANGE
        ? 0
        : Math.round(value);
  });
  // With no changes every bound holds, so this ends.
  for (let isBroken = true; isBroken;) {
    isBroken = false;
    for (const bound of bounds) {
      while (shortfallOf(bound, values) > bound.slack - EPSILON) {
        const [row] = [...bound.factors].reduce((a, b) => (a[1] * values[a[0]] <= b[1] * values[b[0]] ? a : b));
        if (values[row] === 0) break;
        values[row] = Math.round(10 * values[row] - Math.sign(values[row])) / 10;
        isBroken = true;
      }
    }
  }
}
