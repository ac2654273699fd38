import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../src/compiler/compile.js";
import { memoryHost } from "../../../src/compiler/host.js";

const some = (text: string) => fc.constantFrom(...text.split(";"));
const row = fc.tuple(
  some("a;ab;ba;𐐨a;a<x>b"),
  some(";;b;abb;a+b;a|b"),
  some(";p;q p;p q"),
  some(";;p"),
  some(";1;2.5"),
);
const around = (body: string) =>
  `@lexicon $s$ <n> r @1\n${body}\n@end\n@sandhi $r$\na -> b / __ <p>\nb -> a / __ <q> <r>\n@end\n$s$ $s$? || $r$\n`;

test("a table's rows, read or cached, give the bytes and the duplicates that the same entries in the block give", () => {
  let duplicates = 0;
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 12 }), (rows) => {
    const entries = rows.map(([lemma, form, classes, after, weight]) =>
      [lemma, form && `= ${form}`, classes, after && `after ${after}`, weight && `@${weight}`].join(" "),
    );
    // The comment makes it long enough to be cached.
    const table = `lemma\tform\tclass\tafter\tweight\n${rows.map((cells) => cells.join("\t")).join("\n")}\n%${" ".repeat(5000)}`;
    const cache = new Map<string, Uint8Array>();
    const [written, read, cached] = [entries.join("\n"), '@from "s.tsv"', '@from "s.tsv"'].map((body, i) => {
      const host = memoryHost({ "main.mlfst": around(body), "s.tsv": table });
      const { transducer, warnings } = compile("main.mlfst", { host, cache: i > 0 ? cache : undefined });
      const lines = warnings.filter(({ message }) => message.startsWith("duplicate")).map(({ line }) => line);
      return { bytes: transducer.toBytes().join(), lines };
    });
    expect([read, cached]).toEqual([written, written]);
    expect([...cache.keys()].some((key) => key.startsWith("table"))).toBe(true);
    duplicates += written.lines.length;
  });
  fc.assert(property, { numRuns: 40 });
  expect(duplicates).toBeGreaterThan(0);
});

test("what the cache knows of a large lexicon does not outlive an edit of anything that its words come from", () => {
  const rows = Array.from({ length: 300 }, (_, i) => `sz${i.toString(3)}\t${i % 2 ? "p" : ""}`).join("\n");
  const files = {
    "main.mlfst": `@weights "w.tsv"\n${around('sz1 p\n@from "s.tsv" @0.5')}`.replace("$s$ $s$?", "$s$"),
    "s.tsv": `lemma\tclass\n${rows}\n`,
    "w.tsv": "block\titem\tchange\n*\tsz21<n>\t2\n",
  };
  const edits = [
    ["s.tsv", "", ""],
    ["s.tsv", "sz22\t", "é\t"],
    ["s.tsv", "sz22\t", "sz20\t"],
    ["main.mlfst", "@0.5", "@0.25"],
    ["main.mlfst", "<n> r", "<v> r"],
    ["main.mlfst", "sz1 p", "a\nsz1 p"],
    ["main.mlfst", "@lexicon", "@letters sz\n@lexicon"],
    ["w.tsv", "\t2", "\t3"],
  ] as const;
  const outcome = ([path, from, to]: (typeof edits)[number], cache?: Map<string, Uint8Array>) => {
    const host = memoryHost({ ...files, [path]: files[path].replace(from, to) });
    const { transducer, warnings } = compile("main.mlfst", { host, cache });
    return JSON.stringify([transducer.toBytes().join(), warnings]);
  };
  const cache = new Map<string, Uint8Array>();
  const fresh = edits.map((edit) => outcome(edit));
  expect(new Set(fresh).size).toBe(edits.length);
  expect([...edits, ...edits].map((edit) => outcome(edit, cache))).toEqual([...fresh, ...fresh]);
  // With only the summaries left, the words are listed after the grammar has been read.
  const summaries = new Map([...cache].filter(([key]) => key.startsWith("fact words")));
  expect(summaries.size).toBe(edits.length);
  expect(edits.map((edit) => outcome(edit, summaries))).toEqual(fresh);
});
