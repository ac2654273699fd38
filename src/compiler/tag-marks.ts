import { dialectOf } from "../dsl/lexer.js";
import { classMark, isTag } from "../dsl/marks.js";
import { EPSILON } from "../fst/labels.js";
import type { Plan } from "./plan.js";
import type { Session } from "./session.js";

const marked = new WeakMap<Plan, Plan>();

/**
 * Gives the tags that are written out in a slot, as in `<pl>:s`, the marks that a lexicon's have. It looks through
 * variables, choice and repetition, but not into operations that compare or rewrite, whose result marks would change.
 */
export function withTagMarks(session: Session, root: Plan): Plan {
  // Without recursion: a variable may be built on thousands of times.
  for (const pending = [root]; pending.length > 0;) {
    const plan = pending.at(-1)!;
    const waiting = !marked.has(plan) && isSeenThrough(plan) ? plan.inputs.filter((input) => !marked.has(input)) : [];
    for (const input of waiting) pending.push(input);
    if (waiting.length === 0 && !marked.has(pending.pop()!)) marked.set(plan, rebuilt(session, plan));
  }
  return marked.get(root)!;
}

const isSeenThrough = ({ op }: Plan): boolean =>
  ["named", "concat", "union", "priority", "optional", "star", "plus", "cost", "constraint", "agree"].includes(op);

function rebuilt(session: Session, plan: Plan): Plan {
  if (plan.op === "chain") return dialectOf(plan.span.source.path) === "mlfst" ? markedChain(session, plan) : plan;
  if (!isSeenThrough(plan)) return plan;
  const inputs = plan.inputs.map((input) => marked.get(input)!);
  if (inputs.every((input, i) => input === plan.inputs[i])) return plan;
  const result = session.planner.withInputs(plan, inputs);
  marked.set(result, result);
  return result;
}

/** As in an entry, the marks follow the letters. A choice of tags becomes a choice of chains. */
function markedChain({ ws, planner }: Session, chain: Plan & { op: "chain" }): Plan {
  const { labels, symbols } = ws;
  const hiddenTag = (label: number): string | undefined => {
    const [analysis, surface] = [labels.analysis(label), labels.surface(label)].map((symbol) => symbols.names[symbol]);
    return isTag(analysis) && !isTag(surface) ? analysis : undefined;
  };
  const markOf = (tag: string): number[] => [labels.intern(EPSILON, symbols.intern(classMark(tag)))];
  const chainOf = (steps: number[][]): Plan => {
    const result = planner.chain(steps, chain.span);
    marked.set(result, result);
    return result;
  };
  if (!chain.steps.some((step) => step.some(hiddenTag))) return chain;

  const tagsOf = (step: number[]): (string | undefined)[] => [...new Set(step.map(hiddenTag))];
  // Each run has a choice of tags at its first step, if at all.
  const runs: number[][][] = [];
  for (const step of chain.steps) {
    if (runs.length === 0 || tagsOf(step).length > 1) runs.push([]);
    runs.at(-1)!.push(step);
  }
  const parts = runs.map(([first, ...rest]) => {
    const choices = tagsOf(first).map((tag) => {
      const steps = [first.filter((label) => hiddenTag(label) === tag), ...rest];
      return chainOf([...steps, ...steps.flatMap(tagsOf).flatMap((one) => (one ? [markOf(one)] : []))]);
    });
    return planner.list("union", choices, chain.span);
  });
  return planner.list("concat", parts, chain.span);
}
