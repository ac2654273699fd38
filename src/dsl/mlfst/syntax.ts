import type { Source, Span } from "../diagnostics.js";
import type { Condition } from "../marks.js";

// The syntax tree. A symbol is a string: one letter, a tag with its angle brackets, a mark, or "" for <>.
// Names of variables and classes keep their $ and # signs.

export type Dialect = "sfst" | "mlfst";

export interface Name {
  name: string;
  span: Span;
}

export type SetItem = { kind: "symbols"; symbols: string[] } | ({ kind: "class" } & Name);

/** A choice of one symbol. */
export type Range = { span: Span } & (
  | { kind: "symbol"; symbol: string }
  | { kind: "wildcard" }
  | { kind: "set"; items: SetItem[]; negated: boolean }
  | { kind: "agreement"; name: string }
);

export interface Context {
  left?: Expression;
  right?: Expression;
}

export type Arrow = "=>" | "<=" | "<=>";
export type ReplaceArrow = "^->" | "_->" | "/->" | "\\->";
export type ListOperator = "concat" | "union" | "compose" | "intersect" | "difference" | "priority";
export type UnaryOperator = "group" | "star" | "plus" | "optional" | "complement" | "invert" | "surface" | "analysis";

export type Expression = { span: Span } & (
  | { kind: "pair"; analysis: Range; surface?: Range }
  | { kind: "mapping"; analysis: Range[]; surface: Range[] }
  | { kind: "variable"; name: string }
  | { kind: "lexicon-file" | "module"; path: string }
  | { kind: ListOperator; parts: Expression[] }
  | { kind: UnaryOperator; operand: Expression }
  | { kind: "insert"; operand: Expression; analysis: string; surface: string }
  | { kind: "weight"; operand: Expression; weight: number }
  | { kind: "two-level"; analysis: Range; arrow: Arrow; surface: Range; context: Context }
  | { kind: "restriction"; center: Expression; arrow: Arrow; side?: "analysis" | "surface"; contexts: Context[] }
  | { kind: "replace"; center: Expression; arrow: ReplaceArrow; optional: boolean; context?: Context }
  | { kind: "call"; macro: Name; args: Expression[] }
  // These two occur only in sandhi rules. A boundary without `type` is any boundary.
  | { kind: "boundary"; type?: string }
  | { kind: "edge" }
);

export interface Modifiers {
  classes: string[];
  conditions: Condition[];
  weight: number;
  oneWay: boolean;
}

export interface Entry extends Modifiers {
  analysis: string[];
  /** Without forms, the analysis's letters are the form. */
  forms?: string[][];
  span: Span;
}

export interface TableFile extends Modifiers {
  path: string;
  span: Span;
}

/** The A -> B of a rule. */
export interface Change {
  target: Expression;
  replacement: Expression;
}

export interface Rule {
  kind: "rule";
  /** They apply together, and share all the rest. */
  changes: Change[];
  contexts: Context[];
  exceptions: Context[];
  optional: boolean;
  iterative: boolean;
  leftward: boolean;
  weight: number;
  oneWay: boolean;
  span: Span;
}

export interface Example {
  input: string[];
  output: string[];
  never: boolean;
  span: Span;
}

export interface Slot {
  name: string;
  min: number;
  /** Infinity for * and +. */
  max: number;
  boundary: string;
  filler: Expression;
  span: Span;
}

/** One side of an @if: slots, tags or classes. */
export interface Test {
  names: Name[];
  negated: boolean;
}

export interface Constraint {
  premise: Test;
  conclusion: Test;
  span: Span;
}

/** A @test or @never. A @never without an analysis forbids them all. */
export interface Expectation {
  surface: string;
  analysis?: string;
  never: boolean;
  oneWay: boolean;
  span: Span;
}

export type Statement = { span: Span } & (
  | { kind: "variable"; name: Name; value: Expression }
  | { kind: "class"; name: Name; items: SetItem[] }
  | { kind: "alphabet"; value: Expression }
  | { kind: "write"; value: Expression; path: string }
  | { kind: "result"; value: Expression }
  | { kind: "include" | "import" | "weights"; path: string }
  // A @table is a lexicon too, with an entry for each cell.
  | { kind: "lexicon"; name: Name; tags: string[]; shared: Modifiers; entries: Entry[]; files: TableFile[] }
  | { kind: "word"; name: Name; slots: Slot[]; constraints: Constraint[]; order: Name[]; hidesZeros: boolean }
  | {
      kind: "sandhi";
      name: Name;
      parameters?: Name[];
      parallel: boolean;
      lines: (Rule | Expression)[];
      examples: Example[];
    }
  | { kind: "macro"; name: Name; parameters: Name[]; body: Expression }
  | { kind: "examples"; context: Context }
  | { kind: "test"; expectation: Expectation }
  | { kind: "adaptor" | "letters" }
  // A definition that could not be parsed, kept so that its uses raise no further errors.
  | { kind: "broken"; name?: Name }
);

export interface SyntaxTree {
  source: Source;
  dialect: Dialect;
  statements: Statement[];
}
