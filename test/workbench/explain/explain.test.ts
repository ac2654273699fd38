import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { Random } from "../../../src/random.js";
import { explain, explainBlock, parseQuery } from "../../../src/workbench/explain/explain.js";
import { explanationText } from "../../../src/workbench/explain/text.js";
import { PathWalker } from "../../../src/workbench/sample.js";
import { NOUNS, open } from "../support.js";

const nouns = open(NOUNS);
const ask = (text: string, subject = nouns) => explain(subject.grammar, parseQuery(text), subject);

describe("a derivation", () => {
  test("names each entry and rule with its line, and the call of a macro", () => {
    expect(explanationText(ask("foxes"))).toBe(
      [
        "foxes = fox<n><pl>",
        "  $noun$    main.mlfst:6   stem:    fox<n> = fox{n}",
        "  $number$  main.mlfst:13  number:  <pl> = s{pl}",
        "  $spelling$  main.mlfst:26  @insert(e, [sxz])",
        "              main.mlfst:22  <> -> $letter$ / #before# + __ s #",
        "      fox+s → fox+es\n",
      ].join("\n"),
    );
  });

  test("is given for each form of an analysis, as plain data", () => {
    const explanation = ask("colour<n><pl>");
    expect(explanation.derivations.map(({ surface }) => surface).sort()).toEqual(["colors", "colours"]);
    expect(structuredClone(explanation)).toEqual(JSON.parse(JSON.stringify(explanation)));
  });

  test("cites the row of a table", () => {
    const subject = open({ "a.mlfst": '@lexicon $n$ <n>\n@from "n.tsv"\n@end\n$n$', "n.tsv": "lemma\ncat\n\ndog\n" });
    expect(ask("dog", subject).derivations[0].steps[0].source).toMatchObject({ file: "n.tsv", line: 4 });
  });

  test("of a pair needs no transducer, so it works while an example fails", () => {
    const host = memoryHost({ "a.mlfst": NOUNS.replace("  @insert(e", "  @example a = b\n  @insert(e") });
    expect(explain(readGrammar("a.mlfst", { host }), parseQuery("cities = city<n><pl>")).derivations).toHaveLength(1);
  });

  test("can be of one block alone", () => {
    const [{ surface, steps }] = explainBlock(nouns.grammar, "spelling", "ßox + s").derivations;
    expect([surface, steps]).toMatchObject(["ßoxes", [{ before: "ßox+s", after: "ßox+es" }]]);
  });
});

describe("a pair that fails is lost", () => {
  test("at a rule that fires", () => {
    expect(ask("citys = city<n><pl>")).toMatchObject({
      derivations: [],
      suspects: [{ fires: true, step: { source: { line: 25 }, before: "city+s", after: "citie+s" } }],
      instead: [{ surface: "cities" }],
    });
  });

  test("at a rule whose context does not match", () => {
    expect(ask("daies = day<n><pl>").suspects).toMatchObject([{ fires: false, step: { source: { line: 25 } } }]);
  });

  test.each([
    [
      "at a condition",
      "caten = cat<n><pl>",
      "main.mlfst:14:\n    <pl> = en comes only after weak, and here it follows cat{n}+",
    ],
    [
      "at a constraint",
      "sheeps = sheep<n><pl>",
      "main.mlfst:19:\n    sheep<n><pl> does not meet @if mass then not <pl>",
    ],
    ["in the lexicon", "cyty<n><pl>", "no entry has the lemma cyty.\n  Did you mean city?"],
    [
      "at a misspelt tag",
      "cat<n><pll>",
      "cat<n> cannot go on with <pll>.\n  Did you mean <pl>?\n  What can come next: <sg>, <pl>",
    ],
    ["at another part of speech", "cat<pl>", "The lexicons have:\n    cat<n>  $noun$  main.mlfst:3"],
    ["before its end", "cat<n>", "a word cannot end after cat<n>"],
    ["at no one place", "dogs = cat<n><pl>", "no change to one rule or condition makes it dogs"],
    ["as a word alone", "citiez", "a misspelling of:\n    cities = city<n><pl>"],
  ])("%s", (_name, query, expected) => expect(explanationText(ask(query))).toContain(expected));

  test("at an exception", () => {
    const subject = open("{go<past>}:{went} @else (go | walk) <past>:{ed}");
    expect(explanationText(ask("goed = go<past>", subject))).toContain("@else prefers went");
  });
});

describe("an SFST cascade", () => {
  const subject = open({
    "main.fst": [
      "ALPHABET = [a-z] <n> <pl> <>:<y-stem>",
      "$hide$ = .*",
      '$words$ = "stems.lex" (<pl>:<b> <>:s)?',
      "ALPHABET = [a-z] <b> <n>:<> <y-stem>:<> y:i",
      "$y$ = y <=> i (<y-stem>:<> <n>:<> <b>)",
      "ALPHABET = [a-z] <b>",
      "$e$ = <b>:e ^-> ([ix] __)",
      "ALPHABET = [a-p r-z] <b>:<>",
      "$clean$ = .*",
      "$hide$ || $words$ || $y$ || $e$ || $clean$",
    ].join("\n"),
    "stems.lex": "fox<n>\n\ncity<y-stem><n>\niraq<n>\n",
  });

  test("is followed through a filter with endless outputs, a word file and each rule", () => {
    const [{ steps }] = ask("cities", subject).derivations;
    expect(steps).toMatchObject([
      { block: "$hide$", after: "city<y-stem><n><pl>" },
      { kind: "morph", source: { file: "stems.lex", line: 3 } },
      { kind: "morph", analysis: "<pl>", form: "<b>s" },
      { block: "$y$", source: { line: 5 }, after: "citi<b>s" },
      { block: "$e$", after: "cities" },
    ]);
  });

  test("names the rule whose alphabet lacks a letter", () => {
    expect(explanationText(ask("iraq<n>", subject))).toContain("$clean$ does not accept iraq: its alphabet has no q");
  });
});

test("derivations give the forms and weights that the compiled transducer gives", () => {
  const some = (text: string) => fc.constantFrom(...text.split(";"));
  const list = (item: fc.Arbitrary<string>) =>
    fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join("\n"));
  const line = (...parts: string[]) => fc.tuple(...parts.map(some)).map((words) => words.join(" "));
  const stems = list(line("a;ab;b = ba;a = a | b+a", ";p;q", ";@1;@oneway"));
  const affixes = list(line("<x> = a;<y> = <>;<x> = bb;<y> = b", ";p;q", ";;after p;after !q;after x", ";@0.5"));
  const rules = list(
    line("a -> b;<> -> a;b -> <>;+ -> <>;[ab] -> [ba]", "/ __ +;/ <p> + __;/ a __ #;/ + __ b", ";@optional @2;@oneway"),
  );
  const slot = some("affix;affix?;affix{0,2};affix*");
  const constraint = some(";@if p then affix;@if <x> then not q");
  const result = some(
    "$w$ || $r$;($w$ || $r$) $affix$?;{a<x>}:{c} @else $w$ || $r$;($s$ || $r$) @boundary() $affix$ || $r$;" +
      "@plain($w$ || $r$) - (a <n>:<>);@with($w$, <q>) @3 | @oneway($s$) || $r$;^$s$ || $w$ || $r$",
  );
  let compared = 0;
  fc.assert(
    fc.property(stems, affixes, rules, slot, constraint, result, (...[s, a, r, name, check, last]) => {
      const text = `@lexicon $s$ <n>\n${s}\n@end\n@lexicon $affix$\n${a}\n@end\n@sandhi $r$\n${r}\n@end
        @word $w$\nstem $s$\n${name} $affix$\n${check}\n@end\n${last.replace("^$s$", "_$s$ (<x>|<y>)*")}`;
      const { grammar, transducer } = open(text);
      const sampled = new PathWalker(transducer.tables).sample(4, new Random(1)).map(({ analysis }) => analysis);
      for (const analysis of ["a<n>", "a<n><x>", "ab<n><y><x>", ...sampled.filter((one) => one.length < 14)]) {
        const { derivations, truncated } = explain(grammar, { analysis });
        if (truncated) continue;
        const forms = derivations.filter(({ oneWay }) => !oneWay).map(({ surface, weight }) => [surface, weight]);
        expect(forms.sort()).toEqual(
          transducer
            .generate(analysis)
            .map(({ output, weight }) => [output, weight])
            .sort(),
        );
        compared += forms.length;
      }
    }),
    { numRuns: 120 },
  );
  expect(compared).toBeGreaterThan(300);
});
