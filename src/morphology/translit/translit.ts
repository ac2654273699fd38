import type { Transducer } from "../../runtime/transducer.js";
import type { Language } from "../language.js";

/** Longer runs of letters are no words, and pass through. */
const MAX_WORD_LENGTH = 1000;
const MAX_REMEMBERED = 50_000;
const BEST = { maxResults: 1 };

const JOINERS = "\\u200c\\u200d";
// ISO 15919 has no capitals, so a capitalised word is other text; but an acronym may carry an ending.
const LATIN_WORD = /\p{Lu}{2,}|[\p{Script=Latin}ʼ][\p{Script=Latin}\p{Script=Inherited}ʼ:]*/gu;

/**
 * Converts text between a language's script and ISO 15919, with its `translit` transducer, which has the script on
 * its analysis side. Whatever is not a word of the script, or of its romanisation, is left as it is.
 */
export class Transliterator {
  private readonly transducer: Transducer;
  private readonly scriptWord: RegExp;
  private readonly romanized = new Map<string, string>();
  private readonly spelt = new Map<string, string>();

  constructor(language: Language) {
    this.transducer = language.transducer("translit");
    const letters = this.transducer.symbols
      .filter((symbol) => /^[^\p{Script=Latin}\p{Script=Inherited}\p{Script=Common}]$/u.test(symbol))
      .join("");
    this.scriptWord = new RegExp(`[${letters}][${letters}${JOINERS}:]*`, "gu");
  }

  /** The text in NFC, with the script's words in ISO 15919. */
  toIso(text: string): string {
    return text.normalize("NFC").replace(this.scriptWord, (word) => this.romanize(word));
  }

  /** The text in NFC, with every word that reads as ISO 15919 in the script. */
  fromIso(text: string): string {
    return text.normalize("NFC").replace(LATIN_WORD, (word) => this.spell(word));
  }

  /** The text in NFC, with this script's words in the script of `target`. Latin words stay. */
  toScript(text: string, target: Transliterator): string {
    return text.normalize("NFC").replace(this.scriptWord, (word) => {
      const iso = this.romanize(word);
      const spelt = target.spell(iso);
      return spelt === iso ? word : spelt;
    });
  }

  private romanize(word: string): string {
    return convert(word, this.romanized, () => this.transducer.generate(word, BEST)[0]?.output);
  }

  private spell(word: string): string {
    return convert(word, this.spelt, () => this.transducer.analyze(word, BEST)[0]?.output);
  }
}

function convert(word: string, known: Map<string, string>, lookUp: () => string | undefined): string {
  if (word.length > MAX_WORD_LENGTH) return word;
  let result = known.get(word);
  if (result === undefined) {
    if (known.size >= MAX_REMEMBERED) known.clear();
    known.set(word, (result = lookUp() ?? word));
  }
  return result;
}
