// Every tool must take a word as `analyze` does, however it was typed.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadLanguage, Numbers, Speller, Transliterator } from "../../src/index.js";
import { parseManifest } from "../../src/morphology/manifest.js";
import { tokenize } from "../../src/text/tokenize.js";
import { mlfst, scratch } from "../support/cli.js";

const languages = { ml: loadLanguage("ml"), kn: loadLanguage("kn") };

describe.each([
  ["ml", "കാൎയ്യം", "കാര്യം", "kāryaṁ"],
  ["ml", "വൎഷം", "വർഷം", "varṣaṁ"],
  ["ml", "െഎക്യം", "ഐക്യം", "aikyaṁ"],
  ["ml", "അവൻ്", "അവൻ", "avan"],
  ["ml", "അവൻ്റെ", "അവന്റെ", "avanṟe"],
  ["ml", "അവ൪", "അവർ", "avar"],
  ["ml", "മ\u00adരം", "മരം", "maraṁ"],
  ["ml", "വന്ന്\u200d", "വന്ന്", "vann\u200d"],
  ["ml", "ദു:ഖം", "ദുഃഖം", "duḥkhaṁ"],
  ["kn", "ದು:ಖ", "ದುಃಖ", "duḥkha"],
  ["kn", "ಒ೦ದು", "ಒಂದು", "oṁdu"],
  ["kn", "ಸೂರ\u200d್ಯ", "ಸೂರ್ಯ", "sūrya"],
])("%s %s", (code, typed, normal, iso) => {
  const language = languages[code];

  test("is one word, and is read as its normal form", () => {
    expect(language.tokenize(`(${typed})`).map(({ text }) => text)).toEqual(["(", typed, ")"]);
    expect(language.normalize(typed)).toBe(normal);
    expect(language.analyze(typed)).not.toEqual([]);
  });

  test("is converted whole", () => expect(new Transliterator(language).toIso(typed)).toBe(iso));
});

test("a colon is a visarga only inside a word, and is still a slip", () => {
  expect(languages.ml.tokenize("സ്ഥലം:കൊച്ചി വില:പത്ത്")).toHaveLength(6);
  expect(new Speller(languages.ml).check("ദു:ഖം", { suggestions: 1 })).toMatchObject([{ suggestions: ["ദുഃഖം"] }]);
  expect(new Speller(languages.kn).check("ದು:ಖ", { suggestions: 1 })).toMatchObject([{ suggestions: ["ದುಃಖ"] }]);
});

describe.each([
  ["ml", 0x0d00, /[\p{L}\p{M}](?<=\p{sc=Malayalam})/u],
  ["kn", 0x0c80, /[\p{L}\p{M}](?<=\p{sc=Kannada})/u],
])("converting any %s text", (code, block, letter) => {
  const script = new Transliterator(languages[code]);
  const inBlock = fc.integer({ min: block, max: block + 0x7f }).map((point) => String.fromCodePoint(point));
  const other = fc.string({ unit: fc.constantFrom(..."e\u0301\t .-7தQ😀"), maxLength: 6 });

  test("leaves no letter without a warning", () => {
    const text = fc.string({ unit: fc.oneof(inBlock, inBlock, fc.constantFrom(" ", "\u200d", ":")), maxLength: 8 });
    const check = (typed: string) => {
      const warned: string[] = [];
      let rest = script.toIso(typed, { onUnconverted: (word) => warned.push(word) });
      for (const word of warned) rest = rest.replace(word, "");
      expect(rest).not.toMatch(letter);
    };
    fc.assert(fc.property(text, check), { numRuns: 1000 });
  });

  test("changes nothing else", () => {
    const [word, iso] = code === "ml" ? ["മര", "mara"] : ["ಮರ", "mara"];
    const numbers = new Numbers(languages[code]);
    const check = (before: string, after: string) => {
      expect(script.toIso(`${before} ${word} ${after}`)).toBe(`${before} ${iso} ${after}`);
      const plain = `${before} ${word} ${after}`.replaceAll("7", "");
      expect([numbers.replaceIn(plain, "words"), numbers.replaceIn(plain, "digits")]).toEqual([plain, plain]);
    };
    fc.assert(fc.property(other, other, check));
  });
});

test("what the news writes against the script's rules is converted", () => {
  expect(new Transliterator(languages.kn).toIso("ಆ್ಯಪ್")).toBe("āyap");
  expect(new Transliterator(languages.ml).toIso("34-ാം")).toBe("34-āṁ");
});

test("the standard's final letters are read", () => {
  expect(new Transliterator(languages.ml).fromIso("malayāḷam avaṟ avaṉ")).toBe("മലയാളം അവർ അവൻ");
});

test.each([
  ["ml", "2000ത്തിലധികം 5000ത്തോളം", "രണ്ടായിരത്തിലധികം അയ്യായിരത്തോളം"],
  ["ml", "1 കുട്ടിക്ക് 10രൂപ", "ഒരു കുട്ടിക്ക് പത്ത് രൂപ"],
  ["ml", "ജൂൺ 1 ഞായർ", "ജൂൺ ഒന്ന് ഞായർ"],
  ["ml", "1980കളിൽ", "1980കളിൽ"],
  ["ml", "9000012345, +91 90000 12345, പിൻ 682001", "9000012345, +91 90000 12345, പിൻ 682001"],
  ["ml", "രാത്രി 8.45, 10.30-ന്", "രാത്രി 8.45, 10.30-ന്"],
  ["kn", "ಸಂಜೆ 6.30, ದೂರವಾಣಿ: 223344", "ಸಂಜೆ 6.30, ದೂರವಾಣಿ: 223344"],
])("the numbers of %s %s", (code, digits, words) => {
  expect(new Numbers(languages[code]).replaceIn(digits, "words")).toBe(words);
});

test.each(["ക", "1.", "www."])("millions of %s make tokens, and no overflow", (piece) => {
  const text = piece.repeat(4_500_000 / piece.length);
  expect(tokenize(text).at(-1)!.end).toBe(text.length);
});

test("a personal list can mark a word as wrong", () => {
  const cwd = scratch({ "words.add": "മരം/!\nഝിംബ്ലൂ\n" });
  const { stdout } = mlfst(["spell", "-l", "ml", "-p", "words.add", "--suggestions", "0", "--format", "csv"], {
    cwd,
    input: "മരം ഝിംബ്ലൂ",
  });
  expect(stdout).toBe("\ufefffile,line,column,word,suggestions\r\nstandard input,1,1,മരം\r\n");
});

test("a part of speech must be one of Universal Dependencies", () => {
  const manifest = '{ "name": "A", "entry": "a", "tags": {\n"v": { "upos": "VERB" },\n"n": { "upos": "noun" } } }';
  expect(() => parseManifest(manifest, "language.json")).toThrow(/language.json:3: .*one of ADJ, .*NOUN/);
});
