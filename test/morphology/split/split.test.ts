import { expect, test } from "vitest";
import { joinWords } from "../../../src/morphology/split/join.js";
import { Splitter } from "../../../src/morphology/split/split.js";
import { loadLanguage } from "../../../src/node/languages.js";

const languages = { ml: loadLanguage("ml"), kn: loadLanguage("kn") };
const splitters = { ml: new Splitter(languages.ml), kn: new Splitter(languages.kn) };
const splits = (code, word, options?) => splitters[code].split(word, options).map(({ parts }) => parts.join(" "));

test.each([
  ["ml", "അകലെയാണ്", "അകലെ ആണ്"],
  ["ml", "മരമില്ല", "മരം ഇല്ല"],
  ["ml", "പശുവുണ്ട്", "പശു ഉണ്ട്"],
  ["ml", "വീട്ടിലാണ്", "വീട്ടിൽ ആണ്"],
  ["ml", "അവനെവിടെയാണ്", "അവൻ എവിടെ ആണ്"],
  ["ml", "ഓടിപ്പോയി", "ഓടി പോയി"],
  ["ml", "വരുമെന്ന്", "വരും എന്ന്"],
  ["kn", "ಮಳೆಯಿಲ್ಲ", "ಮಳೆ ಇಲ್ಲ"],
  ["kn", "ಮನೆಯಲ್ಲಿದ್ದಾರೆ", "ಮನೆಯಲ್ಲಿ ಇದ್ದಾರೆ"],
  ["kn", "ಹೇಳಿದಳೆಂದು", "ಹೇಳಿದಳು ಎಂದು"],
])("%s: %s splits into %s, which join again", (code, word, parts) => {
  expect(splits(code, word)[0]).toBe(parts);
  expect(joinWords(languages[code], parts.split(" "))[0]).toMatchObject({ output: word, known: true });
});

test("splits come best first and never twice, with the whole word among them", () => {
  const results = splitters.ml.split("പുസ്തകങ്ങളുണ്ടെങ്കിൽ");
  const weights = results.map(({ weight }) => weight);
  const keys = results.map(({ parts }) => parts.join(" "));
  expect(weights).toEqual(weights.toSorted((a, b) => a - b));
  expect(new Set(keys).size).toBe(keys.length);
  expect(keys).toEqual(expect.arrayContaining(["പുസ്തകങ്ങൾ ഉണ്ട് എങ്കിൽ", "പുസ്തകങ്ങളുണ്ടെങ്കിൽ"]));
});

test("a clitic is no word of its own", () => {
  expect(splits("ml", "മരവും")).not.toContain("മരം ഉം");
  expect(splits("ml", "മരവും", { morphemes: true })[0]).toBe("മരം ഉം");
});

test("morphemes have their sandhi undone", () => {
  expect(splits("ml", "മരങ്ങളിലാണ്", { morphemes: true })[0]).toBe("മരം കൾ ഇൽ ആണ്");
  expect(joinWords(languages.ml, ["മരം", "കൾ", "ഇൽ"])[0].output).toBe("മരങ്ങളിൽ");
});

test("an unknown part is marked", () => {
  expect(splitters.ml.split("ഝിംബ്ലൂസാണെന്ന്")[0]).toMatchObject({ parts: ["ഝിംബ്ലൂസ്", "ആണ്", "എന്ന്"], guessed: true });
});

test("a joined sentence with astronomically many splits gives its best", () => {
  const results = splitters.ml.split("അവൻവീട്ടിലേക്ക്നടന്നു".repeat(40), { maxResults: 3 });
  expect(results).toHaveLength(3);
  expect(results[0].parts).toEqual(Array.from({ length: 40 }, () => ["അവൻ", "വീട്ടിലേക്ക്", "നടന്നു"]).flat());
});

test("nothing, other scripts and overlong input", () => {
  expect(splits("ml", " ")).toEqual([]);
  expect(splits("ml", "hello")).toEqual(["hello"]);
  expect(() => splits("ml", "ക".repeat(1001))).toThrow("the limit of 1000 characters");
  expect(joinWords(languages.ml, ["", " "])).toEqual([]);
  expect(() =>
    joinWords(
      languages.ml,
      Array.from({ length: 101 }, () => "മരം"),
    ),
  ).toThrow("the limit of 100 parts");
});
