import { isJoiner, letterUnit, soundUnits, type Unit } from "../text/iso15919.js";

/** What a model sees in a word: characters with their combining marks, or ISO 15919 sounds. */
export type UnitKind = "letters" | "sounds";

/** Longer words are left out of training and come back whole. The bound also keeps probabilities within a double. */
export const MAX_WORD_UNITS = 100;

/** Forward sums start here and not at 1, which doubles the range of exponents below them. */
export const FORWARD_SCALE = 1e280;

export function readUnits(word: string, kind: UnitKind): Unit[] {
  if (kind === "sounds") return soundUnits(word);
  const units: Unit[] = [];
  for (let at = 0; at < word.length; at = units.at(-1)!.end) units.push(letterUnit(word, at));
  return units;
}

export function isOverlong(word: string, kind: UnitKind): boolean {
  // A character makes at most two units, and a unit has few characters.
  if (2 * word.length <= MAX_WORD_UNITS) return false;
  return word.length > 10 * MAX_WORD_UNITS || readUnits(word, kind).length > MAX_WORD_UNITS;
}

/** For each gap from 0 to `units.length`, the offset at which a boundary there cuts the text, or 0 if it may not. */
export function cutOffsets(word: string, units: Unit[]): number[] {
  const mayCut = (at: number): boolean => at < word.length && !isJoiner(word, at) && !isJoiner(word, at - 1);
  return [...units.map(({ start }) => (mayCut(start) ? start : 0)), 0];
}

/** The gaps between units that offsets in the text stand for. An inherent vowel stays with its consonant. */
export function gapsAt(units: Unit[], offsets: number[]): number[] {
  const gaps = offsets.map((offset) => units.findIndex((unit) => unit.start >= offset && unit.end > unit.start));
  return [...new Set(gaps)].filter((gap) => gap > 0);
}

export function sliceAt(word: string, offsets: number[]): string[] {
  return [0, ...offsets].map((start, i) => word.slice(start, offsets[i]));
}

/** Where the slices of a word meet. */
export function offsetsOf(slices: string[]): number[] {
  let offset = 0;
  return slices.slice(0, -1).map((slice) => (offset += slice.length));
}

/** Numbers names from 0 as they come. */
export class Alphabet {
  readonly names: string[] = [];
  private readonly ids = new Map<string, number>();

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.intern(name);
  }

  intern(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) this.ids.set(name, (id = this.names.push(name) - 1));
    return id;
  }

  find(name: string): number | undefined {
    return this.ids.get(name);
  }
}

/** The unit, in every model's alphabet, that stands for all those that training never saw. */
export const UNSEEN = 0;
export const UNSEEN_NAME = "";
