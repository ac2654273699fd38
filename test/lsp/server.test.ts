import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { startEditor } from "./client.js";

const folder = scratch({
  "en/language.json": JSON.stringify({
    name: "English",
    entry: "main.mlfst",
    tags: { pl: { description: "plural", features: { Number: "Plur" } } },
  }),
  "en/main.mlfst": '@import "words"\n@import "rules"\n\n$word$ || $spelling$\n',
  "en/words.mlfst": `@import "my nouns"
@lexicon $number$
  <sg> = <>
  <pl> = s  after !mass
@end
@word $word$
  stem    $noun$
  number  $number$
@end
@test foxes = fox<n><pl>
`,
  "en/my nouns.mlfst":
    '% Things <b>and</b> stuff.\n@lexicon $noun$ <n>\n  fox\n  rice  mass\n  @from "more.tsv"\n@end\n',
  "en/more.tsv": "lemma\ncat\n",
  "en/extra.mlfst": '@import "my nouns"\n$noun$ $noun$\n',
  "en/rules.mlfst": `#sibilant# = sxz
@sandhi $spelling$
  <> -> e / #sibilant# + __ s #
  @example fox + s = foxes
@end
`,
  "sfst/main.fst": '$stem$ = walk\n#include "part.fst"\n$past$\n',
  "sfst/part.fst": "$past$ = $stem$ <past>:{ed}\n",
  "long/words.tsv": `lemma\tweight\n${"word\t1\n".repeat(500)}last\theavy\n`,
});

let editor: Awaited<ReturnType<typeof startEditor>>;
beforeAll(async () => {
  editor = await startEditor(folder);
  for (const name of ["main", "words", "rules"]) await editor.open(`en/${name}.mlfst`);
});
afterAll(async () => expect(await editor.stop()).toBe(0));

const errorsOf = (found) => found.filter(({ severity }) => severity === 1);
const expectError = (name: string, place: string, message: RegExp) =>
  editor.diagnostics(name, (found) =>
    expect(errorsOf(found)).toMatchObject([{ place, message: expect.stringMatching(message) }]),
  );
const expectClean = (name: string) => editor.diagnostics(name, (found) => expect(errorsOf(found)).toEqual([]));

describe("diagnostics", () => {
  test("follow unsaved edits, into the files that import them", async () => {
    await editor.replace("en/words.mlfst", "stem    $noun$", "stem    $nuon$");
    await expectError("en/words.mlfst", "words.mlfst:7 $nuon$", /not defined\ndid you mean \$noun\$/);
    await expectError("en/main.mlfst", 'main.mlfst:1 @import "words"', /^words.mlfst:7:11: \$nuon\$ is not defined/);
    await editor.replace("en/words.mlfst", "$nuon$", "$noun$");
    await expectClean("en/words.mlfst");
    await expectClean("en/main.mlfst");
  });

  test("report a failing example as it is typed, and a language's failing test once it is saved", async () => {
    await editor.replace("en/rules.mlfst", "sxz", "sz");
    await expectError("en/rules.mlfst", "rules.mlfst:4 @example fox + s = foxes", /into foxs, not foxes/);
    await editor.notify("didSave", "en/rules.mlfst");
    await editor.notify("didSave", "en/words.mlfst");
    await expectError("en/words.mlfst", "words.mlfst:10 @test foxes = fox<n><pl>", /generates foxs, not foxes/);
    await editor.replace("en/rules.mlfst", "sz", "sxz");
    await expectClean("en/words.mlfst");
  });

  test("run the tests of a document that has no file", async () => {
    await editor.open("untitled:Untitled-1", "@never ab\nab\n");
    await expectError("untitled:Untitled-1", "untitled:Untitled-1:1 @never ab", /never should/);
    await editor.notify("didClose", "untitled:Untitled-1");
    await expectClean("untitled:Untitled-1");
  });

  test("warn of what is unused", async () => {
    await editor.open("idle.mlfst", "$idle$ = a\nb\n");
    await editor.diagnostics("idle.mlfst", (found) =>
      expect(found).toMatchObject([{ place: "idle.mlfst:1 $idle$", severity: 2 }]),
    );
    await editor.notify("didClose", "idle.mlfst");
  });

  test("land on the right characters despite a byte-order mark, CRLF, astral and decomposed letters", async () => {
    await editor.open("odd.mlfst", `\ufeff$a$ = 𑀓 ${"കൊé".normalize("NFD")} $b$\r\n$a$\r\n`);
    await expectError("odd.mlfst", "odd.mlfst:1 $b$", /not defined/);
    expect(editor.show(await editor.at("definition", "odd.mlfst", "\n$‸a$"))).toBe("odd.mlfst:1 $a$");
    await editor.notify("didClose", "odd.mlfst");
  });

  test("reach the end of a long table", async () => {
    await editor.open("long/main.mlfst", '@lexicon $w$\n  @from "words.tsv"\n@end\n$w$\n');
    await expectError("long/main.mlfst", 'main.mlfst:2 @from "words.tsv"', /^words.tsv:502/);
    await editor.notify("didClose", "long/main.mlfst");
  });

  test("do not wait for a grammar that explodes", async () => {
    await editor.open("big.mlfst", `[ab]* a ${"[ab]".repeat(40)}\n`);
    await expectClean("big.mlfst");
    await editor.replace("big.mlfst", `[ab]* a ${"[ab]".repeat(40)}`, "@test b = b\na");
    await expectError("big.mlfst", "big.mlfst:1 @test b = b", /no analysis/);
    await editor.notify("didClose", "big.mlfst");
  });
});

describe("navigation", () => {
  test("goes to a definition in a file that is not open, and to an imported file", async () => {
    expect(editor.show(await editor.at("definition", "en/words.mlfst", "$no‸un$"))).toBe("my nouns.mlfst:2 $noun$");
    expect(editor.show(await editor.at("definition", "en/main.mlfst", '"ru‸les"'))).toBe("rules.mlfst:1 ");
    expect(await editor.at("definition", "en/words.mlfst", "fo‸xes")).toBeNull();
  });

  test("reads an included file in the scope of its includer", async () => {
    await editor.open("sfst/part.fst");
    await expectClean("sfst/part.fst");
    expect(editor.show(await editor.at("definition", "sfst/part.fst", "$st‸em$"))).toBe("main.fst:1 $stem$");
  });

  test("finds references in every grammar of the language", async () => {
    const found = await editor.at("references", "en/words.mlfst", "$no‸un$", { context: { includeDeclaration: true } });
    expect(found.map(editor.show).sort()).toEqual([
      "extra.mlfst:2 $noun$",
      "extra.mlfst:2 $noun$",
      "my nouns.mlfst:2 $noun$",
      "words.mlfst:7 $noun$",
    ]);
  });

  test("outlines a file", async () => {
    const symbols = await editor.request("documentSymbol", "en/rules.mlfst");
    expect(symbols.map(({ name }) => name)).toEqual(["#sibilant#", "$spelling$"]);
  });
});

describe("hover", () => {
  const hover = async (name: string, piece: string) => (await editor.at("hover", name, piece)).contents.value;

  test("shows a variable's source, its comment as plain text, and sample strings", async () => {
    await expect.poll(() => hover("en/words.mlfst", "$no‸un$"), { timeout: 60_000 }).toContain("cat<n>  →  cat");
    const text = await hover("en/words.mlfst", "$no‸un$");
    expect(text).toContain("@lexicon $noun$ <n>");
    expect(text).toContain(String.raw`Things \<b\>and\</b\> stuff.`);
  });

  test("respects conditions inside a word, and leaves those of a lone affix open", async () => {
    const word = await hover("en/main.mlfst", "$wo‸rd$");
    expect(word).toContain("cat<n><pl>  →  cats");
    expect(word).not.toContain("rices");
    expect(await hover("en/words.mlfst", "  $num‸ber$")).toContain("<pl>  →  s");
  });

  test("explains tags and keywords", async () => {
    expect(await hover("en/words.mlfst", "<p‸l> =")).toBe("plural · Number=Plur");
    expect(await hover("en/words.mlfst", "@wo‸rd")).toMatch(/slots/);
  });
});

describe("completion", () => {
  const labels = async (piece: string) =>
    (await editor.at("completion", "en/draft.mlfst", piece))?.map(({ label }) => label).sort();
  beforeAll(() =>
    editor.open(
      "en/draft.mlfst",
      '@import "words"\n@import "rules"\n$x$ = $noun$ $nu\n$y$ = <p #s\n@lexicon $z$\n  a after !m\n@en\n',
    ),
  );

  test("offers imported names, tags with their descriptions, classes and keywords", async () => {
    expect(await labels("$nu‸")).toEqual(expect.arrayContaining(["$noun$", "$number$", "$spelling$"]));
    expect(await labels("#s‸")).toEqual(["#sibilant#"]);
    expect(await labels("after !m‸")).toContain("mass");
    expect(await labels("@en‸")).toContain("@end");
    const tags = await editor.at("completion", "en/draft.mlfst", "<p‸");
    expect(tags).toContainEqual(expect.objectContaining({ label: "<pl>", detail: "plural" }));
  });

  test("replaces the whole name, and stays quiet after a closed one", async () => {
    const [{ textEdit }] = await editor.at("completion", "en/draft.mlfst", "$no‸un$");
    expect([textEdit.range.start.character, textEdit.range.end.character]).toEqual([6, 12]);
    expect(await labels("$noun$‸")).toBeUndefined();
  });
});

test("formatting keeps the file's line ends, and leaves a broken file alone", async () => {
  const options = { options: { tabSize: 2, insertSpaces: true } };
  await editor.open("untidy.mlfst", "@lexicon   $a$\r\nb\r\n@end");
  expect(await editor.request("formatting", "untidy.mlfst", options)).toEqual([
    {
      range: { start: { line: 0, character: 0 }, end: { line: 2, character: 4 } },
      newText: "@lexicon $a$\r\n  b\r\n@end\r\n",
    },
  ]);
  await editor.replace("untidy.mlfst", "@end", "");
  expect(await editor.request("formatting", "untidy.mlfst", options)).toBeNull();
});

test("semantic tokens colour a file", async () => {
  const { data } = await editor.request("semanticTokens/full", "en/main.mlfst");
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  expect(data.slice(0, 10)).toEqual([
    0,
    0,
    7,
    tokenTypes.indexOf("keyword"),
    0,
    0,
    8,
    7,
    tokenTypes.indexOf("string"),
    0,
  ]);
});
