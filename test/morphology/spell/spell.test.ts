import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Speller } from "../../../src/morphology/spell/spell.js";
import { frequenciesOf, WordFrequencies } from "../../../src/morphology/word-frequencies.js";
import { loadLanguage } from "../../../src/node/languages.js";

const [ml, kn] = [loadLanguage("ml"), loadLanguage("kn")];
const spellers = { ml: new Speller(ml), kn: new Speller(kn) };

test.each([
  ["ml", "aspiration", "പുസ്ഥകം", "പുസ്തകം"],
  ["ml", "a dental for a retroflex", "മഴക്കാളം", "മഴക്കാലം"],
  ["ml", "vowel length", "തിരുമാനിച്ചു", "തീരുമാനിച്ചു"],
  ["ml", "gemination", "കുടികളുടെ", "കുട്ടികളുടെ"],
  ["ml", "needless gemination", "വിശ്വാസ്സികൾ", "വിശ്വാസികൾ"],
  ["kn", "needless gemination", "ಹುಡುಗ್ಗರಿಗೆ", "ಹುಡುಗರಿಗೆ"],
  ["ml", "a virama for a chillu", "പെണ്കുട്ടികൾ", "പെൺകുട്ടികൾ"],
  ["ml", "a look-alike", "വെളളത്തിൽ", "വെള്ളത്തിൽ"],
  ["ml", "a stray letter", "സഹോദഘരൻ", "സഹോദരൻ"],
  ["ml", "a missing space", "പറഞ്ഞുപക്ഷേമരം", "പറഞ്ഞു പക്ഷേ മരം"],
  ["kn", "aspiration", "ಪುಸ್ಥಕ", "ಪುಸ್ತಕ"],
  ["kn", "a dental for a retroflex", "ಬೆಂಗಲೂರಿಗೆ", "ಬೆಂಗಳೂರಿಗೆ"],
  ["kn", "gemination", "ಮಕಳಿಗೆ", "ಮಕ್ಕಳಿಗೆ"],
])("%s: %s is flagged and mended", (code, _, typed, meant) => {
  expect(spellers[code].isCorrect(typed)).toBe(false);
  expect(spellers[code].suggest(typed)[0]).toBe(meant);
  expect(spellers[code].check(meant)).toEqual([]);
});

test("a form that the corpus never had is suggested", () => {
  const meant = "പുസ്തകങ്ങളിലൂടെയുമാണല്ലോ";
  expect(frequenciesOf(ml).cost(meant)).toBe(Infinity);
  expect(spellers.ml.suggest("പുസ്ഥകങ്ങളിലൂടെയുമാണല്ലോ")[0]).toBe(meant);
});

test("a word is not taken for a slip of its commoner form without the ending", () => {
  expect(frequenciesOf(ml).cost("വിവിധ")).toBeLessThan(frequenciesOf(ml).cost("വിവിധം") - 5);
  expect(spellers.ml.isCorrect("വിവിധം")).toBe(true);
});

test("a personal stem inflects, and its forms are suggested", () => {
  expect(spellers.ml.isCorrect("ഝിംബ്ലൂസുകളുടെ")).toBe(false);
  const speller = new Speller(ml, ["ഝിംബ്ലൂസ്"]);
  expect(speller.check("ഝിംബ്ലൂസ് ഝിംബ്ലൂസുകളുടെ")).toEqual([]);
  expect(speller.suggest("ജിംബ്ലൂസുകളുടെ")[0]).toBe("ഝിംബ്ലൂസുകളുടെ");
  expect(speller.isCorrect("ഝിംബ്ലൂട്ടുകളുടെ")).toBe(false);
});

test("Latin text, addresses, numbers and other scripts are passed over, and offsets are into the text as typed", () => {
  const text = "teh https://example.org/പുസ്ഥകം 12,500 ൧൨ ಪುಸ್ಥಕ അവന്\u200d പുസ്\u00adഥകം";
  const found = spellers.ml.check(text, { suggestions: 1 });
  expect(found.map(({ start, end, suggestions }) => [text.slice(start, end), suggestions])).toEqual([
    ["പുസ്\u00adഥകം", ["പുസ്തകം"]],
  ]);
});

test("an overlong word is flagged without a search, and a long one's search ends", () => {
  expect(spellers.ml.check("ക".repeat(100_000))).toMatchObject([{ start: 0, end: 100_000, suggestions: [] }]);
  expect(spellers.ml.suggest("മരംകട".repeat(24), 1000).length).toBeLessThanOrEqual(100);
});

test("a frequency model keeps each word's cost to a tenth, and leaves out rare words", () => {
  const counts = new Map(Array.from({ length: 2000 }, (_, i) => [`w${i}`, i + 1]));
  const model = WordFrequencies.fromBytes(WordFrequencies.learn(counts, 3).toBytes(), "model");
  const isRight = ([word, count]) =>
    count < 3 ? model.cost(word) === Infinity : Math.abs(model.cost(word) - Math.log(2_001_000 / count)) <= 0.1;
  expect([...counts].filter((entry) => !isRight(entry))).toEqual([]);
});

test("a frequency model of format version 1 opens", () => {
  const bytes = readFileSync(new URL("../../fixtures/frequencies-version-1.bin", import.meta.url));
  const model = WordFrequencies.fromBytes(bytes, "fixture");
  expect(["മരം", "tree", "unseen"].map((word) => model.cost(word))).toEqual([0.2, 2.4, Infinity]);
});

test("a form with a clitic is no slip for its commoner sister", () => {
  expect([...spellers.ml.check("വന്നോ കഴിച്ചോ"), ...spellers.kn.check("ಅವನೂ ಅವಳೂ")]).toEqual([]);
});
