import { addTo } from "../sampler.js";
import { offsetsOf } from "../units.js";

const MAX_PREFIXES = 10;
const MAX_SUFFIXES = 50;
const MIN_ROOT_UNITS = 3;
/** An affix must attach to this many roots. */
const MIN_HOSTS = 3;
/** Longer affixes are less likely to match by chance, up to this length. */
const TELLING_LENGTH = 3;
/** A suffix is composite if this share of its roots also take its first part alone. */
const SHARED_HOSTS = 0.6;

export interface CountedMorph {
  units: number[];
  count: number;
}

/** The lists are of strings with one character for each unit. */
export interface Morphemes {
  prefixes: Set<string>;
  suffixes: Set<string>;
  roots: Set<string>;
  /** The gaps at which a string divides into prefixes, a root and suffixes, or into suffixes alone. */
  cutsOf(units: number[]): number[];
}

/** Each candidate affix, with the strings that it attaches to. */
type Hosts = Map<string, Set<string>>;

const spell = (units: number[]): string => String.fromCodePoint(...units);

/**
 * Finds affixes and roots among the sampler's morphs and the training words, after Dasgupta and Ng (2007): β is a
 * candidate suffix if both α and αβ occur, the best-attested candidates are kept, those that are two suffixes in a row
 * are removed, and a root is what cannot be derived from another with an affix.
 */
export function induceMorphemes(morphs: CountedMorph[], words: number[][]): Morphemes {
  const counter = new Map<string, number>();
  for (const { units, count } of morphs) if (count >= 0.5) addTo(counter, spell(units), count);
  for (const word of words.map(spell)) if (!counter.has(word)) counter.set(word, 1);

  const [prefixHosts, suffixHosts]: Hosts[] = [new Map(), new Map()];
  const note = (hosts: Hosts, affix: string, host: string): void => {
    if (host.length >= MIN_ROOT_UNITS && counter.has(host)) hosts.set(affix, (hosts.get(affix) ?? new Set()).add(host));
  };
  for (const whole of counter.keys()) {
    for (let gap = 1; gap < whole.length; gap++) {
      note(suffixHosts, whole.slice(gap), whole.slice(0, gap));
      note(prefixHosts, whole.slice(0, gap), whole.slice(gap));
    }
  }
  const prefixes = bestAffixes(prefixHosts, MAX_PREFIXES);
  const endings = bestAffixes(suffixHosts, MAX_SUFFIXES);
  const composites = findComposites(endings, suffixHosts);

  const splitEnding = (ending: string): string[] => {
    const gap = composites.get(ending);
    return gap === undefined ? [ending] : [ending.slice(0, gap), ending.slice(gap)].flatMap(splitEnding);
  };
  // A string that is more frequent than its supposed root is seldom derived from it.
  const derives = (root: string, whole: string): boolean =>
    root.length >= MIN_ROOT_UNITS && (counter.get(root) ?? 0) >= (counter.get(whole) ?? 1);
  const split = (whole: string): string[] => {
    if (endings.has(whole)) return splitEnding(whole);
    for (let gap = 1; gap < whole.length; gap++) {
      const [head, tail] = [whole.slice(0, gap), whole.slice(gap)];
      if (endings.has(tail) && derives(head, whole)) return [...split(head), ...splitEnding(tail)];
    }
    const prefix = [...prefixes].find((head) => whole.startsWith(head) && derives(whole.slice(head.length), whole));
    return prefix ? [prefix, ...split(whole.slice(prefix.length))] : [whole];
  };

  return {
    prefixes,
    suffixes: new Set([...endings].filter((ending) => !composites.has(ending))),
    roots: new Set([...counter.keys()].filter((whole) => !endings.has(whole) && split(whole).length === 1)),
    cutsOf: (units) => offsetsOf(split(spell(units))),
  };
}

function bestAffixes(hosts: Hosts, count: number): Set<string> {
  const score = (affix: string): number => hosts.get(affix)!.size * Math.min(affix.length, TELLING_LENGTH);
  const attested = [...hosts.keys()].filter((affix) => hosts.get(affix)!.size >= MIN_HOSTS);
  return new Set(attested.sort((a, b) => score(b) - score(a)).slice(0, count));
}

/** Each composite suffix, with the gap between its two parts. */
function findComposites(endings: Set<string>, hosts: Hosts): Map<string, number> {
  const composites = new Map<string, number>();
  for (const ending of endings) {
    const roots = [...hosts.get(ending)!];
    for (let gap = 1; gap < ending.length; gap++) {
      const first = ending.slice(0, gap);
      if (!endings.has(first) || !endings.has(ending.slice(gap))) continue;
      const shared = roots.filter((root) => hosts.get(first)!.has(root));
      if (shared.length >= SHARED_HOSTS * roots.length) composites.set(ending, gap);
    }
  }
  return composites;
}
