import { classMark, isTag } from "../../dsl/marks.js";

/** A part of a sandhi rule, with names resolved. */
export type Pattern =
  | { kind: "set"; symbols: string[] }
  | { kind: "letter"; except: string[] }
  | { kind: "boundary" | "edge" }
  // The surface side of one of the rule's inputs.
  | { kind: "input"; index: number }
  | { kind: "concat" | "union" | "intersect" | "difference"; parts: Pattern[] }
  | { kind: "star" | "plus" | "optional"; operand: Pattern };

/** An item of B: a pattern of its own, a copy of an item of A, or the choice at the same place as that item's. */
export type Output = { pattern: Pattern; copies?: number; follows?: number };

export interface RewriteRule {
  target: Pattern[];
  replacement: Output[];
  contexts: [Pattern, Pattern][];
  exceptions: [Pattern, Pattern][];
  optional: boolean;
  weight: number;
  oneWay: boolean;
  /** The context on the side that the scan has passed sees what the rule wrote there. */
  iterative?: boolean;
  leftward?: boolean;
  /** Further rules that apply in the same scan. */
  parallel?: RewriteRule[];
}

/** A rule and those that apply together with it. */
export const casesOf = (rule: RewriteRule): RewriteRule[] => [rule, ...(rule.parallel ?? [])];

/** The symbols that a name in a set matches: a tag is its mark too. */
export const matchedBy = (name: string): string[] => (isTag(name) ? [name, classMark(name)] : [name]);

/** A class's members, or a choice's alternatives, in the order written. */
export function choicesOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === "set") return pattern.symbols.map((symbol) => ({ kind: "set", symbols: [symbol] }));
  return pattern.kind === "union" ? pattern.parts.flatMap(choicesOf) : [pattern];
}

export function leavesOf(pattern: Pattern): Pattern[] {
  return "parts" in pattern
    ? pattern.parts.flatMap(leavesOf)
    : "operand" in pattern
      ? leavesOf(pattern.operand)
      : [pattern];
}
