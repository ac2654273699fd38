import fc from "fast-check";
import { expect, it } from "vitest";
import { build } from "../../support/grammar.js";

// The model scans a string and writes its output as it goes. "T" is an invisible mark, which must change nothing.
const PATTERNS: Record<string, string> = { ".": "[abc]", "+": "\\+", "(b | cc)": "(?:b|cc)", "#": "#" };
const items = (choices: string[]) => fc.array(fc.constantFrom(...choices), { maxLength: 2 });
const side = items(["a", "b", "[ab]", ".", "+", "(b | cc)", "c?", "[bc]*", "#"]);
const context = fc.tuple(side, side);
const rule = fc.record({
  target: items(["a", "b", "[ab]", ".", "(b | cc)"]),
  replacement: fc.constantFrom("", "a", "b", "cb"),
  contexts: fc.array(context, { maxLength: 2 }),
  exceptions: fc.array(context, { maxLength: 1 }),
  optional: fc.constantFrom(false, false, true),
  iterative: fc.boolean(),
  weight: fc.constantFrom(1, 10),
});
type Rule = typeof rule extends fc.Arbitrary<infer T> ? T : never;

function sourceOf({ target, replacement, contexts, exceptions, optional, iterative, weight }: Rule, leftward: boolean) {
  const list = (keyword: string, some: string[][][]) =>
    some.length > 0 ? `${keyword} ${some.map((sides) => sides.map((s) => s.join(" ")).join(" __ ")).join(" , ")}` : "";
  const flags = [optional && "@optional", iterative && "@iterative", leftward && "@leftward"].filter(Boolean).join(" ");
  return `${target.join(" ") || "<>"} -> ${replacement || "<>"} ${list("/", contexts)} ${list("except", exceptions)} ${flags} @${weight}`;
}

const backwards = (text: string) => [...text].reverse().join("");
// Each item reads the same in both directions.
const mirrored = (r: Rule): Rule => {
  const swap = (some: Rule["contexts"]) =>
    some.map(([l, right]): [string[], string[]] => [right.toReversed(), l.toReversed()]);
  const [contexts, exceptions] = [r.contexts, r.exceptions].map(swap);
  return { ...r, target: r.target.toReversed(), replacement: backwards(r.replacement), contexts, exceptions } as Rule;
};

function scan(word: string, rules: Rule[]) {
  const results = new Map<string, number>();
  const patternOf = (list: string[]) => list.map((item) => PATTERNS[item] ?? item).join("");
  const applies = (r: Rule, output: string, from: number, to: number) => {
    const fits = ([left, right]: string[][]) =>
      new RegExp(`${patternOf(left)}$`).test(`#${r.iterative ? output : word.slice(0, from)}`) &&
      new RegExp(`^${patternOf(right)}`).test(`${word.slice(to)}#`);
    const isTarget = new RegExp(`^${patternOf(r.target)}$`).test(word.slice(from, to));
    return isTarget && (r.contexts.length === 0 || r.contexts.some(fits)) && !r.exceptions.some(fits);
  };
  const step = (at: number, output: string, weight: number, mayInsert: boolean): void => {
    const ends = mayInsert ? [at] : Array.from({ length: word.length - at }, (_, i) => word.length - i);
    const [found] = ends.flatMap((to) => rules.filter((r) => applies(r, output, at, to)).map((r) => ({ r, to })));
    if (found) {
      step(found.to, output + found.r.replacement, weight + found.r.weight, !mayInsert);
      if (found.r.optional) step(found.to, output + word.slice(at, found.to), weight, !mayInsert);
    } else if (mayInsert) step(at, output, weight, false);
    else if (at < word.length) step(at + 1, output + word[at], weight, true);
    else results.set(output.replaceAll("+", ""), Math.min(weight, results.get(output.replaceAll("+", "")) ?? Infinity));
  };
  step(0, "", 0, true);
  return results;
}

const WORDS = "([abc] | \\+:<> @boundary() | T:<> @class(<T>))*";
const words = fc.array(fc.stringMatching(/^[aabbc+T]{0,6}$/), { minLength: 30, maxLength: 30 });

it("iterative, leftward and parallel rules do what scanning the string does", () => {
  const property = fc.property(
    fc.array(rule, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    words,
    (rules, leftward, inputs) => {
      const lines = rules.map((r) => sourceOf(r, leftward)).join("\n");
      const { transducer } = build(`@sandhi $r$ @parallel\n${lines}\n@end\n${WORDS} || $r$`);
      for (const input of inputs) {
        const plain = input.replaceAll("T", "");
        const expected = leftward
          ? new Map([...scan(backwards(plain), rules.map(mirrored))].map(([form, weight]) => [backwards(form), weight]))
          : scan(plain, rules);
        const results = new Map(transducer.generate(input).map(({ output, weight }) => [output, weight]));
        expect(results, `${lines}\non ${input}`).toEqual(expected);
      }
    },
  );
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
});

it("changes on one line do what the lines of a parallel block do", () => {
  const pairs = fc.array(rule, { minLength: 2, maxLength: 3 });
  fc.assert(
    fc.property(pairs, words, ([first, ...others], inputs) => {
      const rules = [...others.map(({ target, replacement }) => ({ ...first, target, replacement })), first];
      const changes = rules.slice(0, -1).map((r) => `${r.target.join(" ") || "<>"} -> ${r.replacement || "<>"} , `);
      const { transducer } = build(`@sandhi $r$\n${changes.join("")}${sourceOf(first, false)}\n@end\n${WORDS} || $r$`);
      for (const input of inputs) {
        const results = new Map(transducer.generate(input).map(({ output, weight }) => [output, weight]));
        expect(results).toEqual(scan(input.replaceAll("T", ""), rules));
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 15) },
  );
});
