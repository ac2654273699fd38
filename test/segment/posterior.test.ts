import { describe, expect, test } from "vitest";
import { Random } from "../../src/random.js";
import { buildGrammar } from "../../src/segment/adaptor/grammar.js";
import { AdaptorSampler } from "../../src/segment/adaptor/sampler.js";
import { Corpus } from "../../src/segment/corpus.js";
import { NestedSampler } from "../../src/segment/nested/sampler.js";
import { CONCENTRATION_PRIOR, logGamma, SeatingSummary } from "../../src/segment/pitman-yor.js";
import { Seating } from "../../src/segment/seating.js";
import { template } from "./support.js";

// The reference tells each model's generative story step by step, and follows every branch. It shares no code with the
// samplers. A step is a function from a history to the histories that can follow.

interface History {
  probability: number;
  counts: Record<string, number>;
  tables: Record<string, { label: string; customers: number }[]>;
}
/** What a step made: text, with | at its boundaries. */
type Step = (history: History, rest: string) => [History, string][];

const plain = (made: string) => made.replaceAll("|", "");
const weighted = (history: History, factor: number) => ({ ...history, probability: history.probability * factor });
const nothing: Step = (history) => [[history, ""]];

const sequence = (...steps: Step[]): Step =>
  steps.reduce(
    (first, second) => (history, rest) =>
      first(history, rest).flatMap(([next, a]) =>
        second(next, rest.slice(plain(a).length)).map(([last, b]): [History, string] => [last, a + b]),
      ),
  );

/** An outcome of a choice whose Dirichlet prior has `pseudo` for it, out of `total`. */
const outcome =
  (choice: string, name: string, total = 2, pseudo = 1): Step =>
  (history) => {
    const [used, all] = [history.counts[choice + name] ?? 0, history.counts[choice] ?? 0];
    const counts = { ...history.counts, [choice + name]: used + 1, [choice]: all + 1 };
    return [[{ ...weighted(history, (used + pseudo) / (all + total)), counts }, ""]];
  };
const either =
  (...steps: Step[]): Step =>
  (history, rest) =>
    steps.flatMap((step) => step(history, rest));
const star =
  (choice: string, item: Step): Step =>
  (history, rest) =>
    either(outcome(choice, "stop"), ...(rest ? [sequence(outcome(choice, "on"), item, star(choice, item))] : []))(
      history,
      rest,
    );
const plus = (choice: string, item: Step) => sequence(item, star(choice, item));
const text =
  (made: string, probability = 1): Step =>
  (history, rest) =>
    rest.startsWith(plain(made)) ? [[weighted(history, probability), made]] : [];
const cut = (step: Step) => sequence(text("|"), step, text("|"));
/** The alphabet is a, b and the unseen unit. */
const char = either(...["a", "b"].map((unit) => sequence(text(unit), outcome("char", unit, 3))));

function adapted(name: string, discount: number, concentration: number, base: Step): Step {
  return (history, rest) => {
    const tables = history.tables[name] ?? [];
    const total = tables.reduce((sum, table) => sum + table.customers, concentration);
    const seated = (before: History, after: typeof tables, mass: number) => ({
      ...weighted(before, mass / total),
      tables: { ...before.tables, [name]: after },
    });
    const joined = tables.flatMap(({ label, customers }, i) =>
      text(label)(seated(history, tables.with(i, { label, customers: customers + 1 }), customers - discount), rest),
    );
    const opened = base(history, rest).map(([next, label]): [History, string] => [
      seated(next, [...tables, { label, customers: 1 }], concentration + discount * tables.length),
      label,
    ]);
    return [...joined, ...opened];
  };
}

const tablesOf = (history: History, name: string) =>
  Object.entries(history.tables).reduce((sum, [key, tables]) => sum + (key.startsWith(name) ? tables.length : 0), 0);
const tidy = (made: string) => made.replace(/\|+/g, "|").replace(/^\||\|$/g, "");

/** The posterior over segmentations and numbers of tables, and every log-probability that a state can have. */
function enumerate(
  words: string[],
  analyses: (history: History, word: string) => [History, string][],
  restaurants: string[],
) {
  const posterior = new Map<string, number>();
  const logs = new Set<number>();
  const visit = (history: History, done: string[]) => {
    if (done.length < words.length) {
      for (const [next, made] of analyses(history, words[done.length])) visit(next, [...done, tidy(made)]);
      return;
    }
    const state = [...done, ...restaurants.map((name) => tablesOf(history, name))].join(" ");
    posterior.set(state, (posterior.get(state) ?? 0) + history.probability);
    logs.add(Math.round(Math.log(history.probability) * 1e6));
  };
  visit({ probability: 1, counts: {}, tables: {} }, []);
  const total = [...posterior.values()].reduce((a, b) => a + b);
  return { posterior: new Map([...posterior].map(([state, mass]) => [state, mass / total])), logs };
}

function expectToMatch(sampler: AdaptorSampler | NestedSampler, corpus: Corpus, exact: ReturnType<typeof enumerate>) {
  const sweeps = 40_000;
  const error = new Map(exact.posterior);
  const strangeLogs: number[] = [];
  sampler.initialize();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const { restaurants, logLikelihood } = sampler.sweep();
    const words = corpus.words.map(({ text }, w) =>
      [0, ...sampler.cutsOf(w)].map((at, i, all) => text.slice(at, all[i + 1])).join("|"),
    );
    const state = [...words, ...restaurants.map(({ tables }) => tables)].join(" ");
    error.set(state, (error.get(state) ?? 0) - 1 / sweeps);
    if (![-1, 0, 1].some((off) => exact.logs.has(Math.round(logLikelihood * 1e6) + off)))
      strangeLogs.push(logLikelihood);
  }
  expect(strangeLogs.slice(0, 5)).toEqual([]);
  expect([...error.keys()]).toEqual([...exact.posterior.keys()]);
  const totalVariation = [...error.values()].reduce((sum, difference) => sum + Math.abs(difference) / 2, 0);
  expect(totalVariation).toBeLessThan(0.03);
}

const whole = (word: Step) => (history: History, wanted: string) =>
  word(history, plain(wanted)).filter(([, made]) => (wanted.includes("|") ? tidy(made) : plain(made)) === wanted);

describe("the adaptor grammar sampler matches the exact posterior", () => {
  const samplerOf = (body: string, corpus: Corpus, ...seeds: string[][]) =>
    new AdaptorSampler(buildGrammar(template(body, ...seeds)), corpus, new Random(1));
  const NESTED = `
    Word -> Compound+
    adapt Compound -> Morph+
    adapt Morph -> Char+
    prior Compound discount 0.3 concentration 0.8
    prior Morph discount 0.1 concentration 1.5
    boundaries Morph`;
  const morph = cut(adapted("Morph", 0.1, 1.5, plus("chars", char)));
  const nested = whole(plus("compounds", adapted("Compound", 0.3, 0.8, plus("morphs", morph))));

  test("with nested adaptors, and parts that repeat within a word", () => {
    const corpus = new Corpus("letters", ["aa", "aab"]);
    expectToMatch(samplerOf(NESTED, corpus), corpus, enumerate(["aa", "aab"], nested, ["Compound", "Morph"]));
  });

  test("with a supervised word", () => {
    const corpus = new Corpus("letters", ["ab"], [["a", "ab"]]);
    expectToMatch(samplerOf(NESTED, corpus), corpus, enumerate(["a|ab", "ab"], nested, ["Compound", "Morph"]));
  });

  test("with seeds, pseudo-counts and recursion", () => {
    const body = `
      Word -> Stem | Word Suffix [2]
      Stem -> Char | Char Stem
      adapt Suffix -> Char
      seed Suffix from "list" [3]
      prior Suffix discount 0.5 concentration 1`;
    const seeds = either(text("ab", 1 / 3), text("b", 1 / 3));
    const suffix = adapted(
      "Suffix",
      0.5,
      1,
      either(sequence(outcome("s", "char", 4), char), sequence(outcome("s", "seed", 4, 3), seeds)),
    );
    const suffixes: Step = (history, rest) =>
      either(outcome("w", "stem", 3), rest ? sequence(outcome("w", "more", 3, 2), cut(suffix), suffixes) : either())(
        history,
        rest,
      );
    const corpus = new Corpus("letters", ["abab", "bb"]);
    const exact = enumerate(["abab", "bb"], whole(sequence(plus("stem", char), suffixes, nothing)), ["Suffix"]);
    expectToMatch(samplerOf(body, corpus, ["ab", "b", "bbb"]), corpus, exact);
  });
});

test.each([1, 2])("the nested sampler matches the exact posterior in batches of %i", (batchSize) => {
  const restaurant = (name: string, base: Step) => adapted(name, 0.2, 0.7, base);
  // A full stop ends each morph, and the empty morph ends the word.
  const syllable = restaurant("Syllable", either(...["a", "b", "."].map((made) => text(made, 1 / 3))));
  const spelling: Step = (history, rest) =>
    sequence(syllable, rest.startsWith(".") ? nothing : spelling)(history, rest);
  const morph = restaurant("Morph", spelling);
  const segmentations = (word: string): string[][] =>
    word
      ? [...word].flatMap((_, i) => segmentations(word.slice(i + 1)).map((rest) => [word.slice(0, i + 1), ...rest]))
      : [[]];
  const analyses = (history: History, word: string) =>
    segmentations(word).flatMap((morphs) => {
      const steps = [...morphs, ""].map((_, i) => restaurant(`Bigram ${morphs[i - 1] ?? ""}`, morph));
      return sequence(...steps)(history, `${morphs.join(".")}..`).map(([next]): [History, string] => [
        next,
        morphs.join("|"),
      ]);
    });
  const corpus = new Corpus("letters", ["aa", "ab"]);
  const sampler = new NestedSampler(corpus, new Random(1), { batchSize, fixed: { discount: 0.2, concentration: 0.7 } });
  expectToMatch(sampler, corpus, enumerate(["aa", "ab"], analyses, ["Syllable", "Morph", "Bigram"]));
});

test("sampled Pitman-Yor parameters have the means that integration gives", () => {
  const sizes = [40, 12, 7, 3, 2, 2, 1, 1, 1, 1];
  const seating = Seating.empty({ restaurants: 1, buckets: 1, maxTables: sizes.length });
  sizes.forEach((size, key) => {
    const table = seating.addTable(0, 0, key, 0);
    for (let i = 0; i < size; i++) seating.join(table);
  });
  const likelihood = (discount: number, concentration: number) => {
    let [product, seated] = [1, 0];
    sizes.forEach((size, table) => {
      for (let i = 0; i < size; i++)
        product *= (i === 0 ? concentration + discount * table : i - discount) / (concentration + seated++);
    });
    return product;
  };
  const exact = { mass: 0, discount: 0, concentration: 0 };
  for (let discount = 0.005; discount < 1; discount += 0.01) {
    for (let concentration = 0.025; concentration < 25; concentration += 0.05) {
      const prior =
        concentration ** (CONCENTRATION_PRIOR.shape - 1) * Math.exp(-concentration / CONCENTRATION_PRIOR.scale);
      const mass = likelihood(discount, concentration) * prior;
      exact.mass += mass;
      exact.discount += mass * discount;
      exact.concentration += mass * concentration;
    }
  }
  const [summary] = SeatingSummary.of(seating, 1, () => 0);
  const [random, steps] = [new Random(1), 10_000];
  let [parameters, discount, concentration] = [{ discount: 0.5, concentration: 1 }, 0, 0];
  for (let i = 0; i < steps; i++) {
    parameters = summary.resample(parameters, {}, random);
    discount += parameters.discount / steps;
    concentration += parameters.concentration / steps;
  }
  expect(Math.abs(discount - exact.discount / exact.mass)).toBeLessThan(0.01);
  expect(Math.abs(concentration - exact.concentration / exact.mass)).toBeLessThan(0.08);
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 12);
});
