// A machine followed by others in turn, which are usually rules.
import { REJECT } from "../filter.js";
import { optimize } from "../minimize.js";
import { StatePairs } from "../state-pairs.js";
import type { Feed } from "./feed.js";
import { Machine, MAKES, READS, TAKES, WRITES } from "./machine.js";
import { explore, PART_LIMITS } from "./search.js";
import { Stored } from "./stored.js";

export class Composed extends Machine {
  private readonly states = new StatePairs(4);
  private made?: Feed;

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

  isFinal(state: number): boolean {
    if (!this.words.isFinal(this.states.state[state])) return false;
    return state === 0 ? this.rules.every((rule) => rule.isFinal(0)) : this.feed.isFinal(this.states.partner[state]);
  }

  rebuilt(replace: (composition: Machine) => Machine): Machine {
    return replace(this);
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

/** A machine without its outer rules. It has at least the same analyses, and far fewer dead ends. */
export function skeletonOf(machine: Machine): Machine {
  return machine.rebuilt((composition) => {
    const { words, rules } = composition as Composed;
    // A rule on the analysis side says nothing of which analyses there are.
    return rules.every((rule) => rule instanceof Stored) ? words : composition;
  });
}

/** A machine whose outer rules are given only the words with analyses that `allows` each label of. */
export function narrowed(machine: Machine, allows: (label: number) => boolean): Machine {
  return machine.rebuilt((composition) => {
    const { words, rules, feed, shop } = composition as Composed;
    const { fst } = explore(words, { next: (_state, label) => (allows(label) ? 0 : REJECT), accepts: () => true });
    return new Composed(new Stored(shop, optimize({ ...shop.ws, ...PART_LIMITS }, fst)), rules, () => feed);
  });
}

/** A symbol is read if the left takes it, or copies it for the right to read; and the other way round for writing. */
function usesOf(left: number, right: number): number {
  const reads = left & TAKES ? READS | TAKES : left & right & READS ? READS | (right & TAKES) : 0;
  const writes = right & MAKES ? WRITES | MAKES : left & right & WRITES ? WRITES | (left & MAKES) : 0;
  return reads | writes;
}
