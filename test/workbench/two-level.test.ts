import { describe, expect, it } from "vitest";
import { compileGrammar, readGrammar } from "../../src/compiler/compile.js";
import { memoryHost } from "../../src/compiler/host.js";
import { explain } from "../../src/workbench/explain/explain.js";
import { checkCases } from "../../src/workbench/test/run-tests.js";
import { casesOfYaml } from "../../src/workbench/test/yaml-cases.js";
import "../support/grammar.js";

const host = memoryHost({
  "main.mlfst": '"<nouns.lexc>" || "<nouns.twol>"',
  "nouns.lexc": `Multichar_Symbols +Sg +Pl @P.n.x@
LEXICON Root\nspy Number ;\nday Number ;\nno Number ;\ncat@P.n.x@ Number ;\nbay Number ;
LEXICON Number\n+Sg:0 # ;\n+Pl:%>s # ;`,
  "nouns.twol": `Alphabet a c d e i n o p s t y %>:0 ;
Rules
"y to i" y:i <=> p _ %>: ;
"e after i" %>:e <=> y:i _ ;
"optional e" %>:e => o _ ;
"no b" d:b /<= _ ;`,
});
const grammar = readGrammar("main.mlfst", { host });
const { transducer } = compileGrammar(grammar);

describe("explain", () => {
  const obstacles = (surface: string | undefined, analysis: string) =>
    explain(grammar, { surface, analysis }).blocked[0].steps.flatMap((step) =>
      step.kind === "obstacle" ? `${step.source.line}: ${step.message}` : [],
    );

  it("names the rule behind each change", () => {
    const [{ steps }] = explain(grammar, { surface: "spies", analysis: "spy+Pl" }).derivations;
    const rules = steps.flatMap((step) => (step.kind === "rule" ? `${step.source.text} ${step.after}` : []));
    expect(rules).toEqual(['"y to i" spi>s', '"e after i" spies']);
  });

  it("names the rule that blocks a form", () => {
    expect(obstacles("spys", "spy+Pl")).toEqual(['3: "y to i" requires y:i, and so blocks s p y >:0 s']);
    expect(obstacles("cates", "cat+Pl")).toEqual([
      '4: >:e needs a context of "e after i" or "optional e", and lacks one in c a t >:e s',
    ]);
    expect(obstacles("bay", "day+Sg")).toEqual(['6: "no b" forbids d:b in d:b a y']);
    expect(obstacles(undefined, "bay+Sg")).toEqual(["1: the Alphabet has no pair with b on its lexical side"]);
  });
});

describe("GiellaLT's YAML tests", () => {
  const failing = (lines: string, file = "nouns.yaml") =>
    checkCases(
      { transducer },
      casesOfYaml(`Config:\n  hfst:\n    Gen: x\nTests:\n  Nouns:\n    ${lines}\n`, file),
    ).flatMap(({ line, mismatches }) =>
      mismatches.map((one) => `${line} ${one.direction} ${one.forbidden ? "~" : ""}${one.expected}`),
    );

  it("pass with all the forms of an analysis and no others", () => {
    expect(failing("spy+Pl: [spies, ~spys]\n    no+Sg: no # a word\n    no+Pl: [nos, noes]\n    bay+Sg: []")).toEqual(
      [],
    );
    expect(failing("no+Pl: nos")).toEqual(["6 generate ~noes"]);
    expect(failing("day+Pl: ~days")).toEqual(["6 analyze ~day+Pl", "6 generate ~days"]);
    expect(failing("day+Sg:")).toEqual(["6 generate ~day"]);
  });

  it("keep to the direction in the file's name", () => {
    expect(failing("spy+Pl: spys", "nouns.ana.yaml")).toEqual(["6 analyze spy+Pl"]);
    expect(failing("spy+Pl: spys", "nouns.gen.yaml")).toEqual(["6 generate spys", "6 generate ~spies"]);
  });

  it("are refused with a place if they are faulty", () => {
    expect(() => failing("spy+Pl: [spies")).toThrow(/^nouns.yaml:7:1: error: flow sequence/);
    expect(() => failing("spy+Pl: {a: b}")).toThrow(/^nouns.yaml:6:13: error: expected a word here/);
    expect(() => casesOfYaml("Config:\n", "a.yaml")).toThrow(/has no Tests/);
  });
});
