// What the tagger takes and gives.

import type { Feats } from "../text/conllu.js";

/** One analysis of a word, in the terms of Universal Dependencies. */
export interface Reading {
  lemma: string;
  upos?: string;
  feats: Feats;
  /** A cost: lower is better. */
  weight: number;
}

/** Lists the readings of a word out of context, best first; none if it does not know the word. */
export type Analyzer = (form: string) => readonly Reading[];

/** A word to tag. Its part of speech is predicted if `upos` is missing or "_". */
export interface UntaggedWord {
  form: string;
  upos?: string;
}

/** The columns of CoNLL-U that the tagger learns and predicts. */
export interface TaggedWord {
  form: string;
  lemma: string;
  upos: string;
  /** As in the FEATS column: "Case=Nom|Number=Sing", or "_". */
  feats: string;
}

export interface TaggedSentence {
  words: readonly TaggedWord[];
}
