// Numbers in words and in digits. The language's transducer does the spelling; digits.ts reads digits as people write
// them, and in-text.ts decides which of those in running text are quantities at all.

import { InputError } from "../../errors.js";
import type { Result, Transducer } from "../../runtime/transducer.js";
import type { Language } from "../language.js";
import { fromAnalysis, MAX_DECIMALS, NUMERAL_IN_TEXT, type Numeral, parseNumeral, toAnalysis } from "./digits.js";
import { type Cue, isQuantity, type Surroundings, surroundingsOf } from "./in-text.js";

/** Asks for the form that stands before a noun. */
const ATTRIBUTIVE = "<attributive>";
const MAX_SPELLINGS = 10;
/** The most words, and characters, of one number. */
const MAX_WORDS = 40 + MAX_DECIMALS;
const MAX_LENGTH = 2000;
/** Running text is searched for longer numbers only this many words past the last one found. */
const LOOK_AHEAD = 4;

/** Spells numbers out and reads them back, through a language's `numbers` transducer. */
export class Numbers {
  private readonly transducer: Transducer;

  constructor(private readonly language: Language) {
    this.transducer = language.transducer("numbers");
  }

  /** Digits become words, and words digits. Empty if the item is no number. */
  convert(item: string, options?: { ordinal?: boolean }): string[] {
    const spellings = /\p{N}/u.test(item) ? this.toWords(item, options) : [];
    return spellings.length > 0 ? spellings : this.toDigits(item);
  }

  /** The spellings of a number, the standard one first. Empty if it is no number; out of range is an `InputError`. */
  toWords(number: bigint | number | string, { ordinal = false }: { ordinal?: boolean } = {}): string[] {
    if (typeof number === "number" && Math.abs(number) > Number.MAX_SAFE_INTEGER)
      throw new InputError(`${number} is too large to be exact; give it as a string or a BigInt`);
    const numeral = parseNumeral(String(number));
    if (!numeral) return [];
    const spellings = this.spell({ ...numeral, ordinal: numeral.ordinal || ordinal });
    if (spellings.length === 0) this.checkRange(numeral);
    return spellings;
  }

  /** The number that some words say, in ASCII digits with any ending. Empty if they say none. */
  toDigits(words: string): string[] {
    if (words.length > MAX_LENGTH) return [];
    if (/\p{N}/u.test(words)) return this.scaled(words);
    return lightest(this.read(words).filter(({ output }) => !output.startsWith("<")));
  }

  /** Running text with its numbers converted. Whatever is not certainly a number in range is left as it is. */
  replaceIn(text: string, to: "words" | "digits"): string {
    if (to === "digits") return this.inDigits(text);
    return text.replace(NUMERAL_IN_TEXT, (found: string, at: number) => {
      const numeral = found.length <= MAX_LENGTH ? parseNumeral(found) : undefined;
      return (numeral && this.inWords(found, numeral, surroundingsOf(text, at, at + found.length))) ?? found;
    });
  }

  /** Digits before the name of a power of ten, as the news writes sums: 2.5 കോടി. */
  private scaled(text: string): string[] {
    const [, digits = "", unit = ""] = /^(\S+)\s+(\P{N}+)$/u.exec(text.trim()) ?? [];
    const { negative, whole, decimals = "", fraction, ending, ordinal } = parseNumeral(digits) ?? {};
    if (whole === undefined || fraction || ending || ordinal) return [];
    const zeros = /^1(00+)$/.exec(this.toDigits(unit)[0] ?? "")?.[1].length;
    if (!zeros) return [];
    const rest = decimals.slice(zeros).replace(/0+$/, "");
    return [
      `${negative ? "-" : ""}${BigInt(whole + decimals.slice(0, zeros).padEnd(zeros, "0"))}${rest && `.${rest}`}`,
    ];
  }

  private inWords(typed: string, numeral: Numeral, around: Surroundings): string | undefined {
    const says = (word: string | undefined, cue: Cue): boolean =>
      word !== undefined && this.read(word).some(({ output }) => output === cue);
    if (!isQuantity(typed, numeral, around, says)) return undefined;
    const beforeWord = (word: string | undefined): string | undefined => {
      const bare = { ...numeral, ending: "" };
      const [form] = this.transducer.generate(toAnalysis(bare) + ATTRIBUTIVE, { maxResults: 1 });
      const counts = form && !numeral.ordinal && this.isCounted(word) && !says(around.before.at(-1), "<label>");
      return counts ? form.output : this.spell(bare)[0];
    };
    const { ending } = numeral;
    const whole = ending === "" ? beforeWord(around.after) : this.spell(numeral)[0];
    if (whole !== undefined || !/^-?\p{Lo}/u.test(ending)) return whole;

    // What follows may be a word of its own, as in 10രൂപ. An ending that only the analyser knows must not be cut off.
    const word = ending.replace(/^-/, "");
    const [asOne] = this.language.analyze(typed, { maxResults: 1 });
    const [alone] = this.language.analyze(word, { maxResults: 1 });
    const isWord = alone && (!asOne || asOne.output.endsWith(alone.output)) && this.isCounted(word);
    const number = isWord ? beforeWord(word) : undefined;
    return number && `${number}${ending.startsWith("-") ? "" : " "}${ending}`;
  }

  /** Whether a number before this word counts it. */
  private isCounted(word: string | undefined): boolean {
    const [best] = word === undefined ? [] : this.language.analyze(word, { maxResults: 1 });
    const tag = best?.morphemes[0].tags[0];
    return tag !== undefined && ["NOUN", "NUM", "ADJ"].includes(this.language.tags[tag]?.upos ?? "");
  }

  private inDigits(text: string): string {
    const tokens = this.language.tokenize(text);
    const spaced = (i: number): boolean => /^[^\S\n]+$/.test(text.slice(tokens[i - 1].end, tokens[i].start));
    let result = "";
    let copied = 0;
    for (let from = 0; from < tokens.length; from++) {
      let last = from - 1;
      let digits: string | undefined;
      for (let to = from; to <= last + LOOK_AHEAD && to < from + MAX_WORDS && tokens[to]?.kind === "word"; to++) {
        if (to > from && !spaced(to)) break;
        const readings = this.read(text.slice(tokens[from].start, tokens[to].end));
        // A reading such as <word> says that running text more often means something else.
        const [best] = readings.some(({ output }) => output.startsWith("<")) ? [] : lightest(readings);
        if (best !== undefined) [last, digits] = [to, best];
      }
      if (digits === undefined) continue;
      result += text.slice(copied, tokens[from].start) + digits;
      copied = tokens[last].end;
      from = last;
    }
    return result + text.slice(copied);
  }

  private read(words: string): Result[] {
    if (words.length > MAX_LENGTH) return [];
    return this.transducer.analyze(this.language.normalize(words.trim().replace(/\s+/g, " ")));
  }

  private spell(numeral: Numeral): string[] {
    if ((numeral.decimals?.length ?? 0) > MAX_DECIMALS) return [];
    const ending = this.language.normalize(numeral.ending.replace(/^-/, ""));
    // Writers differ on the hyphen before an ending; a grammar lists one way.
    const endings = numeral.ordinal && !ending ? ["<ordinal>"] : ending ? [ending, `-${ending}`] : [""];
    return endings
      .flatMap((written) => this.transducer.generate(toAnalysis(numeral) + written, { maxResults: MAX_SPELLINGS }))
      .map(({ output }) => output);
  }

  private checkRange({ whole, decimals, fraction }: Numeral): void {
    const spells = (digits: string): boolean => this.transducer.generate(digits, { maxResults: 1 }).length > 0;
    const refuse = (limit: string): InputError => new InputError(`this number is out of range: ${limit}`);
    if (decimals !== undefined && decimals.length > MAX_DECIMALS) throw refuse(`the limit is ${MAX_DECIMALS} decimals`);
    if (whole !== undefined && !spells(String(whole))) {
      let digits = 0;
      while (digits < MAX_LENGTH && spells("9".repeat(digits + 1))) digits++;
      throw refuse(`${this.language.name} has words for numbers below 10^${digits}`);
    }
    if (fraction) throw refuse(`${this.language.name} has no words for this fraction`);
  }
}

/** Heavier readings are other ways to write the same digits. */
function lightest(readings: Result[]): string[] {
  return readings.filter(({ weight }) => weight === readings[0].weight).map(({ output }) => fromAnalysis(output));
}
