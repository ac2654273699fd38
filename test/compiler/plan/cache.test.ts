import { expect, it } from "vitest";
import { build, type Files, outputs } from "../../support/grammar.js";

const FILES = {
  "main.mlfst": '@sandhi $r$\n s -> z / g __\n@end\n("<nouns.a>" | "<verbs.a>") s @1 || $r$ || "<rule.a>"',
  "nouns.fst": '"nouns.lex" <n>:<>',
  "nouns.lex": "cat\ndog\n",
  "verbs.fst": "tag <v>:<>",
  "rule.fst": "ALPHABET = [a-z]\nc:k ^-> (__ a)",
};

function run(files: Files, cache: Map<string, Uint8Array>) {
  const built: string[] = [];
  return { ...build(files, { cache, onProgress: (name) => built.push(name) }), built };
}

it("rebuilds only what an edit touches, to the same bytes as without a cache", () => {
  const cache = new Map();
  expect(run(FILES, cache).built).toEqual(expect.arrayContaining(["nouns.fst", "verbs.fst", "rule.fst"]));
  expect(run(FILES, cache).built).toEqual([]);

  const edited = { ...FILES, "nouns.lex": "cat\npig\n" };
  const { transducer, built } = run(edited, cache);
  expect(built.filter((name) => name.endsWith("fst"))).toEqual(["main.mlfst", "nouns.fst"]);
  expect(["pigz", "dogz"].map((word) => outputs(transducer.analyze(word)))).toEqual([["pig<n>s"], []]);
  expect(transducer.toBytes()).toEqual(build(edited).transducer.toBytes());
});

it("treats a damaged entry as a miss", () => {
  const cache = new Map();
  const before = run(FILES, cache).transducer.toBytes();
  for (const bytes of cache.values()) bytes[bytes.length - 9] ^= 1;
  expect(run(FILES, cache).transducer.toBytes()).toEqual(before);
});

it("repeats warnings", () => {
  const cache = new Map();
  const files = { "main.fst": '"<a.a>" b', "a.fst": "$none$ = a & b\n$none$ | a" };
  expect([run(files, cache), run(files, cache)].map(({ warnings }) => warnings.length)).toEqual([1, 1]);
});

it("gives bytes that do not depend on the order of the source", () => {
  expect(build("cat | dog:<> @1 | <x>").transducer.toBytes()).toEqual(
    build("$a$ = <x>\n$a$ | dog:<> @1 | cat").transducer.toBytes(),
  );
});
