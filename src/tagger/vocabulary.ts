// What the tagger knows of a word out of context, worked out once for each distinct word.

import { commonPrefixLength } from "./edits.js";
import { countBucket, hashText, mix, mix3 } from "./hash.js";
import type { Entry, Lexicon } from "./lexicon.js";
import { hashReading, novelTags, readingsAs, tagHints, uposHints, usableReadings } from "./readings.js";
import type { Tag, TagSet } from "./tags.js";
import type { Analyzer, Reading } from "./types.js";

export const MAX_SUFFIX: number = 7;
export const MAX_PREFIX: number = 4;
const MAX_CACHED_WORDS = 50_000;
/** From this count on, a word's own record says more than its spelling. */
export const FREQUENT: number = 5;
/** From this count on, tagging considers only the tags that training gave a word, which spares most of the work. */
const FAMILIAR = 25;
const INFIX_REACH = 6;
const NO_READINGS: readonly Reading[] = [];

/** The tags that a word may take. */
export interface Choice {
  candidates: readonly Tag[];
  /** Evidence for single candidates, in pairs: the candidate's index, a feature. */
  hints: number[];
  /** What each candidate scores before anything is learnt. The default is 0. */
  prior?: readonly number[];
  /** Each candidate's score out of context, hints included. Tagging keeps it for the word's next occurrence. */
  alone: Float32Array | undefined;
}

/** A word out of context. Its numbers are hashes. */
export interface Word {
  form: string;
  hash: number;
  /** Of one letter, two letters and so on. */
  suffixes: number[];
  prefixes: number[];
  /** Short runs of letters before the last, where the inner suffixes of a chain are. Frequent words have none. */
  infixes: number[];
  shape: number;
  entries: readonly Entry[];
  readings: readonly Reading[];
  senses: Sense[];
  uposChoice: UposChoice | undefined;
}

/** What is known of a word's part of speech. */
export interface UposChoice extends Choice {
  /** All that training gave it, and the most frequent tag. */
  known: number;
  usual: number;
  relative: number;
  analysed: number;
}

/** A word as one part of speech. */
export interface Sense extends Choice {
  word: Word;
  upos: string;
  uposHash: number;
  /** The set of core features that training gave it, and the most frequent of them. */
  known: number;
  usual: number;
  /** The usual gender of the word, or else of its relative. */
  gender: number;
  /** The edit that leads to a known lemma, and the first letter that it removes. */
  relative: number;
  junction: number;
  /** Its readings, best first. */
  analysed: number[];
  /** Its scored lemmas for each tag so far. */
  lemmas: Map<Tag, Map<string, number>> | undefined;
}

/** Describes each form once, so that the work for a word in a sentence is arithmetic only. */
export class Vocabulary {
  private readonly words = new Map<string, Word>();

  constructor(
    readonly lexicon: Lexicon,
    private readonly tags: TagSet,
    private readonly uposTags: TagSet,
    private readonly purpose: "training" | "tagging",
    private readonly analyzer?: Analyzer,
  ) {}

  word(spelling: string): Word {
    let word = this.words.get(spelling);
    if (!word) {
      if (this.words.size >= MAX_CACHED_WORDS) this.words.clear();
      this.words.set(spelling, (word = this.describe(spelling.normalize())));
    }
    return word;
  }

  sense(word: Word, upos: string): Sense {
    for (const sense of word.senses) if (sense.upos === upos) return sense;
    const sense = this.describeSense(word, upos);
    word.senses.push(sense);
    return sense;
  }

  uposChoice(word: Word): UposChoice {
    return (word.uposChoice ??= this.describeUpos(word));
  }

  private isFamiliar(count: number): boolean {
    return this.purpose === "tagging" && count >= FAMILIAR;
  }

  private describe(form: string): Word {
    const shape = shapeOf(form);
    const folded = (shape & DIGIT ? form.replace(/\p{Nd}/gu, "0") : form).toLowerCase();
    const suffixes: number[] = [];
    const prefixes: number[] = [];
    for (let n = 1, h = 0; n <= MAX_SUFFIX; n++) suffixes.push((h = mix(h, folded.charCodeAt(folded.length - n) | 0)));
    for (let n = 0, h = 0; n < MAX_PREFIX; n++) prefixes.push((h = mix(h, folded.charCodeAt(n) | 0)));
    const entries = this.lexicon.ofForm(form);
    const infixes = totalCount(entries) < FREQUENT ? infixesOf(folded) : [];
    const readings = this.analyzer ? usableReadings(this.analyzer, form, this.tags) : NO_READINGS;
    return {
      form,
      hash: hashText(folded),
      suffixes,
      prefixes,
      infixes,
      shape,
      entries,
      readings,
      senses: [],
      uposChoice: undefined,
    };
  }

  private describeUpos(word: Word): UposChoice {
    const total = totalCount(word.entries);
    const all = this.uposTags.trained;
    const isSeen = ({ uposHash }: Tag): boolean => word.entries.some(({ tag }) => tag.uposHash === uposHash);
    const candidates = this.isFamiliar(total) ? all.filter(isSeen) : all;
    const hints: number[] = [];
    let known = 0;
    let analysed = 0;
    for (let index = 0; index < candidates.length; index++) {
      const tag = candidates[index];
      let count = 0;
      for (const entry of word.entries) if (entry.tag.uposHash === tag.uposHash) count += entry.count;
      if (count > 0) {
        known = mix(known, tag.uposHash);
        hints.push(index, mix(10, shareBucket(count, total)));
      }
      if (word.readings.length === 0) continue;
      const found = uposHints(word.readings, tag);
      for (const hint of found) hints.push(index, hint);
      if (found.length > 0) analysed = mix(analysed, tag.uposHash);
    }
    const relative = total > 0 ? undefined : this.relativeOf(word.form);
    return {
      candidates,
      hints,
      alone: undefined,
      known,
      usual: word.entries[0]?.tag.core ?? 0,
      relative: relative?.tag.uposHash ?? 0,
      analysed,
    };
  }

  private describeSense(word: Word, upos: string): Sense {
    const trained = this.tags.byUpos.get(upos)!;
    const { uposHash } = trained[0];
    const own = word.entries.filter((entry) => entry.tag.uposHash === uposHash);
    const total = totalCount(own);
    const hints: number[] = [];
    let candidates: readonly Tag[] = this.isFamiliar(total) ? [...new Set(own.map(({ tag }) => tag))] : trained;
    let known = 0;
    for (let i = 0; i < own.length; i++) {
      const { tag, count } = own[i];
      const index = candidates.indexOf(tag);
      hints.push(index, mix(10, shareBucket(count, total)), index, mix3(11, uposHash, +(i === 0)));
      if (own.findIndex((other) => other.tag.core === tag.core) === i) known = (known + tag.core) | 0;
    }
    let analysed: number[] = [];
    if (word.readings.length > 0) {
      const readings = readingsAs(word.readings, upos);
      candidates = [...candidates, ...novelTags(readings, upos, this.tags)];
      candidates.forEach((tag, index) => tagHints(readings, tag).forEach((hint) => hints.push(index, hint)));
      analysed = [...new Set(readings.map(hashReading))];
    }
    const usual = own[0] ?? word.entries[0];
    const relative = own.length > 0 ? undefined : this.relativeOf(word.form, upos);
    const stem = commonPrefixLength(word.form, relative?.lemma ?? "");
    return {
      candidates,
      hints,
      alone: undefined,
      word,
      upos,
      uposHash,
      known,
      usual: usual?.tag.core ?? analysed[0] ?? 0,
      gender: (own[0] ?? relative ?? usual)?.tag.values[0] ?? 1,
      relative: relative ? mix(hashText(word.form, stem), hashText(relative.lemma, stem)) : 0,
      junction: relative ? hashText(word.form, stem, stem + 1) : 0,
      analysed,
      lemmas: undefined,
    };
  }

  /** An entry for the nearest known lemma that the form could have, by preference with this part of speech. */
  private relativeOf(form: string, upos?: string): Entry | undefined {
    let fallback: Entry | undefined;
    for (const lemma of this.lexicon.possibleLemmas(form)) {
      for (const entry of this.lexicon.ofLemma(lemma)) {
        if (upos === undefined || entry.tag.upos === upos) return entry;
        fallback ??= entry;
      }
    }
    return fallback;
  }
}

export function totalCount(entries: readonly Entry[]): number {
  let total = 0;
  for (const { count } of entries) total += count;
  return total;
}

/** A share in quarters, with how much evidence it rests on. */
export function shareBucket(count: number, total: number): number {
  return 8 * Math.floor((4 * count) / total) + countBucket(total);
}

function infixesOf(form: string): number[] {
  const infixes: number[] = [];
  for (let end = form.length - 1; end >= 3 && end >= form.length - INFIX_REACH; end--) {
    const pair = mix(form.charCodeAt(end - 1), form.charCodeAt(end - 2));
    infixes.push(pair);
    if (end > 3) infixes.push(mix(pair, form.charCodeAt(end - 3)));
  }
  return infixes;
}

const CHARACTER_TYPES = [/\p{Nd}/u, /\p{L}/u, /[a-z]/i, /^\p{Lu}/u, /[\p{P}\p{S}]/u, /-/];
const DIGIT = 1;

/** One bit for each type of character in the form. */
function shapeOf(form: string): number {
  let shape = 0;
  for (let i = 0; i < CHARACTER_TYPES.length; i++) if (CHARACTER_TYPES[i].test(form)) shape |= 1 << i;
  return shape;
}
