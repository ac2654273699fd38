import { describe, expect, it } from "vitest";
import { build, faults, outputs } from "../../../support/grammar.js";
import { pairsOf } from "../../../support/relations.js";

const LEXICONS = "LEXICON A\na[x]\nb[y]\nLEXICON B(2)\np:7[x] r\nq s[y]\n";
const lines = (text: string) => text.replaceAll(" ; ", "\n");
const source = (patterns: string, rest = LEXICONS) => ({ "main.lexd": `PATTERNS\n${lines(patterns)}\n${lines(rest)}` });
const words = (files: Record<string, string>) =>
  pairsOf(files, 4)
    .map((pair) => pair.replace(/^(.*):\1$/, "$1"))
    .join(" ");

describe("patterns", () => {
  it.each([
    ["A B(2)", "ar as br bs"],
    ["A A", "aa bb"],
    ["A (A)", "aa ab ba bb"],
    [":B [-] B:", "-p:7- -q:q-"],
    ["B(1) A B(2)", "par:7ar pbr:7br qas qbs"],
    ["A:B", "a:7 b:q"],
    ["B?(1) [-] B?(2)", "- p-r:7-r q-s"],
    ["A|[c] [d]?", "a ad b bd c cd"],
    ["[a] < [b] > [c]", "ab abc b bc"],
    ["A[x]+ [-]", "a- aa- aaa-"],
    ["A[-x] ; B[|[x,y]]", "b p:7"],
    ["(A B(2))[y]", "as br bs"],
    ["(A B(2))[^[x,y]]", "ar br bs"],
    ["(A B(2))[-y]", "ar"],
    ["[/(x:y)?[m-o]|z/]", "m n o xm:ym xn:yn xo:yo z"],
    ["[<n>\\::{A}] # a comment", "<n>::{A}"],
  ])("%s", (patterns, expected) => {
    expect(words(source(patterns))).toBe(expected);
  });

  it("take a lexicon's default tags, its later blocks and its aliases", () => {
    const rest = "LEXICON A[x] ; a ; b[-x] ; ALIAS A C ; LEXICON A ; c[x]";
    expect(words(source("A[x] C", rest))).toBe("aa ab ca cb");
  });

  it("follow Apertium's marks of direction", () => {
    const { transducer } = build(source("A", "LEXICON A ; a:x ; a:y # Dir/LR ; a:z # Dir/RL"));
    expect(outputs(transducer.generate("a")).sort()).toEqual(["x", "z"]);
    expect([..."xyz"].map((word) => transducer.analyze(word).length)).toEqual([1, 1, 0]);
  });

  it.each([
    ["(A B(2))[x,y]", "", "as"],
    ["(A > [c])[x]", "a ac b bc", "a ac"],
    ["[a:\u0301]", "a:\u0301:a:\u0301", "a:\u0301"],
  ])("read %s as lexd 1.3.1 does, or as its manual does", (patterns, released, manual) => {
    const pairs = (text: string) => (text.includes("\u0301") ? pairsOf(source(text)).join() : words(source(text)));
    expect([pairs(patterns), pairs(`${patterns} ; # lexd --manual`)]).toEqual([released, manual]);
  });

  it("make one symbol of a glyph, unless the rules have its mark as a symbol", () => {
    const lexd = "PATTERNS\n[e\u0301]\n";
    const through = (rules: string) =>
      pairsOf({ "main.mlfst": '"<a.lexd>" || "<a.twol>"', "a.lexd": lexd, "a.twol": `Alphabet ${rules} ; Rules` });
    expect(through("e\u0301:x e:y")).toEqual(["e\u0301:x"]);
    expect(through("e:y \u0301:z")).toEqual(["e\u0301:yz"]);
    expect(build({ "a.lexd": `# lexd -U\n${lexd}` }).transducer.symbols).toContain("\u0301");
  });
});

describe("diagnostics", () => {
  const placed = ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`;

  it.each([
    [{ "main.lexd": "a\n" }, /^1:1 this line is under no heading/],
    [source("Nuon", "LEXICON Noun ; a"), /^2:1 Nuon is not defined \(did you mean Noun/],
    [source("A B(3)"), /^2:3 B has only 2 columns/],
    [source("A(0)"), /^2:1 columns are numbered from 1/],
    [source("(A"), /^2:3 expected "\)", but found the end of the line/],
    [source("A [<n:]"), /^2:4 this "<" is never closed/],
    [source("A > A < A"), /^2:7 every "<" comes before the first ">"/],
    [source("A[x,-x]"), /^2:1 this filter both asks for x and bars it/],
    [source("P ; PATTERN P ; A P?"), /^4:3 P is part of itself/],
    [source(":P ; PATTERN P ; A"), /^2:1 P is a pattern, and only a lexicon has sides/],
    [source("B?(1) B(2)"), /^2:1 B is optional here, but not elsewhere/],
    [source("A:C", `${LEXICONS}LEXICON C ; c`), /^2:1 lexicons that are paired need the same number/],
    [source("A", "LEXICON A ; a b"), /^4:1 A has 1 column, but this entry has 2/],
    [source("A", "LEXICON A ; a]"), /^4:2 this "]" closes nothing/],
    [source("A", "LEXICON A ; a:b:c"), /^4:4 an entry has only one colon/],
    [source("A", "LEXICON A ; /a+/"), /^4:3 \+ can follow only a group/],
    [source("A:", "LEXICON A ; /a/"), /^2:1 this takes one side of an entry that is a regular expression/],
    [source("A", "LEXICON A"), /^3:1 the lexicon A has no entries/],
    [source("(".repeat(5000)), /brackets nest deeper than the limit of 100/],
    [source("A|B ".repeat(40)), /more than the limit of 1000000 parts/],
    [
      source(
        `P0 ; ${Array.from({ length: 3000 }, (_, i) => `PATTERN P${i} ; P${i + 1}`).join(" ; ")} ; LEXICON P3000 ; a`,
      ),
      /patterns nest deeper/,
    ],
  ])("refuses %#", (files, expected) => {
    expect(placed(faults(files).find(({ severity }) => severity === "error")!)).toMatch(expected);
  });

  it.each([
    [source("A B(1)[-xx]"), /^2:3 no entry has the tag xx \(did you mean x/],
    [source("A"), /B is in no word/],
    [source("A B ; A[x,y]? B"), /^3:1 this line gives no word/],
    [source("A B [:\u0301] [\\\u0301]"), /^2:6 as in lexd 1.3.1, a colon or backslash .* 1 more/],
  ])("warns %#", (files, expected) => {
    expect(build(files).warnings.map(placed)).toEqual([expect.stringMatching(expected)]);
  });
});
