// A word as the tagger's chain sees it. The candidates are the word's own readings. Each has a class, which says only
// how the reading begins and ends, since that is all that its neighbours can tell; the rest of it is told by hints.
// A reading is hashed in one pass over its text, as cutting it into morphemes would take longer than its lookup.
// Stored models depend on the numbers of the templates here.

import type { Result } from "../../runtime/transducer.js";
import { hashText, mix, mix3 } from "../../tagger/hash.js";
import { costBucket } from "../../tagger/readings.js";
import type { Tag, TagSet } from "../../tagger/tags.js";
import type { Choice } from "../../tagger/vocabulary.js";
import type { Feats } from "../../text/conllu.js";
import type { Token } from "../../text/tokenize.js";
import { morphemesOf } from "../analysis.js";
import type { TagInfo } from "../manifest.js";

/** Context chooses among at most this many readings, and those within this much of the best weight. */
export const MAX_CANDIDATES = 8;
const MAX_GAP = 8;
const CONTENT_WORDS = new Set(["NOUN", "PROPN", "VERB", "ADJ", "NUM", "X"]);
/** The start of the classes that belong to no reading, or to one whose first tag training never met. */
export const NO_START = "_";

export type Reading = Result & { guessed?: boolean };

/** Its numbers are hashes. */
export interface Word extends Choice {
  form: number;
  suffix: number;
  /** Of its first reading: the first lemma, the first tag, and the class. */
  lemma: number;
  start: number;
  usual: number;
  /** As `start`, but the same for all words that the lexicon lacks, whether or not they are guessed. */
  listed: number;
  /** Whether any of its readings is a name, and whether the first has a verb. */
  mayBeName: boolean;
  isVerb: boolean;
  endsSentence: boolean;
}

const UNLISTED = hashText("unlisted");
const NOTHING = hashText("");
const [OPENS, CLOSES] = ["<", ">"].map((sign) => sign.charCodeAt(0));
const NO_HINTS: number[] = [];

export function countCandidates(results: Reading[]): number {
  let count = 0;
  while (count < MAX_CANDIDATES && results[count]?.weight <= results[0]?.weight + MAX_GAP) count++;
  return count;
}

/** Makes the classes of readings, and words of tokens. */
export class Describer {
  /** Each class as the candidates of a word that has no other. */
  private readonly classes = new Map<number, [Tag]>();
  private readonly unread: [Tag];
  private readonly functionTags = new Set<number>();
  private readonly verbTags = new Set<number>();
  /** What `scan` found in the last reading. */
  private readonly found = { lemma: 0, start: 0, isVerb: false, morphemes: 0, whole: 0, outline: 0 };

  constructor(
    private readonly info: Record<string, TagInfo>,
    private readonly tags: TagSet,
  ) {
    this.unread = [tags.get(NO_START, {})];
    for (const [tag, { upos = "X" }] of Object.entries(info)) {
      if (!CONTENT_WORDS.has(upos)) this.functionTags.add(hashText(tag));
      if (upos === "VERB" || upos === "AUX") this.verbTags.add(hashText(tag));
    }
  }

  word({ text, kind }: Pick<Token, "text" | "kind">, results: Reading[]): Word {
    const count = countCandidates(results);
    const endsSentence = kind === "punctuation" && ".?!।॥۔".includes(text);
    const form = hashText(endsSentence ? "." : kind === "number" ? "0" : text);
    const hints = count > 1 ? [] : NO_HINTS;
    const candidates = count > 0 ? this.scan(results[0].output, 0, count > 1 ? hints : undefined) : this.unread;
    const { found } = this;
    const start = count > 0 ? found.start : kind === "word" ? UNLISTED : form;
    const word: Word = {
      candidates,
      hints,
      prior: undefined,
      alone: undefined,
      form,
      suffix: kind === "word" ? hashText(text, text.length - 3) : form,
      lemma: count > 0 && kind === "word" ? found.lemma : form,
      start,
      usual: count > 0 ? candidates[0].hash : start,
      listed: results[0]?.guessed ? UNLISTED : start,
      mayBeName: candidates[0].feats.Pos === "PROPN",
      isVerb: count > 0 && found.isVerb,
      endsSentence,
    };
    if (count > 1) this.addRivals(word, results, count);
    return word;
  }

  fullStop(): Word {
    return this.word({ text: ".", kind: "punctuation" }, []);
  }

  /** Adds the other candidates, and hints of how each compares with the first, which has just been scanned. */
  private addRivals(word: Word, results: Reading[], count: number): void {
    const { found } = this;
    const { hints, form } = word;
    const [first] = word.candidates;
    const [candidates, prior]: [Tag[], number[]] = [[], []];
    const isUnknown = +results.every(({ guessed }) => guessed);
    const rival = mix(first.uposHash, Math.min(3, found.morphemes));
    for (let c = 0; c < count; c++) {
      const { output, weight, guessed = false } = results[c];
      const tag = c === 0 ? first : this.scan(output, c, hints)[0];
      // The chain tells candidates apart by identity, and two readings may have one class.
      candidates.push(candidates.includes(tag) ? { ...tag } : tag);
      prior.push(results[0].weight - weight);
      word.mayBeName ||= tag.feats.Pos === "PROPN";
      const source = mix3(+guessed, isUnknown, tag.uposHash);
      hints.push(c, mix3(4, form, found.whole), c, mix(5, found.outline), c, mix(6, source));
      hints.push(c, mix3(7, costBucket(-prior[c]), +guessed), c, mix3(8, first.hash, tag.hash));
      if (guessed) hints.push(c, mix3(9, source, rival));
    }
    word.candidates = candidates;
    word.prior = prior;
  }

  /** Gives a reading's class. To `hints` it adds the morphemes of candidate `c`, alone and in pairs. */
  private scan(analysis: string, c: number, hints: number[] | undefined): [Tag] {
    const { found } = this;
    let [tagBefore, stemBefore, ending] = [0, 0, 0];
    found.isVerb = false;
    found.morphemes = found.whole = found.outline = 0;
    for (let at = 0; at < analysis.length; found.morphemes++) {
      let [lemma, opening, tag, endings] = [NOTHING, 0, 0, 0];
      for (; at < analysis.length && analysis.charCodeAt(at) !== OPENS; at++)
        lemma = mix(lemma, analysis.charCodeAt(at));
      for (let n = 0; analysis.charCodeAt(at) === OPENS; n++, at++) {
        for (tag = NOTHING; ++at < analysis.length && analysis.charCodeAt(at) !== CLOSES;)
          tag = mix(tag, analysis.charCodeAt(at));
        if (n === 0) opening = tag;
        else endings = mix(endings, tag);
      }
      if (found.morphemes === 0) [found.lemma, found.start] = [lemma, opening];
      found.isVerb ||= this.verbTags.has(opening);
      const stem = mix(lemma, opening);
      ending = mix(this.functionTags.has(opening) ? stem : opening, endings);
      found.whole = mix3(found.whole, stem, endings);
      found.outline = mix(found.outline, ending);
      hints?.push(c, mix3(1, stem, endings), c, mix3(2, tagBefore, stem), c, mix3(3, stemBefore, stem));
      tagBefore = tag;
      stemBefore = stem;
    }
    const key = mix(found.start, ending);
    return this.classes.get(key) ?? this.classes.set(key, [this.tagOf(analysis)]).get(key)!;
  }

  private tagOf(analysis: string): Tag {
    const [start, feats] = classOf(this.info, analysis);
    return this.tags.get(this.tags.byUpos.has(start) ? start : NO_START, feats);
  }
}

/** A reading's first tag, and features of its two ends. The universal ones let classes learn from each other. */
export function classOf(info: Record<string, TagInfo>, analysis: string): [start: string, feats: Feats] {
  const morphemes = morphemesOf(analysis);
  const [start = NO_START] = morphemes[0]?.tags ?? [];
  const { lemma = "", tags = [] } = morphemes.at(-1) ?? {};
  const { Case, VerbForm }: Feats = Object.assign({}, ...tags.map((tag) => info[tag]?.features));
  const functionWord = CONTENT_WORDS.has(info[tags[0]]?.upos ?? "X") ? "" : lemma;
  const End = `${functionWord}<${tags.at(-1) ?? ""}>`.replace(/[|=]/g, "");
  return [start, { Pos: info[start]?.upos ?? start, End, ...(Case && { Case }), ...(VerbForm && { VerbForm }) }];
}
