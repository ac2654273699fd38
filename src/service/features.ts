// All the tasks by name. A command imports only its own, so that it starts sooner.

import type { Language } from "../morphology/language.js";
import type { Task } from "./task.js";
import { entities } from "./tasks/entities.js";
import { analyze, generate } from "./tasks/lookup.js";
import { number } from "./tasks/number.js";
import { segment } from "./tasks/segment.js";
import { spell } from "./tasks/spell.js";
import { split } from "./tasks/split.js";

export const FEATURES = ["analyze", "generate", "split", "segment", "spell", "number", "entities"] as const;
export type Feature = (typeof FEATURES)[number];

export const TASKS: Record<Feature, Task> = { analyze, generate, split, segment, spell, number, entities };

export function featuresOf(language: Language): Feature[] {
  return FEATURES.filter((feature) => TASKS[feature].isOffered?.(language) ?? true);
}
