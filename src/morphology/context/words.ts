// A word as the tagger's chain sees it. The candidates are the word's own readings. Each has a class, which says only
// how the reading begins and ends, since that is all that its neighbours can tell; the rest of it is told by hints.
// Stored models depend on the numbers of the templates here.

import { hashText, mix, mix3 } from "../../tagger/hash.js";
import { costBucket } from "../../tagger/readings.js";
import type { Tag, TagSet } from "../../tagger/tags.js";
import type { Choice } from "../../tagger/vocabulary.js";
import type { Feats } from "../../text/conllu.js";
import type { Token } from "../../text/tokenize.js";
import type { Analysis, Morpheme } from "../analysis.js";
import type { TagInfo } from "../manifest.js";

/** Context chooses among at most this many readings, and those within this much of the best weight. */
export const MAX_CANDIDATES = 8;
const MAX_GAP = 9;
const CONTENT_WORDS = new Set(["NOUN", "PROPN", "VERB", "ADJ", "NUM", "X"]);
/** The start of the classes that belong to no reading, or to one whose first tag training never met. */
export const NO_START = "_";

/** Its numbers are hashes. */
export interface Word extends Choice {
  results: Analysis[];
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

export function candidatesOf(results: Analysis[]): Analysis[] {
  return results.filter(({ weight }, i) => i < MAX_CANDIDATES && weight <= results[0].weight + MAX_GAP);
}

/** Makes the classes of readings, and words of tokens. */
export class Describer {
  private readonly classes = new Map<string, Tag>();

  constructor(
    private readonly info: Record<string, TagInfo>,
    private readonly tags: TagSet,
  ) {}

  word({ text, kind }: Pick<Token, "text" | "kind">, results: Analysis[]): Word {
    const readings = candidatesOf(results);
    const candidates: Tag[] = [];
    for (const reading of readings) {
      const tag = this.tagOf(reading);
      // The chain tells candidates apart by identity, and two readings may have one class.
      candidates.push(candidates.includes(tag) ? { ...tag } : tag);
    }
    const [first] = readings;
    const endsSentence = /^[.?!।॥۔]$/.test(text);
    const form = hashText(endsSentence ? "." : kind === "number" ? "0" : text);
    const start = first ? hashText(first.morphemes[0]?.tags[0] ?? "") : kind === "word" ? UNLISTED : form;
    const isChoice = readings.length > 1;
    return {
      results,
      candidates: first ? candidates : [this.tags.get(NO_START, {})],
      hints: isChoice ? this.hints(form, readings, candidates) : [],
      prior: isChoice ? readings.map(({ weight }) => first.weight - weight) : undefined,
      alone: undefined,
      form,
      suffix: kind === "word" ? hashText(text, text.length - 3) : form,
      lemma: first && kind === "word" ? hashText(first.morphemes[0]?.lemma ?? "") : form,
      start,
      usual: first ? candidates[0].hash : start,
      listed: first?.guessed ? UNLISTED : start,
      mayBeName: candidates.some(({ feats }) => feats.Pos === "PROPN"),
      isVerb: first?.morphemes.some(({ tags }) => /^(?:VERB|AUX)$/.test(this.info[tags[0]]?.upos ?? "")) ?? false,
      endsSentence,
    };
  }

  fullStop(): Word {
    return this.word({ text: ".", kind: "punctuation" }, []);
  }

  private tagOf({ morphemes }: Analysis): Tag {
    const last = morphemes.at(-1);
    const key = `${morphemes[0]?.tags[0]} ${functionWord(this.info, last)} ${last?.tags.join(" ")}`;
    let tag = this.classes.get(key);
    if (!tag) {
      const [start, feats] = classOf(this.info, morphemes);
      this.classes.set(key, (tag = this.tags.get(this.tags.byUpos.has(start) ? start : NO_START, feats)));
    }
    return tag;
  }

  /** Evidence that holds wherever the word stands: its morphemes in pairs, and how it compares with the first reading. */
  private hints(form: number, readings: Analysis[], candidates: Tag[]): number[] {
    const hints: number[] = [];
    const [first] = readings;
    const isUnknown = +readings.every(({ guessed }) => guessed);
    readings.forEach(({ morphemes, weight, guessed }, c) => {
      let [whole, outline, tagBefore, wordBefore] = [form, 0, 0, 0];
      for (const morpheme of morphemes) {
        const lemma = hashText(morpheme.lemma);
        const [opening, ...endings] = morpheme.tags.map((tag) => hashText(tag));
        const word = mix(lemma, opening ?? 0);
        const inflected = endings.reduce(mix, word);
        hints.push(c, mix(1, inflected), c, mix3(2, tagBefore, word), c, mix3(3, wordBefore, word));
        whole = mix(whole, inflected);
        outline = endings.reduce(mix, mix(outline, functionWord(this.info, morpheme) ? word : (opening ?? 0)));
        [tagBefore, wordBefore] = [endings.at(-1) ?? opening ?? 0, word];
      }
      const source = mix3(+guessed, isUnknown, candidates[c].uposHash);
      hints.push(c, mix(4, whole), c, mix(5, outline), c, mix(6, source));
      hints.push(c, mix3(7, costBucket(weight - first.weight), +guessed));
      hints.push(c, mix3(8, candidates[0].hash, candidates[c].hash));
      if (guessed) hints.push(c, mix3(9, source, mix(candidates[0].uposHash, Math.min(3, first.morphemes.length))));
    });
    return hints;
  }
}

function functionWord(info: Record<string, TagInfo>, morpheme: Morpheme | undefined): string {
  return !morpheme || CONTENT_WORDS.has(info[morpheme.tags[0]]?.upos ?? "X") ? "" : morpheme.lemma;
}

/** A reading's first tag, and features of its two ends. The universal ones let classes learn from each other. */
export function classOf(info: Record<string, TagInfo>, morphemes: Morpheme[]): [start: string, feats: Feats] {
  const [start = NO_START] = morphemes[0]?.tags ?? [];
  const last = morphemes.at(-1);
  const lastTags = last?.tags ?? [];
  const { Case, VerbForm }: Feats = Object.assign({}, ...lastTags.map((tag) => info[tag]?.features));
  const End = `${functionWord(info, last)}<${lastTags.at(-1) ?? ""}>`.replace(/[|=]/g, "");
  return [start, { Pos: info[start]?.upos ?? start, End, ...(Case && { Case }), ...(VerbForm && { VerbForm }) }];
}
