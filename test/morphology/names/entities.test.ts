import { expect, test } from "vitest";
import { EntityFinder } from "../../../src/morphology/names/entities.js";
import { loadLanguage } from "../../../src/node/languages.js";

const finders = { ml: new EntityFinder(loadLanguage("ml")), kn: new EntityFinder(loadLanguage("kn")) };

test.each([
  ["ml", "രാമൻ തിരുവനന്തപുരത്തേക്ക് പോയി.", ["രാമൻ = രാമൻ person", "തിരുവനന്തപുരത്തേക്ക് = തിരുവനന്തപുരം place"]],
  ["ml", "അവൾ മലയാളത്തിൽ എഴുതി", ["മലയാളത്തിൽ = മലയാളം language"]],
  ["ml", "കണ്ണൂർ നഗരസഭയിൽ ചെന്നു", ["കണ്ണൂർ നഗരസഭയിൽ = കണ്ണൂർ നഗരസഭ organisation"]],
  ["ml", "ഡോ. കെ. ഝിംബ്ലൂസിന്റെ വീട്", ["കെ. ഝിംബ്ലൂസിന്റെ = കെ. ഝിംബ്ലൂസ് person"]],
  ["ml", "കൊച്ചിയാത്രയുടെ കഥ", ["കൊച്ചി = കൊച്ചി place"]],
  ["ml", "കൊച്ചി, കോട്ടയം", ["കൊച്ചി = കൊച്ചി place", "കോട്ടയം = കോട്ടയം place"]],
  ["ml", "കുട്ടികൾ പുസ്തകം വായിച്ചു", []],
  ["kn", "ರಾಮನು ಮೈಸೂರಿನಿಂದ ಬಂದನು", ["ರಾಮನು = ರಾಮ person", "ಮೈಸೂರಿನಿಂದ = ಮೈಸೂರು place"]],
  [
    "kn",
    "ಮೈಸೂರು ವಿಶ್ವವಿದ್ಯಾಲಯದಲ್ಲಿ ಕನ್ನಡವನ್ನು ಕಲಿತಳು",
    ["ಮೈಸೂರು ವಿಶ್ವವಿದ್ಯಾಲಯದಲ್ಲಿ = ಮೈಸೂರು ವಿಶ್ವವಿದ್ಯಾಲಯ organisation", "ಕನ್ನಡವನ್ನು = ಕನ್ನಡ language"],
  ],
])("%s: the names in %s", (code, text, expected) => {
  const found = finders[code]
    .find(text)
    .map(({ start, end, lemma, kind }) => `${text.slice(start, end)} = ${lemma} ${kind}`);
  expect(found).toEqual(expected);
});

test("offsets are into the text as typed, and lemmas are normalised", () => {
  expect(finders.ml.find("😀 രാമന്\u200d വന്നു")).toEqual([
    { text: "രാമന്\u200d", lemma: "രാമൻ", kind: "person", start: 3, end: 9, guessed: false },
  ]);
});

test("an unknown noun with no cue is a name only on request", () => {
  const text = "അവർ ഝിംബ്ലൂസിന്റെ കൂടെ വന്നു";
  expect(finders.ml.find(text)).toEqual([]);
  expect(finders.ml.find(text, { guess: true })).toMatchObject([{ lemma: "ഝിംബ്ലൂസ്", kind: "name", guessed: true }]);
});
