// Takes the cascades of a plan apart into the rules that their author wrote, for the linter, explain and the tests.
import type { Span } from "../../dsl/diagnostics.js";
import { classMark, isBoundary, isMark, isTag } from "../../dsl/marks.js";
import { casesOf, type Pattern, type RewriteRule } from "../rules/patterns.js";
import type { Plan } from "./plan.js";

/** One operand of a cascade, as its author knows it. */
export interface Stage {
  /** The operand with its name, if it has one, so that its value is remembered. */
  plan: Plan;
  /** The operand itself. */
  core: Plan;
  /** The nearest variable or module around it. */
  block?: string;
  /** The macro calls that lead from that block to it, outermost first. */
  calls: Span[];
  /** The same for each use of one rule through the same calls. */
  id: string;
}

/** Stages in order, of which the one at `anchor` builds words; −1 if all are rules. */
export interface Cascade {
  stages: Stage[];
  anchor: number;
}

const MAX_STAGES = 5000;
const RULES: ReadonlySet<Plan["op"]> = new Set(["rewrite", "replace", "two-level", "restriction"]);
/** The inputs of these are not parts of a word as they stand. */
const OPAQUE: ReadonlySet<Plan["op"]> = new Set([...RULES, "custom", "project", "invert", "complement"]);
const UNTRACED: ReadonlySet<Plan["op"]> = new Set([...OPAQUE, "insert", "agree"]);

const isTransparent = (plan: Plan): boolean => plan.op === "custom" && !!plan.traits.transparent;
const isSingleRule = (plan: Plan): boolean => RULES.has(plan.op) || (plan.op === "custom" && plan.isRule);

export const spanId = ({ source, start }: Span): string => `${source.path}:${start}`;

export function coreOf(plan: Plan): Plan {
  while (plan.op === "named") plan = plan.inputs[0];
  return plan;
}

export const isCascade = (plan: Plan): boolean => coreOf(plan).op === "compose" || isSingleRule(coreOf(plan));

/** Takes a composition apart, down to single rules. */
export function cascadeOf(composition: Plan): Cascade {
  const stages: Stage[] = [];
  const pending: Omit<Stage, "core" | "id">[] = [{ plan: composition, calls: [] }];
  while (pending.length > 0) {
    const next = pending.pop()!;
    const { plan } = next;
    let { block, calls } = next;
    let core = plan;
    for (; ; core = core.inputs[0]) {
      calls = [...calls, ...(core.calls ?? [])];
      if (core.op !== "named") break;
      if (core.role === "variable" || core.role === "module") [block, calls] = [core.name, []];
    }
    if (core.op === "compose" && stages.length + pending.length < MAX_STAGES)
      for (const input of core.inputs.toReversed()) pending.push({ plan: input, block, calls });
    else stages.push({ plan, core, block, calls, id: [...calls, core.span].map(spanId).join(" ") });
  }
  const withLexicon = stages.findIndex(({ core }) => holdsLexicon(core));
  return { stages, anchor: withLexicon >= 0 ? withLexicon : stages.findIndex(({ core }) => !core.isRule) };
}

/** The cascades that words go through, and the rules that are `hidden` inside operations which cannot be taken apart. */
export function cascadesUnder(result: Plan): { cascades: Cascade[]; hidden: Plan[] } {
  const cascades: Cascade[] = [];
  const opaque: Plan[][] = [];
  stepsUnder([result], (step) => {
    if (isCascade(step)) {
      const { stages, anchor } = cascades[cascades.push(cascadeOf(step)) - 1];
      opaque.push(stages.flatMap(({ core }, i) => (i === anchor ? [] : core.inputs)));
      return anchor < 0 || isCascade(stages[anchor].core) ? [] : [stages[anchor].core];
    }
    if (isTransparent(step)) return step.inputs;
    const transparent = step.op === "intersect" || step.op === "difference" ? 1 : UNTRACED.has(step.op) ? 0 : Infinity;
    opaque.push(step.inputs.slice(transparent));
    return step.inputs.slice(0, transparent);
  });
  return { cascades, hidden: stepsUnder(opaque.flat()).filter(isSingleRule) };
}

function holdsLexicon(plan: Plan): boolean {
  return stepsUnder([plan], (step) => (OPAQUE.has(step.op) && !isTransparent(step) ? [] : step.inputs)).some(
    (step) => step.op === "words" || (step.op === "custom" && step.traits.isLexicon),
  );
}

/** Each step that can be reached from the roots, once. */
export function stepsUnder(roots: Plan[], inputsOf: (plan: Plan) => Plan[] = (plan) => plan.inputs): Plan[] {
  const found = new Set(roots);
  for (const plan of found) for (const input of inputsOf(plan)) found.add(input);
  return [...found];
}

/** False if the rule needs a symbol that cannot occur. Tags count as present if their mark is. */
export function mayMatch(rule: RewriteRule, occurs: (symbol: string) => boolean): boolean {
  const possible = (pattern: Pattern): boolean => {
    switch (pattern.kind) {
      case "set":
        return pattern.symbols.some((name) => name === "" || occurs(name) || (isTag(name) && occurs(classMark(name))));
      case "concat":
      case "intersect":
        return pattern.parts.every(possible);
      case "union":
        return pattern.parts.some(possible);
      case "difference":
        return possible(pattern.parts[0]);
      case "plus":
        return possible(pattern.operand);
      default:
        return true;
    }
  };
  return casesOf(rule).some(
    ({ target, contexts }) =>
      target.every(possible) && (contexts.length === 0 || contexts.some((sides) => sides.every(possible))),
  );
}

/** A tag's or class's mark, or a condition: what a rule skips unless it names it. */
export const isInvisible = (symbol: string): boolean => isMark(symbol) && !isBoundary(symbol);
