import { OTHER } from "../runtime/symbols.js";
import { INHERENT_VOWEL, type Letter, lettersOf } from "../text/iso15919.js";
import type { ModelHeader } from "./segmenter.js";
import { Alphabet, UNSEEN } from "./units.js";

/** One way to write a unit. */
export interface Spelling {
  characters: string[];
  /** The context that it leaves. */
  next: string;
  /** Whether it belongs to what is before it, so that no boundary can come between. */
  attached?: boolean;
}

/**
 * The contexts that decide how a unit is written. The others are `bare SCRIPT`, after a consonant that awaits its
 * vowel, and `dead CONSONANT`, after one with a virama.
 */
export const FREE_CONTEXT = "free";
const AFTER_JOINER = "joiner";
const JOINERS = ["\u200c", "\u200d"];

/** The inverse of `readUnits`, for text in NFC: an automaton that writes units as characters. */
export class Speller {
  private readonly alphabet: Alphabet;
  private readonly letters = new Map<number, Map<string, Letter>>();
  private readonly byContext = new Map<string, Map<number, Spelling[]>>();

  constructor(private readonly header: ModelHeader) {
    this.alphabet = new Alphabet(header.alphabet);
    if (header.info.units === "sounds")
      for (const script of header.scripts) this.letters.set(script, lettersOf(script));
  }

  spellings(context: string, unit: number): Spelling[] {
    if (!this.byContext.has(context)) this.byContext.set(context, this.spellAll(context));
    return this.byContext.get(context)!.get(unit) ?? [];
  }

  mayEnd(context: string): boolean {
    return !context.startsWith("bare");
  }

  private spellAll(context: string): Map<number, Spelling[]> {
    const all = new Map<number, Spelling[]>();
    const add = (
      name: string | undefined,
      characters: string[],
      next: string = FREE_CONTEXT,
      attached?: boolean,
    ): void => {
      const unit = this.alphabet.find(name ?? "") ?? UNSEEN;
      if (!all.has(unit)) all.set(unit, []);
      all.get(unit)!.push({ characters, next, attached: attached || context === AFTER_JOINER });
    };
    const [kind, detail] = context.split(" ");
    if (kind === "bare") {
      add(INHERENT_VOWEL, []);
      for (const [sign, letter] of this.letters.get(Number(detail))!)
        if (letter.kind === "sign") add(letter.sound, [sign]);
      return all;
    }

    for (const [script, letters] of this.letters) {
      const virama = [...letters].find(([, letter]) => letter.kind === "virama")![0];
      for (const [character, { kind, sound }] of letters) {
        if (kind === "vowel" || kind === "coda") add(sound, [character]);
        // After the same consonant with a virama, it would be read as the second half of a long one.
        if (kind !== "consonant" || character === detail) continue;
        for (const isLong of [false, true]) {
          const [name, characters] = isLong ? [sound + sound, [character, virama, character]] : [sound, [character]];
          add(name, characters, `bare ${script}`);
          add(name, [...characters, virama], isLong ? FREE_CONTEXT : `dead ${character}`);
          for (const joiner of JOINERS) add(name, [...characters, virama, joiner], AFTER_JOINER);
        }
      }
    }

    const isPlain = (name: string): boolean =>
      this.header.info.units === "letters" || [...name.normalize("NFC")].length === 1;
    const written = new Set(
      this.header.alphabet
        .slice(1)
        .filter(isPlain)
        .flatMap((name) => [name, capitalized(name)]),
    );
    for (const text of written) add(text.toLowerCase(), [...text]);
    // A character that is known only as part of a unit must still be readable on its own.
    for (const character of new Set([...written].join(""))) {
      if (!written.has(character)) add(undefined, [character], FREE_CONTEXT, /\p{M}/u.test(character));
    }
    for (const joiner of JOINERS) add(undefined, [joiner], AFTER_JOINER, true);
    add(undefined, [OTHER]);
    return all;
  }
}

function capitalized(name: string): string {
  return name.toUpperCase().toLowerCase() === name ? name.toUpperCase() : name;
}
