// Chooses a lemma by ranking the results of edit scripts, so that it can be one that training never saw.

import type { Random } from "../random.js";
import { commonPrefixLength, type Edit } from "./edits.js";
import { countBucket, hashText, mix, mix3 } from "./hash.js";
import { softmax } from "./lattice.js";
import type { Lexicon } from "./lexicon.js";
import { costBucket, FITS_A_READING, FITS_BEST_READING, misfit, readingsAs, trustReadings } from "./readings.js";
import type { Tag } from "./tags.js";
import { FREQUENT, shareBucket, totalCount, type Word } from "./vocabulary.js";
import { AdaGrad, hashedTable, NEGLIGIBLE_GRADIENT } from "./weights.js";

const RATE = 0.1;
const DAMPING = 0.1;
const MARGIN = 2;
const DROPOUT = 0.1;
/** How many words on each side are context. */
const WINDOW = 5;
/** A form seen this often with one tag, and always with one lemma, needs no ranking. */
const SETTLED_COUNT = 2;
const SEEN_WITH_FORM = 35;

/** The lemmas that a word may have, each with its features. */
export type LemmaCandidates = Map<string, number[]>;

export function settledLemma({ entries }: Word, tag: Tag): string | undefined {
  let lemma: string | undefined;
  let count = 0;
  for (const entry of entries) {
    if (entry.tag.uposHash !== tag.uposHash || entry.lemma === "") continue;
    if (entry.lemma !== (lemma ??= entry.lemma)) return undefined;
    count += entry.count;
  }
  return count >= SETTLED_COUNT ? lemma : undefined;
}

/** `respellings` turn an analyser's citation forms into the treebank's. */
export function lemmaCandidates(word: Word, tag: Tag, lexicon: Lexicon, respellings: readonly Edit[]): LemmaCandidates {
  const candidates: LemmaCandidates = new Map();
  const featuresOf = (lemma: string, base: string = word.form): number[] => {
    let features = candidates.get(lemma);
    if (!features) {
      candidates.set(lemma, (features = editFeatures(word, base, lemma, tag)));
      addLexiconFeatures(features, word, lemma, tag, lexicon);
    }
    return features;
  };
  const isRare = totalCount(word.entries) < FREQUENT;
  for (const lemma of isRare ? lexicon.possibleLemmas(word.form) : [word.form]) featuresOf(lemma);
  for (const [base, change] of isRare ? otherBases(word.form, lexicon) : []) {
    for (const lemma of lexicon.possibleLemmas(base)) {
      if (!candidates.has(lemma)) featuresOf(lemma, base).push(40, mix(41, change), mix3(42, change, tag.hash));
    }
  }
  for (const { lemma } of word.entries) if (lemma !== "") featuresOf(lemma);

  const proposed = new Set<string>();
  const readings = readingsAs(word.readings, tag.upos).toSorted((a, b) => misfit(a, tag) - misfit(b, tag));
  for (const reading of readings) {
    const { lemma, upos = tag.upos, weight } = reading;
    if (lemma === "" || proposed.has(lemma)) continue;
    const isBest = proposed.size === 0;
    proposed.add(lemma);
    const fit = mix3(+isBest, +(upos === tag.upos), Math.min(2, misfit(reading, tag)));
    const features = featuresOf(lemma);
    features.push(FITS_A_READING, mix(50, fit), mix3(51, fit, tag.uposHash), mix(52, hashText(lemma)));
    features.push(mix(53, costBucket(weight - word.readings[0].weight)));
    if (isBest) features.push(FITS_BEST_READING);
    for (const [drop, add] of respellings) {
      if (!lemma.endsWith(drop) || lemma.length === drop.length) continue;
      const edit = mix(hashText(drop), hashText(add));
      const respelt = lemma.slice(0, lemma.length - drop.length) + add;
      featuresOf(respelt).push(mix(54, fit), mix(55, edit), mix3(56, edit, tag.uposHash));
    }
  }
  return candidates;
}

/** The form in lower case and with its start edited, each with a hash of the change. */
function otherBases(form: string, lexicon: Lexicon): [string, number][] {
  const lower = form.toLowerCase();
  const bases: [string, number][] = lower === form ? [] : [[lower, 0]];
  for (const [drop, add] of lexicon.prefixEdits) {
    if (lower.length <= drop.length || !lower.startsWith(drop)) continue;
    bases.push([add + lower.slice(drop.length), mix(hashText(drop), hashText(add))]);
  }
  return bases;
}

function editFeatures({ hash, suffixes, shape }: Word, base: string, lemma: string, tag: Tag): number[] {
  const cut = commonPrefixLength(base, lemma);
  const added = hashText(lemma, cut);
  const edit = mix(hashText(base, cut), added);
  const { uposHash } = tag;
  const scoped = mix(edit, uposHash);
  const junction = mix3(hashText(base, cut, cut + 2), added, uposHash);
  const stem1 = hashText(base, cut - 1, cut);
  const stem2 = hashText(base, cut - 2, cut);
  const isSame = +(lemma === base);
  const features = [
    mix(1, edit),
    mix(2, scoped),
    mix3(3, edit, tag.hash),
    mix3(4, edit, tag.core),
    mix3(5, edit, hash),
    mix3(6, scoped, stem1),
    mix3(7, scoped, stem2),
    mix3(8, edit, hashText(base, cut - 3, cut)),
    mix(9, junction),
    mix3(10, junction, stem1),
    mix3(11, junction, stem2),
    mix3(12, hashText(base, cut, cut + 4), added),
    mix3(13, hashText(base, cut), uposHash),
    mix3(14, isSame, tag.hash),
    mix3(15, isSame, shape),
    mix3(16, Math.min(lemma.length, 10), uposHash),
    mix3(17, Math.min(base.length - cut, 10), tag.core),
    mix(18, hashText(lemma)),
  ];
  for (let n = 1; n <= 4; n++) {
    features.push(mix3(19, hashText(lemma, lemma.length - n), uposHash), mix3(20, scoped, suffixes[n - 1]));
  }
  return features;
}

function addLexiconFeatures(features: number[], word: Word, lemma: string, tag: Tag, lexicon: Lexicon): void {
  let asUpos = 0;
  let asAny = 0;
  for (const entry of lexicon.ofLemma(lemma)) {
    asAny += entry.count;
    if (entry.tag.uposHash === tag.uposHash) asUpos += entry.count;
  }
  const isSame = +(lemma === word.form);
  const status = asUpos > 0 ? 2 : Math.min(asAny, 1);
  const asForm = lexicon.ofForm(lemma);
  features.push(
    mix(30, status),
    mix3(31, countBucket(asUpos), isSame),
    mix3(32, 2 * status + isSame, tag.uposHash),
    mix3(33, status, Math.min(lemma.length, 7)),
    mix3(34, asForm.length === 0 ? 0 : asForm[0].lemma === lemma ? 1 : 2, isSame),
  );
  const own = word.entries.filter((entry) => entry.lemma === lemma);
  if (own.length === 0) return;
  const closeness = Math.max(
    ...own.map((entry) => +(entry.tag === tag) + +(entry.tag.core === tag.core) + +(entry.tag.upos === tag.upos)),
  );
  features.push(SEEN_WITH_FORM, mix(36, closeness), mix(37, shareBucket(totalCount(own), totalCount(word.entries))));
}

/** Features of a word's surroundings. They matter only where the treebank gives a form several lemmas. */
export function lemmaContext(words: readonly Word[], tags: readonly Tag[], i: number): number[] {
  const { entries } = words[i];
  if (entries.every(({ lemma }) => lemma === entries[0].lemma)) return [];
  const context = [
    mix(60, words[i - 1]?.hash ?? 0),
    mix(61, words[i + 1]?.hash ?? 0),
    mix(62, tags[i - 1]?.hash ?? 0),
    mix(63, tags[i + 1]?.hash ?? 0),
  ];
  for (let j = Math.max(0, i - WINDOW); j <= i + WINDOW && j < words.length; j++) {
    if (j !== i) context.push(mix(64, words[j].hash), mix(65, words[j].suffixes[2]), mix(66, tags[j].hash));
  }
  return context;
}

/** Scores out of context, to keep for the next occurrence of the word. */
export function scoreLemmas(candidates: LemmaCandidates, weights: Float32Array): Map<string, number> {
  const scores = new Map<string, number>();
  for (const [lemma, features] of candidates) {
    let score = 0;
    for (const feature of features) score += weights[feature & (weights.length - 1)];
    scores.set(lemma, score);
  }
  return scores;
}

export function bestLemma(scores: Map<string, number>, context: readonly number[], weights: Float32Array): string {
  let best = "";
  let max = -Infinity;
  for (const [lemma, alone] of scores) {
    const hash = context.length > 0 ? hashText(lemma) : 0;
    let score = alone;
    for (const feature of context) score += weights[mix(hash, feature) & (weights.length - 1)];
    if (score > max) {
      max = score;
      best = lemma;
    }
  }
  return best;
}

/** Collects words, then learns to rank their lemmas. */
export class LemmaExamples {
  private readonly examples: { features: Int32Array; ends: number[]; right: number }[] = [];

  add(candidates: LemmaCandidates, context: readonly number[], lemma: string): void {
    const right = [...candidates.keys()].indexOf(lemma);
    if (right < 0 || candidates.size === 1) return;
    const lists = Array.from(candidates, ([candidate, own]) => {
      const hash = hashText(candidate);
      return own.concat(context.map((feature) => mix(hash, feature)));
    });
    let length = 0;
    const ends = lists.map((list) => (length += list.length));
    const features = new Int32Array(length);
    lists.forEach((list, c) => features.set(list, ends[c] - list.length));
    this.examples.push({ features, ends, right });
  }

  train(epochs: number, random: Random): Float32Array {
    const weights = hashedTable(this.examples.length, 64);
    const mask = weights.length - 1;
    trustReadings(weights);
    // A tiny treebank may repeat no word, and so never teach this.
    weights[SEEN_WITH_FORM & mask] = 2;
    const optimizer = new AdaGrad(weights, RATE, DAMPING);
    const scores = new Float64Array(this.examples.reduce((max, { ends }) => Math.max(max, ends.length), 0));
    for (let epoch = 0; epoch < epochs; epoch++) {
      random.shuffle(this.examples);
      for (const { features, ends, right } of this.examples) {
        // Hiding by hash hides a feature from all the candidates alike.
        const salt = random.below(2 ** 30);
        const isShown = (feature: number): boolean => (mix(salt, feature) & 255) >= 256 * DROPOUT;
        for (let c = 0, f = 0; c < ends.length; c++) {
          scores[c] = c === right ? -MARGIN : 0;
          for (; f < ends[c]; f++) if (isShown(features[f])) scores[c] += weights[features[f] & mask];
        }
        softmax(scores, 0, ends.length);
        for (let c = 0; c < ends.length; c++) {
          const gradient = +(c === right) - scores[c];
          if (Math.abs(gradient) < NEGLIGIBLE_GRADIENT) continue;
          for (let f = c === 0 ? 0 : ends[c - 1]; f < ends[c]; f++) {
            if (isShown(features[f])) optimizer.step(features[f] & mask, gradient);
          }
        }
      }
      if (epoch >= Math.floor(epochs / 3)) optimizer.snapshot();
    }
    optimizer.average();
    return weights;
  }
}
