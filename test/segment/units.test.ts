import fc from "fast-check";
import { expect, test } from "vitest";
import { Substrings } from "../../src/segment/substrings.js";
import { cutOffsets, readUnits } from "../../src/segment/units.js";
import { aksharas } from "../../src/text/aksharas.js";
import { romanize, soundUnits } from "../../src/text/iso15919.js";

const names = (text: string) =>
  soundUnits(text)
    .map((unit) => unit.name)
    .join(" ");
const scraps = fc.array(fc.constantFrom(..."കങളൾഅആാിൊെ്ംಕ಼ೊ್\u200c\u200dxÉ\u0301😀")).map((parts) => parts.join(""));

test.each([
  ["മരങ്ങൾ", "m a r a ṅṅ a ḷ"],
  ["ಮರಗಳಲ್ಲಿ", "m a r a g a ḷ a ll i"],
  ["மரங்கள்", "m a r a ṅ k a ḷ"],
  ["ज़रूर", "z a r ū r a"],
  ["DNAയുടെ", "d n a y u ṭ e"],
])("%s is read as %s", (word, sounds) => expect(names(word)).toBe(sounds));

test("spellings and scripts of one word have the same sounds", () => {
  expect(names("അവള്\u200d")).toBe(names("അവൾ"));
  for (const word of ["കൊടി", "ಕೋಟೆ", "ಕೈ", "ಕೀಲು"]) expect(names(word.normalize("NFD"))).toBe(names(word));
  expect(romanize("ಕಮಲ")).toBe(romanize("കമല"));
});

test("aksharas hold a cluster together, up to a joiner", () => {
  expect(aksharas("സ്ത്രീകൾക്ക്")).toEqual(["സ്ത്രീ", "ക", "ൾ", "ക്ക്"]);
  expect(aksharas("ಬಸ್\u200cನಲ್ಲಿ")).toEqual(["ಬ", "ಸ್\u200c", "ನ", "ಲ್ಲಿ"]);
  expect(aksharas("ne\u0301e")).toEqual(["n", "e\u0301", "e"]);
});

test("units and aksharas add up to any text, and no cut touches a joiner or parts a virama from its consonant", () => {
  fc.assert(
    fc.property(scraps, fc.constantFrom("letters", "sounds"), (text, kind) => {
      const units = readUnits(text, kind);
      expect(units.map(({ start, end }) => text.slice(start, end)).join("")).toBe(text);
      expect(aksharas(text).join("")).toBe(text);
      for (const cut of cutOffsets(text, units).filter(Boolean)) {
        expect(text.slice(cut - 1, cut + 1)).not.toMatch(/\u200c|\u200d|.\u0d4d|.\u0ccd|😀/u);
      }
    }),
    { numRuns: 500 },
  );
});

test("two substrings have one key exactly when they are equal", () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(2), { minLength: 1, maxLength: 6 }), { maxLength: 6 }), (words) => {
      const substrings = Substrings.of(words);
      const keys = new Map<string, number>();
      words.forEach((word, w) =>
        word.forEach((_, start) => {
          for (let end = start + 1; end <= word.length; end++) {
            const key = substrings.keyOf(substrings.arrays.starts[w] + start, end - start);
            const name = word.slice(start, end).join();
            expect(substrings.symbolsOf(key).join()).toBe(name);
            expect(keys.get(name) ?? key).toBe(key);
            keys.set(name, key);
          }
        }),
      );
    }),
  );
});
