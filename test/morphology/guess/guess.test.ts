import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { analyzeOrGuess } from "../../../src/morphology/guess/guess.js";
import { trainGuesses } from "../../../src/morphology/guess/train.js";
import { toyWith, WORDS } from "./toy.js";

const plain = toyWith();
const train = (labels = []) => toyWith({ "guesses.model": trainGuesses(plain, WORDS, labels, 1).model.toBytes() });
const learnt = train();
const shown = (language, word) =>
  analyzeOrGuess(language, word).map(({ output, guessed }) => output + (guessed ? "?" : ""));
const UNKNOWN = ["kikikizikisu", "teretetere", "malamamamasu"];
const RIGHT = ["kikikiziki<np><pl>?", "teretetere<eng>?", "malamamama<n><pl>?"];

it("tells an unknown name, loan and noun apart by their letters", () => {
  expect(UNKNOWN.map((word) => shown(learnt, word)[0])).toEqual(RIGHT);
  expect(UNKNOWN.map((word) => shown(plain, word)[0])).not.toEqual(RIGHT);
});

it("opens version 1", () => {
  const language = toyWith({
    "guesses.model": readFileSync(new URL("../../fixtures/guesses-version-1.model", import.meta.url)),
  });
  expect(UNKNOWN.map((word) => shown(language, word)[0])).toEqual(RIGHT);
});

it("takes from labels how often a truly unknown word is each", () => {
  for (const tag of ["np", "eng"]) {
    const labels = ["bobo", "dodo", "fofo", "gogo", "hoho"].map((word) => ({ word, analyses: [`${word}<${tag}>`] }));
    expect(shown(train(labels), "vuvu")[0]).toBe(`vuvu<${tag}>?`);
  }
});

it("lets a guessed name beat a far-fetched compound, which stays a known reading", () => {
  expect(shown(plain, "kizizi")).toEqual(["kizizi<np>", "kiz<n>izi<n>"]);
  expect(shown(plain, "izikiz")).toEqual(["izi<n>kiz<n>"]);
  expect(shown(learnt, "izikiz")).toEqual(["izikiz<np>?", "izi<n>kiz<n>"]);
});

it("offers a name after a rare noun that looks like one, and leaves other known words alone", () => {
  expect(shown(learnt, "zikki")).toEqual(["zikki<n>", "zikki<np>?"]);
  expect(shown(learnt, "mamalasu")).toEqual(["mamala<n><pl>"]);
  expect(shown(learnt, "kikizi")).toEqual(["kikizi<np>"]);
});
