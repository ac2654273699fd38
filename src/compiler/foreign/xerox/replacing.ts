// From a replace rule as written to its clauses. This is where foma and HFST differ most.
import { fail, type Span } from "../../../dsl/diagnostics.js";
import type { Mapping, Regex, RuleGroup } from "../../../dsl/xfst/syntax.js";
import type { Side } from "../../../fst/labels.js";
import type { Plan } from "../../plan/plan.js";
import { type Clause, replacement } from "../../rules/xerox/replace.js";
import type { Steps } from "./steps.js";

const MAX_CLAUSES = 2000;
const SIDES: Record<string, [Side, Side]> = {
  "||": ["analysis", "analysis"],
  "//": ["surface", "analysis"],
  "\\\\": ["analysis", "surface"],
  "\\/": ["surface", "surface"],
};

const pointsLeft = (arrow: string): boolean => !arrow.includes(">");
const isBackwards = (arrow: string): boolean => arrow.endsWith("@");
const choiceOf = (arrow: string): Clause["choice"] =>
  !arrow.includes("@") ? "any" : arrow.includes("-") ? "longest" : "shortest";
const opposite = (side: Side): Side => (side === "analysis" ? "surface" : "analysis");

/** A clause with its operands. Mappings that differ in nothing else share one. */
interface Draft {
  clause: Clause;
  centers: Plan[];
  patterns: Plan[];
  contexts: Plan[];
}

export function planReplacement(steps: Steps, groups: RuleGroup[], plan: (regex: Regex) => Plan): Plan {
  const isFoma = steps.dialect === "foma";
  const warn = (span: Span, message: string, hint?: string): void =>
    steps.scope.session.reporter.warn(span, message, hint);
  const all = groups.flatMap((group) => group.mappings);
  const [first] = all;
  // A rule that points left is the inverse of one that points right.
  const inverted = isFoma
    ? all.every((mapping) => pointsLeft(mapping.arrow) && mapping.from.kind !== "dotted")
    : pointsLeft(first.arrow);
  if (isFoma && isBackwards(first.arrow))
    warn(first.span, `as in foma, ${first.arrow} matches from the left`, "HFST matches from the right");

  const operandsOf = (mapping: Mapping, arrow: string): { center: Plan; pattern: Plan } => {
    const at = steps.at(mapping.span);
    const side = (regex?: Regex): Plan =>
      regex ? plan(regex.kind === "dotted" ? regex.operand : regex) : at.string([]);
    const from = at.shared(side(mapping.from));
    const { to, markup } = mapping;
    const center = at.shared(
      to
        ? at.cross(from, side(to))
        : markup
          ? at.concat([at.cross(side(), side(markup.before)), from, at.cross(side(), side(markup.after))])
          : from,
    );
    const [upper, lower] = [at.project("analysis", to ? from : center), at.project("surface", to ? side(to) : center)];
    if (inverted) return { center: at.unary("invert", center), pattern: lower };
    const both = arrow === "<->" || (pointsLeft(arrow) && mapping.from.kind === "dotted");
    return { center, pattern: both ? at.union([upper, lower]) : pointsLeft(arrow) ? lower : upper };
  };

  const drafts = new Map<string, Draft>();
  for (const { mappings, sides, contexts, late } of groups) {
    if (late)
      warn(
        late,
        "as in foma, this shares its contexts with the rules before it",
        "separate rules with ,, to give each its own",
      );
    const [left, right] = SIDES[sides].map((side) => (inverted && isFoma ? opposite(side) : side));
    const planned = contexts.map((context) =>
      [context.left, context.right].map((regex) =>
        regex ? steps.shared(steps.language(plan(regex), "surface", "this context")) : steps.string([]),
      ),
    );
    for (const mapping of mappings) {
      const { arrow, optional } = isFoma ? mapping : first;
      if (arrow !== mapping.arrow || optional !== mapping.optional)
        warn(mapping.span, "as in HFST, parallel rules all take the arrow of the first", "foma gives each its own");
      const matched = (inverted && mapping.to) || mapping.from;
      const empty = !isFoma || matched.kind === "dotted" ? "once" : "freely";
      if (empty === "freely" && matched.kind === "string" && matched.symbols.length === 0)
        warn(matched.span, "as in foma, this inserts any number of times, or not at all", "write [..] to insert once");
      const { center, pattern } = operandsOf(mapping, arrow);
      // In foma a rule competes only with itself, so one that cannot overlap itself has no choice to make.
      const choice = isFoma && cannotOverlap(pattern.inputs[0]) ? "any" : choiceOf(arrow);
      const contest = isFoma && choice !== "any" ? all.indexOf(mapping) + 1 : 0;
      const clause: Clause = { choice, contest, optional, empty, left, right };
      for (const pair of planned) {
        const key = JSON.stringify([clause, pair[0].key, pair[1].key]);
        const draft =
          drafts.get(key) ?? drafts.set(key, { clause, centers: [], patterns: [], contexts: pair }).get(key)!;
        draft.centers.push(center);
        draft.patterns.push(pattern);
        if (drafts.size > MAX_CLAUSES) fail(steps.span, `this rule has more than the limit of ${MAX_CLAUSES} contexts`);
      }
    }
  }
  const inputs = [...drafts.values()].flatMap((draft) => [
    steps.union(draft.centers),
    steps.union(draft.patterns),
    ...draft.contexts,
  ]);
  const clauses = [...drafts.values()].map((draft) => draft.clause);
  return steps.custom(
    replacement,
    { clauses, backwards: !isFoma && isBackwards(first.arrow), inverted, asFoma: isFoma },
    steps.any(),
    ...inputs,
  );
}

/** True of strings of one length whose first symbols do not come again. */
function cannotOverlap(plan: Plan): boolean {
  if (plan.op !== "chain") return false;
  const [head, ...rest] = plan.steps;
  return rest.every((labels) => labels.every((label) => !head.includes(label)));
}
