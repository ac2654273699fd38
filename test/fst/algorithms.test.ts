import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complement, difference, intersect } from "../../src/fst/boolean.js";
import { cascade } from "../../src/fst/cascade.js";
import { stronglyConnected } from "../../src/fst/components.js";
import { compose } from "../../src/fst/compose.js";
import { coaccessible } from "../../src/fst/connect.js";
import { determinize } from "../../src/fst/determinize.js";
import { ArcList, type Fst, TooLargeError } from "../../src/fst/fst.js";
import { Heap } from "../../src/fst/heap.js";
import { optimize } from "../../src/fst/minimize.js";
import { chain, concat, star, union, universal } from "../../src/fst/rational.js";
import { reverse } from "../../src/fst/reverse.js";
import { fromWords } from "../../src/fst/from-words.js";
import { freeze } from "../../src/runtime/freeze.js";
import { arcsOf, automata, languageOf, relationOf, ws } from "../support/automata.js";
import { sequences } from "../support/grammar.js";

const LENGTH = 3;
const language = (fst: Fst) => languageOf(fst, LENGTH);
const where = (set: Set<string>, keep: (item: string) => boolean) => new Set([...set].filter(keep));
const [a, b] = [1, 2].map((symbol) => ws.labels.identity(symbol));
const weighted = automata({ weights: [0, 0, 1, 2.5], acyclic: true });

/** How many states Moore's algorithm leaves. */
function classCount(dfa: Fst) {
  let classes = Array.from(dfa.final, String);
  for (let round = 0; round < dfa.states; round++) {
    const keys = classes.map(
      (own, state) => `${own} ${arcsOf(dfa, state).map((arc) => `${arc.label}>${classes[arc.target]}`)}`,
    );
    classes = keys.map((key) => String(keys.indexOf(key)));
  }
  return new Set(classes).size;
}

function composedRelation(left: Map<string, number>, right: Map<string, number>) {
  const relation = new Map<string, number>();
  for (const [first, x] of left) {
    for (const [second, y] of right) {
      const [[analysis, middle], [other, surface]] = [first.split(":"), second.split(":")];
      const pair = `${analysis}:${surface}`;
      if (middle === other) relation.set(pair, Math.min(x + y, relation.get(pair) ?? Infinity));
    }
  }
  return relation;
}

describe("optimize", () => {
  it("keeps the language, and leaves a deterministic, trim automaton with no two states alike", () => {
    const property = fc.property(automata({ maxStates: 7 }), (fst) => {
      const dfa = optimize(ws, fst);
      expect(languageOf(dfa, 4)).toEqual(languageOf(fst, 4));
      for (let state = 0; state < dfa.states; state++) {
        const labels = arcsOf(dfa, state).map((arc) => arc.label);
        expect(labels).toEqual([...new Set(labels)].filter(Boolean).sort((x, y) => x - y));
      }
      expect(dfa.arcs === 0 || coaccessible(dfa).every(Boolean)).toBe(true);
      expect(classCount(dfa)).toBe(dfa.states);
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("merges the states of larger automata exactly as far as Moore's algorithm", () => {
    const table = fc.array(fc.tuple(fc.nat(19), fc.nat(19), fc.nat(5)), { minLength: 20, maxLength: 20 });
    const property = fc.property(table, (rows) => {
      // Two copies of each state, wired at random, so that there is always much to merge.
      const out = new ArcList();
      for (let state = 0; state < 40; state++) {
        const [x, y, flags] = rows[state % 20];
        out.arc(state, a, x + 20 * ((state + flags) % 2));
        if (flags > 0) out.arc(state, b, y + (state < 20 ? 20 : 0));
        if (flags > 3) out.setFinal(state);
      }
      const dfa = optimize(ws, out.build());
      expect(languageOf(dfa, 7)).toEqual(languageOf(out.build(), 7));
      expect(classCount(dfa)).toBe(dfa.states);
    });
    fc.assert(property);
  });

  it("has nothing to merge once an automaton without cycles is determinised", () => {
    const property = fc.property(automata({ maxStates: 8, acyclic: true }), (fst) => {
      const dfa = determinize(ws, fst);
      expect([dfa.minimal, classCount(dfa), languageOf(dfa, 7)]).toEqual([true, dfa.states, languageOf(fst, 7)]);
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("stops at the limit", () => {
    const explosive = concat(ws, [universal(ws, [a, b]), chain(ws, [[a], ...Array(12).fill([a, b])])]);
    expect(optimize(ws, explosive).states).toBe(2 ** 13);
    expect(() => optimize({ ...ws, maxStates: 1000 }, explosive)).toThrow(TooLargeError);
  });
});

describe("operations match those on sets", () => {
  it("union, concatenation, star and reversal", () => {
    const join = (xs: Set<string>, ys: Set<string>) =>
      where(new Set([...xs].flatMap((x) => [...ys].map((y) => x + y))), (path) => path.length <= LENGTH);
    const property = fc.property(automata(), automata(), (x, y) => {
      expect(language(union(ws, [x, y]))).toEqual(new Set([...language(x), ...language(y)]));
      expect(language(concat(ws, [x, y]))).toEqual(join(language(x), language(y)));
      const once = language(x).add("");
      expect(language(star(ws, x))).toEqual(join(once, join(once, once)));
      expect(language(reverse(x))).toEqual(new Set([...language(x)].map((path) => [...path].reverse().join(""))));
    });
    fc.assert(property);
  });

  it("intersection, difference and complement", () => {
    const alphabet = sequences([0, 1, 2], 2)
      .filter((pair) => pair.length === 2)
      .map(([x, y]) => ws.labels.intern(x, y))
      .slice(1);
    const everything = language(universal(ws, alphabet));
    const property = fc.property(automata(), automata(), (x, y) => {
      const [xs, ys] = [language(x), language(y)];
      expect(language(intersect(ws, x, y))).toEqual(where(xs, (path) => ys.has(path)));
      expect(language(difference(ws, x, y))).toEqual(where(xs, (path) => !ys.has(path)));
      expect(language(complement(ws, x, alphabet))).toEqual(where(everything, (path) => !xs.has(path)));
    });
    fc.assert(property);
  });

  it("composition adds weights, with one interleaving or all", () => {
    const property = fc.property(weighted, weighted, fc.constantFrom("one", "all"), (x, y, interleavings) => {
      expect(relationOf(compose(ws, x, y, interleavings))).toEqual(composedRelation(relationOf(x), relationOf(y)));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("a cascade has the relation of composing from left to right, and one alignment wherever it starts", () => {
    const property = fc.property(
      fc.array(fc.tuple(automata({ weights: [0, 1] }), fc.boolean()), { minLength: 2, maxLength: 4 }),
      (given) => {
        const operands = given.map(([fst]) => fst);
        const inTurn = (interleavings: "one" | "all") =>
          operands.reduce((left, right) => compose(ws, left, right, interleavings));
        const result = cascade(
          ws,
          operands,
          given.map(([, isRule]) => isRule),
        );
        expect(relationOf(result, 2)).toEqual(relationOf(inTurn("all"), 2));
        expect(freeze(ws, result)).toEqual(freeze(ws, inTurn("one")));
      },
    );
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  });

  it("a word list is the minimal automaton of its words", () => {
    const words = fc.array(
      fc.record({ labels: fc.array(fc.constantFrom(a, b), { maxLength: 5 }), weight: fc.constantFrom(0, 0, 1, 2) }),
    );
    const property = fc.property(words, (list) => {
      const fst = fromWords(
        ws,
        list.map(({ labels, weight }) => ({ labels, cost: ws.labels.internCost(weight) })),
      );
      const spelt = list
        .toSorted((x, y) => y.weight - x.weight)
        .map(({ labels, weight }) => [labels.map((l) => (l === a ? "a" : "b")).join(""), weight]);
      expect(relationOf(fst)).toEqual(new Map(spelt.map(([word, weight]) => [`${word}:${word}`, weight])));
      expect(classCount(fst)).toBe(fst.states);
    });
    fc.assert(property);
  });
});

it("states share a component exactly if each reaches the other", () => {
  const property = fc.property(automata({ maxStates: 8 }), (fst) => {
    const reach = (start: number) => {
      const seen = new Set([start]);
      for (const state of seen) for (const { target } of arcsOf(fst, state)) seen.add(target);
      return seen;
    };
    const { componentOf } = stronglyConnected(fst);
    for (let p = 0; p < fst.states; p++) {
      for (let q = 0; q < fst.states; q++)
        expect(componentOf[p] === componentOf[q]).toBe(reach(p).has(q) && reach(q).has(p));
      for (const q of reach(p)) expect(componentOf[q]).toBeLessThanOrEqual(componentOf[p]);
    }
  });
  fc.assert(property);
});

it("a heap sorts", () => {
  const property = fc.property(fc.array(fc.integer(), { size: "medium" }), (items) => {
    const heap = new Heap<number>((x, y) => x - y);
    for (const item of items) heap.push(item);
    expect(items.map(() => heap.pop())).toEqual(items.toSorted((x, y) => x - y));
  });
  fc.assert(property);
});
