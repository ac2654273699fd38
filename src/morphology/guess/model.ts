// Ranks a word's guesses: a log-linear model of the stem's letters with its tag, which tells a name from a loan or a
// noun, and of its endings, which tells where it stops. Stored models depend on the numbers of the templates.

import { type Format, pack, unpack } from "../../runtime/container.js";
import { hashText, mix, mix3 } from "../../tagger/hash.js";
import { softmax } from "../../tagger/lattice.js";
import { fromSteps, toSteps } from "../../tagger/weights.js";
import type { Analysis, Morpheme } from "../analysis.js";
import { type Language, resourceFile } from "../language.js";
import { byWeight, reweighed, SOUND_COST, stemIn } from "./stems.js";

const FORMAT: Format = { magic: "MLGS", version: 1, name: "model of guesses" };
export const GUESSES_RESOURCE = "guesses.model";

/** The model ranks this many of the open grammar's readings, and starts from this share of their weights. */
export const MAX_RANKED = 48;
export const GRAMMAR_SHARE = 0.4;
const MAX_GRAM = 5;
/** What a stem pays for being new, beside its sounds. It puts guesses on the scale of known readings, in nats. */
export const NOVELTY_COST = 7;

/**
 * Calls `visit` with each feature of a guess. Listed stems stand in for unknown ones in training, but their tags are
 * mixed differently, so a stem that is truly unknown has features of its own for that.
 */
export function forEachFeature(morphemes: Morpheme[], isUnknown: boolean, visit: (feature: number) => void): void {
  const { lemma = "", tags = [] } = morphemes[0] ?? {};
  const kind = hashText(tags[0] ?? "");
  const marked = `^${lemma}$`;
  for (let from = 0; from < marked.length; from++) {
    for (let to = from, gram = kind; to < from + MAX_GRAM && to < marked.length; to++)
      visit((gram = mix(gram, marked.charCodeAt(to))));
  }
  const length = Math.min(8, lemma.length >> 1);
  const endings = morphemes.flatMap((morpheme, i) => (i === 0 ? tags.slice(1) : [morpheme.lemma, ...morpheme.tags]));
  let [whole, before] = [0, 0];
  for (const ending of endings) {
    const piece = hashText(ending);
    visit(mix3(1, before, piece));
    [whole, before] = [mix(whole, piece), piece];
  }
  const first = hashText(endings[0] ?? "");
  visit(mix3(2, kind, length));
  visit(mix3(3, kind, first));
  visit(mix3(4, kind, whole));
  visit(mix3(5, first, hashText(lemma, lemma.length - 1)));
  visit(mix3(6, first, hashText(lemma, lemma.length - 3)));
  if (!isUnknown) return;
  visit(mix(7, kind));
  visit(mix3(8, kind, length));
  visit(mix3(9, kind, hashText(lemma, lemma.length - 1)));
  visit(mix(10, first));
}

export class GuessModel {
  /** A power of two of weights, indexed by the low bits of the features. */
  constructor(private readonly weights: Float32Array) {}

  static fromBytes(bytes: Uint8Array, file: string): GuessModel {
    return new GuessModel(fromSteps(unpack<object, { weights: Int8Array }>(FORMAT, bytes, file).arrays.weights));
  }

  toBytes(): Uint8Array {
    return pack(FORMAT, {}, { weights: toSteps(this.weights) });
  }

  /** Higher is likelier. */
  score(morphemes: Morpheme[], isUnknown: boolean = true): number {
    const { weights } = this;
    let score = 0;
    forEachFeature(morphemes, isUnknown, (feature) => (score += weights[feature & (weights.length - 1)]));
    return score;
  }

  probabilities(readings: Analysis[], isUnknown: boolean = true): Float64Array {
    const scores = Float64Array.from(
      readings,
      ({ morphemes, weight }) => this.score(morphemes, isUnknown) - GRAMMAR_SHARE * weight,
    );
    softmax(scores, 0, scores.length);
    return scores;
  }

  /** Each weighs what the likeliest stem costs to spell, and then its own improbability. */
  rank(word: string, readings: Analysis[]): Analysis[] {
    const ranked = readings.slice(0, MAX_RANKED);
    const chances = this.probabilities(ranked);
    const best = ranked[chances.indexOf(Math.max(...chances))];
    const cost = NOVELTY_COST + SOUND_COST * stemIn(word, best?.morphemes[0]?.lemma ?? "").length;
    return ranked
      .map((reading, i) => reweighed(reading, cost - Math.log(chances[i] + Number.MIN_VALUE)))
      .sort(byWeight);
  }
}

const loaded = new WeakMap<Language, GuessModel>();

/** The model that a language ships, if it has one. */
export function guessModelOf(language: Language): GuessModel | undefined {
  if (!loaded.has(language) && language.hasResource(GUESSES_RESOURCE))
    loaded.set(language, GuessModel.fromBytes(language.resource(GUESSES_RESOURCE), resourceFile(GUESSES_RESOURCE)));
  return loaded.get(language);
}
