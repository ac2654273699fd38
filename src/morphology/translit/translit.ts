// Converts between scripts by way of ISO 15919. A word is converted as it was typed, so that it can come back exactly;
// only where that fails is it first brought to the language's normal form.

import type { Result, Transducer } from "../../runtime/transducer.js";
import type { Language } from "../language.js";

export interface TranslitOptions {
  /** Told each word of the source script that is left as it is. */
  onUnconverted?(word: string): void;
}

/** Longer runs of letters are no words, and pass through. */
const MAX_WORD_LENGTH = 1000;
const MAX_REMEMBERED = 50_000;
const BEST = { maxResults: 1 };

/** Joiners and other invisible characters, which belong to their word. */
const INVISIBLE = String.raw`\u00ad\u200b-\u200d\u2060\ufeff`;
/** Unicode gives each Indic script a block of this size. */
const BLOCK = 0x80;
// ISO 15919 has no capitals, so a capitalised word is other text; but an acronym may carry an ending.
const LATIN_WORD = /\p{Lu}{2,1001}|[\p{Script=Latin}ʼ][\p{Script=Latin}\p{Script=Inherited}ʼ:]{0,1000}/gu;
const LIKE_ISO = /^\p{Ll}|[^\p{ASCII}]/u;

/**
 * Converts text between a language's script and ISO 15919, with its `translit` transducer, which has the script on
 * its analysis side. Whatever is not a word of the script, or of its romanisation, is left as it is.
 */
export class Transliterator {
  private readonly transducer: Transducer;
  private readonly scriptWord: RegExp;
  private readonly romanize = remembering((word) => this.bestRomanization(word));
  private readonly spell = remembering((word) => this.transducer.analyze(word, BEST)[0]?.output);

  constructor(private readonly language: Language) {
    this.transducer = language.transducer("translit");
    const [letters, digits] = [/[\p{L}\p{M}]/u, /\p{Nd}/u].map((kind) =>
      charactersAround(this.transducer.symbols, kind),
    );
    this.scriptWord = new RegExp(`[${letters}][${letters}${INVISIBLE}:${digits}]{0,${MAX_WORD_LENGTH}}`, "gu");
  }

  /** The text with the script's words in ISO 15919. */
  toIso(text: string, options?: TranslitOptions): string {
    return replaceWords(
      text,
      this.scriptWord,
      (word) => this.aroundDigits(word, this.romanize),
      options?.onUnconverted,
    );
  }

  /** The text with every word that reads as ISO 15919 in the script. */
  fromIso(text: string, options?: TranslitOptions): string {
    return replaceWords(text, LATIN_WORD, this.spell, (word) => LIKE_ISO.test(word) && options?.onUnconverted?.(word));
  }

  /** The text with this script's words in the script of `target`. Latin words stay. */
  toScript(text: string, target: Transliterator, options?: TranslitOptions): string {
    const convert = (word: string): string | undefined => {
      const iso = this.romanize(word);
      return iso && target.spell(iso);
    };
    return replaceWords(text, this.scriptWord, (word) => this.aroundDigits(word, convert), options?.onUnconverted);
  }

  /** Digits stay as they are, unless the language takes one for the letter that it looks like. */
  private aroundDigits(word: string, convert: (word: string) => string | undefined): string | undefined {
    if (!/\p{Nd}/u.test(word)) return convert(word);
    const pieces = this.language.normalize(word).split(/(\p{Nd}+)/u);
    const converted = pieces.map((piece, i) => (i % 2 === 1 || piece === "" ? piece : convert(piece)));
    return converted.includes(undefined) ? undefined : converted.join("");
  }

  /** A transducer gives a weight to what it converts only for want of better, such as a vowel sign with no consonant. */
  private bestRomanization(word: string): string | undefined {
    const bestFor = (text: string): Result | undefined => this.transducer.generate(text, BEST)[0];
    const typed = bestFor(word);
    const normal = typed?.weight === 0 ? undefined : bestFor(this.language.normalize(word));
    return (normal && normal.weight < (typed?.weight ?? Infinity) ? normal : typed)?.output;
  }
}

function replaceWords(
  text: string,
  pattern: RegExp,
  convert: (word: string) => string | undefined,
  onUnconverted?: (word: string) => unknown,
): string {
  // A pattern without a bound would overflow the stack, so an overlong word comes in pieces.
  let overlongEnd = -1;
  return text.replace(pattern, (word: string, at: number) => {
    const continues = at === overlongEnd;
    if (word.length > MAX_WORD_LENGTH) overlongEnd = at + word.length;
    const converted = continues || word.length > MAX_WORD_LENGTH ? undefined : convert(word.normalize("NFC"));
    if (converted === undefined && !continues) onUnconverted?.(word);
    return converted ?? word;
  });
}

/** Every character of a kind in the script that the symbols are in, those that the transducer lacks among them. */
function charactersAround(symbols: readonly string[], kind: RegExp): string {
  const isOwn = (letter: string): boolean => /^[^\p{Script=Latin}\p{Script=Inherited}\p{Script=Common}]$/u.test(letter);
  const blocks = new Set(symbols.filter(isOwn).map((letter) => Math.floor(letter.codePointAt(0)! / BLOCK)));
  return [...blocks]
    .flatMap((block) => Array.from({ length: BLOCK }, (_, i) => String.fromCodePoint(block * BLOCK + i)))
    .filter((letter) => isOwn(letter) && kind.test(letter))
    .join("");
}

function remembering(convert: (word: string) => string | undefined): (word: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  return (word) => {
    if (known.size >= MAX_REMEMBERED) known.clear();
    if (!known.has(word)) known.set(word, convert(word));
    return known.get(word);
  };
}
