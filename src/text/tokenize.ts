// Text as people type and save it: its encoding (decode.ts), its words (this file), and its tables and lists (table.ts,
// counted-lines.ts). Every command cuts words here, through `Language.tokenize`, and spells them by `Language.normalize`.

export interface Token {
  text: string;
  kind: "word" | "number" | "url" | "punctuation";
  /** `text` is `source.slice(start, end)`. */
  start: number;
  end: number;
}

// Joiners, zero-width spaces and soft hyphens stay inside their word, for the normaliser to judge.
const INSIDE = String.raw`[\p{L}\p{M}\p{N}\u00ad\u200b-\u200d\u2060\ufeff]`;
const LINKS = [
  String.raw`(?<=\p{N})[.,](?=\p{N})`,
  String.raw`(?<=\p{sc=Latin})['’](?=\p{sc=Latin})`,
  // A suffix on a number or a Latin word: 1947-ൽ, DNA-യുടെ.
  String.raw`(?<=[\p{N}\p{sc=Latin}])-(?=\p{Lo})`,
];
// Each repetition has a bound, since a regular expression takes stack for every character that it may give back.
const URL = String.raw`(?:https?://|www\.)[^\s<>"]{0,8000}[^\s<>".,;:!?)'’”]|[\w.+\-]{1,64}@[a-z\d\-]{1,63}(?:\.[a-z\d\-]{1,63}){1,20}`;
const TOKEN = new RegExp(String.raw`(${URL})|([\p{L}\p{M}\p{N}]${INSIDE}{0,1000})|[^\s\p{Cf}]`, "giu");
const MORE_OF_WORD = new RegExp(`(?:${LINKS.join("|")})?${INSIDE}{1,1000}`, "iuy");

/** Cuts running text in any script into words, numbers, addresses and single marks of punctuation. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const { 1: url, 2: word, index: start } = match;
    let end = TOKEN.lastIndex;
    MORE_OF_WORD.lastIndex = end;
    while (word && text[end] !== " " && MORE_OF_WORD.test(text)) TOKEN.lastIndex = end = MORE_OF_WORD.lastIndex;
    const found = text.slice(start, end);
    const kind = url
      ? "url"
      : !word
        ? "punctuation"
        : /\p{L}/u.test(found) || !/\p{N}/u.test(found)
          ? "word"
          : "number";
    tokens.push({ text: found, kind, start, end });
  }
  return tokens;
}

/** Whether a token is one that gets looked up. */
export const isWordOrNumber = ({ kind }: Token): boolean => kind === "word" || kind === "number";

export const isInitial = (word: Token): boolean => /^(?:\p{Lu}|\p{Lo}\p{M}*)$/u.test(word.text);

/**
 * Groups tokens into sentences, which end at a full stop, question mark or exclamation mark with space after it. A
 * full stop after an abbreviation ends none.
 */
export function sentencesOf(tokens: Token[], isAbbreviation: (word: Token) => boolean = isInitial): Token[][] {
  const sentences: Token[][] = [[]];
  let ended = false;
  tokens.forEach((token, i) => {
    const attached = i > 0 && token.start === tokens[i - 1].end;
    if (ended && !attached) sentences.push([]);
    const abbreviates = token.text === "." && attached && isAbbreviation(tokens[i - 1]);
    ended = (/^[.?!।॥۔]$/.test(token.text) && !abbreviates) || (ended && attached && token.kind === "punctuation");
    sentences.at(-1)!.push(token);
  });
  return sentences.filter((sentence) => sentence.length > 0);
}

const MAX_LINKED_WORDS = 6;

/** Makes one word of those that hyphens, apostrophes or colons link, as in e-mail, where `isWord` knows the whole. */
export function linkWords(tokens: Token[], isWord: (text: string) => boolean): Token[] {
  const isLink = (at: number): boolean =>
    /^[-‐'’:]$/.test(tokens[at]?.text) &&
    [tokens[at - 1], tokens[at + 1]].every((side) => side?.kind === "word") &&
    tokens[at - 1].end + 1 === tokens[at + 1].start;
  const linked: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    let [best, last, text] = [tokens[i], i, tokens[i].text];
    for (let at = i + 1; at < i + 2 * MAX_LINKED_WORDS && isLink(at); at += 2) {
      text += tokens[at].text + tokens[at + 1].text;
      if (isWord(text)) [best, last] = [{ ...best, text, end: tokens[at + 1].end }, at + 1];
    }
    linked.push(best);
    i = last;
  }
  return linked;
}
