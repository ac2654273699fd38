// The searches under spelling and splitting, each against plain enumeration.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Prefixes } from "../../../src/morphology/prefixes.js";
import { ErrorModel } from "../../../src/morphology/spell/edits.js";
import { searchCorpus, searchGrammar } from "../../../src/morphology/spell/search.js";
import { cutsOf } from "../../../src/morphology/guess/cuts.js";
import { WordFrequencies } from "../../../src/morphology/word-frequencies.js";
import { build, sequences } from "../../support/grammar.js";

const word = (maxLength) => fc.string({ unit: fc.constantFrom(..."abc"), minLength: 1, maxLength });
const lexicon = fc.uniqueArray(word(4), { minLength: 1, maxLength: 12 });

const SLIPS: [meant: string, typed: string, cost: number][] = [
  ["a", "b", 3],
  ["b", "c", 4],
  ["cc", "c", 2],
  ["a", "", 5],
  ["", "b", 6],
  ["ab", "ba", 4],
];
const errors = new ErrorModel(
  build(SLIPS.map(([meant, typed, cost]) => `({${meant || "<>"}}:{${typed || "<>"}} @${cost})`).join(" | ")).transducer,
  0,
);

/** The least cost of slips that turn `meant` into `typed`. */
function editCost(meant: string, typed: string): number {
  let best = meant === typed ? 0 : Infinity;
  if (meant !== "" && meant[0] === typed[0]) best = Math.min(best, editCost(meant.slice(1), typed.slice(1)));
  for (const [from, to, cost] of SLIPS) {
    if (meant.startsWith(from) && typed.startsWith(to))
      best = Math.min(best, cost + editCost(meant.slice(from.length), typed.slice(to.length)));
  }
  return best;
}

const near = (words: string[], typed: string, budget: number) =>
  new Map(
    words
      .map((meant) => [meant, editCost(meant, typed)] as const)
      .filter(([meant, cost]) => meant !== typed && cost <= budget),
  );

function collect(typed: string, search) {
  const costs = new Map<string, number>();
  search((meant, cost) => costs.set(meant, Math.min(cost, costs.get(meant) ?? Infinity)));
  costs.delete(typed);
  return costs;
}

test("the search of a corpus finds exactly the words within its budget", () => {
  fc.assert(
    fc.property(lexicon, word(4), (words, typed) => {
      const model = WordFrequencies.learn(new Map(words.map((each) => [each, 1])), 1);
      expect(collect(typed, (found) => searchCorpus(model, errors.read(typed), 11, found))).toEqual(
        near(words, typed, 11),
      );
    }),
  );
});

test("the search of a grammar finds the nearest words, at their least cost", () => {
  fc.assert(
    fc.property(lexicon, word(4), (words, typed) => {
      const prefixes = new Prefixes(build(words.join(" | ")).transducer);
      const costs = collect(typed, (found) => searchGrammar(prefixes, errors.read(typed), found));
      for (const [meant, cost] of costs)
        expect([words.includes(meant), cost >= editCost(meant, typed)]).toEqual([true, true]);
      const least = Math.min(...near(words, typed, 20).values());
      if (!words.includes(typed))
        for (const [meant, cost] of near(words, typed, Math.min(20, least + 5))) expect(costs.get(meant)).toBe(cost);
    }),
  );
});

test("a search counts the same work whatever was searched before, so its bound cuts it at the same place", () => {
  fc.assert(
    fc.property(lexicon, word(6), (words, typed) => {
      const prefixes = new Prefixes(build(`(${words.join(" | ")})+`).transducer);
      const [once, twice] = [1, 2].map(() => (searchGrammar(prefixes, errors.read(typed), () => {}), prefixes.work));
      expect([once > 0, twice]).toEqual([true, 2 * once]);
    }),
    { numRuns: 30 },
  );
});

test("walking prefixes gives the words and weights of lookup, for all lemmas or for some", () => {
  fc.assert(
    fc.property(lexicon, lexicon, (stems, lemmas) => {
      const entries = stems.map((stem, i) => `(${stem} @${i % 3})`).join(" | ");
      const { transducer } = build(`(${entries}) <n>:<> (<pl>:{ab} @1 | <x>:<> @2 | <y>:c)?`);
      const [all, some] = [new Prefixes(transducer), new Prefixes(transducer, lemmas)];
      const weightIn = (prefixes, text) => {
        const prefix = prefixes.steps(prefixes.start(), text);
        return prefix ? prefixes.weightAsWord(prefix) : Infinity;
      };
      for (const text of sequences([..."abc"], 5).map((letters) => letters.join(""))) {
        const results = transducer.analyze(text);
        const permitted = results.filter(({ output }) => lemmas.includes(output.split("<")[0]));
        expect([weightIn(all, text), weightIn(some, text)]).toEqual([
          results[0]?.weight ?? Infinity,
          permitted[0]?.weight ?? Infinity,
        ]);
      }
    }),
    { numRuns: 30 },
  );
});

test("the cuts of a word are its analyses with one boundary", () => {
  const joining = (repeat) =>
    build(`
@sandhi $joins$
  a + a -> b @optional @1
  a -> <> / __ + [ab] @optional @2
  c -> cc / + __ @optional @0.5
  <> -> c / b __ + a
@end
[abc]+ (\\+:<> @boundary() [abc]+)${repeat} || $joins$`).transducer;
  const [sandhi, once] = [joining("*"), joining("")];
  fc.assert(
    fc.property(word(7), (text) => {
      const cuts = cutsOf(sandhi, text).sort((a, b) => b.weight - a.weight);
      const analysisOf = ({ end, tail, head, start }) => `${text.slice(0, end)}${tail}+${head}${text.slice(start)}`;
      expect(new Map(cuts.map((cut) => [analysisOf(cut), cut.weight]))).toEqual(
        new Map(once.analyze(text).map(({ output, weight }) => [output, weight])),
      );
    }),
  );
});
