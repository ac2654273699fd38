import fc from "fast-check";
import { expect, it } from "vitest";
import { compileGrammar, readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { formatChanges } from "../../../src/compiler/read/learnt-weights.js";
import { learnWeights } from "../../../src/workbench/learn/learn.js";
import { build, outputs } from "../../support/grammar.js";

/** Learns, and compiles the grammar without and with the table. */
function learn(body: string, counts: Record<string, number>, labels: [string, string][] = []) {
  const source = `@weights "weights.tsv"\n${body}`;
  const grammar = readGrammar("main.mlfst", { host: memoryHost({ "main.mlfst": source }), writtenWeights: true });
  const before = compileGrammar(grammar).transducer;
  const words = new Map(Object.entries(counts));
  const learnt = learnWeights(grammar, before, {
    words,
    labels: labels.map(([word, right]) => ({ word, analyses: [right] })),
  });
  const after = build({ "main.mlfst": source, "weights.tsv": formatChanges(learnt.changes) }).transducer;
  return { before, after, ...learnt };
}

const lexicon = (name: string, ...lines: string[]) => `@lexicon $${name}$\n${lines.join("\n")}\n@end\n`;
const first = (results) => results[0].output;

it("learns from unambiguous words which of two stems an ambiguous one has", () => {
  const grammar =
    lexicon("stem", "walk<n> noun @2", "walk<v> verb @3", "the<d> @1") +
    lexicon("end", "<> = <>", "<past> = ed after verb") +
    "$stem$ $end$";
  const { before, after } = learn(grammar, { walk: 20, walked: 400, the: 2000 });
  expect([before, after].map((fst) => first(fst.analyze("walk")))).toEqual(["walk<n>", "walk<v>"]);
});

it("does not let a stem that only wins doubtful words grow light on them", () => {
  const grammar = `${lexicon("stem", "car<n> @6", "pet<n> @6", "carpet<n> @13", "the<d> @1")}$stem$+`;
  const weightOfPet = (counts) => learn(grammar, { the: 4000, ...counts }).after.analyze("pet")[0].weight;
  expect(weightOfPet({ carpet: 1000 })).toBeGreaterThanOrEqual(6);
  expect(weightOfPet({ pet: 1000 })).toBeLessThan(3);
});

it("carries what labels say of a link to other stems", () => {
  const stems = ["ban", "can", "fan", "man", "pan", "van"];
  const grammar =
    lexicon("stem", ...stems.map((stem) => `${stem}<n> @4`)) +
    lexicon("link", "<> = <> @1") +
    lexicon("noun", "do<n> @2") +
    lexicon("clitic", "do<aux> @4") +
    "$stem$ ($link$ $noun$ | $clitic$)";
  const labels = stems.slice(1).map((stem): [string, string] => [`${stem}do`, `${stem}<n>do<aux>`]);
  const learnt = learn(grammar, { ban: 50, can: 50 }, labels);
  expect(first(learnt.before.analyze("bando"))).toBe("ban<n>do<n>");
  expect(first(learnt.after.analyze("bando"))).toBe("ban<n>do<aux>");
  expect(learnt.labels).toEqual({ usable: 5, rightBefore: 0, rightAfter: 5 });
  expect(learnt.changes.get("$link$").get("*")).toBeGreaterThan(0);
});

it("lets the corpus decide a tie between forms, by their entries or by a rule", () => {
  const grammar = `${lexicon("verb", "burn<v>", "learn<v>") + lexicon("past", "<past> = ed | t", "<inf> = ise")}
@sandhi $spelling$
  s -> z @optional
@end
$verb$ $past$ || $spelling$`;
  const { before, after, ties } = learn(grammar, { burnt: 5, burned: 30, burnize: 20, burnise: 2 });
  const forms = (fst) => ["learn<v><past>", "learn<v><inf>"].map((analysis) => first(fst.generate(analysis)));
  expect([forms(before), forms(after), ties]).toEqual([["learnt", "learnise"], ["learned", "learnize"], []]);
});

it("reports a tie that no row can break", () => {
  expect(learn(`${lexicon("verb", "burn<v>")}$verb$ <past>:[dt]`, { burnt: 3 }).ties).toEqual(["burn<v><past>"]);
});

it("never changes the readings, the forms or a first form, nor makes a weight negative", () => {
  const weight = fc.integer({ min: 0, max: 6 }).map((halves) => halves / 2);
  const analyses = ["a<n>", "ab<n>", "b<n>"].flatMap((stem) => [`${stem}<x>`, `${stem}<y>`]);
  const counts = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 30, maxLength: 30 });
  fc.assert(
    fc.property(fc.array(weight, { minLength: 8, maxLength: 8 }), counts, (w, numbers) => {
      const grammar = `${lexicon("stem", `a<n> @${w[0]}`, `ab<n> @${w[1]}`, `b<n> @${w[2]}`)}
${lexicon("end", `<x> = c @${w[3]}`, `<x> = bc @${w[4]}`, `<y> = c @${w[5]}`, `<y> = d @${w[6]}`)}
@sandhi $rule$
  c -> d @optional @${w[7]}
@end
$stem$ $end$ || $rule$`;
      const plain = build(grammar).transducer;
      const words = [...new Set(analyses.flatMap((analysis) => outputs(plain.generate(analysis))))];
      const labels = words.map((word, i): [string, string] => [word, plain.analyze(word).at(-(numbers[i] % 2)).output]);
      const { before, after } = learn(grammar, Object.fromEntries(words.map((word, i) => [word, numbers[i]])), labels);
      for (const word of words) {
        expect(outputs(after.analyze(word)).sort()).toEqual(outputs(before.analyze(word)).sort());
        expect(after.analyze(word)[0].weight).toBeGreaterThanOrEqual(0);
      }
      for (const analysis of analyses) {
        const forms = before.generate(analysis);
        expect(outputs(forms.filter((form) => form.weight === forms[0].weight))).toContain(
          first(after.generate(analysis)),
        );
      }
    }),
    { numRuns: 25 },
  );
});
