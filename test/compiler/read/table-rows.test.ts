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
