import fc from "fast-check";
import { expect, test } from "vitest";
import { EntityFinder } from "../../../src/morphology/names/entities.js";
import { loadLanguage } from "../../../src/node/languages.js";
import { romanize } from "../../../src/text/iso15919.js";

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

test.each([
  ["ಭಾರತದಲ್ಲಿದೆ", "ಭಾರತ"],
  ["ಬೆಂಗಳೂರಿನಲ್ಲಿದ್ದಾನೆ", "ಬೆಂಗಳೂರು"],
])("a verb that leans on a name is one of its endings: %s", (text, lemma) => {
  expect(finders.kn.find(text)).toMatchObject([{ text, lemma, kind: "place" }]);
});

test.each([
  ["ml", "കേരളം ഇന്ത്യ കൊച്ചി അമേരിക്ക കണ്ണൂർ കോഴിക്കോട് യൂറോപ്പ്", "തീരം<n> അതിർത്തി<n> യാത്ര<n> സർക്കാർ<n> ഉത്സവം<n>", "<locative>"],
  ["kn", "ಭಾರತ ಬೆಂಗಳೂರು ಮೈಸೂರು ಕರ್ನಾಟಕ ಉಡುಪಿ ದೆಹಲಿ", "ಸರ್ಕಾರ<n> ಉತ್ಸವ<n> ಯಾತ್ರೆ<n> ಅರಣ್ಯ<n>", "<locative>"],
])("%s: a span is never less than the stem that it names", (code, names, nouns, ending) => {
  const language = loadLanguage(code);
  const verb = code === "ml" ? "<n-v-compound>ആകുക<v><future>" : "ಇರು<v><present><p3><sg><neutral>";
  const sounds = (text) => romanize(text).replace(/(.)\1/gu, "$1");
  const pick = (words) => fc.constantFrom(...words.split(" "));
  const tail = fc.constantFrom("", ending, ending + verb, "<genitive>");
  let checked = 0;
  fc.assert(
    fc.property(
      pick(names),
      fc.option(pick(nouns)),
      fc.option(pick(nouns), { freq: 2 }),
      tail,
      (name, after, before, end) => {
        const analysis = [before, `${name}<np>`, after].filter(Boolean).join("<adj>") + end;
        for (const { output } of language.generate(analysis, { maxResults: 3 })) {
          for (const { text } of finders[code]
            .find(output)
            .filter(({ lemma }) => lemma.startsWith(name.slice(0, -1)))) {
            // Sandhi may change a stem's first sound and its last two, the second of which may be a final m.
            expect(sounds(text)).toContain([...sounds(name)].slice(1, -2).join(""));
            expect(text).not.toMatch(/^\p{M}/u);
            checked++;
          }
        }
      },
    ),
    { numRuns: 200 },
  );
  expect(checked).toBeGreaterThan(15);
});
