// The statistical analyser, after SMA++: it learns lemmas, parts of speech and features from a treebank. Start reading
// this folder here. vocabulary.ts describes a word and features.ts its neighbours; chain.ts chooses a sentence's tags
// and lemmas.ts each lemma; train.ts learns their weights. morphology/context runs the same chain on a grammar's readings.

import { InputError } from "../errors.js";
import { Chain } from "./chain.js";
import { FeatureExtractor } from "./features.js";
import { bestLemma, lemmaCandidates, lemmaContext, scoreLemmas, settledLemma } from "./lemmas.js";
import { decodeModel, encodeModel, type Model, uposTagsOf } from "./model.js";
import type { Tag, TagSet } from "./tags.js";
import type { Analyzer, TaggedWord, UntaggedWord } from "./types.js";
import { type Sense, type UposChoice, Vocabulary, type Word } from "./vocabulary.js";

export interface LoadTaggerOptions {
  /** The name that errors give. */
  file?: string;
  /** The analyser that the model was trained with, if any. */
  analyzer?: Analyzer;
}

/** Chooses the part of speech, features and lemma of each word of a sentence. */
export class Tagger {
  private readonly uposTags: TagSet;
  private readonly vocabulary: Vocabulary;
  private readonly uposChain: Chain;
  private readonly tagChain: Chain;
  private readonly extractor = new FeatureExtractor();

  /** @internal Use `trainTagger` or `Tagger.fromBytes`. */
  constructor(
    private readonly model: Model,
    analyzer?: Analyzer,
  ) {
    this.uposTags = uposTagsOf(model.tags);
    this.vocabulary = new Vocabulary(model.lexicon, model.tags, this.uposTags, "tagging", analyzer);
    this.uposChain = new Chain(model.uposWeights, this.uposTags.partCount);
    this.tagChain = new Chain(model.tagWeights, model.tags.partCount);
  }

  static fromBytes(bytes: Uint8Array, { file = "model", analyzer }: LoadTaggerOptions = {}): Tagger {
    const model = decodeModel(bytes, file);
    if (model.analyzer && !analyzer) {
      throw new InputError(`this model was trained with the analyser "${model.analyzer.name}" and needs it`, { file });
    }
    return new Tagger(model, model.analyzer && analyzer);
  }

  toBytes(): Uint8Array {
    return encodeModel(this.model);
  }

  /** Whether the form occurs in the training data. */
  knows(form: string): boolean {
    return this.model.lexicon.ofForm(form.normalize()).length > 0;
  }

  /** Tags one sentence. A part of speech that is given is kept. */
  tag(sentence: readonly (UntaggedWord | string)[]): TaggedWord[] {
    const given = sentence.map((word): UntaggedWord => (typeof word === "string" ? { form: word } : word));
    const words = given.map(({ form }) => this.vocabulary.word(form));
    const uposes = this.partsOfSpeech(words, given);
    const senses = words.map((word, i) => this.sense(word, uposes[i]));
    const tags = this.tagChain.decode(this.extractor.tagProblem(senses));
    return tags.map((tag, i) => {
      const { form, upos = "_" } = given[i];
      return {
        form,
        lemma: this.lemma(form, senses[i], words, tags, i),
        upos: upos === "_" ? tag.upos : upos,
        feats: tag.column,
      };
    });
  }

  private sense(word: Word, upos: string): Sense {
    const sense = this.vocabulary.sense(word, upos);
    if (sense.candidates.length > 1) sense.alone ??= this.tagChain.scoreAlone(sense, this.extractor.ofSense(sense));
    return sense;
  }

  private uposChoice(word: Word): UposChoice {
    const choice = this.vocabulary.uposChoice(word);
    if (choice.candidates.length > 1)
      choice.alone ??= this.uposChain.scoreAlone(choice, this.extractor.ofWord(word, choice));
    return choice;
  }

  /** Predicts those that are missing or that the model does not know. */
  private partsOfSpeech(words: readonly Word[], given: readonly UntaggedWord[]): string[] {
    const fixed = given.map(({ upos = "_" }) => (upos === "_" ? undefined : this.uposTags.byUpos.get(upos)));
    if (!fixed.includes(undefined)) return fixed.map((tags) => tags![0].upos);
    const known = words.map((word) => this.uposChoice(word));
    const choices = fixed.map((candidates, i) => (candidates ? { candidates, hints: [], alone: undefined } : known[i]));
    return this.uposChain.decode(this.extractor.uposProblem(words, known, choices)).map((tag) => tag.upos);
  }

  private lemma(spelling: string, sense: Sense, words: readonly Word[], tags: readonly Tag[], i: number): string {
    const { lexicon, lemmaWeights, analyzer, spellings } = this.model;
    const { word } = sense;
    const tag = tags[i];
    if (!lexicon.hasLemmas && word.readings.length === 0) return "_";
    let lemma = settledLemma(word, tag);
    if (lemma === undefined) {
      let scores = sense.lemmas?.get(tag);
      if (!scores) {
        scores = scoreLemmas(lemmaCandidates(word, tag, lexicon, analyzer?.respellings ?? []), lemmaWeights);
        (sense.lemmas ??= new Map()).set(tag, scores);
      }
      lemma = bestLemma(scores, lemmaContext(words, tags, i), lemmaWeights);
    }
    return lemma === word.form ? spelling : (spellings.get(lemma) ?? lemma);
  }
}
