// Where the stems of a compound lie in the word as typed. Lemmas are matched by their sounds, since sandhi turns a vowel
// into a sign and doubles a consonant, and a span is rounded outwards to whole letters, so it never cuts its stem short.

import { soundUnits } from "../../text/iso15919.js";

export interface Span {
  start: number;
  end: number;
}

/** A doubled consonant matches a single one. */
const plain = (sound: string): string => sound.replace(/^(.+)\1$/u, "$1");

/** Each stem runs at least to the next, and the last to the end of the word. One that is not found gets all that is left. */
export function spansOfStems(word: string, lemmas: string[]): Span[] {
  const units = soundUnits(word);
  const sounds = units.map(({ name }) => plain(name));
  let from = 0;
  const found = lemmas.map((lemma, i): Span & { isFound: boolean } => {
    const wanted = soundUnits(lemma).map(({ name }) => plain(name));
    const lengthAt = (at: number): number => {
      // Sandhi may have changed the first sound.
      let length = 1;
      while (length < wanted.length && sounds[at + length] === wanted[length]) length++;
      return length;
    };
    const scoreAt = (at: number): number => lengthAt(at) - (sounds[at] === wanted[0] ? 0 : 0.9);
    let best = Math.min(from, units.length - 1);
    for (let at = best + 1; i > 0 && at < units.length; at++) if (scoreAt(at) > scoreAt(best)) best = at;
    const isFound = 2 * scoreAt(best) >= wanted.length;
    if (!isFound)
      return { start: letterStart(word, units[Math.min(from, units.length - 1)].start), end: word.length, isFound };
    from = best + lengthAt(best) - 1;
    const { start, end } = units[best];
    // An inherent vowel is written by the consonant before it.
    return {
      start: letterStart(word, start === end ? start - 1 : start),
      end: letterEnd(word, units[from].end),
      isFound,
    };
  });
  return found.map(({ start, end }, i) => {
    const next = found[i + 1];
    return { start, end: next?.isFound ? Math.max(end, next.start) : word.length };
  });
}

const isMark = (character: string = ""): boolean => /[\p{M}\u200c\u200d]/u.test(character);

function letterStart(word: string, at: number): number {
  while (at > 0 && isMark(word[at])) at--;
  return at;
}

function letterEnd(word: string, at: number): number {
  while (isMark(word[at])) at++;
  return at;
}
