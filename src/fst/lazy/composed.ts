// A machine followed by others in turn, which are usually rules.
import { StatePairs } from "../state-pairs.js";
import type { Feed } from "./feed.js";
import { Machine, MAKES, READS, TAKES, WRITES } from "./machine.js";
import { RuleFilter } from "./rule-filter.js";

export class Composed extends Machine {
  private readonly states = new StatePairs(4);
  private made?: Feed;
  private filtering?: RuleFilter;

  /** `makeFeed` gives the same relation as `rules`. It may take a while, and derivations do without it. */
  constructor(
    readonly words: Machine,
    readonly rules: readonly Machine[],
    private readonly makeFeed: () => Feed,
  ) {
    super(words.shop);
    const { uses } = this;
    uses.set(words.uses);
    for (const rule of rules)
      for (let symbol = 0; symbol < uses.length; symbol++)
        uses[symbol] = usesOf(uses[symbol], symbol < rule.uses.length ? rule.uses[symbol] : 0);
    this.states.intern(0, 0);
  }

  get feed(): Feed {
    return (this.made ??= this.makeFeed());
  }

  get filter(): RuleFilter {
    return (this.filtering ??= new RuleFilter(this.rules));
  }

  isFinal(state: number): boolean {
    if (!this.words.isFinal(this.states.state[state])) return false;
    return state === 0 ? this.rules.every((rule) => rule.isFinal(0)) : this.feed.isFinal(this.states.partner[state]);
  }

  protected listArcs(state: number): number {
    const { shop, feed, states } = this;
    const l = states.state[state];
    const r = states.partner[state];
    const begun = shop.beginList();
    feed.addComposed(this.words.arcsOf(l), r, states);
    feed.addInsertions(l, r, states);
    return shop.endList(begun);
  }
}

/** A symbol is read if the left takes it, or copies it for the right to read; and the other way round for writing. */
function usesOf(left: number, right: number): number {
  const reads = left & TAKES ? READS | TAKES : left & right & READS ? READS | (right & TAKES) : 0;
  const writes = right & MAKES ? WRITES | MAKES : left & right & WRITES ? WRITES | (left & MAKES) : 0;
  return reads | writes;
}
