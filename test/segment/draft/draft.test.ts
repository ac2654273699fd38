import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadLanguage } from "../../../src/node/languages.js";
import { Random } from "../../../src/random.js";
import { draftGrammar } from "../../../src/segment/draft/draft.js";
import { Sounds } from "../../../src/segment/draft/sounds.js";
import { mlfst, scratch } from "../../support/cli.js";

/** Made-up stems of three syllables, each ending in one of `finals`. */
function stemsOf(count: number, finals: string[], seed = 1) {
  const random = new Random(seed);
  const pick = (items: string | string[]) => items[random.below(items.length)];
  const syllable = () => pick("bdfghjklmnprstvz") + pick("aeiou");
  return Array.from({ length: count }, () => syllable() + syllable() + syllable() + pick(finals));
}

/** Each word with its stem. A third of the forms are missing, as in any list. */
function listOf(stems: string[], formsOf: (stem: string) => string[]) {
  const random = new Random(2);
  return new Map(stems.flatMap((stem) => formsOf(stem).flatMap((word) => (random.below(3) > 0 ? [[word, stem]] : []))));
}

/** Pairs of words with one stem, F. */
function agreement(truth: Map<string, string>, stemOf: (word: string) => string | undefined) {
  const pairs = (key: (word: string) => unknown) => {
    const counts = new Map();
    for (const word of truth.keys()) counts.set(key(word), (counts.get(key(word)) ?? 0) + 1);
    return [...counts.values()].reduce((sum, n) => sum + (n * (n - 1)) / 2, 0);
  };
  return (
    (2 * pairs((word) => `${stemOf(word)} ${truth.get(word)}`)) / (pairs(stemOf) + pairs((word) => truth.get(word)))
  );
}

function stemsIn({ words, cuts, sounds }: ReturnType<typeof draftGrammar>) {
  const stems = new Map(words.map((word, i) => [word, sounds.spell(cuts[i].stem)]));
  return (word: string) => stems.get(word);
}

// Nouns take a plural and then a case. A glide parts two vowels, and a final p is b before a vowel.
const join2 = (left: string, right: string) =>
  !/^[aeiou]/.test(right) ? left + right : /[aeiou]$/.test(left) ? `${left}y${right}` : left.replace(/p$/, "b") + right;
const noun = (stem: string) =>
  ["", "ler"].flatMap((number) => ["", "im", "un", "ad", "esk", "ta"].map((ending) => join2(stem + number, ending)));
const verb = (stem: string) => ["", "du", "duk", "mish", "sek", "gor"].map((ending) => stem + ending);
const NOUNS = stemsOf(260, ["", "", "p", "k", "n", "s", "l", "z"]);
const VERBS = stemsOf(160, ["r", "t", "", "v"], 3);
const TRUTH = new Map([...listOf(NOUNS, noun), ...listOf(VERBS, verb)]);

test("any Brahmic or Latin word is spelt again from its sounds", () => {
  const syllable = fc.constantFrom(..."க கா கி க் ட்டு அ இ ಕೃ ಕ ಂ ज़ ज़ी ൻ e é q̇ 𐐨".split(" "));
  const check = (syllables: string[]) => {
    const [sounds, word] = [new Sounds(), syllables.join("")];
    // A full vowel after a bare consonant is against the script's rules.
    fc.pre(!/்[அஇ]/.test(word));
    expect(sounds.spell(sounds.read(word))).toBe(word);
  };
  fc.assert(fc.property(fc.array(syllable, { maxLength: 6 }), check));
});

test("prefixes are found where most stems have them", () => {
  const truth = listOf(stemsOf(300, [""]), (stem) =>
    ["wa", "ki", "vi", "mu", "zo", "he"].map((prefix) => prefix + stem),
  );
  const draft = draftGrammar([...truth.keys()], { seed: 1 });
  expect(agreement(truth, stemsIn(draft))).toBeGreaterThan(0.8);
});

test("what the linguist has cut is kept", () => {
  const segmented = VERBS.slice(0, 40).map((stem) => [`${stem}m`, "ish"]);
  const stemOf = stemsIn(draftGrammar([...TRUTH.keys()], { seed: 1, segmented }));
  expect(segmented.map((slices) => stemOf(slices.join("")))).toEqual(segmented.map(([stem]) => stem));
});

describe("init --from", () => {
  const cwd = scratch({ "words.txt": [...TRUTH.keys()].join("\n"), "few.txt": "cat\ncats\n", "none.txt": "1 + 1\n" });
  const init = (folder: string, ...args: string[]) =>
    mlfst(["init", folder, "--name", "Toy", "--from", ...args], { cwd });
  const { status, stderr } = init("toy", "words.txt");
  const read = (file: string) => readFileSync(join(cwd, "toy", file), "utf8");

  test("groups the words by their stems, and guesses at new ones", () => {
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^From [\d,]+ words: .*\nThe grammar analyses/)]);
    const toy = loadLanguage(join(cwd, "toy"));
    expect(agreement(TRUTH, (word) => toy.analyze(word)[0]?.morphemes[0].lemma)).toBeGreaterThan(0.9);
    expect(
      mlfst(["analyze", "-l", "toy", "--guess", "--format", "tsv"], { cwd, input: "Zuzuzuklerim" }).stdout,
    ).toMatch(/^Zuzuzuklerim\tzuzuzuk<a\d+><a\d+>\t/);
  });

  test("writes the alternations as rules", () => {
    expect(read("sandhi.mlfst")).toMatch(/p -> b \/.*\n +@example/);
    expect(read("sandhi.mlfst")).toMatch(/<> -> y \/ \[aeiou\] \+ __ .*\n +@example/);
  });

  test("writes files that are formatted and pass their tests without a warning", () => {
    expect(mlfst(["fmt", "--check", "toy"], { cwd }).status).toBe(0);
    expect(mlfst(["test", "toy"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  test("gives the same files for the same seed", () => {
    init("again", "words.txt");
    for (const file of readdirSync(join(cwd, "toy")).filter((name) => name !== "compiled"))
      expect(readFileSync(join(cwd, "again", file), "utf8"), file).toBe(read(file));
  });

  test.each([
    ["few.txt", "few.txt: error: 2 different words are too few"],
    ["none.txt", "none.txt: error: there are no words"],
  ])("refuses %s, and writes nothing", (list, message) => {
    expect(init("refused", list)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(existsSync(join(cwd, "refused"))).toBe(false);
  });
});

describe("init --from running text", () => {
  const forms = (stems: string) =>
    stems.split(" ").flatMap((stem) => ["", "lar", "dan", "da"].map((end) => stem + end));
  const text = `${forms("ırmak kapı kitap masa araba balık oda").join(" ")}. Irmak İz lemma м'ясо\n`;
  const cwd = scratch({ "text.txt": text });
  const { status } = mlfst(["init", "toy", "--from", "text.txt"], { cwd });

  test("reads a dotless capital, the word lemma, and no half of a word with an apostrophe", () => {
    expect(status).toBe(0);
    const toy = loadLanguage(join(cwd, "toy"));
    expect(["Irmaklar", "lemma", "ясо"].map((word) => toy.analyze(word).length > 0)).toEqual([true, true, false]);
  });
});

test("an init that fails half-way leaves nothing to block the next", () => {
  const cwd = scratch({ tests: "a file where a folder must go" });
  expect(mlfst(["init"], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write") });
  expect(readdirSync(cwd)).toEqual(["tests"]);
});
