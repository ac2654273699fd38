// What an `after` or `before` condition makes of a word, one symbol at a time. The compiler runs these two small
// machines over automata and `explain` runs them over single words, so that they cannot disagree.
import { classMark, type Condition, isBoundary, isLetter, isTag } from "../../dsl/marks.js";
import { isInternal } from "./algebra.js";

/** A symbol of the surface side. One that is `unknown` stands for an agreement variable that is not yet filled in. */
export interface Sight {
  kind: "letter" | "boundary" | "class" | "continues" | "unknown" | "nothing";
  /** Of a class or tag. */
  name?: string;
  /** A letter of a lemma stands opposite it. */
  inLemma: boolean;
}

/** Follows a class that stands between the letters of one form, where it would seem to end the morpheme. */
export const CONTINUES: string = classMark("@…");

export function sightOf(surface: string, inLemma: boolean = false): Sight {
  if (surface === CONTINUES) return { kind: "continues", inLemma };
  if (isInternal(surface)) return { kind: /^\0[$#]/.test(surface) ? "unknown" : "nothing", inLemma };
  if (surface !== "" && isLetter(surface)) return { kind: "letter", inLemma };
  if (isBoundary(surface)) return { kind: "boundary", inLemma };
  // The marks that begin with @ are the compiler's own.
  const isClass = isTag(surface) || /^\{[^@]/.test(surface);
  return isClass ? { kind: "class", name: surface.slice(1, -1), inLemma } : { kind: "nothing", inLemma };
}

/** Whether the condition's class has been found. It is OPEN while that depends on what the word may yet be joined to. */
export const OPEN = 0;
export const ABSENT = 1;
export const PRESENT = 2;
/** The stages of a `before`: ahead of the next morpheme's letters, in them, and in the marks that end it. */
export const WAITING = 3;
export const READING = 4;
export const CLOSING = 5;

const beginsAnew = ({ far }: Condition, sight: Sight): boolean => (far ? sight.inLemma : sight.kind === "letter");
const isNamed = ({ names }: Condition, { kind, name }: Sight): boolean => kind === "class" && names.includes(name!);

/** An `after` knows the marks since the last letter or, if it is far, since the last lemma. */
export function lookBack(condition: Condition, state: number, sight: Sight): number {
  if (sight.kind === "unknown") return OPEN;
  return isNamed(condition, sight) ? PRESENT : beginsAnew(condition, sight) ? ABSENT : state;
}

/** A `before` reads on to the end of the next morpheme or, if it is far, of the next that has a lemma. */
export function lookAhead(condition: Condition, stage: number, sight: Sight): number {
  if (stage < WAITING) return stage;
  if (sight.kind === "unknown") return OPEN;
  if (isNamed(condition, sight)) return PRESENT;
  if (stage === WAITING) return beginsAnew(condition, sight) ? READING : WAITING;
  if (stage === READING) return sight.kind === "class" ? CLOSING : READING;
  if (sight.kind === "continues") return READING;
  return sight.kind === "letter" || sight.kind === "boundary" ? ABSENT : CLOSING;
}

/** What a `before` has found when the symbols run out. */
export const foundAhead = (stage: number): number => (stage < WAITING ? stage : stage === CLOSING ? ABSENT : OPEN);

export const isMet = ({ negated }: Condition, found: number): boolean => (found === PRESENT) !== negated;
