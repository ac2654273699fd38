import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadLanguage } from "../../src/node/languages.js";
import { mlfst, ROOT } from "../support/cli.js";

const kannada = loadLanguage("kn");
const outputs = (results) => results.map(({ output }) => output);
const best = (word) => kannada.analyze(word)[0]?.output;
const table = (path) =>
  readFileSync(join(ROOT, "lang/kn", path), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));

test("the grammar's own cases hold in both directions", () => {
  const { status, stdout, stderr } = mlfst(["test", "lang/kn"]);
  expect(status, stdout + stderr).toBe(0);
  expect(Number(/(\d+) tests passed/.exec(stdout + stderr)?.[1])).toBeGreaterThan(300);
});

test("the manifest describes every tag", () => {
  const tags = kannada.analyzer.symbols.filter((symbol) => /^<.+>$/.test(symbol)).map((tag) => tag.slice(1, -1));
  expect(tags.toSorted()).toEqual(Object.keys(kannada.tags).toSorted());
});

describe("text as it is typed", () => {
  test.each([
    ["a non-joiner after a virama", "ಬಸ್\u200cನಲ್ಲಿ", "ಬಸ್<eng><locative>"],
    ["a joiner after a virama", "ಬಸ್\u200dನಲ್ಲಿ", "ಬಸ್<eng><locative>"],
    ["no joiner", "ಬಸ್ನಲ್ಲಿ", "ಬಸ್<eng><locative>"],
    ["a joiner inside a stem", "ಫುಟ್\u200cಬಾಲ್", "ಫುಟ್ಬಾಲ್<eng>"],
    ["a soft hyphen and a zero-width space", "ಮರ\u00adಗ\u200bಳು", "ಮರ<n><pl>"],
    ["decomposed vowel signs", "ಕೋಟೆಯೊಳಗೆ".normalize("NFD"), "ಕೋಟೆ<n><genitive>ಒಳಗೆ<postp>"],
    ["a joiner inside a vowel sign", "ಕ\u0cc6\u200d\u0cc2\u0cd5ಟೆ", "ಕೋಟೆ<n>"],
    ["the parts of a sign out of order", "ಕ\u0cc6\u0cd5\u0cc2ಟೆ", "ಕೋಟೆ<n>"],
    ["a zero for the anusvara", "ಅ೦ಗಡಿ", "ಅಂಗಡಿ<n>"],
    ["the r of a cluster where it is drawn", "ಸಕರ್ಾರದ", "ಸರ್ಕಾರ<n><genitive>"],
    ["Kannada digits", "೨೦೨೪ರಲ್ಲಿ", "೨೦೨೪<num><cardinal><locative>"],
  ])("%s", (_, word, analysis) => expect(best(word)).toBe(analysis));
});

test.each([
  ["ಬಸ್<eng><dative>", "ಬಸ್\u200cಗೆ"],
  ["ಹುಡುಗಿ<n><pl>", "ಹುಡುಗಿಯರು"],
  ["ಬರು<v><past><p3><sg><masculine>", "ಬಂದನು"],
  ["ಧರ್ಮ<n><adj>ಅಧಿಕಾರಿ<n>", "ಧರ್ಮಾಧಿಕಾರಿ"],
  ["ಅಮ್ಮ<n><vocative>", "ಅಮ್ಮಾ"],
  ["ಮಾಡು<v><abilitative-mood><p2><pl>", "ಮಾಡಬಲ್ಲಿರಿ"],
])("%s gives its standard form first", (analysis, form) => expect(kannada.generate(analysis)[0].output).toBe(form));

test.each([
  ["ಇರು<v><present><p3><sg><neutral>", "ಇದೆ"],
  ["ಕಲಿ<v><past><p3><sg><neutral>", "ಕಲಿಯಿತು"],
  ["ಕಲಿ<v><causative-voice><infinitive>", "ಕಲಿಸಲು"],
  ["ಕೂರು<v><cvb-adv-part-past>", "ಕುಳಿತು"],
  ["ಬರೆ<v><adv-clause-rp-past>ಅದು<prn>", "ಬರೆದದ್ದು"],
  ["ಜನ<n><pl>", "ಜನರು"],
])("the first form of %s does not win by a tie", (analysis, form) => {
  const [first, second] = kannada.generate(analysis);
  expect(first.output).toBe(form);
  expect(first.weight).toBeLessThan(second.weight);
});

test.each([
  ["ಮಾಡುವುದು", "ಮಾಡು<v><adv-clause-rp-present>ಅದು<prn>"],
  ["ಸೂರ್ಯನೆಲ್ಲಿ", "ಸೂರ್ಯ<n>ಎಲ್ಲಿ<interrogative>"],
  ["ವಿರುದ್ಧ", "ವಿರುದ್ಧ<postp>"],
  ["ಲೆನ್ನನ್", "ಲೆನ್ನನ್<np>"],
])("the first reading of %s is the likely one", (word, analysis) => expect(best(word)).toBe(analysis));

test.each([
  ["a spoken present", "ಮಾಡ್ತಾರೆ", "ಮಾಡು<v><present><p3><pl><rational>"],
  ["a spoken conditional", "ಬಂದ್ರೆ", "ಬರು<v><conditional-mood>"],
  ["a newspaper's verbal noun", "ಬಂದಿದ್ದರಿಂದ", "ಬರು<v><adv-clause-rp-past>ಅದು<prn><instrumental>"],
  ["an old hortative", "ಮಾಡುವಾ", "ಮಾಡು<v><hortative-mood>"],
  ["a call with a long vowel", "ಅಜ್ಜೀ", "ಅಜ್ಜಿ<n><vocative>"],
  ["the passive of an intransitive", "ಇರಲ್ಪಟ್ಟಿತು", "ಇರು<v><passive-voice><past><p3><sg><neutral>"],
  ["a suffix on a stem that it does not suit", "ಮರತನ", "ಮರ<n>ತನ<n><deriv>"],
  ["a loan in another spelling", "ಟೆಲಿಫೊನ್", "ಟೆಲಿಫೊನ್<eng>"],
  ["an English plural", "ಟಿಕೆಟ್ಸ್", "ಟಿಕೆಟ್ಸ್<eng>"],
  ["an English compound", "ಹೋಮ್ಲೋನ್", "ಹೋಮ್<eng><adj>ಲೋನ್<eng>"],
])("%s is analysed and not generated", (_, word, analysis) => {
  expect(outputs(kannada.analyze(word))).toContain(analysis);
  expect(outputs(kannada.generate(analysis)).map((form) => kannada.normalize(form))).not.toContain(word);
});

test("every listed derivation is generated, and is one that the suffixes' own rules analyse", () => {
  const wrong = table("morphology/derived-words.tsv").filter(([analysis]) => {
    const form = kannada.generate(analysis)[0];
    const reading = form && kannada.analyze(form.output).find(({ output }) => output === analysis);
    return !(reading?.weight < form.weight);
  });
  expect(wrong).toEqual([]);
});

test("a verb that is listed comes before the causative that spells the same", () => {
  expect(outputs(kannada.analyze("ತೋರಿಸಲು"))).toEqual(["ತೋರಿಸು<v><infinitive>", "ತೋರು<v><causative-voice><infinitive>"]);
});

test("a perfect comes before the noun and copula that spell the same", () => {
  expect(best("ಹಾಡಿದ್ದಾರೆ")).toBe("ಹಾಡು<v><cvb-adv-part-past>ಇರು<v><present><p3><pl><rational>");
});

test("no written table lists a stem twice in one class", () => {
  for (const name of ["nouns", "adjectives", "loans", "names", "verbs", "strong-verbs"]) {
    const rows = table(`lexicon/${name}.tsv`).map((row) => row.slice(0, -1).join(" ").replace(" solo", ""));
    expect(rows.length, name).toBe(new Set(rows).size);
  }
});

test("every written verb has a past and an infinitive, and every written noun a dative", () => {
  const lacking = (path, tags) => table(path).filter(([lemma]) => kannada.generate(lemma + tags).length === 0);
  for (const path of ["lexicon/verbs.tsv", "lexicon/strong-verbs.tsv"]) {
    expect(lacking(path, "<v><past><p3><sg><neutral>")).toEqual([]);
    expect(lacking(path, "<v><infinitive>")).toEqual([]);
  }
  expect(lacking("lexicon/nouns.tsv", "<n><dative>")).toEqual([]);
});

test("no stem that review threw out is among the harvested ones", () => {
  const rejected = new Set(table("harvested/rejected.tsv").map(([lemma]) => lemma));
  const harvested = ["n", "np", "eng", "adj", "adv", "v"].flatMap((tag) => table(`harvested/${tag}.tsv`));
  expect(harvested.filter(([lemma]) => rejected.has(lemma))).toEqual([]);
});

test("every harvested stem that review retagged has the reviewer's tags and classes", () => {
  const rows = (path) => table(path).map((row) => row.slice(0, 3));
  const retagged = rows("harvested/retagged.tsv");
  const lemmas = new Set(retagged.map(([lemma]) => lemma));
  const verdicts = new Set(retagged.map(String));
  const harvested = ["n", "np", "eng", "adj", "adv", "v"].flatMap((tag) => rows(`harvested/${tag}.tsv`));
  expect(harvested.filter((row) => lemmas.has(row[0]) && !verdicts.has(String(row)))).toEqual([]);
});

test("the open grammar finds the stem of an unknown word", () => {
  const guess = (word) => kannada.transducer("open").analyze(word)[0].output;
  expect(guess("ಜಿಂಬಲಗಳಲ್ಲಿ")).toBe("ಜಿಂಬಲ<n><pl><locative>");
  expect(guess("ಟ್ವೀಟಿಸಿದರು")).toBe("ಟ್ವೀಟಿಸು<v><past><p3><pl><rational>");
});

test.each([
  ["ಮನೆ+ಅನ್ನು", "ಮನೆಯನ್ನು"],
  ["ಮರ+ಅನ್ನು", "ಮರವನ್ನು"],
  ["ಕಾಡು+ಆನೆ", "ಕಾಡಾನೆ"],
  ["ದೇವ+ಆಲಯ", "ದೇವಾಲಯ"],
  ["ಬಸ್+ಇನ", "ಬಸ್ಸಿನ"],
  ["ಕಣ್+ನೀರು", "ಕಣ್ಣೀರು"],
  ["ಕಣ್+ಮರೆ", "ಕಣ್ಮರೆ"],
  ["ತಾಯ್+ನಾಡು", "ತಾಯ್ನಾಡು"],
])("sandhi alone joins %s", (parts, word) => expect(kannada.transducer("sandhi").generate(parts)[0].output).toBe(word));

test.each([
  ["ಮೈಸೂರು", "place"],
  ["ಕುವೆಂಪು", "person"],
  ["ಇಸ್ರೋ", "organisation"],
  ["ತುಳು", "language"],
])("the name %s has its kind", (name, kind) => {
  expect(outputs(kannada.transducer("name-kinds").analyze(name))).toEqual([`${name}<np><${kind}>`]);
});
