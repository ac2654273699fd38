// Small answers about steps of a plan, kept in the cache, so that a check is made again only where an edit can have
// changed its outcome.
import { type Format, pack, unpack } from "../../runtime/container.js";
import type { Evaluator } from "./evaluator.js";
import type { Plan } from "./plan.js";

const CACHED: Format = { magic: "MLFA", version: 1, name: "cache entry" };

/**
 * The answer to a question that depends on the values of these plans alone. It must be plain JSON. Undefined, for no
 * answer, is not kept, and neither is one whose work warned.
 */
export function factAbout<T>(evaluator: Evaluator, plans: Plan[], question: string, work: () => T): T {
  const { cache, warningCount } = evaluator;
  const key = `fact ${question} ${plans.map((plan) => evaluator.keyOf(plan))}`;
  const bytes = cache?.get(key);
  try {
    if (bytes) return unpack<T, Record<never, never>>(CACHED, bytes, key).header;
  } catch {
    // A damaged entry is only a miss.
  }
  const answer = work();
  if (answer !== undefined && evaluator.warningCount === warningCount) cache?.set(key, pack(CACHED, answer, {}));
  return answer;
}
