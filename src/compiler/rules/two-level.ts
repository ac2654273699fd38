import type { Arrow } from "../../dsl/mlfst/syntax.js";
import type { Fst } from "../../fst/fst.js";
import type { Side } from "../../fst/labels.js";
import { project } from "../../fst/relabel.js";
import type { Algebra } from "./algebra.js";

// Rules that constrain strings of symbol pairs. `all` is any sequence over the ALPHABET.

/** Koskenniemi's rules. `named` are the pairs that the rule names, and `rivals` the other pairs with their analyses. */
export function twoLevelRule(m: Algebra, arrow: Arrow, [all, named, rivals, left, right]: Fst[]): Fst {
  const not = (fst: Fst): Fst => m.not(fst, labelsOf(all));
  const [before, after] = [m.seq(all, left), m.seq(right, all)];
  const only = (): Fst =>
    m.not(m.or(m.seq(not(before), named, all), m.seq(all, named, not(after))), labelsOf(all, before, after));
  const always = (): Fst => not(m.seq(before, rivals, after));
  return byArrow(m, arrow, only, always);
}

/** Yli-Jyrä and Koskenniemi's generalised restriction: mark one occurrence at a time, and forbid the unlicensed ones. */
export function restriction(m: Algebra, arrow: Arrow, side: Side | undefined, [all, center, ...contexts]: Fst[]): Fst {
  const mark = m.marker("focus");
  const candidates =
    side === "analysis"
      ? m.compose(project(m.ws, center, side), all)
      : side === "surface"
        ? m.compose(all, project(m.ws, center, side))
        : all;
  const centers = m.seq(all, mark, center, mark, all);
  const lefts = contexts.filter((_, i) => i % 2 === 0);
  const inContext = m.or(...lefts.map((left, i) => m.seq(all, left, mark, candidates, mark, contexts[2 * i + 1], all)));
  const implies = (a: Fst, b: Fst): Fst =>
    m.not(m.without(m.minus(a, b), mark), labelsOf(all, m.without(a, mark), ...(arrow === "<=>" ? [center] : [])));
  return byArrow(
    m,
    arrow,
    () => implies(centers, inContext),
    () => implies(inContext, centers),
  );
}

/** As in SFST, a pair that the ALPHABET lacks counts as part of it once these parts of a rule name it. */
function labelsOf(...parts: Fst[]): number[] {
  return [...new Set(parts.flatMap((part) => part.usedLabels()))];
}

function byArrow(m: Algebra, arrow: Arrow, only: () => Fst, always: () => Fst): Fst {
  return arrow === "=>" ? only() : arrow === "<=" ? always() : m.and(only(), always());
}
