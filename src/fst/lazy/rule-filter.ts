// Finds the next rule of a cascade that may do anything to a word. Most rules need a letter or a mark that most words
// lack, and one flat list of those needs tells so without a look at the rule itself.
import { type Machine, READS } from "./machine.js";
import { Stored } from "./stored.js";

/** A larger set is in nearly every word. */
const MAX_SET = 12;

/** By symbol: the number of the last word that was seen to have it. */
const lastSeenIn = new Float64Array(0x10000);
let words = 0;

export class RuleFilter {
  /** For each rule, its sets: each is the place where it ends, and then its symbols. */
  private readonly needs: Int32Array;
  private readonly starts: Int32Array;
  /** Those of a narrow rule. With any other symbol, the rules do not copy a word but reject it. */
  private readonly uses: Uint8Array | undefined;

  constructor(private readonly rules: readonly Machine[]) {
    const needs: number[] = [];
    this.starts = new Int32Array(rules.length + 1);
    rules.forEach((rule, i) => {
      const sets = (rule instanceof Stored && rule.narrow?.needs) || [];
      for (const set of sets.toSorted((a, b) => a.length - b.length))
        if (set.length <= MAX_SET) needs.push(needs.length + 1 + set.length, ...set);
      this.starts[i + 1] = needs.length;
    });
    this.needs = Int32Array.from(needs);
    this.uses = rules.find((rule) => rule instanceof Stored && rule.narrow)?.uses;
  }

  /** The place of the first rule at or after `from` that the word may not pass unchanged, or else the number of rules. */
  next(word: readonly number[], from: number): number {
    const { needs, starts, uses } = this;
    const number = ++words;
    let isOrdinary = uses !== undefined;
    for (let i = 0; isOrdinary && i < word.length; i++) {
      isOrdinary = word[i] < uses!.length && (uses![word[i]] & READS) !== 0;
      if (isOrdinary) lastSeenIn[word[i]] = number;
    }
    for (let rule = from; rule + 1 < starts.length; rule++) {
      let isMet = true;
      for (let set = starts[rule]; isOrdinary && isMet && set < starts[rule + 1]; set = needs[set]) {
        isMet = false;
        for (let at = set + 1; !isMet && at < needs[set]; at++) isMet = lastSeenIn[needs[at]] === number;
      }
      if (isMet && !this.isCopiedBy(rule, word)) return rule;
    }
    return starts.length - 1;
  }

  private isCopiedBy(place: number, word: readonly number[]): boolean {
    const rule = this.rules[place];
    return rule instanceof Stored && rule.onlyCopies(word);
  }
}
