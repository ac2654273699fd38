// The words that show a name, from a language's name-cues.tsv.

import { InputError } from "../../errors.js";
import { readRules } from "../analysis-patterns.js";
import type { Language } from "../language.js";

/** `name` is a name of unknown kind. */
export const ENTITY_KINDS = ["person", "place", "organisation", "language", "name"] as const;
export type EntityKind = (typeof ENTITY_KINDS)[number];

/**
 * A title stands before a name, a modifier begins one, a head ends one, and an ending ends its last word. A common
 * word is not taken for part of one, however rare the corpus finds it.
 */
const ROLES = ["title", "modifier", "head", "ending", "common"] as const;
export type Cues = Record<(typeof ROLES)[number], Map<string, EntityKind>>;

const RESOURCE = "name-cues.tsv";

export function readCues(language: Language): Cues {
  const cues: Cues = { title: new Map(), modifier: new Map(), head: new Map(), ending: new Map(), common: new Map() };
  for (const { cells, place } of readRules(language, RESOURCE, ["role", "kind", "words"])) {
    const oneOf = <T extends string>(choices: readonly T[], cell: string): T => {
      if (choices.includes(cell as T)) return cell as T;
      throw new InputError(`"${cell}" must be one of ${choices.join(", ")}`, place);
    };
    const [role, kind] = [oneOf(ROLES, cells[0]), oneOf(ENTITY_KINDS, cells[1])];
    for (const word of cells[2].split(/\s+/)) cues[role].set(language.normalize(word), kind);
  }
  return cues;
}
