import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeText } from "../../src/text/decode.js";
import { readTable } from "../../src/text/table.js";
import { sentencesOf, tokenize } from "../../src/text/tokenize.js";

it("decodes the same text from every encoding and line ending", () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom("a", "é", "മ", "𑌅", " ") }), { minLength: 2 });
  const property = fc.property(lines, fc.constantFrom("\n", "\r\n", "\r"), (text, newline) => {
    const saved = text.join(newline);
    const little = () => Buffer.from(`\ufeff${saved}`, "utf16le");
    for (const bytes of [Buffer.from(saved), Buffer.from(`\ufeff${saved}`), little(), little().swap16()]) {
      expect(decodeText(bytes, { file: "f" })).toBe(text.join("\n"));
    }
  });
  fc.assert(property);
});

it("recognises UTF-16 without a byte-order mark, and refuses what is not text", () => {
  expect(decodeText(Buffer.from("മല\nആന\n", "utf16le"), { file: "f" })).toBe("മല\nആന\n");
  expect(() => decodeText(Uint8Array.of(1, 0, 0, 2), { file: "f" })).toThrow("f: this is not a text file");
});

it("tells Latin-1 from Windows-1252", () => {
  const decoded = ["latin1", "windows-1252"].map((encoding) =>
    decodeText(Uint8Array.of(0x80, 0xe9), { file: "f", encoding }),
  );
  expect(decoded).toEqual(["\x80é", "€é"]);
});

it("keeps joiners, numbers, suffixed numbers and addresses whole", () => {
  const tokens = tokenize("അവന്\u200d 1947-ൽ (3.5, don't) www.a.org/x. well-known");
  expect(tokens.map(({ text, kind }) => `${kind[0]}:${text}`).join(" ")).toBe(
    "w:അവന്\u200d w:1947-ൽ p:( n:3.5 p:, w:don't p:) u:www.a.org/x p:. w:well p:- w:known",
  );
});

it("gives tokens that are slices of the text, in order, and sentences that hold them all", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."aമ്1.?-) 𑌅") }), (text) => {
    const tokens = tokenize(text);
    expect(tokens.map(({ start, end }) => text.slice(start, end)).join("")).toBe(text.replaceAll(" ", ""));
    expect(sentencesOf(tokens).flat()).toEqual(tokens);
  });
  fc.assert(property);
});

it.each(["a\tb c\n1,5\t2\n", 'a,b c\n"1,5",2\n', "sep=;\na;b c;\n;;\n1,5; 2\n"])("reads the table %j", (text) => {
  expect(readTable(text, "t.csv").map((row) => row.cells)).toEqual([
    ["a", "b c"],
    ["1,5", "2"],
  ]);
});

it("ends no sentence at an initial", () => {
  const sentences = sentencesOf(tokenize('കെ. ചിത്ര വന്നു. "J. Doe?" Yes'));
  expect(sentences.map((tokens) => tokens.map((token) => token.text).join(""))).toEqual([
    "കെ.ചിത്രവന്നു.",
    '"J.Doe?"',
    "Yes",
  ]);
});
