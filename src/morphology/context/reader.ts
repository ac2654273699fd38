// Decodes running text with the tagger's chain. Whatever holds for a word wherever it stands is worked out once. That
// settles most words, so the chain is run only on those that are still in doubt, and on their neighbours.

import type { LookupOptions } from "../../runtime/transducer.js";
import { Chain } from "../../tagger/chain.js";
import { type Tag, TagSet } from "../../tagger/tags.js";
import { isWordOrNumber, type Token } from "../../text/tokenize.js";
import type { Analysis } from "../analysis.js";
import type { Language } from "../language.js";
import { ContextFeatures } from "./features.js";
import { contextModelOf } from "./model.js";
import { Describer, MAX_CANDIDATES, NO_START, type Reading, type Word } from "./words.js";

const MAX_REMEMBERED = 200_000;
/** A long line is decoded in pieces, cut at the end of a sentence if it has one between these lengths. */
const [MIN_PIECE, MAX_PIECE] = [200, 1000];
/** Neighbours do not make up for a score this far behind the best. */
const REACH_OF_CONTEXT = 6;
const NO_HINTS: number[] = [];

/** A token, apart from its place. */
export interface ReadWord<R> extends Word {
  text: string;
  /** False for punctuation and addresses. */
  isLookedUp: boolean;
  /** The results with each candidate in turn first. */
  orders: R[][];
}

/** Reads running text. It analyses each distinct word once, and gives the same array for the same order of its results. */
export class SentenceReader<R extends Reading = Analysis> {
  private readonly remembered = new Map<string, ReadWord<R>>();
  private readonly describer: Describer;
  private readonly features: ContextFeatures;
  private readonly chain: Chain | undefined;

  /** `analyze` is told how many results are wanted. In a language without a model, they keep their order. */
  constructor(
    private readonly language: Language,
    private readonly analyze: (word: string, maxResults?: number) => R[],
    private readonly options: Pick<LookupOptions, "maxResults"> = {},
  ) {
    const model = contextModelOf(language);
    this.describer = new Describer(language.tags, model?.tags ?? new TagSet([[NO_START, "_"]]));
    this.features = new ContextFeatures(this.describer.fullStop());
    this.chain = model && new Chain(model.weights, model.tags.partCount);
  }

  /** The results of each token: the one that fits best, and then the others by weight. Punctuation has none. */
  read(tokens: readonly Token[]): R[][] {
    const words = tokens.map((token) => this.wordOf(token));
    return this.choose(words).map((order, i) => words[i].orders[order]);
  }

  wordOf(token: Pick<Token, "text" | "kind">): ReadWord<R> {
    let word = this.remembered.get(token.text);
    if (word) return word;
    if (this.remembered.size >= MAX_REMEMBERED) this.forget();
    this.remembered.set(token.text, (word = this.describe(token)));
    return word;
  }

  /** Which of its orders each word of a line takes. */
  choose(words: readonly ReadWord<R>[]): number[] {
    const chosen = words.map(() => 0);
    const isInDoubt = (i: number): boolean => i >= 0 && i < words.length && words[i].orders.length > 1;
    let places: number[] = [];
    for (let i = 0; i < words.length; i++) {
      if (isInDoubt(i - 1) || isInDoubt(i) || isInDoubt(i + 1)) places.push(i);
      if (places.length < (i === words.length - 1 ? 1 : words[i].endsSentence ? MIN_PIECE : MAX_PIECE)) continue;
      const best = this.chain!.decode(this.features.problem(words, places));
      places.forEach((at, n) => (chosen[at] = words[at].candidates.indexOf(best[n])));
      places = [];
    }
    return chosen;
  }

  forget(): void {
    this.remembered.clear();
  }

  /** As `read`, for each line of a text. */
  readText(text: string): { token: Token; results: R[] }[] {
    return [...text.matchAll(/[^\n\r]+/g)].flatMap(({ 0: line, index }) => {
      const tokens = this.language.tokenize(line);
      return this.read(tokens).map((results, i) => {
        const { start, end } = tokens[i];
        return { token: { ...tokens[i], start: index + start, end: index + end }, results };
      });
    });
  }

  /** As `wordOf`, for a caller that remembers words itself. */
  describe(token: Pick<Token, "text" | "kind">): ReadWord<R> {
    const { maxResults } = this.options;
    const wanted = this.chain && maxResults ? Math.max(maxResults, MAX_CANDIDATES) : maxResults;
    const isLookedUp = isWordOrNumber(token as Token);
    const results = isLookedUp ? this.analyze(token.text, wanted) : [];
    const word = this.describer.word(token, results) as ReadWord<R>;
    word.text = token.text;
    word.isLookedUp = isLookedUp;
    const withFirst = (first: number): R[] => {
      const order = first === 0 ? results : [results[first], ...results.toSpliced(first, 1)];
      return maxResults && order.length > maxResults ? order.slice(0, maxResults) : order;
    };
    word.orders = word.candidates.length > 1 ? this.contenders(word).map(withFirst) : [withFirst(0)];
    return word;
  }

  /** Leaves a word the candidates that context could put first, the best of each class, and gives their places. */
  private contenders(word: Word): number[] {
    const { candidates } = word;
    const scores = this.chain ? this.chain.scoreHints(word) : [0];
    const least = Math.max(...scores) - REACH_OF_CONTEXT;
    const beats = (tag: Tag, rival: number, c: number): boolean =>
      tag.hash === candidates[c].hash && (scores[rival] > scores[c] || (scores[rival] === scores[c] && rival < c));
    const kept: number[] = [];
    for (let c = 0; c < scores.length; c++)
      if (scores[c] >= least && !candidates.some((tag, rival) => beats(tag, rival, c))) kept.push(c);
    word.candidates = kept.map((c) => candidates[c]);
    word.prior = kept.map((c) => scores[c]);
    word.hints = NO_HINTS;
    return kept;
  }
}
