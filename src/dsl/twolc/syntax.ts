// The syntax tree of twolc, Xerox's and HFST's language of two-level rules. Names are left unresolved: whether one is a
// symbol, a set, a definition or a variable depends on the rule that it stands in.
import type { Span } from "../diagnostics.js";

// What is special only when it is not escaped gets a name that no source can spell.
/** `0`. */
export const NOTHING = "";
/** `?`, or a side that is left out. */
export const ANY = "\0?";
/** `.#.`. */
export const EDGE = "\0.#.";
/** `#`, which is both the edge of the word and a symbol. */
export const HASH = "\0#";

export interface Name {
  name: string;
  span: Span;
}

/** `a:b`, `a:`, `:b` or `a`, which is `alone` and stands for `a:a`. */
export interface Pair {
  op: "pair";
  lexical: string;
  surface: string;
  alone: boolean;
  span: Span;
}

export type Operator =
  | "sequence"
  | "union"
  | "intersection"
  | "difference"
  | "ignoring"
  | "star"
  | "plus"
  | "optional"
  | "repeat"
  | "complement"
  | "other-pair"
  | "containing"
  | "containing-once";

export interface Operation {
  op: Operator;
  operands: Expression[];
  /** The least and most times of a "repeat". */
  times?: [number, number];
  depth: number;
}

export type Expression = Pair | Operation;

export interface Context {
  left: Expression;
  right: Expression;
}

/** The variables between `where` or `and` and the next. */
export interface VariableGroup {
  variables: (Name & { values: Name[] })[];
  matching: "matched" | "mixed" | "freely";
}

export type Arrow = "=>" | "<=" | "<=>" | "/<=";

export interface Rule extends Name {
  /** Pairs, each of which has the rule for itself, or the regular expression between `<[` and `]>`. */
  centre: Pair[] | Expression;
  arrow: Arrow;
  contexts: Context[];
  exceptions: Context[];
  where: VariableGroup[];
}

export interface TwolcTree {
  /** The word Alphabet, which stands for the whole file in messages. */
  span: Span;
  alphabet: Pair[];
  diacritics: Name[];
  sets: (Name & { members: Name[] })[];
  definitions: (Name & { value: Expression })[];
  rules: Rule[];
  /** hfst-twolc's options, from a comment such as `! twolc --resolve`. */
  options: Name[];
}
