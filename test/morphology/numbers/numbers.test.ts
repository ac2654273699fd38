import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Numbers } from "../../../src/morphology/numbers/numbers.js";
import { loadLanguage } from "../../../src/node/languages.js";

const numbers = { ml: new Numbers(loadLanguage("ml")), kn: new Numbers(loadLanguage("kn")) };

describe.each(["ml", "kn"])("%s", (code) => {
  const language = numbers[code];
  const readsBack = (digits: string) => {
    const spellings = language.toWords(digits);
    return spellings.length > 0 && spellings.every((words) => language.toDigits(words).join() === digits);
  };

  test("every spelling of every number to 100,000 reads back as that number alone", () => {
    expect(Array.from({ length: 100_001 }, (_, n) => String(n)).filter((digits) => !readsBack(digits))).toEqual([]);
  });

  test("so do those of larger numbers, negatives and decimals", () => {
    // Zeros are where place value goes wrong, so they are common.
    const digit = fc.constantFrom(..."0000000123456789");
    const digits = (minLength, maxLength) => fc.string({ unit: digit, minLength, maxLength, size: "max" });
    fc.assert(
      fc.property(fc.boolean(), fc.integer({ min: 1, max: 9 }), digits(5, 20), digits(0, 3), (minus, a, b, decimals) =>
        readsBack(`${minus ? "-" : ""}${a}${b}${decimals && `.${decimals}`}`),
      ),
      { numRuns: 2000 },
    );
  });

  test("a BigInt is exact, and a number that cannot be is refused", () => {
    expect(language.toDigits(language.toWords(2n ** 64n + 1n)[0])).toEqual(["18446744073709551617"]);
    expect(() => language.toWords(2 ** 64)).toThrow("too large to be exact");
  });

  test("grouping and native digits make no difference", () => {
    for (const written of ["12,34,567", "1,234,567", "൧൨൩൪൫൬൭", "೧೨,೩೪,೫೬೭", " +1234567 "])
      expect(language.toWords(written), written).toEqual(language.toWords(1234567));
  });

  test("out of range is an error, and what is no number has no result", () => {
    expect(() => language.toWords(10n ** 21n)).toThrow("has words for numbers below 10^21");
    expect(() => language.toWords("9".repeat(100_000))).toThrow("out of range");
    expect(() => language.toWords(`0.${"1".repeat(101)}`)).toThrow("the limit is 100 decimals");
    expect(() => language.toWords("1/0")).toThrow("no words for this fraction");
    for (const item of ["", "1,2", "1.2.3", "12:30", "--1", "മരം", "ಮರ"])
      expect(language.convert(item), item).toEqual([]);
  });
});

// Model-labelled, from knowledge of the languages and not from the grammars' output.
test.each([
  ["ml", "0", "പൂജ്യം"],
  ["ml", "11", "പതിനൊന്ന്"],
  ["ml", "19", "പത്തൊമ്പത്"],
  ["ml", "21", "ഇരുപത്തൊന്ന്"],
  ["ml", "32", "മുപ്പത്തിരണ്ട്"],
  ["ml", "99", "തൊണ്ണൂറ്റൊമ്പത്"],
  ["ml", "108", "നൂറ്റെട്ട്"],
  ["ml", "110", "നൂറ്റിപ്പത്ത്"],
  ["ml", "550", "അഞ്ഞൂറ്റമ്പത്"],
  ["ml", "900", "തൊള്ളായിരം"],
  ["ml", "1000", "ആയിരം"],
  ["ml", "1001", "ആയിരത്തൊന്ന്"],
  ["ml", "2024", "രണ്ടായിരത്തിരുപത്തിനാല്"],
  ["ml", "3000", "മൂവായിരം"],
  ["ml", "5000", "അയ്യായിരം"],
  ["ml", "10000", "പതിനായിരം"],
  ["ml", "12345", "പന്ത്രണ്ടായിരത്തിമുന്നൂറ്റിനാൽപത്തഞ്ച്"],
  ["ml", "50000", "അമ്പതിനായിരം"],
  ["ml", "100000", "ഒരുലക്ഷം"],
  ["ml", "20000000", "രണ്ടുകോടി"],
  ["ml", "-7", "മൈനസ് ഏഴ്"],
  ["ml", "3.14", "മൂന്ന് ദശാംശം ഒന്ന് നാല്"],
  ["ml", "1/2", "അര"],
  ["ml", "3/4", "മുക്കാൽ"],
  ["ml", "2 1/2", "രണ്ടര"],
  ["ml", "1 1/4", "ഒന്നേകാൽ"],
  ["ml", "3-ാം", "മൂന്നാം"],
  ["kn", "0", "ಸೊನ್ನೆ"],
  ["kn", "12", "ಹನ್ನೆರಡು"],
  ["kn", "21", "ಇಪ್ಪತ್ತೊಂದು"],
  ["kn", "35", "ಮೂವತ್ತೈದು"],
  ["kn", "48", "ನಲವತ್ತೆಂಟು"],
  ["kn", "99", "ತೊಂಬತ್ತೊಂಬತ್ತು"],
  ["kn", "108", "ನೂರ ಎಂಟು"],
  ["kn", "250", "ಇನ್ನೂರ ಐವತ್ತು"],
  ["kn", "1000", "ಒಂದು ಸಾವಿರ"],
  ["kn", "1947", "ಒಂದು ಸಾವಿರದ ಒಂಬೈನೂರ ನಲವತ್ತೇಳು"],
  ["kn", "200005", "ಎರಡು ಲಕ್ಷದ ಐದು"],
  ["kn", "30000000", "ಮೂರು ಕೋಟಿ"],
  ["kn", "1/2", "ಅರ್ಧ"],
  ["kn", "2 1/2", "ಎರಡೂವರೆ"],
  ["kn", "3ನೇ", "ಮೂರನೇ"],
])("%s writes %s first as %s, and reads it", (code, digits, words) => {
  expect(numbers[code].toWords(digits)[0]).toBe(words);
  expect(numbers[code].toDigits(words)).toEqual([digits]);
});

test.each([
  ["ml", "നൂറ്റിയെട്ട്", "108"],
  ["ml", "നൂറ്റി എട്ട്", "108"],
  ["ml", "ഒൻപത്", "9"],
  ["ml", "നാല്\u200dപ്പത്തിയഞ്ച്", "45"],
  ["ml", "ആയിരത്തി തൊള്ളായിരത്തി നാൽപ്പത്തി ഏഴ്", "1947"],
  ["ml", "അഞ്ചു ലക്ഷം", "500000"],
  ["ml", "രണ്ടര ലക്ഷം", "250000"],
  ["ml", "ഒരു കോടി ഇരുപത് ലക്ഷം", "12000000"],
  ["kn", "ನೂರೆಂಟು", "108"],
  ["kn", "ಒಂಭತ್ತು", "9"],
  ["kn", "ಇಪ್ಪತ್ತು ಒಂದು", "21"],
  ["kn", "ಸಾವಿರದ ಒಂಭೈನೂರ ನಲ್ವತ್ತೇಳು", "1947"],
  ["kn", "ಎರಡೂವರೆ ಲಕ್ಷ", "250000"],
])("%s also reads %s", (code, words, digits) => {
  expect(numbers[code].toDigits(words)).toEqual([digits]);
});

test("ordinals can be asked for", () => {
  expect(numbers.ml.toWords(21, { ordinal: true })[0]).toBe("ഇരുപത്തൊന്നാം");
  expect(numbers.kn.toWords(10, { ordinal: true })[0]).toBe("ಹತ್ತನೆಯ");
});

test.each([
  ["ml", "അവർ 25 പേരും 2000-ൽ വന്നു.", "അവർ ഇരുപത്തഞ്ച് പേരും രണ്ടായിരത്തിൽ വന്നു."],
  ["ml", "ഒരു കുട്ടി 5-ാം ക്ലാസിൽ", "ഒരു കുട്ടി അഞ്ചാം ക്ലാസിൽ"],
  ["kn", "ಅವನು 21ನೇ ದಿನ 250 ರೂಪಾಯಿ ಕೊಟ್ಟನು", "ಅವನು ಇಪ್ಪತ್ತೊಂದನೇ ದಿನ ಇನ್ನೂರ ಐವತ್ತು ರೂಪಾಯಿ ಕೊಟ್ಟನು"],
])("%s converts the numbers of %s both ways", (code, digits, words) => {
  expect(numbers[code].replaceIn(digits, "words")).toBe(words);
  expect(numbers[code].replaceIn(words, "digits")).toBe(digits);
});

test("dates, times, codes and addresses in running text are left alone", () => {
  const text = `12/03/2024 10:30 0471 B12 v1.2.3 https://example.org/5 ${"9".repeat(30)}`;
  expect(numbers.ml.replaceIn(text, "words")).toBe(text);
});

test("digits before a unit are read exactly", () => {
  const items = ["5 ലക്ഷം", "2.5 കോടി", "-1.23456 ആയിരം", "5 മരം", "5 അഞ്ച്"];
  expect(items.map((item) => numbers.ml.convert(item))).toEqual([["500000"], ["25000000"], ["-1234.56"], [], []]);
  expect(numbers.kn.convert("೨.೫ ಕೋಟಿ")).toEqual(["25000000"]);
});
