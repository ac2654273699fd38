import { distance } from "fastest-levenshtein";
import { InputError } from "../../errors.js";
import { readSeedList } from "../../segment/seed-list.js";
import { type Segmentation, Segmenter } from "../../segment/segmenter.js";
import { offsetsOf, sliceAt } from "../../segment/units.js";
import { isSpellable } from "../../text/aksharas.js";
import { decodeText } from "../../text/decode.js";
import { romanize, scriptAt, soundUnits } from "../../text/iso15919.js";
import { cutsOf } from "./cuts.js";
import type { Language } from "../language.js";

/** The names of a language's resources, and of the transducer that joins morphs. */
export const MODEL_RESOURCE = "segmenter.model";
const SUFFIX_RESOURCE = "suffixes.tsv";
const SANDHI = "sandhi";

/** What a reading pays, beside the weights of the rules: for a morph that the language lacks, … */
const UNKNOWN_COST = 6;
/** … for a word where a suffix could stand, and for a word that is not a lemma, … */
const WORD_COST = 3;
const INFLECTED_COST = 2;
/** … for each letter by which a morph differs from its slice, and for a cut that no rule explains. */
const EDIT_COST = 1;
const UNEXPLAINED_COST = 12;
/** How far, in characters, sandhi can reach from a cut. */
const REACH = 3;
const BEAM = 5;

interface Reading {
  parts: string[];
  cost: number;
}

export interface SegmentedWord extends Segmentation {
  /** One morph for each slice, with sandhi undone. */
  parts: string[];
}

const segmenters = new WeakMap<Language, Segmenter>();
const suffixSets = new WeakMap<Language, Set<string>>();

/** The model that a language ships, if it has one. */
export function segmenterOf(language: Language): Segmenter | undefined {
  if (!segmenters.has(language) && language.hasResource(MODEL_RESOURCE)) {
    segmenters.set(language, Segmenter.fromBytes(language.resource(MODEL_RESOURCE), MODEL_RESOURCE));
  }
  return segmenters.get(language);
}

export function requireSegmenter(language: Language): Segmenter {
  const segmenter = segmenterOf(language);
  if (segmenter) return segmenter;
  throw new InputError(`${language.name} has no segmenter; train one, and list it in "resources" as ${MODEL_RESOURCE}`);
}

/** Segments a word, by default with the language's own model, and undoes sandhi at the boundaries. */
export function segmentWord(
  language: Language,
  word: string,
  { segmenter = requireSegmenter(language), maxResults }: { segmenter?: Segmenter; maxResults?: number } = {},
): SegmentedWord[] {
  return segmenter.segment(word, maxResults).map((found) => ({ parts: undoSandhi(language, found.surface), ...found }));
}

/** Whether the language's sandhi rules are for the script that `word` begins in. */
export function isInScriptOf(language: Language, word: string): boolean {
  const script = scriptAt(word, 0);
  return (
    language.hasTransducer(SANDHI) &&
    language.transducer(SANDHI).symbols.some((symbol) => scriptAt(symbol, 0) === script)
  );
}

/**
 * The morphs that the language's rules join into these slices: മര and ങ്ങൾ come from മരം and കൾ. Of the many readings
 * that the rules allow, the best has morphs that the language knows and that differ little from their slices. A cut
 * that no rule explains stays as it is.
 */
export function undoSandhi(language: Language, surface: string[]): string[] {
  if (surface.length < 2 || !language.hasTransducer(SANDHI)) return surface;
  const typed = surface.join("");
  const word = language.normalize(typed);
  const cuts = offsetsOf(surface).map((cut) => (word === typed ? cut : language.normalize(typed.slice(0, cut)).length));
  const slices = sliceAt(word, cuts);
  if (slices.includes("")) return surface;

  const sounds = soundUnits(word);
  const edges = [0, ...cuts, Infinity];
  /** Slices `from` up to `to` in Latin letters. A slice on its own would gain a vowel: കണ്ട of കണ്ടില്ല is kaṇṭ. */
  const spoken = (from: number, to: number): string =>
    sounds.map(({ name, end }) => (end > edges[from] && end <= edges[to] ? name : "")).join("");
  const suffixes = suffixesOf(language);
  const strangeness = (part: string, i: number): number => {
    if (i > 0 && suffixes.has(part)) return 0;
    const [analysis] = language.analyzer.analyze(part, { maxResults: 1 });
    if (!analysis) return UNKNOWN_COST;
    return (i > 0 ? WORD_COST : 0) + (analysis.output.startsWith(`${part}<`) ? 0 : INFLECTED_COST);
  };
  const costOf = (part: string, i: number): number =>
    strangeness(part, i) + EDIT_COST * distance(romanize(part), spoken(i, i + 1));

  // Morphs are peeled off from the right. What remains is the key of each reading.
  let readings = new Map<string, Reading>([[word, { parts: [], cost: 0 }]]);
  for (let i = cuts.length; i > 0; i--) {
    const cut = cuts[i - 1];
    const peeled = new Map<string, Reading>();
    for (const [head, { parts, cost }] of readings) {
      const junctions = junctionsNear(language, head, cut);
      const unchanged = { left: word.slice(0, cut), right: slices[i], weight: UNEXPLAINED_COST };
      for (const { left, right, weight } of [...junctions, unchanged]) {
        const total = cost + weight + costOf(right, i);
        if (total < (peeled.get(left)?.cost ?? Infinity)) peeled.set(left, { parts: [right, ...parts], cost: total });
      }
    }
    const promise = ([head, { cost }]: [string, Reading]): number =>
      cost + (i === 1 ? costOf(head, 0) : EDIT_COST * distance(romanize(head), spoken(0, i)));
    const ranked = [...peeled].map((entry) => ({ entry, rank: promise(entry) })).sort((a, b) => a.rank - b.rank);
    readings = new Map(ranked.slice(0, BEAM).map(({ entry }) => entry));
  }
  const [[head, { parts }]] = readings;
  return [head, ...parts];
}

/** The pairs of morphs that sandhi joins into `word` at about `cut`. Where it changes nothing, the cut is exact. */
function junctionsNear(
  language: Language,
  word: string,
  cut: number,
): { left: string; right: string; weight: number }[] {
  return cutsOf(language.transducer(SANDHI), word)
    .map(({ end, tail, head, start, weight }) => ({
      left: word.slice(0, end) + tail,
      right: head + word.slice(start),
      weight,
    }))
    .filter(({ left, right }) => Math.abs(left.length - cut) <= (left + right === word ? 0 : REACH))
    .filter(({ left, right }) => left !== word && isSpellable(left) && isSpellable(right));
}

function suffixesOf(language: Language): Set<string> {
  if (!suffixSets.has(language)) {
    const text = language.hasResource(SUFFIX_RESOURCE)
      ? decodeText(language.resource(SUFFIX_RESOURCE), { file: SUFFIX_RESOURCE })
      : "";
    suffixSets.set(language, new Set(readSeedList(text, SUFFIX_RESOURCE).map((row) => row.morph)));
  }
  return suffixSets.get(language)!;
}
