import { describe, expect, it } from "vitest";
import { build, faults, outputs } from "../../../support/grammar.js";
import { pairsOf } from "../../../support/relations.js";

const lexicon = (words: string) => `Multichar_Symbols @P.f.x@\nLEXICON Root\n${words.replace(/\S+/g, "$& # ;\n")}`;
const grammar = (rules: string, words: string) => ({
  "main.mlfst": '"<words.lexc>" || "<rules.twol>"',
  "words.lexc": lexicon(words),
  "rules.twol": rules,
});
const withRules = (rules: string, sections = "") => `Alphabet a b c ; ${sections} Rules\n${rules}`;

describe("rules", () => {
  it.each([
    ['"" a:b => c _ ;', "a ca", "a:a ca:ca ca:cb"],
    ['"" a:b <= c _ ;', "a ca", "a:a a:b ca:cb"],
    ['"" a:b <=> c _ ;', "a ca", "a:a ca:cb"],
    ['"" a:b /<= c _ ;', "a ca", "a:a a:b ca:ca"],
    ['"" 0:c <=> a _ b ;', "ab ba", "ab:acb ba:ba"],
    ['"" a:b <=> c _ ; except _ .#. ;', "ca cac", "ca:ca cac:cbc"],
    ['"" a:b <=> c _ ; "" a:b <=> _ c ;', "ac ca a", "a:a ac:bc ca:cb"],
    ['"" X:Y <=> _ c ; where X in (a b) Y in (b a) matched ;', "ac bc", "ac:bc bc:ac"],
    ['"" a:0 <=> X _ Y ; where X in (b c) Y in (b c) mixed ;', "bab bac", "bab:bab bac:bc"],
    ['"" a:0 <=> X _ Y ; where X in (b c) Y in (b c) ;', "bab bac", "bab:bb bac:bc"],
    ['"" <[ a:b b:a ]> <==> c _ ;', "cab", "cab:cba"],
    ['"" a:b <=> ? _ c ;', "xac a@P.f.x@c", "ac:bc xac:xbc"],
  ])("%s", (rules, words, pairs) => {
    expect(pairsOf(grammar(withRules(rules), words)).join(" ")).toBe(pairs);
  });

  it("see a diacritic only if they name it", () => {
    const rules = withRules('"" a:b <=> _ c ; "" b:a <=> _ d ;', "Diacritics d ;");
    expect(pairsOf(grammar(rules, "adc bd b"))).toEqual(["adc:bc", "b:b", "bd:a"]);
  });

  it("see a flag that they name only if there is just one of them", () => {
    const rule = '"one" a:b <=> _ @P.f.x@ ;';
    expect(pairsOf(grammar(withRules(rule), "a@P.f.x@"))).toEqual(["a:b"]);
    const two = grammar(withRules(`${rule} "two" c:b <=> _ a ;`), "a@P.f.x@");
    expect(pairsOf(two)).toEqual(["a:a"]);
    expect(build(two).warnings[0].message).toMatch(/flags such as @P.f.x@ pass these rules unseen/);
  });

  it("give way to a more specific one when asked to", () => {
    const rules = withRules('"general" a:b <=> c _ ;\n"specific" a:0 <=> c c _ ;');
    expect(pairsOf(grammar(rules, "ca cca"))).toEqual(["ca:cb"]);
    expect(pairsOf(grammar(`! twolc --resolve\n${rules}`, "ca cca"))).toEqual(["ca:cb", "cca:cc"]);
    const main = '"<words.lexc>" || "<rules.twol --resolve>"';
    expect(pairsOf({ ...grammar(rules, "cca"), "main.mlfst": main })).toEqual(["cca:cc"]);
  });

  it("apply alone, after one another, and to the analysis side", () => {
    const files = {
      "one.twol": withRules('"" a:b <=> .#. _ ;'),
      "two.twol": withRules('"" b:c <=> _ .#. ;'),
      "words.lexc": lexicon("a ba"),
    };
    expect(outputs(build(files).transducer.generate("aaß"))).toEqual(["baß"]);
    const main = (text: string) => pairsOf({ "main.mlfst": text, ...files });
    expect(main('$rules$ = "<one.twol>" || "<two.twol>"\n"<words.lexc>" || $rules$')).toEqual(["a:c", "ba:ba"]);
    expect(main('"<one.twol>" || "<words.lexc>"')).toEqual(["aa:ba", "ba:ba"]);
  });

  it("are cached one by one", () => {
    const entries = new Map<string, Uint8Array>();
    const cache = {
      get: (key: string) => entries.get(key),
      set: (key: string, bytes: Uint8Array) => void entries.set(key, bytes),
    };
    const rules = Array.from({ length: 12 }, (_, i) => `"" a:x${i} <=> c b^${i + 1} _ .#. ;`).join("\n");
    build(grammar(withRules(rules), "cba"), { cache });
    const before = entries.size;
    const { transducer } = build(grammar(withRules(rules.replace("c b^1 _", "a c b^1 _")), "cba"), { cache });
    expect(outputs(transducer.generate("cba"))).toEqual(["cba"]);
    expect(before).toBeGreaterThan(36);
    // The rule's contexts and its two halves, the composition, and the grammar.
    expect(entries.size - before).toBeLessThanOrEqual(5);
  });
});

describe("diagnostics", () => {
  const placed = ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`;

  it.each([
    ["Rules", /^1:1 expected "Alphabet", but found "Rules" \(the sections are/],
    ["Alphabet a b\nRules", /^2:1 expected ";"/],
    ["Alphabet a: ; Rules", /^1:10 a pair in the Alphabet needs a symbol on both sides/],
    ["Alphabet a - ; Rules", /^1:12 expected ";", but found "-" \(write %- for the symbol/],
    [withRules('"r a:b => _ ;'), /^2:1 this quote is never closed/],
    [withRules('"r" a:b => c ;'), /^2:14 expected "_", but found ";"/],
    [withRules('"r" a:b => [ c _ ;'), /^2:12 this "\[" is never closed/],
    [withRules('"r" a:b:c => _ ;'), /^2:8 a pair has only one colon/],
    [withRules('"r" a:b ==> _ ;'), /^2:9 ==> is for a centre between <\[ and \]> \(write =>/],
    [withRules('"r" a:b => _ c^3,2 ;'), /^2:15 nothing occurs at least 3 and at most 2 times/],
    [withRules('"r" a:b => _ :Vowl ;', "Sets Vowel = a ;"), /^2:14 :Vowl matches no pair \(did you mean Vowel/],
    [withRules('"r" a:b => _ X: ; where X in (a z) ;'), /^2:14 X:, as z:, matches no pair/],
    [withRules('"r" a:b => _ D: ;', "Definitions D = a ;"), /^2:14 D is a definition, so it cannot be one side/],
    [withRules("", "Definitions D = a D ;"), /D is used before its definition is complete/],
    [withRules('"r" X:Y => _ ; where X in (a b) Y in (a) matched ;'), /^2:33 matched variables need the same number/],
    [withRules(`"r" a:b => _ ${"[".repeat(5000)} ;`), /brackets nest deeper than the limit of 100/],
    [withRules(`"r" a:b => _ c${"*".repeat(5000)} ;`), /nests deeper than the limit of 100/],
    [withRules(`"r" a:b => _ ; where ${"X in (a b c) ".repeat(30)} ;`), /more than the limit of 20000/],
  ])("refuses %#", (text, expected) => {
    const errors = faults({ "rules.twol": text }).filter(({ severity }) => severity === "error");
    expect(placed(errors[0])).toMatch(expected);
  });

  it.each([
    [
      withRules('"one" a:b <= c _ ;\n"two" a:c <= _ b ;'),
      /^3:1 this rule conflicts with "one" on line 2: in .#. c _ b .#. both a:c and a:b are required/,
    ],
    [withRules('"r" a:b <=> vowel _ ;', "Sets Vowel = a ;"), /^2:13 vowel is not a set.*did you mean Vowel/],
    [withRules('"r" a:b <=> c 0 _ ;'), /^2:15 0 by itself is the empty string/],
    [withRules('"r" S:0 <=> c _ ;', "Sets S = a ;"), /^2:5 S:0 matches no pair, so the rule does nothing/],
    [withRules('"r" a:b <=> c _ ; where X in (a) ;'), /^2:25 the rule does not use its variable X/],
    [withRules("", "Sets S = a # ;"), /in a set # matches nothing/],
    ['Alphabet a c ; Rules "r" a:b <=> c _ ;', /words with b are lost/],
  ])("warns %#", (text, expected) => {
    expect(build(grammar(text, "abc c")).warnings.map(placed)).toEqual([expect.stringMatching(expected)]);
  });

  it("advises a lexicon for rules that are too large alone", () => {
    const rules = [..."defghijk"].map((letter) => `"" a:b /<= ${letter} ?* _ ${letter} ;`).join("\n");
    const [{ message }] = faults({ "rules.twol": withRules(rules) }, { maxStates: 500 });
    expect(message).toMatch(/too large to combine on their own: apply them to a lexicon/);
  });

  it("finds no conflict between rules that an except keeps apart", () => {
    expect(build(grammar(withRules('"" a:b <= c _ ; except _ b ; "" a:c <= _ b ;'), "a")).warnings).toEqual([]);
  });
});
