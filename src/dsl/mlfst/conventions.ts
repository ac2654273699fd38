// The two things that change how every file of a grammar is parsed, in whichever file they stand.
import type { Span } from "../diagnostics.js";
import { Letters } from "./letters.js";

export interface Conventions {
  readonly letters: Letters;
  /** The grammar has a class named "before", so `before c1` is two classes, and only `before <c1>` is a condition. */
  readonly beforeIsClass: boolean;
  /** Set once "before" has been taken for a condition. */
  looksAhead: boolean;
  /** The first row whose cell in a column "before" was ignored. */
  ignoredColumn?: Span;
  /** Set once a file has been parsed. */
  begun: boolean;
}

export function conventionsOf(letters: Letters = new Letters(), beforeIsClass: boolean = false): Conventions {
  return { letters, beforeIsClass, looksAhead: false, begun: false };
}

/** Thrown when a file declares letters that the files before it were parsed without. Reading must start again. */
export class LateLetters extends Error {}
