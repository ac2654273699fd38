import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { readGrammar } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";
import { statementsOf } from "../../../src/compiler/read/trees.js";
import { build, outputs } from "../../support/grammar.js";

const PADDING = `%${" ".repeat(400)}\n`;
const trees = (cache: Map<string, Uint8Array>) => [...cache.keys()].filter((key) => key.startsWith("fact tree")).length;

test("every shipped file is loaded as the tree that it is parsed to", () => {
  const paths = globSync(["lang/**/*.mlfst", "grammars/**/*.mlfst"]);
  const cache = new Map<string, Uint8Array>();
  const texts = [...paths.map((path) => readFileSync(path, "utf8")), `${PADDING}@word $w$\n  any* a\n@end\n`];
  for (const text of texts) {
    const source = { path: "file.mlfst", text };
    const [parsed, loaded] = [1, 2].map(() => {
      const { session } = readGrammar("main.mlfst", { host: memoryHost({ "main.mlfst": "a" }), cache });
      session.conventions.begun = false;
      const statements = statementsOf(session, source, { include: () => source });
      const json = JSON.stringify(statements, (_, value) =>
        value === source ? "the source" : value === Infinity ? "no limit" : value,
      );
      return [json, session.conventions.looksAhead];
    });
    expect(loaded).toEqual(parsed);
  }
  expect(trees(cache)).toBeGreaterThan(0.8 * paths.length);
});

test("a file is parsed anew if it warns, includes another, or is read with other letters", () => {
  const cache = new Map<string, Uint8Array>();
  const doubtful = `${PADDING}a ∅\n`;
  expect([1, 2].map(() => build(doubtful, { cache }).warnings.length)).toEqual([1, 1]);

  const including = (text: string) => ({ "main.mlfst": `${PADDING}a #include "x.mlfst"\n`, "x.mlfst": text });
  const forms = ["b", "c"].map((text) => outputs(build(including(text), { cache }).transducer.analyze("ac")));
  expect([forms, trees(cache)]).toEqual([[[], ["ac"]], 0]);

  const spelt = (letters: string) => ({
    "main.mlfst": `${letters}@import "x"\n$x$\n`,
    "x.mlfst": `${PADDING}$x$ = sz:a\n`,
  });
  const generated = ["", "@letters sz\n"].map((letters) => build(spelt(letters), { cache }).transducer.generate("sz"));
  expect([generated.map(outputs), trees(cache)]).toEqual([[["sa"], ["a"]], 2]);
});
