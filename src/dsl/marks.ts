import { isTag } from "../runtime/symbols.js";

// Marks are symbols that exist only between the lexicon and the surface. Their names cannot be written as one symbol
// in a source, so they never collide with a user's.

/** The mark of a tag or class, given as `<pl>` or `pl`. */
export function classMark(name: string): string {
  return `{${isTag(name) ? name.slice(1, -1) : name}}`;
}

export function boundaryMark(type: string = ""): string {
  return `+{${type}}`;
}

/** Demands one of these tags or classes just before, or, if negated, none of them. */
export interface Condition {
  names: string[];
  negated: boolean;
}

export function conditionMark({ names, negated }: Condition): string {
  return `${negated ? "!" : "?"}{${names.map((name) => classMark(name).slice(1, -1)).join("|")}}`;
}

export function conditionOf(symbol: string): Condition | undefined {
  return /^[?!]\{.*\}$/.test(symbol)
    ? { names: symbol.slice(2, -1).split("|"), negated: symbol[0] === "!" }
    : undefined;
}

export { isTag };
export const isMark = (symbol: string): boolean => /^[+?!]?\{.*\}$/.test(symbol);
export const isLetter = (symbol: string): boolean => !isMark(symbol) && !isTag(symbol);
export const isBoundary = (symbol: string): boolean => /^\+\{.*\}$/.test(symbol);

/** Symbols as people should see them: `fox{n}+s{pl}`. */
export function showSymbols(symbols: readonly string[]): string {
  return symbols.map((symbol) => (symbol === boundaryMark() ? "+" : symbol)).join("");
}
