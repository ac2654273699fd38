import { dialectOf } from "../../dsl/mlfst/lexer.js";
import { classMark, isTag } from "../../dsl/marks.js";
import type { Plan } from "../plan/plan.js";
import type { Session } from "./session.js";

/** Gives the tags that are written out in a slot, as in `<pl>:s`, the marks that a lexicon's have. */
export function withTagMarks({ ws, planner }: Session, filler: Plan): Plan {
  const { labels, symbols } = ws;
  const tags = new Set<string>();
  const steps = new Set([filler]);
  for (const step of steps) {
    // An inner word's slots have their marks, and these operations take marks away or move tags.
    if ((step.op === "named" && step.role === "slot") || ["plain", "project", "invert"].includes(step.op)) continue;
    // What a sandhi rule names is its context, and no part of the slot. A star counts as a rule, whatever it holds.
    const isSandhi = step.isRule && step.open && step.op !== "star";
    if (!isSandhi) for (const input of step.inputs) steps.add(input);
    if (step.op !== "chain" || dialectOf(step.span.source.path) !== "mlfst") continue;
    for (const label of step.steps.flat()) {
      const [analysis, surface] = [labels.analysis(label), labels.surface(label)].map((id) => symbols.names[id]);
      if (isTag(analysis) && !isTag(surface)) tags.add(analysis);
    }
  }
  for (const tag of tags) symbols.intern(classMark(tag));
  return tags.size === 0 ? filler : planner.step({ op: "mark-tags", tags: [...tags] }, [filler], filler.span);
}
