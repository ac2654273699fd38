import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../../support/grammar.js";

/** Ways to write a piece of a slot, each with the analysis and the letters that it stands for. */
const PIECES = [
  ["<a>:x", "<a>", "x"],
  ["<b>:<>", "<b>", ""],
  ["<c>:{yz}", "<c>", "yz"],
  ["<a>:y @class(<a>)", "<a>", "y"],
  ["<>:z", "", "z"],
  ["x", "x", "x"],
];
const filler = fc.array(fc.uniqueArray(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }), {
  minLength: 1,
  maxLength: 3,
});

test("a slot's words have the marks of exactly the tags in their analyses", () => {
  fc.assert(
    fc.property(filler, fc.constantFrom("<a>", "<b>", "<c>"), (choices, tag) => {
      const source = choices.map((pieces) => `(${pieces.map(([text]) => text).join(" | ")})`).join(" ");
      const rule = `@sandhi $show$\n  <> -> 1 / ${tag} .* __ #\n@end\n`;
      const { transducer } = build(`@word $w$\n  stem k\n  rest ${source}\n@end\n${rule}$w$ || $show$`);
      const pairs = choices.reduce(
        (sofar, pieces) => sofar.flatMap(([upper, lower]) => pieces.map(([, a, b]) => [upper + a, lower + b])),
        [["k", "k"]],
      );
      for (const [analysis] of pairs) {
        const forms = pairs.filter(([other]) => other === analysis).map(([, form]) => form);
        expect(new Set(transducer.generate(analysis).map(({ output }) => output))).toEqual(
          new Set(forms.map((form) => (analysis.includes(tag) ? `${form}1` : form))),
        );
      }
    }),
    { numRuns: 60 },
  );
});
