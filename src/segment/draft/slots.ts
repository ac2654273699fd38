// Puts affixes in ordered slots, and keeps only those that enough words have. Each word takes the slots where its
// affixes are already commonest, so an affix settles in one slot unless the words need it in two.

import { addTo } from "../sampler.js";
import type { Parts } from "./morphs.js";

export interface Affix {
  /** In sounds. */
  form: string;
  /** From 0, outwards from the stem. */
  slot: number;
  isPrefix: boolean;
  /** The places in the list of the words that have it. */
  words: number[];
}

export interface Slotted {
  prefixes: Affix[];
  stem: string;
  suffixes: Affix[];
}

const SLOTS = 3;
const ROUNDS = 4;
/** An affix must be in this share of the words, and in two at least. */
const AFFIX_SHARE = 1 / 1500;

export const enoughFor = (words: number): number => Math.max(2, AFFIX_SHARE * words);

/** `surfaces` are the words' sounds, and the affixes of `known` words are kept however rare. */
export function assignSlots(words: Parts[], surfaces: string[], known: (index: number) => boolean): Slotted[] {
  const slots = Math.max(SLOTS, ...words.filter((_, i) => known(i)).map(({ suffixes }) => suffixes.length));
  let counts = Array.from({ length: slots }, () => new Map<string, number>());
  // To begin with, a word's last affix is in the middle, as some words have a clitic after theirs.
  for (const { suffixes } of words)
    suffixes.slice(0, slots).forEach((form, at) => addTo(counts[suffixes.length === 1 ? 1 : at], form, 1));
  let placings: (Placing | undefined)[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const least = round === 0 ? 0 : enoughFor(words.length);
    const [place, next] = [placer(counts, least), counts.map(() => new Map<string, number>())];
    placings = words.map((word, index) => {
      if (known(index)) return place(word.suffixes, true);
      return word.isIrregular ? undefined : (place(word.suffixes) ?? placeAnew(word, place));
    });
    for (const placing of placings) for (const { form, slot } of placing?.affixes ?? []) addTo(next[slot], form, 1);
    counts = next;
  }

  const filled = counts.flatMap((slot, at) => (slot.size > 0 ? at : []));
  const affixes = new Map<string, Affix>();
  const use = (form: string, slot: number, isPrefix: boolean, index: number): Affix => {
    const key = `${isPrefix} ${slot} ${form}`;
    const affix = affixes.get(key) ?? affixes.set(key, { form, slot, isPrefix, words: [] }).get(key)!;
    affix.words.push(index);
    return affix;
  };
  return words.map(({ prefixes, stem }, index) => ({
    prefixes: prefixes.map((form, slot) => use(form, slot, true, index)),
    stem: placings[index] ? stem : surfaces[index].slice(prefixes.join("").length),
    suffixes: placings[index]?.affixes.map(({ form, slot }) => use(form, filled.indexOf(slot), false, index)) ?? [],
  }));
}

interface Placing {
  affixes: { form: string; slot: number }[];
  score: number;
}

type Placer = (forms: string[], mayBeRare?: boolean) => Placing | undefined;

function placer(counts: Map<string, number>[], least: number): Placer {
  const total = counts.reduce((sum, slot) => [...slot.values()].reduce((a, b) => a + b, sum), 1);
  const from = (forms: string[], first: number, mayBeRare?: boolean): Placing | undefined => {
    if (forms.length === 0) return { affixes: [], score: 0 };
    let best: Placing | undefined;
    for (let slot = first; slot + forms.length <= counts.length; slot++) {
      const count = counts[slot].get(forms[0]) ?? 0;
      const rest = mayBeRare || (count > 0 && count >= least) ? from(forms.slice(1), slot + 1, mayBeRare) : undefined;
      const score = Math.log((count + 0.1) / total) + (rest?.score ?? 0);
      if (rest && (!best || score > best.score)) best = { affixes: [{ form: forms[0], slot }, ...rest.affixes], score };
    }
    return best;
  };
  return (forms, mayBeRare) => from(forms, 0, mayBeRare);
}

/** A rare ending may be common affixes, cut another way. A word that a rule has changed is not cut again. */
function placeAnew({ suffixes, isRespelt }: Parts, place: Placer): Placing | undefined {
  const ending = suffixes.join("");
  let best: Placing | undefined;
  for (let first = 1; first <= ending.length && !isRespelt; first++) {
    if (!place([ending.slice(0, first)])) continue;
    for (let second = first; second <= ending.length; second++) {
      const found = place([ending.slice(0, first), ending.slice(first, second), ending.slice(second)].filter(Boolean));
      if (found && (!best || found.score > best.score)) best = found;
    }
  }
  return best;
}
