// Takes words apart from the outside in: prefixes if most words have one, then endings, then what makes one stem from
// another. An ending that is two in a row is split as Dasgupta and Ng (2007) do: its stems also occur with the first
// part alone.

import type { Random } from "../../random.js";
import { addTo, groupBy } from "../sampler.js";
import { peel, type PeelOptions } from "./peel.js";

/** All in sounds. */
export interface Parts {
  prefixes: string[];
  stem: string;
  suffixes: string[];
  /** The stem as the word has it, if a rule changes it. */
  surfaceStem?: string;
  /** A rule has taken a sound off one of the suffixes. */
  isRespelt?: boolean;
  /** It breaks a rule, so the grammar cannot cut it this way. */
  isIrregular?: boolean;
}

export interface Evidence {
  /** The morphs of words that the linguist has cut. */
  known: Map<string, string[]>;
  /** A segmenter's belief in each cut of a word. */
  boundaries?(word: string): Map<number, number> | undefined;
}

const OUTER = { paradigms: 16, minStem: 2, maxEnding: 14, endingCost: 1 / 10_000 };
/** Stems resemble each other by chance more than words do, so an inner affix must explain more. */
const INNER = { paradigms: 4, minStem: 3, maxEnding: 7, endingCost: 1 / 1000 };
const PREFIX = { paradigms: 4, minStem: 3, maxEnding: 5, endingCost: 1 / 60 };
const MAX_PREFIX_SLOTS = 3;
/** In any language some stems begin alike, as compounds do. Prefixes are believed if this share of stems has one. */
const PREFIXED_SHARE = 0.4;
const STEMS_FOR_A_PREFIX = 5;
const MIN_TO_EXTEND = 4;
const CONTRASTING_SHARE = 0.25;
const SHARED_HOSTS = 0.5;
/** What is left of a cut's odds where the segmenter sees none. */
const UNSUPPORTED = 0.01;

export function findMorphs(words: string[], evidence: Evidence, random: Random): Parts[] {
  const known = new Map(Array.from(evidence.known, ([word, morphs]) => [word, partsOf(morphs)]));
  const knownStems = new Set(Array.from(known.values(), ({ stem }) => stem));
  const parts = words.map((word): Parts => known.get(word) ?? { prefixes: [], stem: word, suffixes: [] });
  const free = parts.filter((_, index) => !known.has(words[index]));
  const takePrefixes = (): void => {
    while (free.every(({ prefixes }) => prefixes.length < MAX_PREFIX_SLOTS) && peelPrefixes(free, knownStems, random));
  };

  takePrefixes();
  const rests = parts.map(({ stem, suffixes }) => stem + suffixes.join(""));
  const bases = basesOf(rests, random, (index) => {
    const [{ stem, prefixes }, word] = [parts[index], words[index]];
    if (known.has(word)) return (cut) => (cut === stem.length ? Infinity : 0);
    const [beliefs, offset] = [evidence.boundaries?.(word), prefixes.join("").length];
    return (cut) => (cut === stem.length || !beliefs ? 1 : UNSUPPORTED + (beliefs.get(offset + cut) ?? 0));
  });
  const inner = contrastive(cutsOf(bases, { ...INNER, random }, knownStems));
  const split = splitter(rests, bases);
  parts.forEach((word, index) => {
    if (known.has(words[index])) return;
    const [base, cut] = [bases[index], inner.get(bases[index])!];
    word.stem = base.slice(0, cut);
    word.suffixes = [base.slice(cut), ...split(rests[index].slice(base.length))].filter(Boolean);
  });
  takePrefixes();
  return parts;
}

/** Each word without its ending. What all the endings of a base begin with belongs to the base. */
function basesOf(words: string[], random: Random, supportOf: (index: number) => (cut: number) => number): string[] {
  const firstPlace = new Map(words.map((word, index) => [word, index] as const).reverse());
  const distinct = [...firstPlace.keys()].reverse();
  const supports = distinct.map((word) => supportOf(firstPlace.get(word)!));
  const cuts = peel(distinct, { ...OUTER, random, support: (index, cut) => supports[index](cut) });
  const bases = new Map<string, string>();
  for (const [base, group] of groupBy(distinct.keys(), (index) => distinct[index].slice(0, cuts[index]))) {
    const first = distinct[group[0]];
    const isShared = (at: number): boolean =>
      at < first.length && group.every((index) => distinct[index][at] === first[at] && supports[index](at + 1) > 0);
    let length = base.length;
    while (group.length >= MIN_TO_EXTEND && isShared(length)) length++;
    for (const index of group) bases.set(distinct[index], first.slice(0, length));
  }
  return words.map((word) => bases.get(word)!);
}

/**
 * Keeps the inner affixes that take turns with others on a stem. The rest are only common ways for a stem to end, and two
 * that take turns with nothing but each other are a change of the stem's last sound.
 */
function contrastive(cuts: Map<string, number>): Map<string, number> {
  const affixOf = (base: string): string => base.slice(cuts.get(base));
  const stemOf = (base: string): string => base.slice(0, cuts.get(base));
  const sisters = groupBy(cuts.keys(), stemOf);
  const kept = new Map(cuts);
  for (const [affix, bases] of groupBy(cuts.keys(), affixOf)) {
    const rivals = bases.map((base) =>
      sisters
        .get(stemOf(base))!
        .map(affixOf)
        .filter((other) => other !== affix),
    );
    const sole = rivals.flatMap((others) => (others.length === 1 && others[0].length === affix.length ? others : []));
    const twins =
      affix.length > 1 ? 0 : Math.max(0, ...Array.from(groupBy(sole, String).values(), ({ length }) => length));
    const contrasting = rivals.filter(({ length }) => length > 0).length - twins;
    if (contrasting < CONTRASTING_SHARE * bases.length) for (const base of bases) kept.set(base, base.length);
  }
  return kept;
}

/** The first morph is the stem, unless it is short and a much longer one follows. */
function partsOf(morphs: string[]): Parts {
  const longest = morphs.findIndex(({ length }) => length === Math.max(...morphs.map((morph) => morph.length)));
  const isPrefix = ({ length }: string): boolean => length < INNER.minStem && length < morphs[longest].length - 1;
  const at = morphs.slice(0, longest).every(isPrefix) ? longest : 0;
  return { prefixes: morphs.slice(0, at), stem: morphs[at], suffixes: morphs.slice(at + 1) };
}

/** Where each distinct string's stem ends. Those that are `whole` are not cut. */
function cutsOf(strings: string[], options: PeelOptions, whole: Set<string>): Map<string, number> {
  const distinct = [...new Set(strings)];
  const support = (index: number, cut: number): number =>
    Number(cut === distinct[index].length || !whole.has(distinct[index]));
  return new Map(peel(distinct, { ...options, support }).map((cut, index) => [distinct[index], cut]));
}

const mirrored = (sounds: string): string => sounds.split("").reverse().join("");

function peelPrefixes(parts: Parts[], knownStems: Set<string>, random: Random): boolean {
  const stems = parts.map(({ stem }) => mirrored(stem));
  const cuts = cutsOf(stems, { ...PREFIX, random }, new Set([...knownStems].map(mirrored)));
  const sharers = new Map<string, number>();
  for (const [stem, cut] of cuts) addTo(sharers, stem.slice(0, cut), 1);
  const prefixed = [...cuts].filter(([stem, cut]) => cut < stem.length && sharers.get(stem.slice(0, cut))! > 2);
  const prefixes = new Set(prefixed.map(([stem, cut]) => stem.slice(cut)));
  // Stems before a few endings would pass for prefixes too, but affixes are the smaller class.
  if (prefixed.length < PREFIXED_SHARE * cuts.size || STEMS_FOR_A_PREFIX * prefixes.size > sharers.size) return false;
  parts.forEach((word, index) => {
    const length = word.stem.length - cuts.get(stems[index])!;
    if (length > 0) word.prefixes.push(word.stem.slice(0, length));
    word.stem = word.stem.slice(length);
  });
  return true;
}

/** Gives the affixes that an ending is made of. */
function splitter(words: string[], bases: string[]): (ending: string) => string[] {
  const hosts = new Map<string, string[]>();
  words.forEach((word, index) => {
    const ending = word.slice(bases[index].length);
    if (!hosts.get(ending)?.push(bases[index])) hosts.set(ending, [bases[index]]);
  });
  const attested = new Set([...words, ...bases]);
  const splits = new Map<string, string[]>();
  const split = (ending: string): string[] => {
    const own = hosts.get(ending) ?? [];
    let [best, bestShare] = [0, SHARED_HOSTS];
    for (let gap = 1; gap < ending.length; gap++) {
      if ((hosts.get(ending.slice(gap))?.length ?? 0) < own.length / 2) continue;
      const share = own.filter((host) => attested.has(host + ending.slice(0, gap))).length / own.length;
      if (share >= bestShare) [best, bestShare] = [gap, share];
    }
    return best === 0 ? [ending] : [ending.slice(0, best), ending.slice(best)].flatMap(remembered);
  };
  const remembered = (ending: string): string[] => splits.get(ending) ?? splits.set(ending, split(ending)).get(ending)!;
  return remembered;
}
