// What lexc files hold. An entry's strings stay as written, since cutting them into symbols needs every declaration.
import type { Span } from "../diagnostics.js";
import type { Regex, Word } from "../xfst/syntax.js";

export interface Entry {
  /** With its escapes. */
  upper: string;
  /** Undefined if it is the same as `upper`. */
  lower: string | undefined;
  /** In place of the strings. */
  regex: Regex | undefined;
  /** The lexicon that follows, or "#". */
  next: string;
  /** Where `next` stands in the source. */
  nextStart: number;
  weight: number;
  /** Apertium's comments: an entry marked Dir/LR is only analysed, and one marked Dir/RL only generated. */
  only: "analysed" | "generated" | undefined;
  span: Span;
}

export interface Lexicon {
  name: Word;
  entries: Entry[];
}

export interface LexcTree {
  /** With their escapes. */
  multicharSymbols: Word[];
  definitions: { name: Word; value: Regex }[];
  /** In order. A name may come twice. */
  lexicons: Lexicon[];
}

export const END_OF_WORD = "#";
