// Decides which digits of running text are quantities. A telephone number or a time that is read out as one is worse
// than digits left alone, so doubt leaves them.

import type { Numeral } from "./digits.js";

/** What a language's transducer may say of a word that stands beside digits. */
export type Cue = "<clock>" | "<code>" | "<label>";

export interface Surroundings {
  /** The two words before the digits and the one after them, where only spaces or a colon come between. */
  before: string[];
  after?: string;
  /** The text on each side, cut short. */
  left: string;
  right: string;
}

const REACH = 80;
const WORD = String.raw`[\p{L}\p{M}\p{Cf}]+`;
const WORDS_BEFORE = new RegExp(String.raw`(?:(${WORD}) +)?(${WORD})[ :.]+$`, "u");
const WORD_AFTER = new RegExp(String.raw`^ +(${WORD})`, "u");

export function surroundingsOf(text: string, start: number, end: number): Surroundings {
  const [left, right] = [text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH)];
  const before = WORDS_BEFORE.exec(left)?.slice(1).filter(Boolean) ?? [];
  return { before, after: WORD_AFTER.exec(right)?.[1], left, right };
}

export function isQuantity(
  typed: string,
  numeral: Numeral,
  around: Surroundings,
  says: (word: string | undefined, cue: Cue) => boolean,
): boolean {
  const { whole = 0n, decimals = "", ending } = numeral;
  const isBare = /^\p{Nd}+(?![\p{Nd},./])/u.test(typed);
  if (numeral.padded || (isBare && isCode(String(whole), around))) return false;
  if (isBare && whole >= 100n && around.before.some((word) => says(word, "<code>"))) return false;
  const isLikeTime = whole <= 24n && /^[0-5]\d$/.test(decimals) && !numeral.negative;
  const hasClockWord = [...around.before, around.after].some((word) => says(word, "<clock>"));
  return !(isLikeTime && (hasClockWord || (ending !== "" && /[05]$/.test(decimals))));
}

/** Nobody writes a large sum without grouping unless it is round; and telephone numbers come in groups. */
function isCode(digits: string, { left, right }: Surroundings): boolean {
  if (digits.length >= 8 && !digits.endsWith("000")) return true;
  const before = /(?:\+|\p{Nd})[\p{Nd} ]*$/u.exec(left)?.[0] ?? "";
  const run = before + digits + /^(?: \p{Nd}+)*/u.exec(right)![0];
  return /^[+0]\p{Nd}{1,4}(?: ?\p{Nd}){6,}$|^\p{Nd}{5} \p{Nd}{5}$|^\p{Nd}{3} \p{Nd}{3} \p{Nd}{4}$/u.test(run);
}
