// The symbols that an expression names: its sigma, in Xerox's words. Here `?` is spelt out over the whole grammar's
// symbols, so the few operations that depend on what is unknown to an expression ask its plan.
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Plan } from "../plan/plan.js";
import { stepsUnder } from "../plan/stages.js";

/** The data of a custom step that brings symbols of its own. */
export interface Naming {
  names: string[];
}

export function symbolsNamedBy({ labels, symbols }: NamedWorkspace, plan: Plan): Set<string> {
  const named = new Set<string>();
  const used = new Set<number>();
  for (const step of stepsUnder([plan])) {
    if (step.op === "chain") for (const label of step.steps.flat()) used.add(label);
    if (step.op === "words") for (const word of step.words) for (const label of word.labels) used.add(label);
    if (step.op === "stored") for (const label of step.fst.usedLabels()) used.add(label);
    if (step.op === "custom") for (const name of (step.data as Partial<Naming> | null)?.names ?? []) named.add(name);
  }
  for (const label of used) named.add(symbols.names[labels.analysis(label)]).add(symbols.names[labels.surface(label)]);
  named.delete("");
  return named;
}
