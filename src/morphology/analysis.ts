import type { Result } from "../runtime/transducer.js";
import type { TagInfo } from "./manifest.js";

export interface Morpheme {
  lemma: string;
  /** Without their angle brackets. */
  tags: string[];
}

export interface Analysis extends Result {
  /** True if the lexicon lacks the word, and its stem is a guess. */
  guessed: boolean;
  morphemes: Morpheme[];
}

/** Cuts `മല<n>ആണ്<aff>` into lemmas, each with the tags that follow it. */
export function morphemesOf(analysis: string): Morpheme[] {
  const morphemes: Morpheme[] = [];
  analysis.split(/<([^<>]+)>/).forEach((piece, i) => {
    if (i % 2 === 1) (morphemes.at(-1) ?? morphemes[morphemes.push({ lemma: "", tags: [] }) - 1]).tags.push(piece);
    else if (piece !== "") morphemes.push({ lemma: piece, tags: [] });
  });
  return morphemes;
}

export function toAnalysis({ output, weight }: Result, guessed: boolean = false): Analysis {
  return { output, weight, guessed, morphemes: morphemesOf(output) };
}

/** An analysis in the terms of Universal Dependencies. */
export interface UniversalAnalysis {
  lemma: string;
  upos?: string;
  feats: Record<string, string>;
  weight: number;
}

/** What the conversion needs of a language. */
interface Tagged {
  tags: Record<string, TagInfo>;
  analyzer: { generate(analysis: string): Result[] };
}

/**
 * The first lemma and part of speech, with the features of every tag; a later tag's value wins. A compound of nouns is
 * one word there, so its lemma is the whole compound, uninflected, and its last member gives the part of speech.
 */
export function toUniversal({ morphemes, weight }: Analysis, { tags, analyzer }: Tagged): UniversalAnalysis {
  const uposOf = (names: string[]): string | undefined => names.map((tag) => tags[tag]?.upos).find(Boolean);
  const allTags = morphemes.flatMap((morpheme) => morpheme.tags);
  const feats = Object.assign({}, ...allTags.map((tag) => tags[tag]?.features));

  const firstOther = morphemes.findIndex((morpheme) => !/^(?:NOUN|PROPN)$/.test(uposOf(morpheme.tags) ?? ""));
  const nouns = firstOther < 0 ? morphemes : morphemes.slice(0, firstOther);
  if (nouns.length > 1) {
    const head = nouns.at(-1)!;
    const bare = nouns.with(-1, { ...head, tags: head.tags.slice(0, 1) });
    const [joined] = analyzer.generate(
      bare.map(({ lemma, tags: names }) => lemma + names.map((tag) => `<${tag}>`).join("")).join(""),
    );
    if (joined) return { lemma: joined.output, upos: uposOf(head.tags), feats, weight };
  }
  return {
    lemma: morphemes.find((morpheme) => morpheme.lemma !== "")?.lemma ?? "",
    upos: uposOf(allTags),
    feats,
    weight,
  };
}
