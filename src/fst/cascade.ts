// The order in which a chain of transducers is composed, which decides what a build costs.
import { compose } from "./compose.js";
import { type Fst, TooLargeError, type Workspace } from "./fst.js";
import type { Side } from "./labels.js";
import { LARGE, optimize } from "./minimize.js";
import { overSymbolClasses } from "./symbol-classes.js";

/** Composition merges states as it goes, so a large lexicon that has grown no more than this is not minimised. */
const TOLERATED_GROWTH = 1.3;

/**
 * Composes a chain of transducers from the lexicon outwards. With deletions put first, every order gives the same paths.
 * The result is minimal unless it is large.
 *
 * Of the operands that are not known to be rules, the lexicon is the one with the fewest arcs a state, since a rule has
 * an arc for nearly every symbol. Each pass over it costs about its size, so neighbouring rules are first merged for as
 * long as that is cheaper than a pass.
 */
export function cascade(ws: Workspace, inputs: readonly Fst[], areRules: readonly boolean[] = []): Fst {
  const operands = inputs.map((fst) => (fst.states > LARGE ? fst : optimize(ws, fst)));
  const hasWords = operands.some((_, i) => !areRules[i]);
  const density = operands.map((fst, i) => (hasWords && areRules[i] ? Infinity : fst.arcs / fst.states));
  const anchor = density.indexOf(density.reduce((a, b) => Math.min(a, b)));
  let result = operands[anchor];
  let needsTidying = false;
  let tidiedStates = result.states;
  const tidyUp = (): void => {
    if (result.states > LARGE && result.states <= TOLERATED_GROWTH * tidiedStates) return;
    result = optimize(ws, result);
    tidiedStates = result.states;
  };
  const apply = (rule: Fst, side: Side): void => {
    // A rule with one state only renames and removes arcs, so tidying up can wait until after it.
    if (needsTidying && rule.states > 1) tidyUp();
    result = side === "surface" ? compose(ws, result, rule) : compose(ws, rule, result);
    needsTidying ||= rule.states > 1;
  };
  const [before, after] = [operands.slice(0, anchor), operands.slice(anchor + 1)].map((rules) =>
    mergeRules(ws, rules, result.arcs),
  );
  // Renaming is cheapest before the other rules have multiplied the states.
  while (before.at(-1)?.states === 1) apply(before.pop()!, "analysis");
  for (const rule of after) apply(rule, "surface");
  for (const rule of before.reverse()) apply(rule, "analysis");
  tidyUp();
  return result;
}

/** Merges neighbours, smallest first, giving up on any pair whose product passes the budget. */
function mergeRules(ws: Workspace, rules: Fst[], budget: number): Fst[] {
  const limited = { ...ws, maxArcs: Math.min(ws.maxArcs, budget) };
  const apart: boolean[] = rules.map(() => false);
  for (;;) {
    let best = -1;
    let bestSize = budget / 3;
    for (let i = 0; i + 1 < rules.length; i++) {
      const size = rules[i].arcs + rules[i + 1].arcs;
      if (!apart[i] && size < bestSize) [best, bestSize] = [i, size];
    }
    if (best < 0) return rules;
    try {
      rules.splice(
        best,
        2,
        overSymbolClasses(limited, rules.slice(best, best + 2), ([left, right]) => compose(limited, left, right)),
      );
      apart.splice(best, 1);
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      apart[best] = true;
    }
  }
}
