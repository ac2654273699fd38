// The features of a word in its sentence.

import { mix, mix3 } from "./hash.js";
import { type Choice, MAX_PREFIX, MAX_SUFFIX, type Sense, type UposChoice, type Word } from "./vocabulary.js";

// A feature is a hash of its template's number and its values. Stored models depend on these numbers.

/** A sentence as the chain model sees it. */
export interface Problem {
  choices: readonly Choice[];
  /** Word i has the features from `starts[i]` up to `starts[i + 1]`. */
  features: Int32Array;
  starts: number[];
  /** The hash of each word, for the features of neighbouring tags. */
  forms: number[];
}

/** A feature with this bit is shared by all parts of speech, and weighs single feature values only. */
export const SHARED: number = 1;

const MAX_FEATURES = 128;
/** How far to look for the words that one agrees with or is governed by. */
const REACH = 12;
const NOUNS = new Set(["NOUN", "PROPN", "PRON"]);
const VERBS = new Set(["VERB", "AUX"]);
const IN_NOUN_PHRASE = new Set(["NOUN", "PROPN", "ADJ", "NUM", "DET", "CCONJ", "CONJ", "PART", "PUNCT"]);

const EDGE_WORD: Word = {
  form: "",
  hash: 0,
  suffixes: Array.from({ length: MAX_SUFFIX }, () => 0),
  prefixes: [],
  infixes: [],
  shape: -1,
  entries: [],
  readings: [],
  senses: [],
  uposChoice: undefined,
};
const EDGE_UPOS: UposChoice = {
  candidates: [],
  hints: [],
  alone: undefined,
  known: 1,
  usual: 1,
  relative: 0,
  analysed: 1,
};
const EDGE: Sense = {
  candidates: [],
  hints: [],
  alone: undefined,
  word: EDGE_WORD,
  upos: "",
  uposHash: 0,
  known: 1,
  usual: 1,
  gender: 2,
  relative: 0,
  junction: 0,
  analysed: [],
  lemmas: undefined,
};

/** Makes problems. They share one buffer, so each is valid until the next is made. */
export class FeatureExtractor {
  private buffer = new Int32Array(64 * MAX_FEATURES);
  private length = 0;
  /** The part of speech that `add` joins to each feature. */
  private scope = 0;

  /** For predicting parts of speech. */
  uposProblem(words: readonly Word[], known: readonly UposChoice[], choices: readonly Choice[] = known): Problem {
    const starts = this.begin(words.length);
    for (let i = 0; i < words.length; i++) {
      if (choices[i].candidates.length > 1) {
        if (!choices[i].alone) this.addWord(words[i], known[i]);
        this.addUposContext(words, known, i);
      }
      starts.push(this.length);
    }
    return { choices, features: this.buffer, starts, forms: words.map((word) => word.hash) };
  }

  /** For predicting features, given the parts of speech. */
  tagProblem(senses: readonly Sense[]): Problem {
    const starts = this.begin(senses.length);
    for (let i = 0; i < senses.length; i++) {
      if (senses[i].candidates.length > 1) {
        this.scope = senses[i].uposHash;
        if (!senses[i].alone) this.addSense(senses[i]);
        this.addNeighbours(senses, i);
        this.addPhrase(senses, i);
      }
      starts.push(this.length);
    }
    return { choices: senses, features: this.buffer, starts, forms: senses.map((sense) => sense.word.hash) };
  }

  /** The features that a word has wherever it stands. A problem leaves them out once the word has their scores. */
  ofWord(word: Word, known: UposChoice): Int32Array {
    this.begin(1);
    this.addWord(word, known);
    return this.buffer.subarray(0, this.length);
  }

  /** As `ofWord`, for `tagProblem`. */
  ofSense(sense: Sense): Int32Array {
    this.begin(1);
    this.scope = sense.uposHash;
    this.addSense(sense);
    return this.buffer.subarray(0, this.length);
  }

  private begin(words: number): number[] {
    if (this.buffer.length < words * MAX_FEATURES) this.buffer = new Int32Array(2 * words * MAX_FEATURES);
    this.length = this.scope = 0;
    return [0];
  }

  private add(template: number, value: number): void {
    this.buffer[this.length++] = mix(this.scope + template, value) & ~SHARED;
  }

  private share(template: number, value: number): void {
    this.buffer[this.length++] = mix(template, value) | SHARED;
  }

  private addSpelling({ form, hash, suffixes, prefixes, infixes, shape }: Word): void {
    this.add(1, 0);
    this.add(2, hash);
    this.add(3, shape);
    this.add(4, Math.min(form.length, 12));
    for (let n = 0; n < MAX_SUFFIX && n < form.length; n++) this.add(5, suffixes[n]);
    for (let n = 0; n < MAX_PREFIX && n < form.length; n++) this.add(6, prefixes[n]);
    for (const infix of infixes) this.add(7, infix);
  }

  private addWord(word: Word, { known, usual, relative, analysed }: UposChoice): void {
    this.addSpelling(word);
    this.add(10, known);
    this.add(11, usual);
    this.add(12, relative);
    this.add(13, mix(relative, word.suffixes[1]));
    if (word.readings.length > 0) this.add(30, analysed);
  }

  private addUposContext(words: readonly Word[], known: readonly UposChoice[], i: number): void {
    const word = words[i];
    const before = at(words, i - 1, EDGE_WORD);
    const after = at(words, i + 1, EDGE_WORD);
    const own = known[i];
    const previous = at(known, i - 1, EDGE_UPOS);
    const next = at(known, i + 1, EDGE_UPOS);
    const second = at(known, i + 2, EDGE_UPOS);
    this.add(14, before.hash);
    this.add(15, after.hash);
    this.add(16, at(words, i - 2, EDGE_WORD).hash);
    this.add(17, at(words, i + 2, EDGE_WORD).hash);
    this.add(18, mix(before.hash, word.hash));
    this.add(19, mix(word.hash, after.hash));
    this.add(20, before.suffixes[1]);
    this.add(21, after.suffixes[1]);
    this.add(22, previous.known);
    this.add(23, next.known);
    this.add(24, next.usual);
    this.add(25, mix(next.known, second.known));
    this.add(26, mix(own.known, next.known));
    this.add(27, mix(own.known, previous.known));
    this.add(28, mix(word.hash, next.usual));
    this.add(29, mix3(before.shape, word.shape, after.shape));
    if (after.readings.length > 0) this.add(31, next.analysed);
  }

  private addSense({ word, known, usual, gender, relative, junction, analysed }: Sense): void {
    this.addSpelling(word);
    this.share(40, word.hash);
    for (let n = 0; n < 4 && n < word.form.length; n++) this.share(41, word.suffixes[n]);
    for (const infix of word.infixes) this.share(49, infix);
    if (known === 0) this.share(39, junction);
    if (relative !== 0) this.share(38, relative);
    this.add(42, known);
    this.add(43, usual);
    this.share(44, usual);
    this.share(45, mix(gender, +(known === 0)));
    if (relative !== 0) this.add(46, relative);
    if (analysed.length > 0) this.add(47, analysed[0]);
    for (const reading of analysed) this.share(48, reading);
  }

  private addNeighbours(senses: readonly Sense[], i: number): void {
    const own = senses[i];
    const { hash, suffixes } = own.word;
    const previous = at(senses, i - 1, EDGE);
    const next = at(senses, i + 1, EDGE);
    const later = at(senses, i + 2, EDGE);
    this.add(50, previous.word.hash);
    this.add(51, next.word.hash);
    this.share(52, previous.word.hash);
    this.share(53, next.word.hash);
    this.add(54, next.uposHash);
    this.add(55, mix(previous.uposHash, next.uposHash));
    this.add(56, mix(next.uposHash, later.uposHash));
    this.add(57, mix(next.uposHash, later.word.hash));
    this.add(58, mix(hash, next.word.hash));
    this.add(59, mix(hash, previous.word.hash));
    this.add(60, mix(hash, next.uposHash));
    this.add(61, mix(suffixes[0], next.uposHash));
    this.add(62, mix(suffixes[1], next.word.hash));
    this.add(63, mix(next.uposHash, next.word.suffixes[0]));
    this.add(64, mix(next.uposHash, next.word.suffixes[2]));
    this.add(65, mix(previous.uposHash, previous.word.suffixes[0]));
    this.add(66, next.known);
    this.add(67, previous.usual);
    this.share(68, at(senses, i - 2, EDGE).usual);
    this.share(69, at(senses, i - 3, EDGE).usual);
  }

  /** Stand-ins for a parse: the words that probably govern this one or agree with it. */
  private addPhrase(senses: readonly Sense[], i: number): void {
    const own = senses[i];
    const stop = Math.min(senses.length, i + REACH);
    let verb = i + 1;
    while (verb < stop && !VERBS.has(senses[verb].upos)) verb++;
    let lastVerb = verb;
    while (lastVerb + 1 < stop && senses[lastVerb + 1].upos === "AUX") lastVerb++;
    const { word: verbWord } = at(senses, verb, EDGE);

    if (VERBS.has(own.upos)) {
      this.add(80, verb === i + 1 ? mix(at(senses, lastVerb, EDGE).word.hash, own.word.suffixes[0]) : 0);
      this.addClause(senses, i);
      return;
    }
    let end = i + 1;
    while (end < stop && IN_NOUN_PHRASE.has(senses[end].upos)) end++;
    let head = i + 1;
    while (head < stop && !NOUNS.has(senses[head].upos)) head++;
    while (head + 1 < stop && senses[head + 1].upos === senses[head].upos) head++;
    const closer = at(senses, end, EDGE);
    const noun = at(senses, head, EDGE);
    const afterNoun = at(senses, head + 1, EDGE);
    const next = at(senses, i + 1, EDGE);
    this.add(81, mix(closer.uposHash, next.uposHash));
    this.add(82, closer.word.hash);
    this.add(83, mix(afterNoun.uposHash, next.uposHash));
    this.add(84, mix(own.word.hash, afterNoun.uposHash));
    this.add(85, mix(noun.usual, Math.min(head - i, 3)));
    this.add(86, mix(own.word.suffixes[0], noun.word.suffixes[1]));
    this.add(87, mix(verbWord.suffixes[1], +(verb === end)));
    this.add(88, mix(at(senses, lastVerb, EDGE).word.suffixes[2], +(verb === end)));
  }

  /** The unmarked nouns and the adpositions since the previous verb, which decide what a verb agrees with. */
  private addClause(senses: readonly Sense[], i: number): void {
    let first = i;
    while (first > 0 && i - first < REACH && VERBS.has(senses[first - 1].upos)) first--;
    const ending = senses[i].word.suffixes[0];
    this.add(90, mix(senses[first].word.hash, senses[i].word.hash));
    let nouns = 0;
    for (let j = first - 1; j >= 0 && j >= first - REACH && !VERBS.has(senses[j].upos); j--) {
      const { upos, word, usual } = senses[j];
      if (upos === "ADP" || upos === "PRON") this.share(91, word.hash);
      if (NOUNS.has(upos) && senses[j + 1].upos !== "ADP" && nouns < 2) {
        this.add(92, mix(usual, ending));
        this.share(93 + nouns++, usual);
      }
    }
  }
}

function at<Item>(items: readonly Item[], index: number, edge: Item): Item {
  return index >= 0 && index < items.length ? items[index] : edge;
}
