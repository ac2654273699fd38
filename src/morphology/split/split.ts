// Joined words: this file takes them apart, and join.ts puts them together. categories.ts says which words may meet, and
// morphs.ts cuts on, down to stems and affixes.

import { InputError } from "../../errors.js";
import { Heap } from "../../fst/heap.js";
import { isSpellable } from "../../text/aksharas.js";
import { letterAt, soundUnits } from "../../text/iso15919.js";
import { type Cut, cutsOf } from "../guess/cuts.js";
import type { Language } from "../language.js";
import { type Prefix, Prefixes } from "../prefixes.js";
import { segmenterOf } from "../guess/segment.js";
import { type Category, WordPairs } from "./categories.js";
import { morphsOf } from "./morphs.js";
import { Support } from "./support.js";
import { frequenciesOf, type WordFrequencies } from "../word-frequencies.js";

export interface Split {
  parts: string[];
  /** The lowest is best. */
  weight: number;
  /** True if the lexicon lacks one of the parts. */
  guessed: boolean;
}

export interface SplitOptions {
  /** Cut down to stems and affixes, and not only to whole words. */
  morphemes?: boolean;
  maxResults?: number;
  /** False to place the edges of an unknown part without the segmenter. */
  boundaries?: boolean;
}

export const DEFAULT_MAX_SPLITS = 100;
export const MAX_JOINED_LENGTH = 1000;
const MAX_PART_LENGTH = 48;
const MAX_UNKNOWN_LENGTH = 24;
const MIN_UNKNOWN_LENGTH = 3;
const MAX_UNKNOWN_PARTS = 20;
const MAX_ANALYSES = 200;
const MAX_REMEMBERED = 50_000;
const MAX_STEPS = 200_000;

/** A part whose own analysis holds two words pays this many times what parting them would gain. */
const JOINED_SHARE = 1.5;
/** Whoever asks for a split expects one. */
const WHOLE_COST = 7;
/** Where the second word stands as it is written, the first is likelier to as well. */
const RESPELLING_COST = 6;
/** The rules guess the classes of the parts, at prices that are low beside those of words. */
const SANDHI_SHARE = 1.5;
const PART_COST = 2;
/** An unknown part pays this, and for each sound if the corpus lacks it too. */
const UNKNOWN_COST = 8;
const UNKNOWN_SOUND_COST = 2;
/** The analysis by which the rules for pairs know an unknown part. */
const UNKNOWN = "<unknown>";

interface Reading {
  category: Category;
  cost: number;
}

/** One reading of the text between two cuts. */
interface Part extends Reading {
  text: string;
  guessed: boolean;
  /** The parts that may follow; undefined at the end of the word. */
  next: Part[] | undefined;
  /** Its cost, with that of the best way on to the end. */
  toEnd: number;
}

/** A chain of parts, last first. `cost` is for all that precedes `part`. */
interface Path {
  part: Part;
  before: Path | undefined;
  cost: number;
  /** One number for all the paths that spell the same parts before `part`. */
  spelling: number;
}

/**
 * Takes joined words apart. The sandhi rules say where a word can be cut, the analyser which stretches between cuts
 * are words, and their categories which may meet. What follows a cut is worked out once, for every way of reaching it.
 */
export class Splitter {
  private readonly prefixes: Prefixes;
  private readonly pairs: WordPairs;
  private readonly frequencies: WordFrequencies;
  private readonly unknown: Category;
  private readonly remembered = new Map<string, Reading[]>();

  constructor(private readonly language: Language) {
    language.transducer("sandhi");
    this.prefixes = new Prefixes(language.analyzer);
    this.pairs = new WordPairs(language);
    this.frequencies = frequenciesOf(language);
    this.unknown = this.pairs.categoryOf(UNKNOWN);
  }

  /** The ways to take a word apart, best first. Leaving it whole is one of them. */
  split(
    word: string,
    { morphemes = false, maxResults = DEFAULT_MAX_SPLITS, boundaries = true }: SplitOptions = {},
  ): Split[] {
    if (word.length > MAX_JOINED_LENGTH)
      throw new InputError(`this word is longer than the limit of ${MAX_JOINED_LENGTH} characters`);
    const text = this.language.normalize(word.trim());
    if (text === "") return [];
    const splits = new Map<string, Split>();
    for (const split of morphemes
      ? this.intoMorphemes(text, maxResults, boundaries)
      : this.intoWords(text, boundaries)) {
      if (splits.size >= maxResults) break;
      const key = split.parts.join("+");
      if (!splits.has(key)) splits.set(key, { ...split, weight: Math.round(100 * split.weight) / 100 });
    }
    return [...splits.values()];
  }

  private *intoMorphemes(word: string, maxResults: number, boundaries: boolean): Generator<Split> {
    if (this.readingsOf(word).length > 0) return yield* morphsOf(this.language, word, maxResults);
    const best = new Map<string, string[]>();
    const cut = (part: string): string[] =>
      best.get(part) ?? best.set(part, morphsOf(this.language, part, 1)[0].parts).get(part)!;
    for (const split of this.split(word, { maxResults, boundaries }))
      yield { ...split, parts: split.parts.flatMap(cut) };
  }

  /** Every path through the lattice, best first: knowing each part's best way to the end, the search never strays. */
  private *intoWords(word: string, boundaries: boolean): Generator<Split> {
    const heap = new Heap<Path>((a, b) => a.cost + a.part.toEnd - (b.cost + b.part.toEnd));
    for (const part of this.lattice(word, boundaries)) heap.push({ part, before: undefined, cost: 0, spelling: 0 });
    const spellings = new Map<string, { id: number; reached: Set<Part> }>();
    for (let path, steps = 0; steps < MAX_STEPS && (path = heap.pop());) {
      const { part } = path;
      // Paths that differ only in how they read earlier parts give the same splits, and the first was the cheapest.
      const key = `${path.spelling} ${part.text}`;
      const spelling = spellings.get(key) ?? { id: spellings.size + 1, reached: new Set<Part>() };
      if (spelling.reached.has(part)) continue;
      spellings.set(key, spelling);
      spelling.reached.add(part);
      const spent = path.cost + part.cost;
      for (const next of part.next ?? []) {
        const cost = spent + this.pairs.cost(part.category, next.category);
        if (cost < Infinity) heap.push({ part: next, before: path, cost, spelling: spelling.id });
        steps++;
      }
      if (part.next) continue;
      const parts: Part[] = [];
      for (let step: Path | undefined = path; step; step = step.before) parts.unshift(step.part);
      yield { parts: parts.map(({ text }) => text), weight: spent, guessed: parts.some(({ guessed }) => guessed) };
    }
  }

  /** The parts that can begin the word and lead to its end. */
  private lattice(word: string, boundaries: boolean): Part[] {
    const edge = (at: number): Cut => ({ end: at, tail: "", head: "", start: at, weight: 0 });
    const [opening, closing] = [edge(0), edge(word.length)];
    const endingAt: Cut[][] = Array.from({ length: word.length + 1 }, () => []);
    const support =
      this.readingsOf(word).length > 0
        ? undefined
        : new Support(word, boundaries ? segmenterOf(this.language) : undefined);
    const cuts = this.cutsInside(word, support?.likely ?? []);
    for (const cut of [...cuts, closing]) endingAt[cut.end].push(cut);

    // Cuts that leave the same text on their right share what follows.
    const following = new Map<string, Part[]>();
    const keyOf = ({ head, start }: Cut): string => head + start;
    const partsAfter = (from: Cut): Part[] => {
      const known: Part[] = [];
      const unknown: Part[] = [];
      let prefix: Prefix | null = this.prefixes.steps(this.prefixes.start(), from.head);
      const last = Math.min(word.length, from.start + MAX_PART_LENGTH);
      for (let end = from.start + 1; end <= last; end++) {
        prefix &&= this.prefixes.step(prefix, word.charCodeAt(end - 1));
        if (!prefix && (!support || end - from.start > MAX_UNKNOWN_LENGTH)) break;
        for (const to of endingAt[end]) {
          const next = to === closing ? undefined : following.get(keyOf(to))!;
          if (next?.length === 0) continue;
          const text = from.head + word.slice(from.start, end) + to.tail;
          const respelt = to.tail !== "" && to.head === "" ? RESPELLING_COST : 0;
          const junction =
            PART_COST +
            (from === opening && to === closing ? WHOLE_COST : SANDHI_SHARE * to.weight + respelt) +
            (support?.ofCut(end) ?? 0);
          const whole = prefix && this.prefixes.steps(prefix, to.tail);
          const readings = whole && this.prefixes.weightAsWord(whole) < Infinity ? this.readingsOf(text) : [];
          for (const { category, cost } of readings) known.push(this.link(text, category, cost + junction, next));
          if (!support || readings.length > 0 || !canBeUnknown(text)) continue;
          const cost = this.unknownCost(text) + support.ofUnknown(from.start, end) + junction;
          unknown.push(this.link(text, this.unknown, cost, next, true));
        }
      }
      unknown.sort((a, b) => a.toEnd - b.toEnd);
      return [...known, ...unknown.slice(0, MAX_UNKNOWN_PARTS)].filter(({ toEnd }) => toEnd < Infinity);
    };
    for (const cut of cuts.toSorted((a, b) => b.start - a.start))
      if (!following.has(keyOf(cut))) following.set(keyOf(cut), partsAfter(cut));

    const first = partsAfter(opening);
    if (first.some(({ next }) => !next)) return first;
    const whole = support ? [{ category: this.unknown, cost: this.unknownCost(word) }] : this.readingsOf(word);
    return [
      ...first,
      ...whole.map(({ category, cost }) =>
        this.link(word, category, cost + PART_COST + WHOLE_COST, undefined, !!support),
      ),
    ];
  }

  /** Those of the sandhi rules, and where a space was merely left out: before a vowel, or at a `likely` offset. */
  private cutsInside(word: string, likely: number[]): Cut[] {
    const unspaced = Array.from({ length: word.length }, (_, at) => at)
      .filter(
        (at) =>
          letterAt(word, at)?.kind === "vowel" || (likely.includes(at) && letterAt(word, at)?.kind === "consonant"),
      )
      .map((at) => ({ end: at, tail: "", head: "", start: at, weight: 0 }));
    return [...cutsOf(this.language.transducer("sandhi"), word), ...unspaced].filter(
      ({ end, start }) => end > 0 && start < word.length,
    );
  }

  private link(text: string, category: Category, cost: number, next?: Part[], guessed: boolean = false): Part {
    let rest = next ? Infinity : 0;
    for (const part of next ?? []) rest = Math.min(rest, this.pairs.cost(category, part.category) + part.toEnd);
    return { text, category, cost, guessed, next, toEnd: cost + rest };
  }

  /** The best reading of a word in each category. */
  private readingsOf(word: string): Reading[] {
    let readings = this.remembered.get(word);
    if (readings) return readings;
    const analyses = this.language.analyzer
      .analyze(word, { maxResults: MAX_ANALYSES })
      .filter(({ output }) => !output.startsWith("<"));
    const costs = new Map<Category, number>();
    if (analyses.length > 0) {
      const base = this.frequencies.estimate(word, analyses[0].weight) + JOINED_SHARE * this.gain(analyses[0].output);
      for (const { output, weight } of analyses.slice(0, 8)) {
        const category = this.pairs.categoryOf(output);
        if (!costs.has(category)) costs.set(category, base + weight - analyses[0].weight);
      }
    }
    readings = Array.from(costs, ([category, cost]) => ({ category, cost }));
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(word, readings);
    return readings;
  }

  /** What the rules for pairs would give for parting the words that an analysis holds. */
  private gain(analysis: string): number {
    const words = (analysis.match(/[^<>]+(?:<[^<>]+>)*/g) ?? []).map((word) => this.pairs.categoryOf(word));
    return words.slice(1).reduce((sum, word, i) => sum + Math.max(0, -this.pairs.cost(words[i], word)), 0);
  }

  private unknownCost(word: string): number {
    const { frequencies } = this;
    // What is too long for one word must not come cheaper than its parts.
    const sounds = soundUnits(word).length + 2 * Math.max(0, word.length - MAX_UNKNOWN_LENGTH);
    const unseen = frequencies.highestCost + UNKNOWN_SOUND_COST * sounds;
    return UNKNOWN_COST + Math.min(frequencies.cost(word), unseen);
  }
}

function canBeUnknown(text: string): boolean {
  return text.length >= MIN_UNKNOWN_LENGTH && isSpellable(text);
}
