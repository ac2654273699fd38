import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Transliterator } from "../../../src/morphology/translit/translit.js";
import { loadLanguage } from "../../../src/node/languages.js";
import { jsonLines, mlfst, scratch } from "../../support/cli.js";

const ml = new Transliterator(loadLanguage("ml"));
const kn = new Transliterator(loadLanguage("kn"));

describe.each([
  [
    "Malayalam",
    ml,
    {
      മലയാളം: "malayāḷaṁ",
      മരങ്ങളിൽ: "maraṅṅaḷil",
      അവന്: "avanŭ",
      അവർക്ക്: "avarkkŭ",
      നന്മ: "nanma",
      നൻമ: "nan:ma",
      കാര്യം: "kāryaṁ",
      ഋഷി: "r̥ṣi",
      പുഴ: "puḻa",
      എന്റെ: "enṟe",
      ദുഃഖം: "duḥkhaṁ",
      അതു്: "atuŭ",
    },
  ],
  [
    "Kannada",
    kn,
    { ಕನ್ನಡ: "kannaḍa", ಬೆಂಗಳೂರು: "beṁgaḷūru", ಕೃಷ್ಣ: "kr̥ṣṇa", ಬಸ್: "bas", ಕೈ: "kai", ಕಇ: "ka:i", ಕ್ಹ: "k:ha", ಫ಼ೋನ್: "fōn" },
  ],
])("%s", (_, script, words) => {
  test.each(Object.entries(words))("%s is %s", (word, iso) => {
    expect(script.toIso(word)).toBe(iso);
    expect(script.fromIso(iso)).toBe(word);
  });
});

test.each([
  ["Malayalam", ml, "കഖഗടണതനപയരറലളഹഩ", [..."ാിുൃെൈൊൗൌ്്്്", "ു്"], "അഇഉഋഎഔംഃൺൻർൽൾൿ"],
  ["Kannada", kn, "ಕಖಗಜಟಣತನಪಯರಱಲಳಹ", [..."ಾಿುೃೄೆೈೊೌ್್್್"], "ಅಇಉಋಎಔಂಃಁಽ"],
])("any %s word comes back from ISO 15919 as it was", (_, script, consonants, signs, others) => {
  const akshara = fc.tuple(fc.constantFrom(...consonants), fc.constantFrom("", "", "", ...signs));
  const piece = fc.oneof(
    akshara.map((parts) => parts.join("")),
    fc.constantFrom(...others),
  );
  const joined = fc.tuple(piece, fc.constantFrom("", "", "", "", "", "\u200c", "\u200d"));
  fc.assert(
    fc.property(fc.array(joined, { minLength: 1, maxLength: 5 }), (pieces) => {
      const word = pieces.flat().join("");
      const iso = script.toIso(word);
      expect(iso).not.toMatch(/[\u0c80-\u0d7f]/);
      expect(script.fromIso(iso)).toBe(word);
    }),
    { numRuns: 5000 },
  );
});

test("other text passes through, in both directions", () => {
  const text = "ಹೆಸರು: PDFಗಳು, Windows ೧೧ (12:30) 😀 தமிழ்";
  expect(kn.toIso(text)).toBe("hesaru: PDFgaḷu, Windows ೧೧ (12:30) 😀 தமிழ்");
  expect(kn.fromIso(kn.toIso(text))).toBe(text);
});

test("decomposed letters and IAST's are read", () => {
  expect(kn.toIso("ಕೋಟೆ".normalize("NFD"))).toBe("kōṭe");
  expect(kn.fromIso("kōṭe".normalize("NFD"))).toBe("ಕೋಟೆ");
  expect(kn.fromIso("saṃskṛta")).toBe("ಸಂಸ್ಕೃತ");
});

test("a malformed or endless word is left alone", () => {
  for (const word of ["ಕಾಾ", "ಕ".repeat(5000)]) expect(kn.toIso(word)).toBe(word);
});

test("between the scripts, Latin words stay", () => {
  expect(ml.toScript("അവൻ bus ആണ്, നൻമ", kn)).toBe("ಅವನ್ bus ಆಣ್, ನನ್ಮ");
  expect(kn.toScript("ಕರ್ನಾಟಕ ಬಸ್ ಫ಼ೋನ್", ml)).toBe("കർനാടക ബസ് ഫോൻ");
});

describe("the command", () => {
  const translit = (args, input) => mlfst(["translit", ...args], { input });

  test.each([
    [[], "മരം ಮರ\n\nok\n", "maraṁ mara\n\nok\n"],
    [["-l", "kn"], "മരം ಮರ\n", "മരം mara\n"],
    [["-l", "ml", "--reverse"], "maraṁ\n", "മരം\n"],
    [["--from", "iso", "--to", "kn"], "mara\n", "ಮರ\n"],
    [["--to", "ml"], "ಮರ\n", "മര\n"],
    [["--format", "tsv"], "ಮರ\n", "ಮರ\tmara\n"],
  ])("%j", (args, input, output) => expect(translit(args, input)).toMatchObject({ status: 0, stdout: output }));

  test("reads a UTF-16 file with Windows line ends", () => {
    const file = join(scratch({ "text.txt": Buffer.from("\ufeffಮರ\r\n", "utf16le") }), "text.txt");
    const { stdout } = translit(["--format", "jsonl", file], "");
    expect(jsonLines(stdout)).toEqual([{ input: "ಮರ", results: [{ output: "mara" }] }]);
  });

  test.each([
    [["--from", "iso"], "name the script to write"],
    [["--to", "xx"], 'unknown language "xx"'],
  ])("refuses %j", (args, message) => {
    expect(translit(args, "a\n")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
