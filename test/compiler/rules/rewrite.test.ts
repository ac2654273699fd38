import fc from "fast-check";
import { expect, it } from "vitest";
import { build, outputs, sequences } from "../../support/grammar.js";

// The model works on strings. "+" and "=" are a plain and a typed boundary; "T" and "U" are the marks of two tags.
const SPELLING = {
  a: "a",
  b: "b",
  c: "c",
  "+": "@boundary()",
  "=": "@boundary(t)",
  T: "@class(<T>)",
  U: "@class(<U>)",
};
const SKIP = "[TU]*";

/** A rule's item, and the regular expression for it. In a context, `~` stands where marks may be skipped. */
type Item = [source: string, pattern: string];
const ONE: Item[] = [
  ["a", "a"],
  ["b", "b"],
  ["[ab]", "[ab]"],
  [".", "[abc]"],
  ["[^a]", "[bc]"],
  ["+", "[+=]"],
  ["+{t}", "="],
  ["<T>", "T"],
];
const LONGER: Item[] = [
  ["(b | cc)", "(?:b|c~c)"],
  ["(a)+", "a(?:~a)*"],
];
const OPTIONAL: Item[] = [
  ["c?", "c?"],
  ["[ab]*", "(?:~[ab])*"],
  ["+?", "[+=]?"],
];

const items = (choices: Item[], minLength: number) =>
  fc.array(fc.constantFrom(...choices), { minLength, maxLength: 2 });
const side = items([...ONE, ...LONGER, ...OPTIONAL], 0);
const context = fc.record({
  left: side,
  right: side,
  atStart: fc.constantFrom(false, false, true),
  atEnd: fc.constantFrom(false, false, true),
});
const rule = fc.record({
  target: items([...ONE, ...LONGER], 0),
  replacement: fc.constantFrom("", "a", "c", "cb"),
  contexts: fc.array(context, { maxLength: 2 }),
  exceptions: fc.array(context, { maxLength: 1 }),
  optional: fc.boolean(),
});
type Context = typeof context extends fc.Arbitrary<infer T> ? T : never;
type Rule = typeof rule extends fc.Arbitrary<infer T> ? T : never;

const sourceOf = (list: Item[]) => list.map(([source]) => source).join(" ");
const patternOf = (list: Item[]) =>
  list
    .map(([, pattern]) => pattern)
    .join("~")
    .replaceAll("~", SKIP);

function ruleSource({ target, replacement, contexts, exceptions, optional }: Rule) {
  const list = (keyword: string, some: Context[]) =>
    some.length === 0
      ? ""
      : `${keyword} ${some.map((c) => `${c.atStart ? "# " : ""}${sourceOf(c.left)} __ ${sourceOf(c.right)}${c.atEnd ? " #" : ""}`).join(" , ")}`;
  return `${sourceOf(target) || "<>"} -> ${replacement || "<>"} ${list("/", contexts)} ${list("except", exceptions)} ${optional ? "@optional" : ""} @1`;
}

/** Each output, without its marks, and the fewest rewritings that give it. */
function rewrite(word: string, { target, replacement, contexts, exceptions, optional }: Rule) {
  const fits = (some: Context[], from: number, to: number) =>
    some.some(
      (c) =>
        new RegExp(`${c.atStart ? "^" : ""}${SKIP}${patternOf(c.left)}${SKIP}$`).test(word.slice(0, from)) &&
        new RegExp(`^${SKIP}${patternOf(c.right)}${SKIP}${c.atEnd ? "$" : ""}`).test(word.slice(to)),
    );
  const allowed = (from: number, to: number) => contexts.length === 0 || fits(contexts, from, to);
  const matches: [from: number, to: number][] = [];
  if (target.length === 0) {
    for (const { 0: run, index } of word.matchAll(/(?<![TU])[TU]*/g)) {
      const places = Array.from({ length: run.length + 1 }, (_, i) => index + i);
      const place = places.find((at) => allowed(at, at));
      if (place !== undefined && !places.some((at) => fits(exceptions, at, at))) matches.push([place, place]);
    }
  } else {
    const whole = new RegExp(`^${patternOf(target)}$`);
    for (let from = 0, to; from < word.length; from = Math.max(from + 1, to)) {
      for (
        to = word.length;
        to > from && !(whole.test(word.slice(from, to)) && allowed(from, to) && !fits(exceptions, from, to));
      )
        to--;
      if (to > from) matches.push([from, to]);
    }
  }
  const results = new Map<string, number>();
  for (const choice of sequences(optional ? [true, false] : [true], matches.length).filter(
    (some) => some.length === matches.length,
  )) {
    const chosen = matches.filter((_, i) => choice[i]);
    const output = chosen
      .reduceRight((text, [from, to]) => text.slice(0, from) + replacement + text.slice(to), word)
      .replace(/[^abc]/g, "");
    results.set(output, Math.min(chosen.length, results.get(output) ?? Infinity));
  }
  return results;
}

const WORDS = `(${Object.entries(SPELLING)
  .map(([key, value]) => (key === value ? key : `\\${key}:<> ${value}`))
  .join(" | ")})*`;
const words = fc.array(fc.stringMatching(/^[aabbc+=TU]{0,6}$/), { minLength: 40, maxLength: 40 });

it("a rule does what scanning the string does", () => {
  const property = fc.property(rule, words, (r, inputs) => {
    const { transducer } = build(`@sandhi $rule$\n ${ruleSource(r)}\n@end\n${WORDS} || $rule$`);
    for (const input of inputs) {
      const results = new Map(transducer.generate(input).map(({ output, weight }) => [output, weight]));
      expect(results, `${ruleSource(r)} on ${input}`).toEqual(rewrite(input, r));
    }
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 200) });
});

it("rules apply in order, each to the output of the last, however they are grouped", () => {
  // The model forgets marks between rules, so these rules and words have none.
  const plain = rule.filter((r) => !/[+<]/.test(ruleSource(r).replaceAll("<>", "").replaceAll(")+", ")")));
  const lexicon = sequences(["a", "b", "c"], 4).map((word) => word.join(""));
  const property = fc.property(fc.array(plain, { minLength: 2, maxLength: 4 }), (rules) => {
    const [first, ...rest] = rules.map(ruleSource);
    const { transducer } = build(
      `@sandhi $rest$\n${rest.join("\n")}\n@end\n@sandhi $all$\n${first}\n$rest$\n@end\n[abc]* || $all$`,
    );
    for (const word of lexicon.filter((_, i) => i % 9 === 0 && i < 40)) {
      const forms = rules.reduce(
        (some, r) => [
          ...new Set(some.flatMap((form) => (form.length > 8 ? fc.pre(false) : [...rewrite(form, r).keys()]))),
        ],
        [word],
      );
      expect(new Set(outputs(transducer.generate(word)))).toEqual(new Set(forms));
    }
  });
  fc.assert(property, { numRuns: 25 });
});
