import fc from "fast-check";
import { expect, it } from "vitest";
import { composed, normalizeText } from "../../src/morphology/normalizer.js";
import { freeze } from "../../src/runtime/freeze.js";
import { Transducer } from "../../src/runtime/transducer.js";
import { automata, ws } from "../support/automata.js";
import { build } from "../support/grammar.js";
import { imported } from "../support/imported.js";

const byRules = (rules: Transducer, word: string) => rules.generate(word, { maxResults: 1 })[0]?.output ?? word;

it("skips the rules only where they would change nothing", () => {
  const property = fc.property(
    automata({ weights: [0, 1] }),
    fc.array(fc.stringMatching(/^[abc]{1,4}$/)),
    (fst, words) => {
      const rules = new Transducer(freeze(ws, fst));
      expect(words.map((word) => normalizeText(word, rules))).toEqual(words.map((word) => byRules(rules, word)));
    },
  );
  fc.assert(property);
});

it("applies rules in context, to any character and to longer symbols", () => {
  const rules = build("@sandhi $r$\n  a -> b / __ c\n  𑌅 -> a\n@end\n$r$").transducer;
  expect(normalizeText("xac ax é𑌅", rules)).toBe("xbc ax éa");
  expect(normalizeText("cch", imported("0\t0\tc\tc\n0\t0\th\th\n0\t0\tch\tk\n0\n"))).toBe("ck");
});

it("composes long text, and a flood of marks without ordering it all", () => {
  expect(composed("e\u0301 ".repeat(5000))).toBe("é ".repeat(5000));
  expect(composed(`x${"\u0315\u0323".repeat(300_000)}`)).toHaveLength(600_001);
});
