import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { explain } from "../../../src/workbench/explain/explain.js";
import { build, outputs } from "../../support/grammar.js";
import { open } from "../../workbench/support.js";

// The model picks a morpheme for each slot, and checks each condition by looking along that list.
const condition = fc.record({
  ahead: fc.boolean(),
  far: fc.boolean(),
  negated: fc.boolean(),
  name: fc.constantFrom("p", "q"),
});
const allomorph = fc.record({
  form: fc.constantFrom("", "a", "b", "ab"),
  classes: fc.subarray(["p", "q"]),
  conditions: fc.array(condition, { maxLength: 2 }).chain((some) => fc.constantFrom([], some)),
});
const allomorphs = fc.array(allomorph, { minLength: 1, maxLength: 2 });
const slot = fc.record({ isStem: fc.boolean(), preferred: allomorphs, fallback: fc.option(allomorphs, { freq: 2 }) });
type Value<A> = A extends fc.Arbitrary<infer T> ? T : never;
type Morpheme = Value<typeof allomorph> & { isStem: boolean };

const analysisOf = ({ isStem }: { isStem: boolean }, i: number) => `${isStem ? "s" : ""}<t${i}>`;
const formOf = ({ form, isStem }: Morpheme) => form || (isStem ? "c" : "");

function holds({ ahead, far, negated, name }: Value<typeof condition>, word: Morpheme[], at: number) {
  const outwards = ahead ? word.slice(at + 1) : word.slice(0, at).reverse();
  const last = outwards.findIndex((morpheme) => (far ? morpheme.isStem : formOf(morpheme) !== ""));
  return outwards.slice(0, last < 0 ? undefined : last + 1).some(({ classes }) => classes.includes(name)) !== negated;
}

function formsOf(slots: Value<typeof slot>[], hidesZeros: boolean) {
  const choices = slots.map(({ isStem, preferred, fallback }) => [
    ...preferred.map((one) => ({ ...one, isStem, rivals: [] })),
    ...(fallback ?? []).map((one) => ({ ...one, isStem, rivals: preferred })),
  ]);
  const words = choices.reduce<(typeof choices)[0][]>(
    (some, next) => some.flatMap((w) => next.map((one) => [...w, one])),
    [[]],
  );
  const fits = ({ conditions }: Value<typeof allomorph>, word: Morpheme[], at: number) =>
    conditions.every((c) => holds(c, word, at));
  return words
    .filter((word) =>
      word.every((one, at) => fits(one, word, at) && !one.rivals.some((rival) => fits(rival, word, at))),
    )
    .map((word) =>
      word
        .map(formOf)
        .filter((form) => form || !hidesZeros)
        .join("-"),
    );
}

function sourceOf(slots: Value<typeof slot>[], hidesZeros: boolean, order: number[]) {
  const lexicon = (name: string, i: number, entries: Value<typeof allomorph>[]) => {
    const lines = entries.map((one) => {
      const conditions = one.conditions.map(
        (c) => `${c.ahead ? "before" : "after"} ${c.negated ? "!" : ""}${c.name}${c.far ? "..." : ""}`,
      );
      return [
        analysisOf(slots[i], i),
        "=",
        formOf({ ...one, ...slots[i] }) || "<>",
        ...one.classes,
        ...conditions,
      ].join(" ");
    });
    return `@lexicon $${name}${i}$\n${lines.join("\n")}\n@end\n`;
  };
  return [
    ...slots.map(
      ({ preferred, fallback }, i) => lexicon("a", i, preferred) + (fallback ? lexicon("b", i, fallback) : ""),
    ),
    `@word $w$ ${hidesZeros ? "@hide-zeros" : ""}`,
    ...slots.map(({ fallback }, i) => `slot${i} $a${i}$ ${fallback ? `@else $b${i}$` : ""}`),
    `@analysis ${order.map((i) => `slot${i}`).join(" ")}\n@end`,
    // A condition that could be no class keeps "before" a keyword, even where none can hold.
    "@lexicon $x$\nx p q before !p after q\n@end\n@sandhi $show$\n+ -> \\-\n@end\n$w$ || $show$",
  ].join("\n");
}

it("a word has the forms whose conditions hold, compiled and explained, in any order of analysis", () => {
  const word = fc
    .array(slot, { minLength: 2, maxLength: 4 })
    .chain((slots) =>
      fc.tuple(fc.constant(slots), fc.shuffledSubarray([...slots.keys()], { minLength: slots.length })),
    );
  let found = 0;
  fc.assert(
    fc.property(word, fc.boolean(), ([slots, order], hidesZeros) => {
      const { grammar, transducer } = open(sourceOf(slots, hidesZeros, order));
      const analysis = order.map((i) => analysisOf(slots[i], i)).join("");
      const expected = new Set(formsOf(slots, hidesZeros));
      expect(new Set(outputs(transducer.generate(analysis)))).toEqual(expected);
      expect(new Set(explain(grammar, { analysis }).derivations.map(({ surface }) => surface))).toEqual(expected);
      found += expected.size;
    }),
    { numRuns: Number(process.env.RUNS ?? 80) },
  );
  expect(found).toBeGreaterThan(50);
});

describe("many conditions cost what their result costs", () => {
  const each = (line: (i: number) => string) => Array.from({ length: 24 }, (_, i) => line(i)).join("\n");
  const slots = (name: string) => each((i) => `${name}${i}? <${name}${i}>:${name}`);
  const word = (...lines: string[]) => `@word $w$\nroot r\n${lines.join("\n")}\n@end\n`;
  const pairs = each((i) => `a${i}? <a${i}>:a\nb${i}? <b${i}>:b`);
  const others = (i: number) =>
    each((j) => `<a${j}>`)
      .split("\n")
      .toSpliced(i, 1)
      .join("|");
  const affixes = (entries: (i: number) => string) => each((i) => `@lexicon $l${i}$\n${entries(i)}\n@end`) + "\n";

  it.each([
    [
      "neighbours",
      `${word(
        pairs,
        each((i) => `@if <a${i}> then not <b${i}>`),
      )}$w$`,
      "r<a3><b4>",
      "r<a3><b3>",
    ],
    [
      "slots",
      `${word(
        pairs,
        each((i) => `@if a${i} then b${i}`),
      )}$w$`,
      "r<a3><b3>",
      "r<a3><b4>",
    ],
    [
      "one conclusion",
      `${word(
        slots("a"),
        "z? <z>:z",
        each((i) => `@if <a${i}> then not <z>`),
      )}$w$`,
      "r<z>",
      "r<a3><z>",
    ],
    [
      "distant ones that later ones simplify",
      `${word(
        slots("a"),
        slots("b"),
        each((i) => `@if <a${i}> then not <b${i}>`),
        each((i) => `@if <a${i}> then not ${others(i)}`),
      )}$w$`,
      "r<a3><b4>",
      "r<a3><b3>",
    ],
    [
      "@with",
      `${word(pairs)}$v$ = $w$\n${"@with(".repeat(24)}$v$${each((i) => `, <a${i}> <b${i}>)`).replaceAll("\n", "")}`,
      `r${each((i) => `<a${i}>`).replaceAll("\n", "")}`,
      "r<a3>",
    ],
    [
      "after",
      `${affixes((i) => `<a${i}> = <>\n<a${i}><b> = <> after a${Math.max(0, i - 1)}`)}${word(each((i) => `s${i}? $l${i}$`))}$w$`,
      "r<a3><a4><b>",
      "r<a2><a4><b>",
    ],
    [
      "before, across affixes",
      `${affixes((i) => `<a${i}> = a\n<a${i}><b> = b before ...a${Math.min(23, i + 1)}`)}${word(each((i) => `s${i}? $l${i}$`))}$w$`,
      "r<a3><b><a4>",
      "r<a3><b><a5>",
    ],
  ])("%s", (_name, source, good, bad) => {
    const { transducer } = build(source, { maxStates: 50_000 });
    expect([good, bad].map((analysis) => transducer.generate(analysis).length)).toEqual([1, 0]);
  });
});
