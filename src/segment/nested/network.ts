import type { Corpus } from "../corpus.js";
import { BOUNDARY, type Network, NetworkBuilder, withBoundaries } from "../network.js";
import { MIN_PRESENCE } from "../sampler.js";
import { EDGE, Level } from "./hierarchy.js";
import { induceMorphemes } from "./induction.js";

/** The weights with which a customer opens a table, and joins one that serves each key. */
interface MeanRestaurant {
  fresh: number;
  masses: Map<number, number>;
}

/** Counts averaged over samples. */
export interface MeanCounts {
  /** By level, then by the morph before (EDGE where there is none). */
  restaurants: Map<number, MeanRestaurant>[];
  /** How often each morph is used. */
  usesOf(key: number): number;
}

/**
 * A factor for each morph in segmenting. Bigrams make it cheap to spell a rare stem as a chain of common syllables, so
 * the unbiased model cuts far too often.
 */
const MORPH_BIAS = 0.05;

function normalize({ fresh, masses }: MeanRestaurant): MeanRestaurant {
  const total = [...masses.values()].reduce((sum, mass) => sum + mass, fresh);
  return { fresh: fresh / total, masses: new Map([...masses].map(([key, mass]) => [key, mass / total])) };
}

/**
 * The bigram model as a back-off automaton, with a state after each known morph. Each morph carries the boundaries
 * that the induction of roots and affixes finds inside it.
 */
export function buildBigramNetwork(
  counts: MeanCounts,
  syllables: number[][],
  unitsOf: (key: number) => number[],
  corpus: Corpus,
): Network {
  const bigrams = counts.restaurants[Level.Bigram];
  const contexts = [EDGE, ...[...bigrams.keys()].filter((key) => key !== EDGE && counts.usesOf(key) >= MIN_PRESENCE)];
  const stateAfter = new Map(contexts.map((key, state) => [key, state]));
  const [spelling, anyMorph, newMorph, final] = [0, 1, 2, 3].map((i) => contexts.length + i);

  const morphs = contexts.slice(1).map((key) => ({ units: unitsOf(key), count: counts.usesOf(key) }));
  const { cutsOf } = induceMorphemes(
    morphs,
    corpus.words.map((word) => word.units),
  );
  // The morphs of supervised words are known to be whole.
  const whole = new Set(
    corpus.words.flatMap(({ units, cuts }) =>
      cuts ? [0, ...cuts].map((cut, i) => units.slice(cut, cuts[i]).join()) : [],
    ),
  );
  const pieces = [
    [],
    ...morphs.map(({ units }) =>
      withBoundaries(units, [...(whole.has(units.join()) ? [] : cutsOf(units)), units.length]),
    ),
  ];

  const builder = new NetworkBuilder();
  const addMorphs = (from: number, restaurant: MeanRestaurant, backoff: number): number => {
    const { fresh, masses } = normalize(restaurant);
    for (const [key, probability] of masses) {
      const state = stateAfter.get(key);
      if (state === undefined) continue;
      builder.add(
        from,
        key === EDGE ? final : state,
        pieces[state],
        key === EDGE ? probability : probability * MORPH_BIAS,
      );
    }
    builder.add(from, backoff, [], fresh);
    return fresh;
  };
  contexts.forEach((key, state) => addMorphs(state, bigrams.get(key)!, anyMorph));
  const novel = addMorphs(anyMorph, counts.restaurants[Level.Morph].get(EDGE)!, newMorph);

  const { fresh, masses } = normalize(counts.restaurants[Level.Syllable].get(EDGE)!);
  const uniform = fresh / (syllables.length + 1);
  const probabilityOf = (syllable: number): number => (masses.get(syllable) ?? 0) + uniform;
  builder.add(anyMorph, final, [], novel * probabilityOf(EDGE));
  builder.add(spelling, anyMorph, [BOUNDARY], probabilityOf(EDGE) * MORPH_BIAS);
  for (const from of [newMorph, spelling]) {
    syllables.forEach((units, syllable) => builder.add(from, spelling, units, probabilityOf(syllable)));
    // A syllable that training never saw is read unit by unit.
    corpus.alphabet.names.forEach((_, unit) => builder.add(from, spelling, [unit], uniform));
  }
  return builder.build(final + 1);
}
