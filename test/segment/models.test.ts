import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadTemplate } from "../../src/node/templates.js";
import { induceMorphemes } from "../../src/segment/nested/induction.js";
import { BOUNDARY, pieceOf } from "../../src/segment/network.js";
import { Segmenter } from "../../src/segment/segmenter.js";
import { toTransducer } from "../../src/segment/to-transducer.js";
import { Training } from "../../src/segment/training.js";
import { cutOffsets, offsetsOf, readUnits, sliceAt } from "../../src/segment/units.js";
import { STEM_AND_SUFFIXES, STEMS, trained, VERBS } from "./support.js";

const compounding = await loadTemplate("compounding");
const NOUNS = ["മല", "തല", "കട", "പുഴ", "ഇല"].flatMap((stem) =>
  ["", "കൾ", "കളിൽ", "യിൽ", "യ്ക്ക്"].map((ending) => stem + ending),
);
const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));

/** Each segmentation's total and best probability, by following every path of the network. */
function byBruteForce({ network, header }: Segmenter, word: string) {
  const units = readUnits(word, header.info.units);
  const wanted = units.map(({ name }) => Math.max(0, header.alphabet.indexOf(name)));
  const offsets = cutOffsets(word, units);
  const found = new Map<string, { sum: number; best: number }>();
  const visit = (state: number, start: number, cuts: number[], probability: number) => {
    if (state === network.firstArc.length - 2 && start === wanted.length) {
      const name = sliceAt(word, [...new Set(cuts)].filter(Boolean)).join("+");
      const { sum, best } = found.get(name) ?? { sum: 0, best: 0 };
      found.set(name, { sum: sum + probability, best: Math.max(best, probability) });
    }
    for (let arc = network.firstArc[state]; arc < network.firstArc[state + 1]; arc++) {
      let gap = start;
      const more = [...cuts];
      const fits = pieceOf(network, network.pieces[arc]).every((symbol) =>
        symbol === BOUNDARY ? more.push(offsets[gap]) : symbol === wanted[gap++],
      );
      if (fits) visit(network.targets[arc], gap, more, probability * network.probabilities[arc]);
    }
  };
  visit(0, 0, [], 1);
  return found;
}

describe.each([
  ["adaptor", compounding],
  ["nested", undefined],
])("the %s method", (_, template) => {
  const english = trained(VERBS, { template }, 100).segmenter();
  const malayalam = trained(NOUNS, { template, units: "sounds" }).segmenter();
  const wordsOf = (pieces: string[], maxLength: number) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(""));
  const cases = fc.oneof(
    fc.tuple(fc.constant(english), wordsOf([..."wasedQ語"], 4)),
    fc.tuple(fc.constant(malayalam), wordsOf(["ക", "ക്കി", "ൾ", "ഇ", "യ്", "ഝ", "ല്\u200d"], 2)),
  );

  test("finds the endings of seen and unseen words", () => {
    expect(["walked", "jumps", "blorked"].map((word) => english.segment(word)[0].surface.join("+"))).toEqual([
      "walk+ed",
      "jump+s",
      "blork+ed",
    ]);
  });

  test("gives the n best and the boundary probabilities of its network", () => {
    fc.assert(
      fc.property(cases, ([model, word]) => {
        const exact = byBruteForce(model, word);
        const total = [...exact.values()].reduce((all, { sum }) => all + sum, 0);
        const results = model.segment(word, 100);
        expect(results.map(({ surface }) => surface.join("+")).sort()).toEqual([...exact.keys()].sort());
        results.forEach(({ surface, probability }, i) => {
          expect(probability).toBeCloseTo(exact.get(surface.join("+"))!.sum / total, 9);
          expect(probability).toBeLessThanOrEqual((results[i - 1]?.probability ?? 1) + 1e-12);
        });
        for (const { offset, probability } of model.boundaries(word)) {
          const having = results.filter(({ surface }) => offsetsOf(surface).includes(offset));
          expect(probability).toBeCloseTo(
            having.reduce((sum, result) => sum + result.probability, 0),
            9,
          );
        }
      }),
      { numRuns: 40 },
    );
  });

  test("compiles to a transducer with the same segmentations, weighted by their best paths", () => {
    const transducers = new Map([english, malayalam].map((model) => [model, toTransducer(model)]));
    fc.assert(
      fc.property(cases, ([model, word]) => {
        const exact = byBruteForce(model, word);
        const results = transducers.get(model)!.analyze(word);
        expect(results.map(({ output }) => output).sort()).toEqual([...exact.keys()].sort());
        for (const { output, weight } of results)
          expect(Math.abs(weight + Math.log(exact.get(output)!.best))).toBeLessThan(0.15);
      }),
      { numRuns: 60 },
    );
  });

  test("resumes to the very model that an unbroken run gives", () => {
    const options = { template, units: "letters", seed: 1 } as const;
    const checkpoint = { bytes: trained(VERBS, options, 7).checkpoint(), file: "run" };
    const resumed = new Training(VERBS.toReversed(), options, checkpoint);
    while (resumed.trace.length < 18) resumed.sweep();
    expect(resumed.segmenter().toBytes()).toEqual(trained(VERBS, options, 18).segmenter().toBytes());
    expect(resumed.segmenter().network).not.toEqual(trained(VERBS, { template, seed: 2 }, 18).segmenter().network);
    expect(() => new Training(STEMS, options, checkpoint)).toThrow(
      "run: this checkpoint is from a run with another word list",
    );
  });

  test("follows supervision against the rest of the list", () => {
    const segmented = STEMS.slice(0, 8).map((stem) => [`${stem}i`, "ng"]);
    const model = trained(
      VERBS.filter((word) => !word.endsWith("ing")),
      { template, segmented },
    ).segmenter();
    expect(model.segment("walking")[0].surface).toEqual(["walki", "ng"]);
    expect(model.segment("turning")[0].surface.at(-1)).toBe("ng");
  });

  test("copes with one word, and with words at and past the limit of length", () => {
    const longest = Array.from({ length: 100 }, (_, i) => String.fromCodePoint(0x4e00 + i)).join("");
    expect(trained(["a"], { template }, 3).segmenter().segment("a")[0].surface).toEqual(["a"]);
    const training = trained([...VERBS, longest, "a".repeat(100), "b".repeat(101)], { template }, 3);
    expect(training.corpus.overlong).toEqual(["b".repeat(101)]);
    expect(training.trace.every(({ logLikelihood }) => Number.isFinite(logLikelihood))).toBe(true);
    expect(english.segment(longest, 3).map(({ surface }) => surface.join(""))).toEqual([longest, longest, longest]);
    expect(english.segment("walked".repeat(20))).toEqual([{ surface: ["walked".repeat(20)], probability: 1 }]);
  });
});

test("the induction lists affixes and roots, and removes a composite suffix", () => {
  const units = (text: string) => [...text].map((character) => character.codePointAt(0)!);
  const words = STEMS.flatMap((stem) => [stem, `${stem}er`, `${stem}s`, `${stem}ers`, `re${stem}`]);
  const { prefixes, suffixes, roots, cutsOf } = induceMorphemes([], words.map(units));
  expect([[...prefixes], [...suffixes].sort(), [...roots]]).toEqual([["re"], ["er", "s"], STEMS]);
  expect([cutsOf(units("walkers")), cutsOf(units("ers")), cutsOf(units("repaint"))]).toEqual([[4, 6], [2], [2]]);
});

describe("a long list, learnt in parts", () => {
  const options = { template: STEM_AND_SUFFIXES, units: "letters", seed: 1, wordsInAPart: 40 } as const;

  test("gives one model that cuts the words of every part", () => {
    const model = trained(VERBS, options).segmenter();
    const isCut = (stem: string) => `${model.segment(`${stem}ing`)[0].surface}` === `${stem},ing`;
    expect(STEMS.filter(isCut).length).toBeGreaterThan(0.75 * STEMS.length);
  });

  test("resumes from a checkpoint of version 2 to the model of an unbroken run", () => {
    const resumed = new Training(VERBS, options, { bytes: fixture("v2-parts.checkpoint"), file: "run" });
    while (resumed.trace.length < 8) resumed.sweep();
    expect(resumed.segmenter().toBytes()).toEqual(trained(VERBS, options, 8).segmenter().toBytes());
  });
});

test("files of format version 1 open", () => {
  expect(Segmenter.fromBytes(fixture("v1.model")).segment("walked")[0].surface).toEqual(["walk", "ed"]);
  for (const [file, template] of [
    ["v1-adaptor.checkpoint", STEM_AND_SUFFIXES],
    ["v1-nested.checkpoint", undefined],
  ] as const) {
    const resumed = new Training(
      VERBS.slice(0, 24),
      { template, units: "letters", seed: 1 },
      { bytes: fixture(file), file },
    );
    resumed.sweep();
    expect(resumed.trace.slice(-2)).toEqual(trained(VERBS.slice(0, 24), { template }, 6).trace.slice(-2));
  }
});
