// The syntax tree of lexd, Apertium's language of lexicons and of patterns that put them together.
import type { Span } from "../diagnostics.js";

/** Apertium's comments: a line marked Dir/LR is only analysed, and one marked Dir/RL only generated. */
export type Direction = "analysed" | "generated";

/** A part that a sieve leaves out occurs "never", but must still have an entry. */
export type Repetition = "?" | "*" | "+" | "never";

/** A stretch of a regular expression. Each place has a choice of symbols; without a colon there is no `surface`. */
export interface Run {
  kind: "run";
  analysis: string[][];
  surface?: string[][];
}

export interface Choice {
  kind: "choice";
  alternatives: Regex[][];
  repetition?: Repetition;
}

export type Regex = Run | Choice;

/** One column of an entry. It has either symbols or a regular expression. */
export interface Segment {
  analysis: string[];
  surface: string[];
  regex?: Regex;
  tags: string[];
}

export interface Entry {
  segments: Segment[];
  only?: Direction;
  span: Span;
}

export interface Lexicon {
  name: string;
  columns: number;
  entries: Entry[];
  span: Span;
}

/** Tags that an entry must have, and tags that it must lack. */
export interface Filter {
  wanted: string[];
  unwanted: string[];
}

/** A lexicon's column, counted from 0, or a pattern. */
export interface Column {
  name: string;
  column: number;
  /** Written `A?(1)`: the line has all such mentions of the lexicon, or none. */
  allOrNone: boolean;
}

export type Part = {
  /** Any one of these will do. */
  filters: Filter[];
  repetition?: Repetition;
  span: Span;
} & (
  | { kind: "reference"; analysis?: Column; surface?: Column }
  | { kind: "lexicon"; segment: Segment }
  | { kind: "pattern"; line: Line }
);

/** Parts joined by `|`. */
export type Slot = Part[];

/** In `a < b < c > d`, a word has c, and may have b or a b before it, and d after it. */
export interface Line {
  stretches: Slot[][];
  /** The place of the stretch that every word has. */
  core: number;
  only?: Direction;
  span: Span;
}

export interface Pattern {
  name: string;
  lines: Line[];
  span: Span;
}

export interface LexdOptions {
  /** Whether a letter and its combining marks are one symbol. */
  combines: boolean;
  /** Whether to follow lexd's manual where lexd 1.3.1 departs from it. */
  asManual: boolean;
}

export interface LexdTree {
  options: LexdOptions;
  /** The lines under PATTERNS. */
  words: Line[];
  patterns: Map<string, Pattern>;
  lexicons: Map<string, Lexicon>;
}
