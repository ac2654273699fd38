// Small answers about steps of a plan, kept in the cache, so that a check is made again only where an edit can have
// changed its outcome.
import { type Format, pack, unpack } from "../../runtime/container.js";
import type { Cache } from "../host.js";
import type { Evaluator } from "./evaluator.js";
import type { Plan } from "./plan.js";

const CACHED: Format = { magic: "MLFA", version: 1, name: "cache entry" };

/**
 * The answer to a question that depends on the values of these plans alone. It must be plain JSON. Undefined, for no
 * answer, is not kept, and neither is one whose work warned.
 */
export function factAbout<T>(evaluator: Evaluator, plans: Plan[], question: string, work: () => T): T {
  const { cache, warningCount } = evaluator;
  const key = `${question} ${plans.map((plan) => evaluator.keyOf(plan))}`;
  const known = recallFact<T>(cache, key);
  if (known !== undefined) return known;
  const answer = work();
  if (answer !== undefined && evaluator.warningCount === warningCount) keepFact(cache, key, answer);
  return answer;
}

export function recallFact<T>(cache: Cache | undefined, key: string): T | undefined {
  const bytes = cache?.get(`fact ${key}`);
  try {
    return bytes && unpack<T, Record<never, never>>(CACHED, bytes, key).header;
  } catch {
    // A damaged entry is only a miss.
    return undefined;
  }
}

export function keepFact(cache: Cache | undefined, key: string, json: unknown): void {
  cache?.set(`fact ${key}`, pack(CACHED, json, {}));
}
