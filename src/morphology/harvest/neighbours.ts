// Tells a misspelt stem by a much commoner word one edit away.
import { distance } from "fastest-levenshtein";
import type { Frequencies } from "../../text/count-list.js";
import type { HarvestSettings } from "./settings.js";

type Thresholds = Pick<HarvestSettings, "confusions" | "confusionRatio" | "slipRatio" | "slipCount">;

interface Stem {
  lemma: string;
  count: number;
  /** Commonest first. */
  forms: readonly string[];
}

/** Shorter words have so many real neighbours that a confusable letter is no more telling than any other. */
const LONG = 6;
/** Words this long have so few that any near neighbour is telling. */
const VERY_LONG = 8;
/** A misspelling can be commoner than the word itself, so a long lemma counts for more if the language lists it. */
const TRUST_IN_LISTED = 10;

/** Finds the much commoner word or lemma of which a stem looks like a misspelling. */
export class Neighbours {
  private readonly lemmas = new Map<string, number>();
  /** Common strings under themselves and under each way to drop a letter: those one edit apart share a key. */
  private readonly index = new Map<string, string[]>();

  constructor(
    private readonly list: Frequencies,
    private readonly listed: Frequencies,
    proposed: readonly Stem[],
    private readonly thresholds: Thresholds,
  ) {
    for (const [lemma, count] of [...listed, ...proposed.map((stem) => [stem.lemma, stem.count] as const)]) {
      this.lemmas.set(lemma, (this.lemmas.get(lemma) ?? 0) + count);
    }
    const common = [list, this.lemmas].flatMap((counts) => [...counts].filter(([, n]) => n >= thresholds.slipRatio));
    for (const word of new Map(common).keys()) {
      for (const key of keys(word)) {
        if (!this.index.get(key)?.push(word)) this.index.set(key, [word]);
      }
    }
  }

  correction(stem: Stem): string | undefined {
    const { confusionRatio, slipRatio, slipCount } = this.thresholds;
    const confused = (word: string): string[] => this.confusedWith(word);
    const slipped = (word: string): string[] => this.oneEditFrom(word);
    const { length } = stem.lemma;

    const confusion =
      length >= LONG
        ? this.search(stem, confused, confusionRatio, TRUST_IN_LISTED)
        : this.search(stem, confused, slipRatio);
    if (confusion !== undefined || stem.count > slipCount) return confusion;
    return this.search(stem, slipped, length >= VERY_LONG ? Math.sqrt(slipRatio) : slipRatio);
  }

  private search(
    { lemma, count, forms }: Stem,
    near: (word: string) => string[],
    ratio: number,
    trust: number = 1,
  ): string | undefined {
    const standing = (other: string): number => (this.lemmas.get(other) ?? 0) * (this.listed.has(other) ? trust : 1);
    return (
      near(lemma).find((other) => standing(other) >= ratio * count) ??
      near(forms[0]).find((other) => this.outweighs(lemma, forms, other, ratio))
    );
  }

  private confusedWith(word: string): string[] {
    const others: string[] = [];
    for (const [a, b] of this.thresholds.confusions) {
      for (const [from, to] of [[a, b] as const, [b, a] as const]) {
        for (let at = 0; at < word.length; at++) {
          if (word.startsWith(from, at)) others.push(word.slice(0, at) + to + word.slice(at + from.length));
        }
      }
    }
    return others.filter((other) => other !== word);
  }

  /** A letter more or less at either end is likelier an affix than a slip. */
  private oneEditFrom(word: string): string[] {
    return keys(word)
      .flatMap((key) => this.index.get(key) ?? [])
      .filter((other) => other[0] === word[0] && other.at(-1) === word.at(-1))
      .filter((other) => distance(word, other) === 1 || isTransposition(word, other));
  }

  /** Whether the edit that makes `other` of the commonest form lies in the stem, and makes most forms commoner. */
  private outweighs(lemma: string, forms: readonly string[], other: string, ratio: number): boolean {
    const word = forms[0]!;
    if (this.count(other) <= this.count(word) || forms.includes(other)) return false;
    const start = commonPrefix(word, other);
    if (start >= commonPrefix(word, lemma)) return false;
    let end = 0;
    while (end < Math.min(word.length, other.length) - start && word.at(-1 - end) === other.at(-1 - end)) end++;
    const wrong = word.slice(0, word.length - end);
    const right = other.slice(0, other.length - end);

    const affected = forms.filter((form) => form.startsWith(wrong));
    const mended = affected.map((form) => right + form.slice(wrong.length));
    const commoner = mended.filter((form, at) => this.count(form) > this.count(affected[at]!));
    return 2 * commoner.length > forms.length && this.sum(mended) >= ratio * this.sum(affected);
  }

  private count(word: string): number {
    return this.list.get(word) ?? 0;
  }

  private sum(words: readonly string[]): number {
    return words.reduce((total, word) => total + this.count(word), 0);
  }
}

function keys(word: string): string[] {
  return [word, ...Array.from({ length: word.length }, (_, at) => word.slice(0, at) + word.slice(at + 1))];
}

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function isTransposition(a: string, b: string): boolean {
  const at = commonPrefix(a, b);
  return at + 1 < a.length && b === a.slice(0, at) + a[at + 1] + a[at] + a.slice(at + 2);
}
