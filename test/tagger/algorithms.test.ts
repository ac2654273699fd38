import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/random.js";
import { prefixEdit, suffixEdit } from "../../src/tagger/edits.js";
import { Lattice, WIDTH } from "../../src/tagger/lattice.js";
import { KeyIndex } from "../../src/tagger/weights.js";

const shapes = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 5 });

/** A random lattice, and every path through it with its score. */
function enumerate(widths: number[], seed: number) {
  const random = new Random(seed);
  const lattice = new Lattice();
  lattice.reset(widths.length);
  lattice.widths.set(widths);
  for (const scores of [lattice.nodes, lattice.edges]) scores.forEach((_, i) => (scores[i] = 8 * random.next() - 4));
  let paths = [{ path: [] as number[], score: 0 }];
  widths.forEach((width, i) => {
    paths = paths.flatMap(({ path, score }) =>
      Array.from({ length: width }, (_, a) => {
        const edge = i > 0 ? lattice.edges[(i * WIDTH + a) * WIDTH + path[i - 1]] : 0;
        return { path: [...path, a], score: score + lattice.nodes[i * WIDTH + a] + edge };
      }),
    );
  });
  return { lattice, paths };
}

test("Viterbi finds the best of all paths", () => {
  fc.assert(
    fc.property(shapes, fc.nat(), (widths, seed) => {
      const { lattice, paths } = enumerate(widths, seed);
      expect(lattice.bestPath()).toEqual(paths.sort((a, b) => b.score - a.score)[0].path);
    }),
  );
});

test("marginals are sums over all paths", () => {
  fc.assert(
    fc.property(shapes, fc.nat(), (widths, seed) => {
      const { lattice, paths } = enumerate(widths, seed);
      const mass = (holds: (path: number[]) => boolean) =>
        paths.reduce((sum, { path, score }) => sum + (holds(path) ? Math.exp(score) : 0), 0);
      const total = mass(() => true);
      lattice.toMarginals();
      widths.forEach((width, i) => {
        for (let a = 0; a < width; a++) {
          expect(lattice.nodes[i * WIDTH + a]).toBeCloseTo(mass((path) => path[i] === a) / total, 9);
          for (let p = 0; p < (widths[i - 1] ?? 0); p++) {
            const through = mass((path) => path[i] === a && path[i - 1] === p);
            expect(lattice.edges[(i * WIDTH + a) * WIDTH + p]).toBeCloseTo(through / total, 9);
          }
        }
      });
    }),
  );
});

test("a key index numbers keys in the order of their first use", () => {
  const key = fc.oneof(fc.integer(), fc.integer({ min: -20, max: 20 }));
  fc.assert(
    fc.property(fc.array(key, { size: "medium" }), key, (keys, probe) => {
      const index = new KeyIndex();
      const distinct = [...new Set(keys)];
      expect(keys.map((k) => index.add(k))).toEqual(keys.map((k) => distinct.indexOf(k)));
      expect([...index.keys()]).toEqual(distinct);
      expect(new KeyIndex(index.slots).find(probe)).toBe(distinct.indexOf(probe));
    }),
  );
});

test("a suffix edit turns the form into the lemma without splitting a character", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "𑀓", "𑀔") });
  fc.assert(
    fc.property(word, word, (form, lemma) => {
      const [drop, add] = suffixEdit(form, lemma);
      expect(form.slice(0, form.length - drop.length) + add).toBe(lemma);
      expect(drop + add).not.toMatch(/\p{Cs}/u);
    }),
  );
});

test("words with the same affix share an edit", () => {
  expect(suffixEdit("crying", "cry")).toEqual(suffixEdit("playing", "play"));
  expect(prefixEdit("gesagt", "sagen")).toEqual(["ge", ""]);
  expect(prefixEdit("went", "go")).toBeUndefined();
});
