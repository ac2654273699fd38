// Learns to rank guesses. The lexicon is its own teacher: a word that it analyses is guessed as if its stem were
// unknown, and the guess that agrees with it is right. Each stem gives the same few words, since unknown stems are like
// the many rare ones. Labelled words that are truly unknown set how often each tag is right.

import { Random } from "../../random.js";
import { isOverlong } from "../../segment/units.js";
import { AdaGrad, NEGLIGIBLE_GRADIENT } from "../../tagger/weights.js";
import type { Frequencies } from "../../text/count-list.js";
import { type Morpheme, toAnalysis } from "../analysis.js";
import type { Label } from "../context/labels.js";
import type { Language } from "../language.js";
import { forEachFeature, GuessModel, MAX_RANKED } from "./model.js";
import { openReadings } from "./stems.js";

const WORDS_PER_STEM = 2;
/** A known reading this close to the best is right too. */
const RIGHT_GAP = 1.5;
const LABEL_REPEATS = 4;
const EPOCHS = 2;
const RATE = 0.12;
const DAMPING = 1;
const MAX_SLOTS = 2 ** 18;

interface Example {
  word: string;
  right: string[];
  isUnknown: boolean;
}

/** `words` are normalised. Also gives the number of words that had a right guess to learn from. */
export function trainGuesses(
  language: Language,
  words: Frequencies,
  labels: Label[],
  seed: number,
): { model: GuessModel; examples: number } {
  const random = new Random(seed);
  const examples = listedExamples(language, words, random);
  for (const { word: typed, analyses: right } of labels) {
    const known = language.analyze(typed);
    if (known.some(({ output }) => right.includes(output))) continue;
    const example = { word: language.normalize(typed), right, isUnknown: true };
    for (let repeat = 0; repeat < LABEL_REPEATS; repeat++) examples.push(example);
  }

  const weights = new Float32Array(Math.min(MAX_SLOTS, 2 ** Math.ceil(Math.log2(16 * examples.length + 1024))));
  const [model, optimizer] = [new GuessModel(weights), new AdaGrad(weights, RATE, DAMPING)];
  const taught = new Set<string>();
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    random.shuffle(examples);
    examples.forEach(({ word, right, isUnknown }, step) => {
      const readings = isOverlong(word, "sounds") ? [] : openReadings(language, word).slice(0, MAX_RANKED);
      const isRight = readings.map(({ output }) => right.includes(output));
      if (epoch === EPOCHS - 1 && step % Math.ceil(examples.length / 20) === 0) optimizer.snapshot();
      if (!isRight.includes(true)) return;
      taught.add(word);
      const chances = model.probabilities(readings, isUnknown);
      const rightShare = chances.reduce((sum, chance, i) => sum + (isRight[i] ? chance : 0), Number.MIN_VALUE);
      // Guesses share most of their features, whose gradients must cancel before a step is taken.
      const gradients = new Map<number, number>();
      readings.forEach(({ morphemes }, i) => {
        const gradient = (isRight[i] ? chances[i] / rightShare : 0) - chances[i];
        if (Math.abs(gradient) < NEGLIGIBLE_GRADIENT) return;
        forEachFeature(morphemes, isUnknown, (feature) => {
          const slot = feature & (weights.length - 1);
          gradients.set(slot, (gradients.get(slot) ?? 0) + gradient);
        });
      });
      for (const [slot, gradient] of gradients) optimizer.step(slot, gradient);
    });
  }
  optimizer.snapshot();
  optimizer.average();
  return { model, examples: taught.size };
}

/** A few words of each stem, drawn as often as they occur (Efraimidis and Spirakis 2006). */
function listedExamples(language: Language, words: Frequencies, random: Random): Example[] {
  const byStem = new Map<string, (Example & { key: number })[]>();
  const isStem = ({ tags }: Morpheme): boolean => /^(?:NOUN|PROPN)$/.test(language.tags[tags[0]]?.upos ?? "");
  for (const [word, count] of words) {
    const results = language.analyzer.analyze(word);
    if (results.length === 0) continue;
    const { morphemes } = toAnalysis(results[0]);
    // The open grammar has one stem, so it cannot agree with a compound.
    if (morphemes.length === 0 || morphemes.slice(1).some(isStem)) continue;
    const right = results.filter(({ weight }) => weight <= results[0].weight + RIGHT_GAP).map(({ output }) => output);
    const drawn = byStem.get(morphemes[0].lemma) ?? [];
    drawn.push({ word, right, isUnknown: false, key: Math.log(random.next()) / count });
    byStem.set(morphemes[0].lemma, drawn.sort((a, b) => b.key - a.key).slice(0, WORDS_PER_STEM));
  }
  return [...byStem.values()].flat();
}
