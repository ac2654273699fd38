// A machine followed by others in turn, which are usually rules.
import { StatePairs } from "../state-pairs.js";
import type { Feed } from "./feed.js";
import { Machine, MAKES, READS, TAKES, WRITES } from "./machine.js";
import { RuleFilter } from "./rule-filter.js";

/** In arcs. */
const MAX_LOOKAHEAD = 40;

export class Composed extends Machine {
  private readonly states = new StatePairs(4);
  /** The states whose arcs are being worked out. */
  private readonly listing: number[] = [];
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
    for (const rule of rules) addUses(uses, rule.uses);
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

  override below(state: number): [Machine, number] {
    return [this.words, this.states.state[state]];
  }

  /**
   * A rule guesses early, and is often refuted only by the marks at the end of a stem. A search follows every arc that
   * writes no letter, so those that lead nowhere are dropped here, before each machine above has numbered their states.
   */
  protected listArcs(state: number): number {
    const { shop, feed, states } = this;
    const l = states.state[state];
    const r = states.partner[state];
    const begun = shop.beginList();
    feed.addComposed(this.words.arcsOf(l), r, states);
    feed.addInsertions(l, r, states);
    if (this.listing.length < MAX_LOOKAHEAD) {
      this.listing.push(state);
      shop.keepArcs(begun, this.mayGoOn);
      this.listing.pop();
    }
    return shop.endList(begun);
  }

  private readonly mayGoOn = (label: number, target: number): boolean => {
    const { shop } = this;
    if (!shop.isSilent(shop.ws.labels.surface(label)) || this.listing.includes(target)) return true;
    const place = this.arcsOf(target);
    return shop.cells[place] > place + 1 || this.isFinal(target);
  };
}

/** A symbol is read if the left takes it, or copies it for the right to read; and the other way round for writing. */
function addUses(uses: Uint8Array, later: Uint8Array): void {
  for (let symbol = 0; symbol < uses.length; symbol++) {
    const left = uses[symbol];
    const right = symbol < later.length ? later[symbol] : 0;
    const reads = left & TAKES ? READS | TAKES : left & right & READS ? READS | (right & TAKES) : 0;
    const writes = right & MAKES ? WRITES | MAKES : left & right & WRITES ? WRITES | (left & MAKES) : 0;
    uses[symbol] = reads | writes;
  }
}
