// Finds sounds that are put between two morphs, such as a glide between vowels: many affixes come both with and without
// the sound, and the letter before decides which. The two become one affix, and a rule.

import { addTo, groupBy } from "../sampler.js";
import type { Parts } from "./morphs.js";
import { type Example, exampleOf, firstLetter, type Sounds } from "./sounds.js";

/** All spelt. */
export interface Insertion {
  inserted: string;
  after: Set<string>;
  before: Set<string>;
  example: Example;
}

const MAX_RULES = 6;
const MIN_AFFIXES = 3;
const MIN_WORDS = 5;
const REGULAR = 0.85;

/** Takes an inserted sound off the affixes that have it. A word that breaks the new rule is marked irregular. */
export function mergeAffixes(words: Parts[], sounds: Sounds, common: Set<string>): Insertion[] {
  const insertions: Insertion[] = [];
  let junctions = words.flatMap((word) =>
    word.suffixes.map((affix, at): Junction => {
      const host = at === 0 ? (word.surfaceStem ?? word.stem) : word.suffixes[at - 1];
      return { word, at, host, affix, left: sounds.spell(host).slice(-1) };
    }),
  );
  while (insertions.length < MAX_RULES) {
    const found = bestInsertion(junctions, sounds, common);
    if (!found) break;
    const { inserted, after, before } = found;
    let example: Example | undefined;
    let isAfterStem = false;
    junctions = junctions.filter(({ word, at, host, affix, left }) => {
      if (!after.has(left)) return true;
      const bare = affix.slice(inserted.length);
      if (affix.startsWith(inserted) && common.has(bare) && before.has(firstLetter(sounds, bare))) {
        if (!example || (at === 0 && !isAfterStem))
          [example, isAfterStem] = [exampleOf(sounds, host, bare, host + affix), at === 0];
        word.suffixes[at] = bare;
        word.isRespelt = true;
      } else if (before.has(firstLetter(sounds, affix))) word.isIrregular = true;
      return false;
    });
    insertions.push({ inserted: sounds.spell(inserted), after, before, example: example! });
  }
  return insertions;
}

interface Junction {
  word: Parts;
  at: number;
  host: string;
  affix: string;
  /** The host's last letter. */
  left: string;
}

/** The sound that most affixes come both with and without, where the letter before decides which. */
function bestInsertion(
  junctions: Junction[],
  sounds: Sounds,
  common: Set<string>,
): { inserted: string; after: Set<string>; before: Set<string> } | undefined {
  const counts = new Map<string, Map<string, number>>();
  for (const { affix, left } of junctions)
    addTo(counts.get(affix) ?? counts.set(affix, new Map()).get(affix)!, left, 1);
  const candidates = [...counts.keys()].flatMap((affix) =>
    [1, 2].flatMap((length) => {
      const bare = affix.slice(length);
      return common.has(affix) && common.has(bare) ? { inserted: affix.slice(0, length), affix, bare } : [];
    }),
  );
  const byInserted = [...groupBy(candidates, ({ inserted }) => inserted)].sort((a, b) => b[1].length - a[1].length);
  for (const [inserted, pairs] of byInserted.filter(([, { length }]) => length >= MIN_AFFIXES)) {
    const before = new Set(pairs.map(({ bare }) => firstLetter(sounds, bare)));
    const sumOver = (affixes: string[]): Map<string, number> => {
      const sums = new Map<string, number>();
      for (const affix of affixes) for (const [left, count] of counts.get(affix) ?? []) addTo(sums, left, count);
      return sums;
    };
    const withIt = sumOver(pairs.map(({ affix }) => affix));
    const without = sumOver([...counts.keys()].filter((affix) => before.has(firstLetter(sounds, affix))));
    const regular = [...withIt].filter(
      ([left, count]) => count >= MIN_WORDS && count >= REGULAR * (count + (without.get(left) ?? 0)),
    );
    const total = (cells: Iterable<[string, number]>): number => [...cells].reduce((sum, [, count]) => sum + count, 0);
    const isBareCommoner = total(sumOver(pairs.map(({ bare }) => bare))) > total(withIt);
    if (isBareCommoner && total(regular) >= REGULAR * total(withIt))
      return { inserted, after: new Set(regular.map(([left]) => left)), before };
  }
  return undefined;
}
