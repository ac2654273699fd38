import fc from "fast-check";
import { expect, test } from "vitest";
import { formatConllu, formatFeats, parseConllu, parseFeats } from "../../src/text/conllu.js";

const row = (id: string, form = "a", feats = "_") => `${id}\t${form}\t_\t_\t_\t${feats}\t_\t_\t_\t_`;

test("writing what was read changes nothing", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", " ", "#", "_", "മ", "😀"), minLength: 1 });
  const sentence = fc.array(fc.tuple(cell, fc.boolean()), { minLength: 1 }).map((words) => {
    const lines = words.flatMap(([form, extra], i) =>
      extra ? [row(`${i + 1}-${i + 2}`), row(`${i + 1}`, form), row(`${i + 1}.1`)] : [row(`${i + 1}`, form)],
    );
    return { text: `# note\n${lines.join("\n")}\n\n`, forms: words.map(([form]) => form) };
  });
  fc.assert(
    fc.property(fc.array(sentence), (sentences) => {
      const text = sentences.map((s) => s.text).join("");
      const parsed = parseConllu(text);
      expect(parsed.map(formatConllu).join("")).toBe(text);
      expect(parsed.map(({ words }) => words.map(({ form }) => form))).toEqual(sentences.map((s) => s.forms));
    }),
  );
});

test("a byte-order mark, CRLF, spare tabs, spaces and blank lines make no difference", () => {
  const untidy = `\ufeff${row("1")}\t\r\n\t\t\r\n\r\n ${row("1", "b")} `;
  expect(parseConllu(untidy)).toEqual(parseConllu(`${row("1")}\n\n${row("1", "b")}\n\n`));
});

test.each([
  ["2\tb\t_", "this one has 3"],
  [row("2").replaceAll("\t", " "), "spaces do not separate columns"],
  [row("2", ""), "the FORM column is empty"],
  [row("x"), '"x" is not an ID'],
  [row("3"), "expected word 2"],
  [row("1"), "a blank line must come between sentences"],
  [row("2", "b", "Case"), "FEATS must be"],
])("%j is refused with its line number", (line, reason) => {
  expect(() => parseConllu(`# c\n${row("1")}\n${line}\n`, "f.conllu")).toThrow(new RegExp(`^f.conllu:3: .*${reason}`));
});

test("features are sorted without regard to case", () => {
  expect(formatFeats(parseFeats("NumType=Card|Number=Sing|Case=Acc,Dat"))).toBe(
    "Case=Acc,Dat|Number=Sing|NumType=Card",
  );
  expect(formatFeats(parseFeats("_"))).toBe("_");
});
