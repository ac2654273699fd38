// Drafts a grammar from a word list, with no knowledge of any language. Start here: words are read as sounds (sounds.ts)
// and cut into morphs (morphs.ts, peel.ts); regular changes become rules (stem-changes.ts, insertions.ts); affixes get slots (slots.ts),
// and morphs paradigms (paradigms.ts). sources.ts and rules.ts write the result as a language folder.

import { InputError } from "../../errors.js";
import { Random } from "../../random.js";
import { addTo } from "../sampler.js";
import type { Segmenter } from "../segmenter.js";
import { offsetsOf } from "../units.js";
import { type Insertion, mergeAffixes } from "./insertions.js";
import { findMorphs } from "./morphs.js";
import { findParadigms, type Paradigms } from "./paradigms.js";
import { type Affix, assignSlots, enoughFor, type Slotted } from "./slots.js";
import { Sounds } from "./sounds.js";
import { mergeStems, type StemChange } from "./stem-changes.js";

export interface DraftOptions {
  seed: number;
  /** Words whose boundaries are known, as their slices. */
  segmented?: string[][];
  /** One whose boundaries are to be believed. */
  segmenter?: Segmenter;
  onProgress?(step: string): void;
}

/** Follows the last morph of a word. */
export const END = "end";

export interface Draft {
  sounds: Sounds;
  /** Most frequent first, and how each is cut. */
  words: string[];
  cuts: Slotted[];
  /** Prefixes and then suffixes, by slot, commonest first. */
  affixes: Affix[];
  /** Its hosts are stems, in sounds, and suffixes. */
  paradigms: Paradigms<string | Affix, Affix | typeof END>;
  changes: StemChange[];
  insertions: Insertion[];
}

export const MIN_WORDS = 20;
const MAX_PARADIGMS = 16;
const STEMS_FOR_A_PARADIGM = 10;

/** `list` has distinct words of letters alone, most frequent first. */
export function draftGrammar(list: string[], { seed, segmented = [], segmenter, onProgress }: DraftOptions): Draft {
  const [sounds, random] = [new Sounds(), new Random(seed)];
  const known = new Map(segmented.map((slices) => [sounds.read(slices.join("")), morphsOf(slices, sounds)]));
  const spellings = new Map(
    [...list, ...segmented.map((slices) => slices.join(""))].map((word) => [sounds.read(word), word]),
  );
  // What breaks its script's rules could not be spelt again.
  for (const [read, word] of spellings) if (sounds.spell(read) !== word) spellings.delete(read);
  const [surfaces, words] = [[...spellings.keys()], [...spellings.values()]];
  if (words.length < MIN_WORDS)
    throw new InputError(`${words.length} different words are too few to draft a grammar from; give some thousands`);

  onProgress?.("cutting words into morphs");
  const boundaries = (read: string): Map<number, number> | undefined => {
    const word = spellings.get(read)!;
    return segmenter && beliefsIn(word, segmenter, sounds);
  };
  const parts = findMorphs(surfaces, { known, boundaries }, random);

  onProgress?.("looking for alternations");
  const isKnown = (index: number): boolean => known.has(surfaces[index]);
  const free = parts.filter((_, index) => !isKnown(index));
  const knownParts = parts.filter((_, index) => isKnown(index));
  const uses = new Map<string, number>();
  for (const { suffixes } of parts) for (const form of suffixes) addTo(uses, form, 1);
  const common = new Set([...uses].flatMap(([form, count]) => (count >= enoughFor(words.length) ? form : [])));
  const changes = mergeStems(free, sounds, new Set(knownParts.map(({ stem }) => stem)));
  const insertions = mergeAffixes(parts, sounds, common);

  onProgress?.("ordering affixes");
  const cuts = assignSlots(parts, surfaces, isKnown);
  const affixes = [...new Set(cuts.flatMap(({ prefixes, suffixes }) => [...prefixes, ...suffixes]))].sort(
    (a, b) => Number(b.isPrefix) - Number(a.isPrefix) || a.slot - b.slot || b.words.length - a.words.length,
  );
  if (affixes.length === 0)
    throw new InputError(`no affix recurs in these ${words.length} words; give more words, or some with --segmented`);

  onProgress?.("grouping stems into paradigms");
  const followers = new Map<string | Affix, Map<Affix | typeof END, number>>();
  for (const { stem, suffixes } of cuts) {
    [stem, ...suffixes].forEach((host, at) => {
      addTo(followers.get(host) ?? followers.set(host, new Map()).get(host)!, suffixes[at] ?? END, 1);
    });
  }
  const required = new Set(cuts.flatMap(({ stem, suffixes }, index) => (isKnown(index) ? [stem, ...suffixes] : [])));
  const size = Math.min(MAX_PARADIGMS, Math.ceil(followers.size / STEMS_FOR_A_PARADIGM));
  const paradigms = findParadigms(followers, size, (host) => required.has(host), random);
  return { sounds, words, cuts, affixes, paradigms, changes, insertions };
}

function morphsOf(slices: string[], sounds: Sounds): string[] {
  const word = slices.join("");
  const [read, gaps] = [sounds.read(word), offsetsOf(slices).map((offset) => sounds.before(word, offset))];
  return [0, ...gaps].map((from, i) => read.slice(from, gaps[i])).filter(Boolean);
}

/** A segmenter cuts between written syllables, so its boundary may be at the vowel before, too. */
function beliefsIn(word: string, segmenter: Segmenter, sounds: Sounds): Map<number, number> {
  const beliefs = new Map<number, number>();
  for (const { offset, probability } of segmenter.boundaries(word)) {
    const gap = sounds.before(word, offset);
    addTo(beliefs, gap, probability);
    if (sounds.signs.size > 0) addTo(beliefs, gap - 1, probability);
  }
  return beliefs;
}
