// The syntax tree of Xerox regular expressions, and of the scripts that xfst and foma run.
import type { Span } from "../diagnostics.js";

export type UnaryOperator = "~" | "\\" | "$" | "$." | "$?" | "*" | "+" | "()" | ".i" | ".u" | ".l" | ".r" | ".f";

/** The operators between two operands, loosest first. Replace rules and restrictions stand between the two lists. */
export const ABOVE_RULES = [[".o.", ".x.", ".O.", ".m>.", ".<m."], ["<>"]] as const;
export const BELOW_RULES = [
  ["<", ">"],
  ["|", "&", "-", ".P.", ".p.", ".-u.", ".-l."],
  [" "],
  ["/", "./.", "\\\\\\", "///", "/\\/"],
] as const;

/** A space is concatenation. */
export type BinaryOperator = (typeof ABOVE_RULES | typeof BELOW_RULES)[number][number];

/** A missing side matches anywhere. */
export interface Context {
  left?: Regex;
  right?: Regex;
}

/** One `A -> B`. With `...` it has `before` and `after` in place of `to`; with nothing after the arrow, `from` is a transducer. */
export interface Mapping {
  from: Regex;
  /** Without the parentheses that make it optional. */
  arrow: string;
  optional: boolean;
  to?: Regex;
  markup?: { before?: Regex; after?: Regex };
  span: Span;
}

/** Mappings that share their contexts. */
export interface RuleGroup {
  mappings: Mapping[];
  /** `||`, `//`, `\\` or `\/`. */
  sides: string;
  contexts: Context[];
  /** A mapping that was written after a context. */
  late?: Span;
}

export type Regex = { span: Span } & (
  | { kind: "symbol"; name: string; written: "bare" | "escaped" | "quoted" }
  | { kind: "string"; symbols: string[] }
  | { kind: "any" | "nothing" | "boundary" }
  // `format` is what stands between @ and the quote, such as "txt".
  | { kind: "file"; format: string; path: string }
  | { kind: "call"; name: string; operands: Regex[] }
  | { kind: "unary"; operator: UnaryOperator; operand: Regex }
  | { kind: "repeat"; operand: Regex; min: number; max?: number }
  // `A::2`, or with `perMatch`, `$::2 A`.
  | { kind: "weight"; operand: Regex; weight: number; perMatch: boolean }
  // Two or more operands, taken from the left.
  | { kind: "binary"; operator: BinaryOperator; operands: Regex[] }
  | { kind: "substitution"; operand: Regex; from: Regex; to: Regex[] }
  | { kind: "dotted"; operand: Regex }
  | { kind: "restriction"; center: Regex; contexts: Context[] }
  | { kind: "replace"; groups: RuleGroup[] }
);

export interface Word {
  text: string;
  span: Span;
}

export type Command = { span: Span } & (
  | { kind: "regex"; value: Regex }
  // Without a value it takes the top of the stack.
  | { kind: "define"; name: Word; parameters?: string[]; value?: Regex }
  // Any other, by its full name, such as "read lexc". `rest` is the remainder of its line.
  | { kind: "other"; name: string; rest: Word }
  // It had an error, which has been reported.
  | { kind: "broken"; name?: Word }
);
