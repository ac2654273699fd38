// Learns a tagger's three models from a treebank: parts of speech, then features, then lemmas.

import { InputError } from "../errors.js";
import { Random } from "../random.js";
import { formatFeats, parseFeats } from "../text/conllu.js";
import { ChainExamples } from "./chain-trainer.js";
import { type Edit, recurringEdits, suffixEdit } from "./edits.js";
import { FeatureExtractor } from "./features.js";
import { lemmaCandidates, lemmaContext, LemmaExamples, settledLemma } from "./lemmas.js";
import { type Entry, Lexicon } from "./lexicon.js";
import { type Model, uposTagsOf } from "./model.js";
import { readingsAs } from "./readings.js";
import { Tagger } from "./tagger.js";
import { TagSet } from "./tags.js";
import type { Analyzer, Reading, TaggedSentence, TaggedWord } from "./types.js";
import { Vocabulary } from "./vocabulary.js";

export interface TrainTaggerOptions {
  /** The default is 1. */
  seed?: number;
  /** Passes over the treebank; the default is 8. */
  epochs?: number;
  /** Its readings become candidates and features. The model then needs it for tagging too. */
  analyzer?: Analyzer;
  /** Stored in the model, to tell its users which analyser it needs. */
  analyzerName?: string;
  /** The name that errors give. */
  file?: string;
  onProgress?: (message: string) => void;
}

export const DEFAULT_EPOCHS: number = 8;
export const MAX_TAGS: number = 10_000;
const MAX_PARTS = 2 ** 16;
const MAX_RESPELLINGS = 30;
const BLOCKS = 10;

/** Learns a tagger from a treebank. The same sentences and options give the same model, byte for byte. */
export function trainTagger(treebank: readonly TaggedSentence[], options: TrainTaggerOptions = {}): Tagger {
  const { seed = 1, epochs = DEFAULT_EPOCHS, analyzerName = "custom", file, onProgress } = options;
  if (!Number.isInteger(epochs) || epochs < 1) throw new RangeError("epochs must be a whole number from 1");
  const analyzer = options.analyzer && remembering(options.analyzer);
  const words = treebank.map((sentence) => sentence.words).filter((sentence) => sentence.length > 0);
  const { tags, sentences, spellings } = intern(words, file);
  const lexicon = lexiconOf(sentences);
  const respellings = analyzer ? findRespellings(lexicon, analyzer) : [];

  onProgress?.("extracting features");
  const examples = collectExamples(sentences, tags, analyzer, respellings);
  const random = new Random(seed);
  const report = (stage: string) => (epoch: number) => onProgress?.(`learning ${stage}: pass ${epoch} of ${epochs}`);
  const model: Model = {
    tags,
    lexicon,
    spellings,
    uposWeights: examples.upos.train(epochs, random, report("parts of speech")),
    tagWeights: examples.tags.train(epochs, random, report("features")),
    lemmaWeights: examples.lemmas.train(epochs, random),
    analyzer: analyzer && { name: analyzerName, respellings },
  };
  return new Tagger(model, options.analyzer);
}

/** Cuts items into runs of nearly equal length, and gives run `index` and the rest. */
export function holdOut<Item>(items: readonly Item[], index: number, runs: number): { held: Item[]; rest: Item[] } {
  const start = Math.floor((items.length * index) / runs);
  const end = Math.floor((items.length * (index + 1)) / runs);
  return { held: items.slice(start, end), rest: items.slice(0, start).concat(items.slice(end)) };
}

/** Describes each block of sentences with the lexicon of the others, so that training meets unseen words as tagging will. */
function collectExamples(
  sentences: readonly Entry[][],
  tags: TagSet,
  analyzer: Analyzer | undefined,
  respellings: readonly Edit[],
): { upos: ChainExamples; tags: ChainExamples; lemmas: LemmaExamples } {
  const uposTags = uposTagsOf(tags);
  const examples = { upos: new ChainExamples(uposTags), tags: new ChainExamples(tags), lemmas: new LemmaExamples() };
  const extractor = new FeatureExtractor();
  for (let block = 0; block < BLOCKS; block++) {
    const { held, rest } = holdOut(sentences, block, BLOCKS);
    const vocabulary = new Vocabulary(lexiconOf(rest), tags, uposTags, "training", analyzer);
    const lemmatized = new Set<Entry>();
    for (const sentence of held) {
      const words = sentence.map(({ form }) => vocabulary.word(form));
      const known = words.map((word) => vocabulary.uposChoice(word));
      const gold = sentence.map(({ tag }) => tag);
      const goldUpos = gold.map(({ upos }) => uposTags.byUpos.get(upos)![0]);
      examples.upos.add(extractor.uposProblem(words, known), goldUpos);
      examples.tags.add(extractor.tagProblem(words.map((word, i) => vocabulary.sense(word, gold[i].upos))), gold);
      sentence.forEach((entry, i) => {
        if (entry.lemma === "" || lemmatized.has(entry) || settledLemma(words[i], entry.tag) !== undefined) return;
        if (words[i].entries.length === 0) lemmatized.add(entry);
        examples.lemmas.add(
          lemmaCandidates(words[i], entry.tag, vocabulary.lexicon, respellings),
          lemmaContext(words, gold, i),
          entry.lemma,
        );
      });
    }
  }
  return examples;
}

/** Makes one entry for all the words with the same form, lemma and tag. */
function intern(
  treebank: readonly (readonly TaggedWord[])[],
  file: string | undefined,
): { tags: TagSet; sentences: Entry[][]; spellings: Map<string, string> } {
  const tags = tagsOf(treebank, file);
  const entries = new Map<string, Entry>();
  const spellings = new Map<string, string>();
  const entryOf = ({ form, lemma, upos, feats }: TaggedWord): Entry => {
    const key = `${form}\t${lemma}\t${upos}\t${feats}`;
    let entry = entries.get(key);
    if (!entry) {
      const normal = lemma === "_" && form !== "_" ? "" : lemma.normalize();
      if (normal !== "" && normal !== lemma) spellings.set(normal, lemma);
      entry = { form: form.normalize(), lemma: normal, tag: tags.get(upos, parseFeats(feats)), count: 1 };
      entries.set(key, entry);
    }
    return entry;
  };
  return { tags, sentences: treebank.map((sentence) => sentence.map(entryOf)), spellings };
}

/** Most frequent first. */
function tagsOf(treebank: readonly (readonly TaggedWord[])[], file: string | undefined): TagSet {
  const refuse = (reason: string): InputError => new InputError(reason, file === undefined ? undefined : { file });
  if (treebank.length === 0) throw refuse("there are no sentences to learn from");
  if (treebank.every((words) => words.every(({ lemma, upos, feats }) => lemma + upos + feats === "___"))) {
    throw refuse("there is nothing to learn from: LEMMA, UPOS and FEATS are _ in every line");
  }
  const sorted = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const sentence of treebank) {
    for (const { upos, feats } of sentence) {
      if (!sorted.has(feats)) sorted.set(feats, formatFeats(parseFeats(feats)));
      const key = `${upos}\t${sorted.get(feats)}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  if (counts.size > MAX_TAGS) {
    throw refuse(`there are ${counts.size} combinations of UPOS and FEATS, more than the limit of ${MAX_TAGS}`);
  }
  const tags = new TagSet([...counts].sort((a, b) => b[1] - a[1]).map(([key]) => key.split("\t") as [string, string]));
  if (tags.partCount > MAX_PARTS) throw refuse(`FEATS has too many values: with the tags, more than ${MAX_PARTS}`);
  return tags;
}

function lexiconOf(sentences: readonly Entry[][]): Lexicon {
  const counts = new Map<Entry, number>();
  for (const sentence of sentences) for (const entry of sentence) counts.set(entry, (counts.get(entry) ?? 0) + 1);
  const entries = Array.from(counts, ([{ form, lemma, tag }, count]) => ({ form, lemma, tag, count }));
  return new Lexicon(entries.sort((a, b) => b.count - a.count));
}

/** The regular differences between the analyser's citation forms and the treebank's. */
function findRespellings({ entries }: Lexicon, analyzer: Analyzer): Edit[] {
  const edits = new Map<string, Edit>();
  for (const { form, lemma, tag } of entries) {
    const theirs = readingsAs(analyzer(form), tag.upos).map((reading) => reading.lemma.normalize());
    if (lemma === "" || theirs.length === 0 || theirs.includes(lemma)) continue;
    const edit = suffixEdit(theirs[0], lemma);
    if (edit[0] !== theirs[0]) edits.set(lemma, edit);
  }
  return recurringEdits(edits.values(), MAX_RESPELLINGS);
}

/** Asks the analyser about each form once. */
export function remembering(analyzer: Analyzer): Analyzer {
  const readings = new Map<string, readonly Reading[]>();
  return (form) => {
    if (!readings.has(form)) readings.set(form, analyzer(form));
    return readings.get(form)!;
  };
}
