import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import * as prettier from "prettier";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { Reporter } from "../../../src/dsl/diagnostics.js";
import { format } from "../../../src/dsl/format/format.js";
import { parse } from "../../../src/dsl/mlfst/parser.js";
import * as plugin from "../../../src/dsl/format/prettier-plugin.js";
import { mlfst, ROOT, scratch } from "../../support/cli.js";

const laidOut = (text: string) => format({ path: "a.mlfst", text });

/** The syntax tree without its places, or undefined if the text has faults. */
function treeOf(text: string) {
  const reporter = new Reporter();
  const { statements } = parse({ path: "a.mlfst", text: text.normalize("NFC") }, reporter);
  return reporter.failed ? undefined : JSON.stringify(statements, (key, value) => (key === "span" ? undefined : value));
}

function expectFaithful(text: string) {
  const once = laidOut(text);
  const comments = (source: string) => source.match(/% note\d/g) ?? [];
  expect(treeOf(once)).toBe(treeOf(text));
  expect(comments(once)).toEqual(comments(text));
  expect(laidOut(once)).toBe(once);
  return once;
}

describe("layout", () => {
  test.each([
    ["blank lines", "\n\n$a$=a\n\n\n\n$a$   \n\n", "$a$ = a\n\n$a$\n"],
    ["operators", "$a$=( a|b )||$x$ |c&d\n@m( a ,b )\n", "$a$ = (a|b) || $x$ | c & d\n@m(a, b)\n"],
    ["ranges and classes", "#v#=a  e|i\n[a|b  ,]\n", "#v# = a e|i\n[a|b ,]\n"],
    ["continued lines", "$a$ = a\\\n% why\n       |b\\ % more\n|c\n", "$a$ = a \\\n  % why\n  | b \\  % more\n  | c\n"],
    [
      "entries",
      "@lexicon   $n$ <n>\n\ngo=went|goed past after a | b @1 % irregular\n      sheep mass\n<pl>=s after !x % regular\n\n@end\n$n$",
      "@lexicon $n$ <n>\n  go   = went | goed  past  after a|b  @1  % irregular\n  sheep               mass\n  <pl> = s                  after !x       % regular\n@end\n\n$n$\n",
    ],
    [
      "a table in which a virama takes no room",
      "@table $t$\nam an\n<acc> ത്തെ  എ @1\n<locative> ഇൽ | ത്ത് -\n@end\n",
      "@table $t$\n              am     an\n  <acc>       ത്തെ    എ   @1\n  <locative>  ഇൽ|ത്ത്  -\n@end\n",
    ],
    [
      "slots and rules",
      "@word $w$\nstem $n$\nclitic* +{c} a\n@if  stem   then clitic\n@end\n@sandhi  r( #c#,$x$ )\na→b/#c#+ __+,__# @optional   @1\n@end\n",
      "@word $w$\n  stem     $n$\n  clitic*  +{c} a\n  @if stem then clitic\n@end\n\n@sandhi r(#c#, $x$)\n  a → b / #c#+ __ +, __ #  @optional @1\n@end\n",
    ],
    [
      "conditions that look ahead, and the flags of blocks",
      "@lexicon $p$\n<pl>=wa big before c1 after x...\n@end\n@word $w$   @hide-zeros\na  @copy( b )\n@analysis   b a\n@end\n@sandhi $r$   @parallel\n{A}->e ,e->a @iterative\n@end\n",
      "@lexicon $p$\n  <pl> = wa  big  before c1  after x...\n@end\n\n@word $w$ @hide-zeros\n  a  @copy(b)\n  @analysis b a\n@end\n\n@sandhi $r$ @parallel\n  {A} -> e, e -> a  @iterative\n@end\n",
    ],
    [
      "columns that look ahead",
      "@table $a$\nbefore c1 c7\n<sg> m ki @1\n@end\n@table $b$\nbefore c1 after c7\n<sg> m ki\n@end\n",
      "@table $a$\n  before  c1  c7\n  <sg>    m   ki  @1\n@end\n\n@table $b$\n        before c1  after c7\n  <sg>  m          ki\n@end\n",
    ],
    [
      "a column for a class named before",
      "@table $c$\nbefore c1\n<sg> m k|i\n@end\n",
      "@table $c$\n        before  c1\n  <sg>  m       k|i\n@end\n",
    ],
  ])("%s", (_name, text, expected) => expect(laidOut(text)).toBe(expected));

  test.each([
    ["an @adaptor block", "@adaptor a\n      Word  ->  Char+   \n\n\n @end\n"],
    ["what follows prettier-ignore", "% prettier-ignore\n@lexicon $n$\n a   =   b\n@end\n"],
    ["a space that keeps two signs apart", "#sign# = െ ാ\n"],
    ["an escaped space", "$a$ = a\\ b\n"],
  ])("%s is kept", (_name, text) => expect(laidOut(text)).toBe(text));
});

describe("meaning", () => {
  const gap = fc.constantFrom("", "", " ", " ", "   ", "\t");
  const space = fc.constantFrom(" ", "   ", "\t");
  const spaced = (tokens: fc.Arbitrary<string[]>, between = gap) =>
    tokens
      .chain((list) => fc.tuple(...list.map((token) => between.map((blank) => blank + token))))
      .map((parts) => parts.join(""));
  const words = (text: string) => fc.constant(text.split(" "));
  const among = (text: string) => fc.constantFrom(...text.split(" "));
  const expression = (atoms: string, operators: string): fc.Arbitrary<string[]> =>
    fc.letrec<{ e: string[] }>((tie) => ({
      e: fc.oneof(
        { maxDepth: 3 },
        among(atoms).map((atom) => [atom]),
        fc.tuple(tie("e"), tie("e")).map((parts) => parts.flat()),
        fc.tuple(tie("e"), among(operators), tie("e")).map((parts) => parts.flat()),
        fc.tuple(among("( @m("), tie("e"), among(") )* )+ )?")).map((parts) => parts.flat()),
      ),
    })).e;
  const plain = expression("a ക െ ാ <n> <> a:b {ab}:{c} [a|,] #v# $x$ \\% \\1 1 @1 \\\n", "| || & - @else");
  const pattern = expression("a ക െ ാ <n> + +{t} # #v# $x$ .", "|");
  const sequence = (...parts: fc.Arbitrary<string | string[]>[]) => fc.tuple(...parts).map((list) => list.flat());
  const end = fc.constantFrom("\n", "\n", "  \n", "\n\n\n", " % note1\n", "\n  % note2\n");
  const lines = (...kinds: fc.Arbitrary<string>[]) =>
    fc.array(fc.tuple(fc.oneof(...kinds), end), { maxLength: 4 }).map((list) => list.flat().join(""));
  const block = (heading: string, body: fc.Arbitrary<string>) => body.map((text) => `${heading}\n${text}@end`);
  const modifiers = fc.subarray(["mass", "after a|b", "@2", "human", "after !c", "before ...d", "@oneway"]);
  const entry = sequence(
    among("cat മരം <pl> a\\=b"),
    fc.constantFrom([], ["=", "s"], ["=", "ങ്ങൾ", "|", "<>"]),
    modifiers,
  );
  const row = sequence(among("<sg> <locative>"), among("- a ത്ത്|b"), among("<> ഇൽ"), modifiers);
  const rule = sequence(among("a <> +"), among("-> →"), among("b <>"), among("/"), pattern, among("__"), pattern);
  const statement = fc.oneof(
    spaced(sequence(words("$x$ ="), plain)),
    spaced(sequence(words("#v# ="), fc.array(among("a | െ ാ , ( = <n>"), { minLength: 1 }))),
    spaced(sequence(words("@macro\tm( $a$ , #b# ) ="), plain)),
    spaced(words("@test two words = a<n> @oneway"), space),
    block("@lexicon $n$ <n>", lines(spaced(entry, space))),
    block("@table $t$\nx y|z", lines(spaced(row, space))),
    block("@word $w$", lines(spaced(sequence(among("stem\t clitic*\t"), plain)))),
    block("@sandhi $r$", lines(spaced(rule), spaced(words("@example a + b = c"), space))),
  );

  test("the syntax tree and the comments stay, and a second run changes nothing", () => {
    let changed = 0;
    fc.assert(
      fc.property(lines(statement), (text) => {
        fc.pre(treeOf(text) !== undefined);
        if (expectFaithful(text) !== text) changed++;
      }),
      { numRuns: 400 },
    );
    expect(changed).toBeGreaterThan(250);
  });

  test("so it is with the grammars that ship", () => {
    const files = globSync(["grammars/**/*.mlfst", "lang/**/*.mlfst"], { cwd: ROOT });
    expect(files.length).toBeGreaterThan(20);
    for (const file of files) expectFaithful(readFileSync(join(ROOT, file), "utf8"));
  });
});

describe("as a Prettier plugin", () => {
  test("it is chosen by the file's name, and follows Prettier's options", async () => {
    const options = { filepath: "a.mlfst", plugins: [plugin], tabWidth: 4, endOfLine: "crlf" } as const;
    expect(await prettier.format("@lexicon $n$\na\n@end", { ...options, plugins: [plugin] })).toBe(
      "@lexicon $n$\r\n    a\r\n@end\r\n",
    );
  });

  test("a fault is a SyntaxError with its place", async () => {
    const formatting = prettier.format("a\n$x$ = (a\n", { parser: "mlfst", plugins: [plugin] });
    await expect(formatting).rejects.toMatchObject({ name: "SyntaxError", loc: { start: { line: 2 } } });
  });
});

test("mlfst fmt checks and rewrites .mlfst files, and leaves faulty and SFST files alone", () => {
  const files = { "a.mlfst": "$a$=a\r\n$a$\r\n", "deep/b.mlfst": "b\n", "c.fst": "$c$=c\n\n\n$c$" };
  const cwd = scratch(files);
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  expect(mlfst(["fmt", "--check", "."], { cwd })).toMatchObject({ status: 1, stdout: "a.mlfst\n" });
  expect(read("a.mlfst")).toBe(files["a.mlfst"]);

  writeFileSync(join(cwd, "0.mlfst"), "$a$=(\n");
  const { status, stderr } = mlfst(["fmt", ".", "c.fst"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^0\.mlfst:1:6: error: /)]);
  expect(["0.mlfst", "a.mlfst", "c.fst"].map(read)).toEqual(["$a$=(\n", "$a$ = a\r\n$a$\r\n", files["c.fst"]]);
  expect(mlfst(["fmt", "--check", "a.mlfst", "deep"], { cwd }).status).toBe(0);
  expect(mlfst(["fmt", "-"], { input: "a||b" }).stdout).toBe("a || b\n");
});
