import { describe, expect, it } from "vitest";
import { isInstalled, ROOT } from "../../../support/cli.js";
import { Dice, pairsOf, pairsOfAtt, peer } from "../../../support/relations.js";

const RUNS = Number(process.env.RUNS ?? 80);
const LEXICONS = `
LEXICON A
a:1[x]
b[y]
<c>:{c}2[x,y]
LEXICON B(2)[x]
p:7 r[-x,y]
q[-x] :8
s[y] t:
ALIAS A A2
ALIAS A A3
ALIAS B B3
LEXICON R
/(m:n)?[u-v]/[x]
/w:|z/
`;
const MENTIONS = "A A A2 A: :A B B(2) :B(2) B(1): B(1):B(2) A3:B3(2) R".split(" ");
const FILTERS = "[x] [y] [-x] [-y] [x,y] [x,-y] [|[x,y]] [^[x,y]]".split(" ");

function program(dice: Dice) {
  const filter = () => dice.maybe(0.3, dice.pick(...FILTERS));
  const part = (depth: number, patterns: string[]): string => {
    const kind = dice.below(10);
    // In lexd 1.3.1 the loop of a repeated pattern leaks into its neighbours, so only lexicons are repeated here.
    if (kind === 0 && depth > 0) return `(${line(depth - 1, patterns)})${filter()}${dice.maybe(0.2, "?")}`;
    if (kind < 3 && patterns.length > 0) return dice.pick(...patterns) + filter() + dice.maybe(0.2, "?");
    const lexicon = kind === 3 ? dice.pick("[k]", "[k:l[x]]", "[:l]", "[/k|l/[y]]") : dice.pick(...MENTIONS) + filter();
    return lexicon + dice.maybe(0.15, dice.pick(..."??*+"));
  };
  const slot = (depth: number, patterns: string[]) =>
    dice.several(1, dice.pick(1, 1, 2), () => part(depth, patterns), "|");
  const line = (depth: number, patterns: string[]): string => {
    const stretch = () => dice.several(1, 2, () => slot(depth, patterns));
    const circumfix = dice.next() < 0.1;
    if (circumfix) return `B?(1)${filter()} ${dice.pick("A", "A2[x]", "[k]")} :B?(2)`;
    return dice.maybe(0.1, `${stretch()} < `) + stretch() + dice.maybe(0.4, dice.pick(" ", " ", " > ") + stretch());
  };
  const lines = (patterns: string[]) => dice.several(1, 2, () => line(1, patterns), "\n");
  return `PATTERNS\n${lines(["P"])}\nPATTERN P\n${lines([])}\n${LEXICONS}`;
}

describe.skipIf(!isInstalled("lexd"))("random lexd programs", () => {
  it("give lexd's words", () => {
    let compared = 0;
    for (let run = 0; run < RUNS; run++) {
      const source = program(new Dice(run));
      // lexd 1.3.1 refuses filters that contradict one another through a pattern.
      const att = peer("lexd", ROOT, source);
      if (att === undefined) continue;
      const pairs = pairsOfAtt(att, 3);
      expect.soft(pairsOf({ "main.lexd": source }, 3), source.replace(LEXICONS, "")).toEqual(pairs);
      if (pairs.length > 0) compared++;
    }
    expect(compared).toBeGreaterThan(RUNS / 3);
  }, 60_000);
});
