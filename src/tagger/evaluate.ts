// Measures a tagger in the rows of the SMA++ paper, on a test set or by cross-validation.

import { InputError } from "../errors.js";
import { parseFeats } from "../text/conllu.js";
import type { Tagger } from "./tagger.js";
import { CORE_FEATURES } from "./tags.js";
import { holdOut, remembering, trainTagger, type TrainTaggerOptions } from "./train.js";
import type { TaggedSentence, TaggedWord } from "./types.js";

export interface EvaluateTaggerOptions {
  /** Withholds the parts of speech, so that the tagger must predict them. */
  raw?: boolean;
}

/** Accuracies in percent; null where there is no word to measure on. */
export interface TaggerScore {
  /** "L", "G+N+P" and the other rows of SMA++, then "UPOS", "FEATS" and the names of the other features. */
  analysis: string;
  overall: number | null;
  unseen: number | null;
}

export interface TaggerEvaluation {
  words: number;
  /** How many of the words have a form that is not in the training data. */
  unseenWords: number;
  scores: TaggerScore[];
}

/** The rows of the tables in Srirampur, Chandibhamar and Mamidi (2014). */
const COMBINATIONS = ["L", "G", "N", "P", "C", "L+C", "G+N+P", "G+N+P+C", "L+G+N+P", "L+G+N+P+C"];

export function evaluateTagger(
  tagger: Tagger,
  treebank: readonly TaggedSentence[],
  { raw = false }: EvaluateTaggerOptions = {},
): TaggerEvaluation {
  const tally = new Tally();
  tally.addAll(tagger, treebank, raw);
  return tally.result();
}

/** Tags each of `folds` runs of sentences with a model trained on the others, and pools the results. */
export function crossValidateTagger(
  treebank: readonly TaggedSentence[],
  folds: number,
  options: TrainTaggerOptions & EvaluateTaggerOptions = {},
): TaggerEvaluation {
  const { raw = false, file, onProgress } = options;
  if (!Number.isInteger(folds) || folds < 2) throw new RangeError("folds must be a whole number from 2");
  const sentences = treebank.filter(({ words }) => words.length > 0);
  if (folds > sentences.length) {
    const reason = `${folds} folds need at least ${folds} sentences, but there are ${sentences.length}`;
    throw new InputError(reason, file === undefined ? undefined : { file });
  }
  const analyzer = options.analyzer && remembering(options.analyzer);
  const tally = new Tally();
  for (let fold = 0; fold < folds; fold++) {
    const { held, rest } = holdOut(sentences, fold, folds);
    const report = (message: string): void => onProgress?.(`fold ${fold + 1} of ${folds}: ${message}`);
    tally.addAll(trainTagger(rest, { ...options, analyzer, onProgress: report }), held, raw);
  }
  return tally.result();
}

type Counts = [overall: number, unseen: number];

class Tally {
  private readonly words: Counts = [0, 0];
  private readonly errors = new Map<string, Counts>([...COMBINATIONS, "UPOS", "FEATS"].map((row) => [row, [0, 0]]));
  private readonly featureErrors = new Map<string, Counts>();

  addAll(tagger: Tagger, treebank: readonly TaggedSentence[], raw: boolean): void {
    for (const { words } of treebank) {
      const predicted = tagger.tag(raw ? words.map(({ form }) => form) : words);
      words.forEach((gold, i) => this.add(gold, predicted[i], !tagger.knows(gold.form)));
    }
  }

  result(): TaggerEvaluation {
    const [words, unseenWords] = this.words;
    const accuracy = (errors: number, total: number): number | null =>
      total ? (100 * (total - errors)) / total : null;
    const rows = [...this.errors, ...[...this.featureErrors].sort(([a], [b]) => (a < b ? -1 : 1))];
    const scores = rows.map(([analysis, errors]) => ({
      analysis,
      overall: accuracy(errors[0], words),
      unseen: accuracy(errors[1], unseenWords),
    }));
    return { words, unseenWords, scores };
  }

  private add(gold: TaggedWord, predicted: TaggedWord, isUnseen: boolean): void {
    const count = (counts: Counts): void => {
      counts[0]++;
      if (isUnseen) counts[1]++;
    };
    count(this.words);
    const wanted = parseFeats(gold.feats);
    const got = parseFeats(predicted.feats);
    const wrong = new Set<string>();
    if (gold.lemma !== predicted.lemma) wrong.add("L");
    if (gold.upos !== predicted.upos) wrong.add("UPOS");
    for (const name of Object.keys({ ...wanted, ...got })) {
      const isCore = CORE_FEATURES.includes(name);
      if (!isCore && !this.featureErrors.has(name)) this.featureErrors.set(name, [0, 0]);
      if (wanted[name] === got[name]) continue;
      wrong.add("FEATS");
      if (isCore) wrong.add(name[0]);
      else count(this.featureErrors.get(name)!);
    }
    if (wrong.size === 0) return;
    for (const [row, counts] of this.errors) if (row.split("+").some((item) => wrong.has(item))) count(counts);
  }
}
