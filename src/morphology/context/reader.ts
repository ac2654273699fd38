// Decodes running text with the tagger's chain. Whatever holds for a word wherever it stands is worked out once, so a
// repeated word costs only the features of its neighbours.

import type { LookupOptions } from "../../runtime/transducer.js";
import { Chain } from "../../tagger/chain.js";
import { TagSet } from "../../tagger/tags.js";
import { isWordOrNumber, type Token } from "../../text/tokenize.js";
import type { Analysis } from "../analysis.js";
import type { Language } from "../language.js";
import { ContextFeatures } from "./features.js";
import { type ContextModel, contextModelOf } from "./model.js";
import { Describer, MAX_CANDIDATES, NO_START, type Word } from "./words.js";

const MAX_REMEMBERED = 100_000;
/** A long line is decoded in pieces, cut at the end of a sentence if it has one between these lengths. */
const [MIN_PIECE, MAX_PIECE] = [200, 1000];
const NO_FEATURES = new Int32Array(0);
const NO_RESULTS: Analysis[] = [];

interface Remembered extends Word {
  /** The results with each candidate in turn first, made when first needed. */
  orders?: Analysis[][];
}

export interface ReaderOptions extends Pick<LookupOptions, "maxResults"> {
  /** The default is the language's own. */
  model?: ContextModel;
}

/** Reads running text. It analyses each distinct word once, and gives the same array for the same order of its results. */
export class SentenceReader {
  private readonly remembered = new Map<string, Remembered>();
  private readonly maxResults: number | undefined;
  private readonly describer: Describer;
  private readonly features: ContextFeatures;
  private readonly chain: Chain | undefined;

  /** `analyze` is told how many results are wanted. In a language without a model, they keep their order. */
  constructor(
    private readonly language: Language,
    private readonly analyze: (word: string, maxResults?: number) => Analysis[],
    { maxResults, model = contextModelOf(language) }: ReaderOptions = {},
  ) {
    this.maxResults = maxResults;
    this.describer = new Describer(language.tags, model?.tags ?? new TagSet([[NO_START, "_"]]));
    this.features = new ContextFeatures(this.describer.fullStop());
    this.chain = model && new Chain(model.weights, model.tags.partCount);
  }

  /** The results of each token: the one that fits best, and then the others by weight. Punctuation has none. */
  read(tokens: readonly Token[]): Analysis[][] {
    const { features, chain } = this;
    if (!chain) return tokens.map((token) => this.order(this.word(token), 0));
    const ordered: Analysis[][] = [];
    let words: Remembered[] = [];
    for (const token of tokens) {
      const word = this.word(token);
      words.push(word);
      const isLast = ordered.length + words.length === tokens.length;
      if (!isLast && words.length < (word.endsSentence ? MIN_PIECE : MAX_PIECE)) continue;
      const best = chain.decode(features.problem(words));
      for (let i = 0; i < words.length; i++) ordered.push(this.order(words[i], words[i].candidates.indexOf(best[i])));
      words = [];
    }
    return ordered;
  }

  /** As `read`, for each line of a text. */
  readText(text: string): { token: Token; results: Analysis[] }[] {
    return [...text.matchAll(/[^\n\r]+/g)].flatMap(({ 0: line, index }) => {
      const tokens = this.language.tokenize(line);
      return this.read(tokens).map((results, i) => {
        const { start, end } = tokens[i];
        return { token: { ...tokens[i], start: index + start, end: index + end }, results };
      });
    });
  }

  private word(token: Token): Remembered {
    let word = this.remembered.get(token.text);
    if (word) return word;
    const { describer, chain } = this;
    const wanted = this.maxResults && Math.max(this.maxResults, MAX_CANDIDATES);
    word = describer.word(token, isWordOrNumber(token) ? this.analyze(token.text, wanted) : NO_RESULTS);
    if (chain && word.candidates.length > 1) {
      word.alone = chain.scoreAlone(word, NO_FEATURES);
      word.hints = [];
    }
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(token.text, word);
    return word;
  }

  private order(word: Remembered, first: number): Analysis[] {
    const { results } = word;
    if (first === 0 && results.length <= (this.maxResults ?? Infinity)) return results;
    return ((word.orders ??= [])[first] ??= [results[first], ...results.toSpliced(first, 1)].slice(0, this.maxResults));
  }
}
