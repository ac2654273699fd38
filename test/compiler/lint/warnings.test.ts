import { expect, test } from "vitest";
import { undeclaredTags } from "../../../src/compiler/lint/survey.js";
import { buildLanguage } from "../../../src/node/build.js";
import { scratch } from "../../support/cli.js";
import { NOUNS, open } from "../../workbench/support.js";

const brief = (warnings: { line?: number; message: string; hint?: string }[]) =>
  warnings.map(({ line, message, hint }) => `${line}: ${message}${hint ? ` (${hint})` : ""}`);
const withRule = (rule: string) => NOUNS.replace("  y -> ie", `  ${rule}\n  y -> ie`);

test.each([
  ["a sound grammar", NOUNS, []],
  [
    "unused definitions",
    `$a$ = a\n#b# = b\n@macro m($x$) = $x$\nc`,
    ["1: $a$ is never used", "2: #b# is never used", "3: @m is never used"],
  ],
  ["a definition that only a template names", "#v# = a\n@adaptor t\n  Word -> #v#\n@end\nb", []],
  [
    "an inversion that takes in a union",
    "^_a:b | c:d",
    ["1: ^_ inverts all that follows it (write (^_a) | b, or ^_(a | b) if that is meant)"],
  ],
  ["inversions with parentheses", "(^_a:b) | ^_(c:d | e)", []],
  [
    "a stray word after an entry",
    NOUNS.replace("  day", "  ice cream"),
    [expect.stringMatching(/^5: the class cream is never used/)],
  ],
  ["a duplicate entry", NOUNS.replace("  day", "  cat @3"), ["5: duplicate entry: cat<n> is already on line 3"]],
  ["entries that differ in class", NOUNS.replace("  day", "  cat weak"), []],
  [
    "a condition on a class that nothing has",
    NOUNS.replace("after weak", "after waek"),
    ["14: undeclared tag: no entry has the tag or class waek (did you mean weak?)"],
  ],
  [
    "a rule that names such a class",
    withRule("o -> u / __ x <waek>"),
    ["25: this rule can never fire (no word that reaches it has <waek>; did you mean <weak>?)"],
  ],
  [
    "a rule that an earlier one starves",
    withRule("y -> i"),
    ["26: this rule can never fire (no word that reaches it has y)"],
  ],
  [
    "a rule that names a tag without a mark",
    "@sandhi $r$\n  s -> z / __ <pl>\n@end\ncat <pl>:s || $r$",
    ["2: this rule can never fire (rules see the tags of lexicons and slots; elsewhere, add @class(<pl>))"],
  ],
  [
    "a mistyped slot",
    "@word $w$\n  stem a\n  suf? b\n  @if sufx then stem\n  @if suf then stem\n@end\n$w$",
    ["4: undeclared tag: no entry has the tag or class sufx (did you mean suf?)"],
  ],
  [
    "a mistyped class in a table, beside one that is merely unused",
    { "a.mlfst": '@lexicon $n$\n  @from "n.tsv"\n@end\n@with($n$, <soft>)', "n.tsv": "a\tsoft\nb\tsfot\nc\tanimate\n" },
    ["2: the class sfot is never used (did you mean soft?)"],
  ],
  [
    "a class that is named as in foma",
    "#V# = a\n@sandhi $r$\n  t -> d / V __\n@end\n#V# t || $r$",
    ["3: this rule can never fire (V is read as letters; did you mean #V#?)"],
  ],
  ["a rule that an earlier one feeds", withRule("t -> þ\n  þ -> ð / __ +"), []],
  ["rules that are applied to any text", "@sandhi $r$\n  q -> k\n@end\n$r$", []],
])("%s", (_name, text, expected) => expect(brief(open(text).warnings)).toEqual(expected));

test("SFST sources, shipped grammars and imported files are not doubted", () => {
  expect(open({ "a.fst": '$unused$ = a\n"w.lex"', "w.lex": "a\na\n" }).warnings).toEqual([]);
  const library = { "grammars/shared.mlfst": "$x$ = x", "other.mlfst": "$y$ = y" };
  expect(open({ "a.mlfst": '@import "shared"\n@import "other"\na', ...library }).warnings).toEqual([]);
});

test("many undeclared tags make one warning", () => {
  const { survey } = open("a <n>:<> <sg>:<> <nom>:<>");
  expect(brief(undeclaredTags(survey, { sg: {} }))).toEqual([
    '1: 2 undeclared tags: <n> <nom> (describe them under "tags" in language.json)',
  ]);
});

test("in a language, what any of its grammars uses is used, and tags answer to the manifest", async () => {
  const folder = scratch({
    "language.json": JSON.stringify({ name: "x", entry: "main.mlfst", transducers: ["extra.mlfst"], tags: { n: {} } }),
    "shared.mlfst": "$for-extra$ = q\n$for-nobody$ = z\n@sandhi $r$\n  q -> k\n@end\n",
    "main.mlfst": '@import "shared"\n@lexicon $w$ <n>\n  a\n  b<pl>\n@end\n$w$ || $r$\n',
    "extra.mlfst": '@import "shared"\n$for-extra$ <other>:<> || $r$\n',
  });
  const tag = '4: undeclared tag <pl> (describe it under "tags" in language.json)';
  expect(brief((await buildLanguage(folder, { cache: false })).warnings)).toEqual([
    "2: $for-nobody$ is never used",
    tag,
  ]);
  expect(brief((await buildLanguage(folder, { cache: false, only: [] })).warnings)).toEqual([tag]);
});
