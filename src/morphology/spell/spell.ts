// Spelling. A `Speller` judges a word by the analyser and a corpus, and suggests by searching both (search.ts) for what
// the language's model of slips (edits.ts) could have turned into it.

import { morphemesOf } from "../analysis.js";
import type { Language } from "../language.js";
import { Prefixes } from "../prefixes.js";
import { type ErrorModel, errorModelOf } from "./edits.js";
import { type Found, searchCorpus, searchGrammar } from "./search.js";
import { frequenciesOf, type WordFrequencies } from "../word-frequencies.js";

export interface Misspelling {
  word: string;
  /** `word` is `text.slice(start, end)`. */
  start: number;
  end: number;
  suggestions: string[];
}

export const DEFAULT_SUGGESTIONS = 5;
export const MAX_SUGGESTIONS = 100;
/** A longer word is misspelt and gets no suggestions, unless it is in the personal list. */
export const MAX_WORD_LENGTH = 120;
const MAX_ANALYSES = 10;
const MAX_REMEMBERED = 100_000;

/** The dearest edits that are tried against the corpus: one of any kind, or a few common ones. */
const CORPUS_BUDGET = 13;
/** A word with no analysis must have been seen this often. */
const TRUSTED_COUNT = 1;
/** How much likelier a slip must be than the word as typed, for one that has an analysis and one that has none. */
const DOUBT = { simple: 3, compound: 0.5, unanalysed: -6 };
/** The user's words rank as fairly common ones do. */
const PERSONAL_COST = 10;
/** Suggestions this much worse than the first are noise. */
const SUGGESTION_MARGIN = 10;
const UNANALYSED_COST = 3;

/** A normaliser may read a colon as the letter that it looks like, such as a visarga. That is still a slip. */
const hasColonForLetter = (typed: string, normalized: string): boolean =>
  typed.includes(":") && !normalized.includes(":");

/** A noisy-channel spelling checker: the analyser and a corpus say what is a word, and an error model what is a slip. */
export class Speller {
  private readonly errors: ErrorModel;
  private readonly frequencies: WordFrequencies;
  private readonly personal = new Set<string>();
  private readonly forbidden = new Set<string>();
  private readonly verdicts = new Map<string, boolean>();
  private words: Prefixes | undefined;
  private personalForms: Prefixes | undefined;

  constructor(
    readonly language: Language,
    personalWords: Iterable<string> = [],
  ) {
    this.errors = errorModelOf(language);
    this.frequencies = frequenciesOf(language);
    for (const word of personalWords) this.add(word);
  }

  /** Accepts a word from now on, and its inflected forms if the language has an `open` transducer. */
  add(word: string): void {
    const lemma = this.language.normalize(word.trim());
    if (lemma === "") return;
    this.personal.add(lemma);
    this.forbidden.delete(lemma);
    this.verdicts.clear();
    if (this.language.hasTransducer("open"))
      (this.personalForms ??= new Prefixes(this.language.transducer("open"), [])).addLemma(lemma);
  }

  /** Flags this very form from now on, and never suggests it. */
  forbid(word: string): void {
    this.forbidden.add(this.language.normalize(word.trim()));
    this.verdicts.clear();
  }

  /** True too of what is not checked: numbers, and words in other scripts. */
  isCorrect(word: string): boolean {
    let verdict = this.verdicts.get(word);
    if (verdict === undefined) {
      const normalized = this.language.normalize(word);
      verdict = !this.isChecked(normalized) || (!hasColonForLetter(word, normalized) && this.accepts(normalized));
      if (this.verdicts.size >= MAX_REMEMBERED) this.verdicts.clear();
      if (word.length <= MAX_WORD_LENGTH) this.verdicts.set(word, verdict);
    }
    return verdict;
  }

  /** Correct words, or runs of words, that the writer may have meant, likeliest first. */
  suggest(word: string, count: number = DEFAULT_SUGGESTIONS): string[] {
    const typed = this.language.normalize(word);
    if (count < 1 || typed.length > MAX_WORD_LENGTH || !this.isChecked(typed)) return [];
    const editCosts = new Map<string, number>();
    const found: Found = (meant, cost) => editCosts.set(meant, Math.min(cost, editCosts.get(meant) ?? Infinity));
    const read = this.errors.read(typed);
    searchCorpus(this.frequencies, read, CORPUS_BUDGET, found);
    searchGrammar((this.words ??= new Prefixes(this.language.analyzer)), read, found);
    if (this.personalForms) searchGrammar(this.personalForms, read, found);
    if (hasColonForLetter(word, typed)) editCosts.set(typed, -SUGGESTION_MARGIN);
    else editCosts.delete(typed);

    const ranked = Array.from(editCosts, ([meant, cost]) => {
      const words = meant.split(" ");
      return { words, cost: words.reduce((sum, part) => sum + this.costOf(part), cost) };
    }).sort((a, b) => a.cost - b.cost);
    const suggestions: string[] = [];
    let limit = Infinity;
    for (const { words, cost } of ranked.slice(0, 2 * MAX_SUGGESTIONS)) {
      if (suggestions.length >= Math.min(count, MAX_SUGGESTIONS) || cost > limit) break;
      if (!words.every((part) => part === this.language.normalize(part) && this.isCorrect(part))) continue;
      suggestions.push(words.map((part) => this.asWritten(part)).join(" "));
      limit = Math.min(limit, cost + SUGGESTION_MARGIN);
    }
    return suggestions;
  }

  /** The misspelt words of running text. */
  check(text: string, { suggestions = DEFAULT_SUGGESTIONS }: { suggestions?: number } = {}): Misspelling[] {
    const made = new Map<string, string[]>();
    return this.language
      .tokenize(text)
      .filter((token) => token.kind === "word" && !this.isCorrect(token.text))
      .map(({ text: word, start, end }) => {
        if (!made.has(word)) made.set(word, this.suggest(word, suggestions));
        return { word, start, end, suggestions: [...made.get(word)!] };
      });
  }

  /** @internal False for what is passed over. */
  isChecked(word: string): boolean {
    return this.errors.alphabet.has(/^\S/u.exec(word)?.[0] ?? "") && !/\p{N}/u.test(word);
  }

  private accepts(word: string): boolean {
    if (this.forbidden.has(word)) return false;
    if (this.personal.has(word)) return true;
    if (word.length > MAX_WORD_LENGTH) return false;
    if (this.personalWeight(word) < Infinity) return true;
    const { frequencies } = this;
    const analyses = this.language.analyzer.analyze(word, { maxResults: MAX_ANALYSES });
    if (analyses.length === 0) {
      const cost = frequencies.cost(word);
      return cost < frequencies.costOfCount(TRUSTED_COUNT - 0.5) && !this.isSlip(word, cost - DOUBT.unanalysed);
    }
    const simple = analyses.some(({ output }) => morphemesOf(output).length === 1);
    const cost = frequencies.estimate(word, analyses[0].weight) - DOUBT[simple ? "simple" : "compound"];
    return !this.isSlip(word, cost, (meant) => !this.isSister(word, analyses[0].output, meant));
  }

  /** Whether a word of the corpus, with the edits that would turn it into this one, costs less than `cost`. */
  private isSlip(word: string, cost: number, counts: (meant: string) => boolean = () => true): boolean {
    let slip = false;
    // No word makes up more than a few in a hundred of a corpus.
    const budget = Math.min(CORPUS_BUDGET, cost - 4);
    searchCorpus(this.frequencies, this.errors.read(word), budget, (meant, editCost) => {
      slip ||= meant !== word && editCost + this.frequencies.cost(meant) < cost && counts(meant);
    });
    return slip;
  }

  /** Whether two words are forms of one lemma that differ in their last letter alone, as a question may from a statement. */
  private isSister(word: string, analysis: string, other: string): boolean {
    const stem = word.slice(0, -1);
    if (other !== stem && other.slice(0, -1) !== stem) return false;
    const { lemma } = morphemesOf(analysis)[0];
    const readings = this.language.analyzer.analyze(other, { maxResults: MAX_ANALYSES });
    return readings.some(({ output }) => morphemesOf(output)[0].lemma === lemma);
  }

  private personalWeight(word: string): number {
    const prefix = this.personalForms?.steps(this.personalForms.start(), word);
    return prefix ? this.personalForms!.weightAsWord(prefix) : Infinity;
  }

  private costOf(word: string): number {
    const prefix = this.words!.steps(this.words!.start(), word);
    const weight = prefix ? this.words!.weightAsWord(prefix) : Infinity;
    const cost = this.frequencies.estimate(word, weight) + (weight < Infinity ? 0 : UNANALYSED_COST);
    if (this.personal.has(word)) return Math.min(cost, PERSONAL_COST);
    return this.personalWeight(word) < Infinity ? Math.min(cost, PERSONAL_COST + 3) : cost;
  }

  /** Puts back the joiners that the grammar writes and the normaliser removes. */
  private asWritten(word: string): string {
    const { analyzer } = this.language;
    if (!analyzer.symbols.some((symbol) => /^\p{Cf}$/u.test(symbol))) return word;
    const [best] = analyzer.analyze(word, { maxResults: 1 });
    const forms = best ? analyzer.generate(best.output, { maxResults: 20 }) : [];
    return forms.find(({ output }) => this.language.normalize(output) === word)?.output ?? word;
  }
}
