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

/** Demands one of these tags or classes of the morpheme before, or, if negated, none of them. */
export interface Condition {
  names: string[];
  negated: boolean;
  /** It is a `before`, and asks that of the next morpheme. */
  ahead?: boolean;
  /** It looks across affixes, to the nearest stem. */
  far?: boolean;
}

export function conditionMark({ names, negated, ahead, far }: Condition): string {
  const list = names.map((name) => classMark(name).slice(1, -1)).join("|");
  return `${negated ? "!" : "?"}{${ahead ? ">" : ""}${far ? "=" : ""}${list}}`;
}

export function conditionOf(symbol: string): Condition | undefined {
  const [, sign, ahead, far, list] = /^([?!])\{(>?)(=?)(.*)\}$/.exec(symbol) ?? [];
  return sign ? { names: list.split("|"), negated: sign === "!", ahead: !!ahead, far: !!far } : undefined;
}

export const oppositeOf = (condition: Condition): Condition => ({ ...condition, negated: !condition.negated });

/** A condition as it is written. */
export function conditionText({ names, negated, ahead, far }: Condition): string {
  const [list, dots] = [(negated ? "!" : "") + names.join("|"), far ? "..." : ""];
  return ahead ? `before ${dots}${list}` : `after ${list}${dots}`;
}

/** An invisible last character, which keeps an archiphoneme such as {A} apart from the mark of a class. */
const NOT_A_MARK = "\u2060";

/** The symbol for a letter that is written with several characters. */
export const letterName = (text: string): string => (isMark(text) ? text + NOT_A_MARK : text);

/** The inverse of `letterName`. */
export const spellingOf = (name: string): string =>
  name.endsWith(`}${NOT_A_MARK}`) ? name.slice(0, -NOT_A_MARK.length) : name;

export { isTag };
export const isMark = (symbol: string): boolean => /^[+?!]?\{.*\}$/.test(symbol);
export const isLetter = (symbol: string): boolean => !isMark(symbol) && !isTag(symbol);
export const isBoundary = (symbol: string): boolean => /^\+\{.*\}$/.test(symbol);

/** Symbols as people should see them: `fox{n}+s{pl}`. */
export function showSymbols(symbols: readonly string[]): string {
  return symbols.map((symbol) => (symbol === boundaryMark() ? "+" : spellingOf(symbol))).join("");
}
