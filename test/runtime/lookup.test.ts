import fc from "fast-check";
import { expect, it } from "vitest";
import { freeze } from "../../src/runtime/freeze.js";
import { allocate, currentEpoch } from "../../src/runtime/search/arena.js";
import { Transducer } from "../../src/runtime/transducer.js";
import { automata, relationOf, ws } from "../support/automata.js";
import { build, outputs } from "../support/grammar.js";

const word = fc.stringMatching(/^[ab]{0,2}$/);
const direction = fc.constantFrom("analyze", "generate");

function expected(relation: Map<string, number>, input: string, way: string) {
  return [...relation]
    .map(([pair, weight]) => ({ sides: way === "analyze" ? pair.split(":").reverse() : pair.split(":"), weight }))
    .filter(({ sides }) => sides[0] === input)
    .map(({ sides, weight }) => ({ output: sides[1], weight }))
    .sort((x, y) => x.weight - y.weight || x.output.length - y.output.length || (x.output < y.output ? -1 : 1));
}

function lookUp(grammar: string, input: string, maxResults?: number) {
  let truncated;
  const results = build(grammar).transducer.analyze(input, { maxResults, onTruncated: (why) => (truncated = why) });
  return { outputs: outputs(results), truncated };
}

it("gives every result once, with its least weight, best first", () => {
  const property = fc.property(
    automata({ weights: [0, 0, 1, -0.5], acyclic: true }),
    word,
    direction,
    (fst, input, way) => {
      const transducer = Transducer.fromBytes(new Transducer(freeze(ws, fst)).toBytes());
      expect(transducer[way](input)).toEqual(expected(relationOf(fst), input, way));
    },
  );
  fc.assert(property, { numRuns: 500 });
});

it("answers a word alike whatever was looked up before it, in this transducer or another", () => {
  const asked = fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 1), fc.stringMatching(/^[ab]{0,5}$/)), { minLength: 20 });
  const cyclic = automata({ weights: [0, 1], maxStates: 4 });
  const property = fc.property(cyclic, cyclic, asked, fc.boolean(), (x, y, words, isSorted) => {
    const tables = [x, y].map((fst) => freeze(ws, fst));
    const inOrder = isSorted ? words.toSorted((one, other) => Number(one[1] > other[1]) - 0.5) : words;
    const kept = tables.map((each) => new Transducer(each));
    expect(inOrder.map(([which, input]) => kept[which].analyze(input, { maxResults: 5 }))).toEqual(
      inOrder.map(([which, input]) => new Transducer(tables[which]).analyze(input, { maxResults: 5 })),
    );
  });
  fc.assert(property);
});

it("gives the best few where there are cycles", () => {
  const LONGEST = 7;
  const property = fc.property(automata({ weights: [0, 0, 1], maxStates: 4 }), word, direction, (fst, input, way) => {
    const results = new Transducer(freeze(ws, fst))[way](input, { maxResults: 3 });
    fc.pre(results.every(({ output }) => output.length <= LONGEST));
    const relation =
      way === "analyze" ? relationOf(fst, LONGEST, input.length) : relationOf(fst, input.length, LONGEST);
    expect(results).toEqual(expected(relation, input, way).slice(0, 3));
  });
  fc.assert(property, { numRuns: 300 });
});

it("cuts endless results short, shortest first", () => {
  expect(lookUp("(a:<> | b:<>)* c", "c", 4)).toEqual({ outputs: ["c", "ac", "bc", "aac"], truncated: "endless" });
  expect(lookUp("a:<>* c", "c").outputs).toHaveLength(100);
});

it("cuts exponentially many results short", () => {
  const { outputs: found, truncated } = lookUp("(a | b:a)*", "a".repeat(200));
  expect([found.length, found[0], found[1], truncated]).toEqual([
    10_000,
    "a".repeat(200),
    `${"a".repeat(199)}b`,
    "many",
  ]);
});

it("gets through exponentially many dead ends, and through as many paths to one result", () => {
  expect(lookUp("(a | b:a)* c d", `${"a".repeat(200)}cc`)).toEqual({ outputs: [], truncated: undefined });
  expect(lookUp("(a | a:<> <>:a)*", "a".repeat(200))).toEqual({ outputs: ["a".repeat(200)], truncated: undefined });
});

it("reads a word of thousands of letters", () => {
  expect(lookUp("a:b*", "b".repeat(5000)).outputs).toEqual(["a".repeat(5000)]);
});

it("ends on a cycle of negative weight", () => {
  expect(lookUp("(a:<> @-1)* c", "c").truncated).toBe("abandoned");
});

it("reads tags, lone angle brackets and characters outside the basic plane", () => {
  const { transducer } = build("<ab>:1 | \\<ab:2 | <abc>:3 | 𑌅:4");
  expect(["<ab>", "<ab", "<abc>", "𑌅", "<a>"].map((input) => outputs(transducer.generate(input)))).toEqual([
    ["1"],
    ["<a2"],
    ["3"],
    ["4"],
    [],
  ]);
});

it("is exact with more symbols than lookahead bits", () => {
  const { transducer } = build("<t>:<> [\\19968-\\20968] x | <u>:<> \\19968 y");
  expect(["一y", "一x", "丁y", "凨x"].map((input) => outputs(transducer.analyze(input)))).toEqual([
    ["<u>一y"],
    ["<t>一x"],
    [],
    ["<t>凨x"],
  ]);
});

it("stops at its limits with the best results so far", () => {
  const { outputs: found, truncated } = lookUp("((ba | baba | ab | a | b) <n>:<>)+", "ba".repeat(2000));
  expect([found[0], truncated]).toEqual(["baba<n>".repeat(1000), "abandoned"]);
  expect(found.map(({ length }) => length)).toEqual(found.map(({ length }) => length).sort((a, b) => a - b));
  expect(found.join("").length).toBeLessThanOrEqual(8 * 2 ** 20);
});

it("reads a word of up to 1 MiB, and says so of a longer one", () => {
  expect(lookUp("a*", "a".repeat(100_000)).outputs[0]).toHaveLength(100_000);
  expect(lookUp("a*", "a".repeat(2 ** 20 + 1))).toEqual({ outputs: [], truncated: "abandoned" });
});

it("answers as before once its memory of moves has been taken back", () => {
  const { transducer } = build("cat <n>:<> (<pl>:s)?");
  const [before, epoch] = [transducer.analyze("cats"), currentEpoch()];
  while (currentEpoch() === epoch) allocate(1 << 20);
  build("dog <v>:<>").transducer.analyze("dog");
  expect([transducer.analyze("cats"), outputs(before)]).toEqual([before, ["cat<n><pl>"]]);
});
