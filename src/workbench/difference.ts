import type { Result } from "../runtime/transducer.js";
import { analyze, generate, type Subject } from "./lookups.js";
import { indent, PLAIN, some, type Style } from "./style.js";

export const CHANGES = ["lost", "gained", "changed", "reranked"] as const;

export interface Difference {
  input: string;
  /** It has lost its last result, gained its first, has other results, or has the same with another as the best. */
  change: (typeof CHANGES)[number];
  removed: string[];
  added: string[];
  /** The best result before and after, if each has one and they differ. */
  best?: [string, string];
}

const MAX_SHOWN = 10;

/** Undefined if both give the same results with the same one first. */
export function differenceOn(
  input: string,
  [before, after]: [Subject, Subject],
  direction: "analyze" | "generate" = "analyze",
): Difference | undefined {
  const lookUp = direction === "analyze" ? analyze : generate;
  const [old, current] = [lookUp(before, input), lookUp(after, input)];
  const only = (results: Result[], others: Result[]): string[] => {
    const known = new Set(others.map((result) => result.output));
    return results.map((result) => result.output).filter((output) => !known.has(output));
  };
  const [removed, added] = [only(old, current), only(current, old)];
  if (old.length === 0) return added.length > 0 ? { input, change: "gained", removed, added } : undefined;
  if (current.length === 0) return { input, change: "lost", removed, added };
  const best: Difference["best"] = old[0].output === current[0].output ? undefined : [old[0].output, current[0].output];
  if (removed.length + added.length > 0) return { input, change: "changed", removed, added, best };
  return best && { input, change: "reranked", removed, added, best };
}

export function differenceLines({ input, change, removed, added, best }: Difference, style: Style = PLAIN): string[] {
  const list = (sign: string, outputs: string[]): string[] =>
    outputs.length > MAX_SHOWN ? [`${sign} ${some(outputs, MAX_SHOWN)}`] : outputs.map((output) => `${sign} ${output}`);
  const lines = [...list("-", removed).map(style.red), ...list("+", added).map(style.green)];
  if (best && !(removed.includes(best[0]) && added.includes(best[1]))) lines.push(`best: ${best[0]} → ${best[1]}`);
  return [`${style.bold(input)}  ${style.dim(change)}`, ...indent(lines)];
}
