// Learns a context model. Labelled words teach the choice among real readings. Raw text teaches far more neighbours,
// through the words whose class the grammar is sure of: each must be told from decoys that are drawn as often as their
// classes occur, so what is learnt is how much likelier the neighbours make a class (noise-contrastive estimation).

import { Random } from "../../random.js";
import { ChainExamples } from "../../tagger/chain-trainer.js";
import { type Tag, TagSet } from "../../tagger/tags.js";
import type { Choice } from "../../tagger/vocabulary.js";
import { compact } from "../../tagger/weights.js";
import { formatFeats } from "../../text/conllu.js";
import { isWordOrNumber, type Token } from "../../text/tokenize.js";
import type { Analysis } from "../analysis.js";
import type { Language } from "../language.js";
import { ContextFeatures } from "./features.js";
import { type Label, placeLabels } from "./labels.js";
import type { ContextModel } from "./model.js";
import { classOf, countCandidates, Describer, NO_START, type Word as Described } from "./words.js";

const RAW_WORDS = 250_000;
const DECOYS = 4;
/** The grammar is sure of a class if no reading of another comes within this weight. */
const SURE_GAP = 3;
const EPOCHS = 3;
const LABEL_REPEATS = 3;
const MIN_HASHED_SLOTS = 2 ** 10;
const MAX_HASHED_SLOTS = 2 ** 18;
const NEGLIGIBLE_WEIGHT = 0.15;

type Word = Described & { results: Analysis[] };

export interface TrainingOptions {
  /** Gives a word's readings, with guesses if the language makes them. */
  analyze(word: string): Analysis[];
  seed: number;
  onProgress?(what: string): void;
}

export function trainContext(
  language: Language,
  lines: string[],
  labels: Label[],
  { analyze, seed, onProgress }: TrainingOptions,
): ContextModel {
  const random = new Random(seed);
  const tokenize = language.tokenize.bind(language);
  const labelled = placeLabels(labels, lines, tokenize);
  const loose = labels.filter(({ at }) => !at);
  const raw = sampleLines(lines, tokenize, random);
  const asToken = ({ word }: Label): Token => ({ text: word, kind: "word", start: 0, end: word.length });

  onProgress?.("analysing");
  const readings = new Map<string, [Token, Analysis[]]>();
  for (const tokens of [...labelled.map((line) => line.tokens), loose.map(asToken), ...raw])
    for (const token of tokens)
      if (!readings.has(token.text))
        readings.set(token.text, [token, isWordOrNumber(token) ? analyze(token.text) : []]);
  const tags = tagSetOf(
    language,
    Array.from(readings.values(), ([, results]) => results),
  );
  const describer = new Describer(language.tags, tags);
  const described = new Map(
    Array.from(readings, ([text, [token, results]]) => [text, { ...describer.word(token, results), results }]),
  );
  const wordsOf = (tokens: Token[]): Word[] => tokens.map(({ text }) => described.get(text)!);

  const slots = 2 ** Math.ceil(Math.log2(MIN_HASHED_SLOTS + 32 * labels.length + 16 * tags.partCount));
  const examples = new ChainExamples(tags, Math.min(MAX_HASHED_SLOTS, slots));
  const features = new ContextFeatures(describer.fullStop());
  const add = (words: Word[], answers: Answer[], isBlind: boolean): void => {
    const [choices, gold] = [answers.map(({ choice }) => choice), answers.map(({ right }) => right)];
    examples.add(features.problem(words, [...words.keys()], choices, isBlind), gold);
  };

  const pool = raw.flatMap((tokens) => wordsOf(tokens).filter(isSure));
  const decoy = (): Tag => pool[random.below(pool.length)].candidates[0];
  for (const words of raw.map(wordsOf)) {
    add(
      words,
      words.map((word) => (isSure(word) ? amongDecoys(word, decoy) : settled(word))),
      true,
    );
  }
  for (let repeat = 0; repeat < LABEL_REPEATS; repeat++) {
    for (const line of labelled) {
      const words = wordsOf(line.tokens);
      add(
        words,
        words.map((word, i) => answered(word, line.labels[i])),
        false,
      );
    }
    for (const label of loose) {
      const { choice, right } = answered(described.get(label.word)!, label);
      examples.add({ choices: [choice], features: new Int32Array(0), starts: [0, 0], forms: [0] }, [right]);
    }
  }
  const weights = examples.train(EPOCHS, random, (epoch) => onProgress?.(`pass ${epoch} of ${EPOCHS}`));
  return { tags, weights: compact(weights, NEGLIGIBLE_WEIGHT) };
}

/** Weights belong to single features, so the set needs only enough classes to show each. The rest are made when met. */
function tagSetOf(language: Language, words: Analysis[][]): TagSet {
  const classes: [string, string][] = [[NO_START, "_"]];
  const shown = new Set<string>();
  for (const { output } of words.flatMap((results) => results.slice(0, countCandidates(results)))) {
    const [start, feats] = classOf(language.tags, output);
    const before = shown.size;
    for (const [name, value] of Object.entries(feats)) shown.add(`${name}=${value}`).add(`${start} ${name}`);
    if (shown.size > before) classes.push([start, formatFeats(feats)]);
  }
  return new TagSet(classes);
}

function sampleLines(lines: string[], tokenize: (line: string) => Token[], random: Random): Token[][] {
  const shuffled = [...lines];
  random.shuffle(shuffled);
  const sample: Token[][] = [];
  for (let i = 0, words = 0; i < shuffled.length && words < RAW_WORDS; i++) {
    const tokens = tokenize(shuffled[i]).slice(0, RAW_WORDS - words);
    if (tokens.length > 0) sample.push(tokens);
    words += tokens.length;
  }
  return sample;
}

interface Answer {
  choice: Choice;
  right: Tag;
}

function isSure({ results, candidates, prior }: Word): boolean {
  const agrees = (tag: Tag, c: number): boolean => tag.hash === candidates[0].hash || prior![c] < -SURE_GAP;
  return results.length > 0 && !results[0].guessed && candidates.every(agrees);
}

/** A word that is only a neighbour. */
const settled = ({ candidates: [first] }: Word): Answer => ({
  choice: { candidates: [first], hints: [], alone: undefined },
  right: first,
});

function amongDecoys({ candidates: [right] }: Word, decoy: () => Tag): Answer {
  const decoys = new Set(Array.from({ length: DECOYS }, decoy)).add(right);
  return { choice: { candidates: [...decoys], hints: [], alone: undefined }, right };
}

/** The chain learns from one right answer, so of several the lightest stays in the choice, and the others leave it. */
function answered(word: Word, label: Label | undefined): Answer {
  const isRight = word.candidates.map((_, c) => label?.analyses.includes(word.results[c]?.output) ?? false);
  const first = isRight.indexOf(true);
  if (first < 0) return settled(word);
  const kept = [...isRight.keys()].filter((c) => c === first || !isRight[c]);
  const hints: number[] = [];
  for (let h = 0; h < word.hints.length; h += 2)
    if (kept.includes(word.hints[h])) hints.push(kept.indexOf(word.hints[h]), word.hints[h + 1]);
  const [candidates, prior] = [kept.map((c) => word.candidates[c]), kept.map((c) => word.prior?.[c] ?? 0)];
  return { choice: { candidates, hints, prior, alone: undefined }, right: word.candidates[first] };
}
