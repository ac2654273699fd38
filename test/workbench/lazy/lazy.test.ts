import fc from "fast-check";
import { expect, test } from "vitest";
import { compileGrammar, readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { Shelf } from "../../../src/compiler/plan/shelf.js";
import { LazyTransducer } from "../../../src/workbench/lazy/lazy-transducer.js";
import { prepare } from "../../../src/workbench/lazy/prepare.js";
import { isLazy, normalizeAnalysis, withLemma } from "../../../src/workbench/lookups.js";
import { readingsOf } from "../../../src/workbench/paradigm/readings.js";
import { casesOfGrammar, type TestCase } from "../../../src/workbench/test/cases.js";
import { exerciseRules } from "../../../src/workbench/test/exercise.js";
import { runTests } from "../../../src/workbench/test/report.js";
import { checkCases, samplePairs } from "../../../src/workbench/test/run-tests.js";
import { sequences } from "../../support/grammar.js";

const read = (text: string, options: object = {}, files: Record<string, string> = {}) =>
  readGrammar("main.mlfst", { host: memoryHost({ "main.mlfst": text, ...files }), ...options });

const some = (text: string) => fc.constantFrom(...text.split(";"));
const list = (item: fc.Arbitrary<string>) =>
  fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join("\n"));
const line = (...parts: string[]) => fc.tuple(...parts.map(some)).map((words) => words.join(" "));
const grammars = fc
  .tuple(
    some(";;@letters ab"),
    list(line("a;ab;b = ba;a = a | b+a", ";p;q", ";;before x", ";@1;@oneway")),
    list(line("<x> = a;<y> = <>;<x> = bb;<y> = b", ";p;q", ";;after p;after !q;after x;before !q", ";@0.5")),
    list(
      line(
        "a -> b;<> -> a;b -> <>;+ -> <>;[ab] -> [ba]",
        "/ __ +;/ <p> + __;/ a __ #;/ + __ b;/ . __ [^a]",
        ";@optional @2;@oneway",
      ),
    ),
    some("affix $affix$;affix? $affix$;affix{0,2} $affix$;affix* $affix$;affix? $affix$ | <x>:b"),
    some(";@if p then affix;@if <x> then not q;@hide-zeros"),
    some(
      "$w$ || $r$;$r$ || $r$;($w$ || $r$) $affix$? | $affix$;{a<x>}:{c} @else $w$ || $r$;($s$ || $r$) @boundary() $affix$ || $r$;" +
        "@plain($w$ || $r$) - (a <n>:<>) | $w$;@with($w$, <q>) @3 | @oneway($s$) || $r$;" +
        "(a:b | b | <n> | <x> | <y>)* || $w$ || $r$;$w$ || (a:b | b)* || $r$;@plain($w$ || $r$) ($s$ $affix$)*",
    ),
  )
  .map(
    ([letters, stems, affixes, rules, slot, check, last]) => `${letters}
@lexicon $s$ <n>\n${stems}\n@end\n@lexicon $affix$\n${affixes}\n@end\n@sandhi $r$\n${rules}\n@end
@word $w$\nstem $s$\n${slot}\n${check}\n@end\n${last}`,
  );

test("a grammar that is composed word by word gives the results, verdicts and warnings of the compiled one", () => {
  const surfaces = sequences(["a", "b"], 3).map((letters) => letters.join(""));
  const tally = { results: 0, lazy: 0, grammars: 0, needless: 0 };
  const property = fc.property(grammars, (text) => {
    const [whole, parts] = [read(text), read(text)];
    fc.pre(!whole.session.reporter.failed);
    const { transducer } = compileGrammar(whole);
    const lazy = new LazyTransducer(parts, 0);
    lazy.warnOfEmptiness();
    const told = ({ session }: typeof whole) => new Set(session.reporter.diagnostics.map(({ message }) => message));
    expect(told(parts)).toEqual(told(whole));

    const pairs = samplePairs(transducer, 4, 1).filter(({ analysis }) => analysis.length < 16);
    const analyses = ["a<n>", "a<n><x>", "ab<n><y><x>", ...pairs.map(({ analysis }) => analysis)];
    const limit = { maxResults: 30 };
    for (const [direction, inputs] of [
      ["analyze", surfaces],
      ["generate", analyses],
    ] as const) {
      for (const input of inputs) {
        const expected = transducer[direction](input, limit);
        expect(lazy[direction](input, limit), `${direction} ${input}`).toEqual(expected);
        tally.results += expected.length;
      }
    }
    const cases = [...pairs, ...analyses.map((analysis, i) => ({ analysis, surface: surfaces[3 + i] }))].flatMap(
      (pair) =>
        (["both", "oneway", "never"] as const).map((expect): TestCase => ({ ...pair, expect, file: "", line: 1 })),
    );
    tally.grammars++;
    if (!lazy.isCompiled) tally.lazy++;
    const idle = (grammar: typeof whole, subject: object) => exerciseRules(grammar, cases.slice(0, 6), subject).idle;
    // Tracing keeps only the lightest way to each form, so it may miss a rule that another makes needless.
    const [found, traced] = text.includes("*")
      ? [[], []]
      : [idle(parts, { transducer: lazy }), idle(whole, { transducer })];
    expect(traced).toEqual(expect.arrayContaining(found));
    if (found.length < traced.length) tally.needless++;
    const readings = (from: typeof lazy | typeof transducer) =>
      readingsOf(withLemma(from, "a").tables, "a", 50).readings;
    expect(readings(lazy)).toEqual(readings(transducer));
    if (!text.includes("*")) expect(checkCases({ transducer: lazy }, cases)).toEqual(checkCases({ transducer }, cases));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
  expect(tally.results).toBeGreaterThan(200);
  expect(tally.needless).toBeLessThan(0.05 * tally.grammars);
  // Those that accept nothing are compiled, to make sure.
  expect(tally.lazy).toBeGreaterThan(0.6 * tally.grammars);
});

const STEMS = sequences([..."bdgaio"], 4).map((letters) => `k${letters.join("")}`);
const TABLE = { "stems.tsv": `lemma\n${STEMS.join("\n")}\nKbad\n` };
const LARGE = `@lexicon $noun$ <n>
  @from "stems.tsv"
@end
@lexicon $number$
  <sg> = <>
  <pl> = s
@end
@word $word$
  stem $noun$
  number $number$
@end
@sandhi $spelling$
  <> -> e / o + __ s
  i -> y / __ + #
  g -> k / __ + s
  @example ko + s = koes
@end
@test koes = ko<n><pl>
@test ky = ki<n><sg>
@never kos
`;
const RESULT = "$word$ || $spelling$\n";

test("a large grammar gets every check without being compiled, and an edit evaluates only what it touches", () => {
  const cache = new Map<string, Uint8Array>();
  const report = (text: string) => {
    const grammar = read(text, { cache }, TABLE);
    const { transducer } = prepare(grammar);
    const result = runTests({ transducer }, casesOfGrammar(grammar), { grammar });
    expect(isLazy(transducer) && !transducer.isCompiled).toBe(true);
    return result;
  };
  const first = report(LARGE + RESULT);
  expect(first).toMatchObject({ passed: true, tests: 3, roundTrip: { paths: 200, failures: [] } });
  expect(first.exercise!.idle.map(({ source }) => source.text)).toEqual(["g -> k / __ + s"]);

  const automata = () => [...cache.keys()].filter((key) => !key.startsWith("fact")).length;
  const stored = automata();
  expect(report(LARGE + RESULT)).toEqual(first);
  expect(automata()).toBe(stored);
  expect(report(LARGE.replace("g -> k", "g -> d") + RESULT).passed).toBe(true);
  expect(automata()).toBe(stored + 1);
  // No rule is built again for a letter, a tag or a class that it does not name.
  expect(report(LARGE.replace("<sg> = <>", "<sg> = <>\n  <du> = é  dual") + RESULT).passed).toBe(true);
  expect(automata()).toBe(stored + 1);
  const { failures } = report(LARGE.replace("i -> y", "i -> e") + RESULT);
  expect(failures).toMatchObject([{ surface: "ky", mismatches: [{ actual: [] }, { actual: ["ke"] }] }]);
});

test("what the cache knows of examples, empty variables and idle rules does not outlive an edit", () => {
  const cache = new Map<string, Uint8Array>();
  const text = `${LARGE}$some$ = @with($word$, <pl>) || [kbdgaios]*
@lexicon $small$
  ta
@end
@sandhi $own$
  u -> o
@end
($word$ | $some$ | ($small$ || $own$)) || $spelling$
`;
  const outcome = (edited: string, options: object) => {
    const grammar = read(edited, options, TABLE);
    const { transducer, warnings } = prepare(grammar);
    return { warnings, ...runTests({ transducer }, casesOfGrammar(grammar), { grammar, samples: 10 }) };
  };
  const edits = [text, text.replace("aios]", "aio]"), text.replace("  ta", "  tu")];
  const fresh = edits.map((edited) => outcome(edited, {}));
  expect(new Set(fresh.map(({ warnings, exercise }) => JSON.stringify([warnings, exercise]))).size).toBe(3);
  expect([...edits, ...edits].map((edited) => outcome(edited, { cache }))).toEqual([...fresh, ...fresh]);
  expect(() => outcome(text.replace("<> -> e", "<> -> a"), { cache })).toThrow("into koas, not koes");
  expect(() => outcome(text.replace("@example", "@never"), { cache })).toThrow("never should");
});

test("readings that share a shelf report what fresh ones do, through edits of every kind", () => {
  const shelf = new Shelf();
  const report = (text: string, options: object) => {
    const grammar = read(text + RESULT, options, TABLE);
    const { transducer, warnings } = prepare(grammar);
    return { warnings, ...runTests({ transducer }, casesOfGrammar(grammar), { grammar, samples: 10 }) };
  };
  const edits = [
    ["", ""],
    ["i -> y", "i -> e"],
    ["<pl> = s", "<pl> = s | es"],
    ["  g -> k", "  i -> y / __ + #\n  g -> k"],
    ["<sg> = <>", "<sg> = <>\n  <du> = z"],
    ["", ""],
  ];
  const outcomes = edits.map(([from, to]) => {
    const kept = report(LARGE.replace(from, to), { shelf });
    expect(kept).toEqual(report(LARGE.replace(from, to), {}));
    return [kept.passed, kept.exercise!.idle.length];
  });
  expect(outcomes.join(" ")).toBe("true,1 false,1 true,1 true,2 true,1 true,1");
});

test("its sample does not depend on the cache, and holds only pairs of the grammar", () => {
  const cache = new Map<string, Uint8Array>();
  const [cold, warm] = [1, 2].map(() => samplePairs(prepare(read(LARGE + RESULT, { cache }, TABLE)).transducer, 50, 7));
  expect(warm).toEqual(cold);
  const { transducer } = compileGrammar(read(LARGE + RESULT, {}, TABLE));
  const cases = cold.map((pair): TestCase => ({ ...pair, expect: "both", file: "", line: 1 }));
  expect([cases.length, checkCases({ transducer }, cases)]).toEqual([50, []]);
});

test("its examples, warnings and names are those of the compiled grammar", () => {
  expect(() => prepare(read(LARGE.replace("s = koes", "s = kos") + RESULT, {}, TABLE))).toThrow("into koes, not kos");
  const text = `${LARGE}$none$ = @with($word$, <pl>) || [kbdgaio]*\n($word$ | $none$) || $spelling$\n`;
  const { warnings, transducer } = prepare(read(text, {}, TABLE));
  expect(warnings.map(({ message }) => message)).toContain("$none$ is empty: it accepts nothing");
  expect(warnings).toEqual(compileGrammar(read(text, {}, TABLE)).warnings);
  const subject = { transducer, normalize: (typed: string) => typed.toLowerCase() };
  expect(["Kbad<n>", "Kbad", "Kba<n>"].map((typed) => normalizeAnalysis(typed, subject))).toEqual([
    "Kbad<n>",
    "Kbad",
    "kba<n>",
  ]);
});

test("asked many words, it compiles the grammar and answers alike", () => {
  const { transducer } = prepare(read(LARGE + RESULT, {}, TABLE));
  const words = STEMS.slice(0, 50).filter((stem) => !stem.endsWith("i"));
  for (const word of words) expect(transducer.analyze(word)).toEqual([{ output: `${word}<n><sg>`, weight: 0 }]);
  expect(isLazy(transducer) && transducer.isCompiled).toBe(true);
});

test("a grammar with flag diacritics is compiled", async () => {
  const { loadReaders } = await import("../../../src/compiler/foreign/languages.js");
  await loadReaders();
  const lexc = "Multichar_Symbols @P.A.B@ @R.A.B@\nLEXICON Root\n@P.A.B@u End ;\nv End ;\nLEXICON End\n@R.A.B@ # ;\n";
  const { transducer } = prepare(
    read(`${LARGE}($word$ || $spelling$) | "<x.lexc>"\n`, {}, { ...TABLE, "x.lexc": lexc }),
  );
  expect(["u", "v", "ky"].map((word) => transducer.analyze(word).length)).toEqual([1, 0, 1]);
});

test("a rule that spoils a test is exercised by it", () => {
  const grammar = read("@sandhi $r$\na -> b\n@end\n@test c = a\na || $r$\n");
  for (const transducer of [new LazyTransducer(grammar, 0), compileGrammar(grammar).transducer])
    expect(exerciseRules(grammar, casesOfGrammar(grammar), { transducer })).toEqual({ rules: 1, idle: [] });
});
