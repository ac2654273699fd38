// Replace rules against their definition, which is applied by trying every way to cut a word. This needs no other tool,
// and covers the directed rules on which the real ones stray.
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, outputs, sequences } from "../../../support/grammar.js";

const WORDS = sequences(["a", "b", "z"], 4).map((word) => word.join(""));
const text = (minLength: number) => fc.string({ unit: fc.constantFrom("a", "b"), minLength, maxLength: 2 });
const rule = fc.record({
  from: fc.array(text(1), { minLength: 1, maxLength: 2 }),
  to: text(0),
  left: text(0),
  right: text(0),
});
type Rule = { from: string[]; to: string; left: string; right: string };

function rewritings(word: string, rules: Rule[], arrow: string): string[] {
  const matches = rules.flatMap(({ from, to, left, right }) =>
    from.flatMap((match) =>
      [...word].flatMap((_, start) =>
        word.slice(0, start).endsWith(left) && word.startsWith(match + right, start)
          ? { start, end: start + match.length, to }
          : [],
      ),
    ),
  );
  const rest = (at: number, keptSince: number): string[] => {
    if (arrow === "->" && matches.some(({ start, end }) => start >= keptSince && end <= at)) return [];
    if (at === word.length) return [""];
    let here = matches.filter(({ start }) => start === at);
    const ends = here.map(({ end }) => end);
    if (arrow.includes("@"))
      here = here.filter(({ end }) => end === (arrow === "@->" ? Math.max(...ends) : Math.min(...ends)));
    const kept = arrow.includes("@") && here.length > 0 ? [] : rest(at + 1, keptSince).map((after) => word[at] + after);
    return [...kept, ...here.flatMap(({ end, to }) => rest(end, end).map((after) => to + after))];
  };
  return rest(0, 0);
}

const reversed = (word: string) => [...word].reverse().join("");

function expected(word: string, rules: Rule[], arrow: string) {
  if (!arrow.endsWith("@")) return rewritings(word, rules, arrow);
  const mirrored = rules.map(({ from, to, left, right }) => ({
    from: from.map(reversed),
    to: reversed(to),
    left: reversed(right),
    right: reversed(left),
  }));
  return rewritings(reversed(word), mirrored, `@${arrow.slice(0, -1)}`).map(reversed);
}

test.each(["->", "(->)", "@->", "@>", "->@", ">@"])("parallel rules with %s", (arrow) => {
  fc.assert(
    fc.property(fc.array(rule, { minLength: 1, maxLength: 3 }), (rules) => {
      const written = rules.map(
        ({ from, to, left, right }) => `{${from.join("}|{")}} ${arrow} {${to}} || {${left}} _ {${right}}`,
      );
      const { transducer } = build({ "main.regex": written.join(" ,, ") });
      for (const word of WORDS)
        expect(new Set(outputs(transducer.generate(word))), word).toEqual(new Set(expected(word, rules, arrow)));
    }),
    { numRuns: Number(process.env.RUNS ?? 15) },
  );
});
