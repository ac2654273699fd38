/** A number as digits write it. */
export interface Numeral {
  negative: boolean;
  whole?: bigint;
  /** Whether the whole part has a needless leading zero. */
  padded: boolean;
  decimals?: string;
  fraction?: { numerator: bigint; denominator: bigint };
  ordinal: boolean;
  /** What follows the digits, with its hyphen if it has one. */
  ending: string;
}

export const MAX_DECIMALS = 100;
/** Longer runs of digits are all out of range, and BigInt takes quadratic time over them. */
const MAX_DIGITS = 1000;
const MAX_TYPED = 10_000;

// Indian grouping may start again at each crore: 1,00,00,000,00,00,000.
const WHOLE = String.raw`\d+|\d{1,3}(?:,\d{2,3})*,\d{3}`;
const NUMERAL = new RegExp(
  String.raw`^(?<sign>[-+])?(?:(?<whole>${WHOLE})?(?:\.(?<decimals>\d+))?|(?:(?<mixed>\d+) +)?(?<numerator>\d+)/(?<denominator>\d+))` +
    String.raw`(?:(?<ordinal>st|nd|rd|th)|(?<ending>-?[\p{L}\p{M}][\p{L}\p{M}\p{Cf}]*))?$`,
  "u",
);

/** Digits with whatever clings to them, so that a date, a time or a code is taken, and refused, whole. */
export const NUMERAL_IN_TEXT: RegExp = new RegExp(
  String.raw`(?<![\p{L}\p{M}\p{N}])(?:https?://|www\.)\S{1,8000}|(?:(?<=^|[\s(])[-−])?(?:\p{Nd}{1,30} (?=[13]/[24](?![\p{N}/])))?` +
    String.raw`(?<![\p{L}\p{M}\p{N}])[\p{L}\p{M}\p{N}][\p{L}\p{M}\p{N}\p{Cf}]{0,4000}(?:(?:(?<=\p{N})[.,:/⁄](?=\p{N})|[-_@]|\.(?=[a-z]))[\p{L}\p{M}\p{N}\p{Cf}]{1,100}){0,100}`,
  "gu",
);

/** Fractions that Unicode does not decompose. */
const FRACTION_SIGNS: Record<string, string> = { "\u0d73": "1/4", "\u0d74": "1/2", "\u0d75": "3/4" };

/** Reads digits of any script, grouped the Indian or the Western way. Undefined if the text is not a number. */
export function parseNumeral(text: string): Numeral | undefined {
  if (!/\p{N}/u.test(text)) return undefined;
  if (text.length > MAX_TYPED) return /[^\d\s]/.test(text) ? undefined : parseNumeral(text.trim().slice(0, MAX_TYPED));
  const plain = text
    .replace(/[¼-¾⅐-⅞\u0d73-\u0d75]/g, (sign) => ` ${FRACTION_SIGNS[sign] ?? sign.normalize("NFKD")}`)
    .replace(/(?![0-9])\p{Nd}/gu, asciiDigit)
    .replace(/⁄/g, "/")
    .replace(/[−–]/g, "-")
    .trim()
    .replace(/^([-+]) +/, "$1");
  const groups = NUMERAL.exec(plain)?.groups;
  if (!groups) return undefined;
  const { sign, decimals, numerator, denominator, ordinal, ending = "" } = groups;
  const whole: string | undefined = groups.whole ?? groups.mixed ?? (decimals && "0");
  if (whole === undefined && numerator === undefined) return undefined;
  return {
    negative: sign === "-" && /[1-9]/.test(plain),
    whole: whole === undefined ? undefined : exactly(whole),
    padded: /^0\d/.test(whole ?? ""),
    decimals,
    fraction: numerator ? { numerator: exactly(numerator), denominator: exactly(denominator) } : undefined,
    ordinal: ordinal !== undefined,
    ending,
  };
}

/** The transducer's spelling, without the ending. Words say the denominator first, so 2 3/4 is `2&4/3`. */
export function toAnalysis({ negative, whole, decimals, fraction }: Numeral): string {
  const parts = [
    whole !== undefined && (whole > 0n || !fraction) && `${whole}${decimals ? `.${decimals}` : ""}`,
    fraction && `${fraction.denominator}/${fraction.numerator}`,
  ];
  return (negative ? "-" : "") + parts.filter(Boolean).join("&");
}

export function fromAnalysis(analysis: string): string {
  return analysis.replace(/(\d+)\/(\d+)/, "$2/$1").replace("&", " ");
}

function exactly(digits: string): bigint {
  return BigInt(digits.replace(/,/g, "").replace(/^0+/, "").slice(0, MAX_DIGITS));
}

/** Unicode lays out each script's digits in order from zero, sometimes one set after another. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}
