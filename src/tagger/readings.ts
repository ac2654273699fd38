// How a grammar's readings of a word speak for its tags. They are evidence, and never the only candidates.

import { formatFeats } from "../text/conllu.js";
import { hashText, mix, mix3 } from "./hash.js";
import type { Tag, TagSet } from "./tags.js";
import type { Analyzer, Reading } from "./types.js";

const MAX_READINGS = 12;

export const FITS_A_READING: number = hashText("fits a reading");
export const FITS_BEST_READING: number = hashText("fits the best reading");
const SHARES_A_VALUE = hashText("shares a value with a reading");

/** Starts three weights above zero: an analyser is trusted until the treebank shows otherwise. */
export function trustReadings(weights: Float32Array): void {
  const mask = weights.length - 1;
  weights[FITS_A_READING & mask] = 3;
  weights[FITS_BEST_READING & mask] = 1;
  weights[SHARES_A_VALUE & mask] = 2;
}

/** The analyser's best readings, without the features that the treebank does not annotate. */
export function usableReadings(analyzer: Analyzer, form: string, tags: TagSet): Reading[] {
  return analyzer(form)
    .slice(0, MAX_READINGS)
    .map(({ lemma, upos, feats, weight }) => ({
      lemma: lemma.normalize(),
      upos,
      feats: Object.fromEntries(Object.entries(feats).filter(([name]) => tags.featureNames.has(name))),
      weight,
    }));
}

/** The readings with this part of speech, or all if there are none: grammars and treebanks draw the lines differently. */
export function readingsAs(readings: readonly Reading[], upos: string): readonly Reading[] {
  const matching = readings.filter((reading) => (reading.upos ?? upos) === upos);
  return matching.length > 0 ? matching : readings;
}

export function hashReading({ upos, feats }: Reading): number {
  return mix(hashText(upos ?? ""), hashText(formatFeats(feats)));
}

/** How many of a reading's features the tag lacks or contradicts. */
export function misfit(reading: Reading, tag: Tag): number {
  let count = 0;
  for (const name in reading.feats) if (tag.feats[name] !== reading.feats[name]) count++;
  return count;
}

/** For each reading that no trained tag expresses, the nearest trained tag with the reading's features put in. */
export function novelTags(readings: readonly Reading[], upos: string, tags: TagSet): Tag[] {
  const novel = new Set<Tag>();
  for (const reading of readings) {
    if ((reading.upos ?? upos) !== upos) continue;
    const nearest = tags.byUpos.get(upos)!.reduce((a, b) => (misfit(reading, b) < misfit(reading, a) ? b : a));
    if (misfit(reading, nearest) > 0) novel.add(tags.get(upos, { ...nearest.feats, ...reading.feats }));
  }
  return [...novel];
}

/** Features of how well a tag agrees with the readings. None names a value, so they hold for unseen tags too. */
export function tagHints(readings: readonly Reading[], tag: Tag): number[] {
  if (readings.length === 0) return [];
  const misfits = readings.map((reading) => misfit(reading, tag));
  const least = Math.min(...misfits);
  const rank = misfits.indexOf(least);
  const { feats, upos = tag.upos, weight } = readings[rank];
  const hints = [mix3(1, least, +(upos === tag.upos)), mix3(2, least, tag.uposHash)];
  if (least === 0) hints.push(FITS_A_READING, mix(3, costBucket(weight - readings[0].weight)));
  if (least === 0 && rank === 0) hints.push(FITS_BEST_READING);
  for (const name in feats) if (tag.feats[name] === feats[name]) hints.push(SHARES_A_VALUE, mix(5, hashText(name)));
  return hints;
}

export function uposHints(readings: readonly Reading[], tag: Tag): number[] {
  const rank = readings.findIndex((reading) => reading.upos === tag.upos);
  if (rank < 0) return [];
  return [
    FITS_A_READING,
    rank === 0 ? FITS_BEST_READING : mix(3, costBucket(readings[rank].weight - readings[0].weight)),
  ];
}

export function costBucket(cost: number): number {
  return Math.min(5, Math.ceil(Math.log2(1 + Math.max(0, cost))));
}
