// Words as strings with one UTF-16 unit for each sound, which are cheap to cut and to count. A Brahmic script hides a
// vowel in each consonant and writes the others as signs, so its morphs do not meet between characters. There a sound is
// a bare consonant or a full vowel, and the draft gets a rule that spells them together again.

import { InputError } from "../../errors.js";

const BRAHMIC = { first: 0x900, last: 0xd7f, block: 0x80 };
/** Every Brahmic block has its letters at the same offsets. */
const OFFSETS = { a: 0x05, firstSign: 0x3e, lastSign: 0x4c, signToVowel: -0x38, nukta: 0x3c, virama: 0x4d };
const MAX_SOUNDS = 30_000;
const FIRST_CODE = 0x100;

const offsetOf = (letter: string | undefined): number => {
  const code = letter?.charCodeAt(0) ?? 0;
  return code >= BRAHMIC.first && code <= BRAHMIC.last ? code % BRAHMIC.block : -1;
};
const inBlockOf = (letter: string, offset: number): string =>
  String.fromCharCode(letter.charCodeAt(0) - offsetOf(letter) + offset);
const isConsonant = (letter: string): boolean => offsetOf(letter) >= 0x15 && offsetOf(letter) <= 0x39;

function vowelOf(sign: string | undefined): string | undefined {
  const offset = offsetOf(sign);
  if (offset < OFFSETS.firstSign || offset > OFFSETS.lastSign) return undefined;
  // Vocalic rr stands apart from the other vowels.
  return inBlockOf(sign!, offset === 0x44 ? 0x60 : offset + OFFSETS.signToVowel);
}

export class Sounds {
  /** For each virama, what it and a full vowel are written as: a sign, or nothing. */
  readonly signs = new Map<string, Map<string, string>>();
  private readonly names: string[] = [];
  private readonly codes = new Map<string, string>();

  read(word: string): string {
    const letters = Array.from(word);
    let sounds = "";
    for (let at = 0; at < letters.length;) {
      let letter = letters[at++];
      if (!isConsonant(letter)) {
        while (offsetOf(letter) < 0 && /\p{M}/u.test(letters[at] ?? "")) letter += letters[at++];
        sounds += this.codeOf(letter);
        continue;
      }
      const virama = inBlockOf(letter, OFFSETS.virama);
      if (offsetOf(letters[at]) === OFFSETS.nukta) letter += letters[at++];
      sounds += this.codeOf(letter + virama);
      if (letters[at] === virama) at++;
      else {
        const [vowel, sign] = vowelOf(letters[at])
          ? [vowelOf(letters[at])!, letters[at++]]
          : [inBlockOf(letter, OFFSETS.a), ""];
        if (!this.signs.has(virama)) this.signs.set(virama, new Map());
        this.signs.get(virama)!.set(vowel, sign);
        sounds += this.codeOf(vowel);
      }
    }
    return sounds;
  }

  spell(sounds: string): string {
    let text = "";
    for (let at = 0; at < sounds.length; at++) {
      const name = this.names[sounds.charCodeAt(at) - FIRST_CODE];
      const sign = this.signs.get(text.slice(-1))?.get(name);
      text = sign === undefined ? text + name : text.slice(0, -1) + sign;
    }
    return text;
  }

  /** How many of a word's sounds come before an offset in its text. */
  before(word: string, offset: number): number {
    const { length } = this.read(word.slice(0, offset));
    const cutsSyllable = vowelOf(word[offset]) !== undefined || offsetOf(word[offset]) === OFFSETS.virama;
    return cutsSyllable ? length - 1 : length;
  }

  private codeOf(name: string): string {
    let code = this.codes.get(name);
    if (code === undefined) {
      if (this.names.length === MAX_SOUNDS) throw new InputError(`the list has over ${MAX_SOUNDS} different letters`);
      this.codes.set(name, (code = String.fromCharCode(FIRST_CODE + this.names.push(name) - 1)));
    }
    return code;
  }
}

/** Two morphs, and what they are together, all spelt. */
export interface Example {
  left: string;
  right: string;
  joined: string;
}

export function exampleOf(sounds: Sounds, left: string, right: string, joined: string): Example {
  return { left: sounds.spell(left), right: sounds.spell(right), joined: sounds.spell(joined) };
}

export const firstLetter = (sounds: Sounds, morph: string): string => Array.from(sounds.spell(morph[0]))[0];
