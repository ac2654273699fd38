// @letters: digraphs, letters with combining signs, and archiphonemes such as {A}. The lexer reads single characters,
// and those that are written together are joined afterwards, longest letter first.
import { tokenMatcher } from "../chevrotain.js";
import { fail, joinSpans } from "../diagnostics.js";
import { boundaryMark, isBoundary, letterName } from "../marks.js";
import * as t from "./lexer.js";

const ARCHIPHONEME = /^\{[\p{L}\p{M}\p{N}]+\}$/u;
const DIGRAPH = /^[\p{L}\p{M}\p{N}\p{Cf}'’·]+$/u;
const MAX_LENGTH = 20;

export const isArchiphoneme = (text: string): boolean => ARCHIPHONEME.test(text);

/** The letters of a grammar that are more than one character, as they are written. */
export class Letters {
  readonly all: Set<string> = new Set();
  private longest = 0;

  /** False if it is known already, or is one character. */
  declare(text: string): boolean {
    const { length } = [...text];
    if (length < 2 || this.all.has(text)) return false;
    this.all.add(text);
    this.longest = Math.max(this.longest, length);
    return true;
  }

  isDigraph(symbol: string): boolean {
    return this.all.has(symbol) && !isArchiphoneme(symbol);
  }

  /** The symbols of a lemma or a form, with the characters of each letter joined. */
  join(symbols: string[]): string[] {
    if (this.longest === 0) return symbols;
    // +{A} is a boundary and an archiphoneme, and no type of boundary.
    const pieces = symbols.flatMap((symbol) =>
      isBoundary(symbol) && this.all.has(symbol.slice(1)) ? [boundaryMark(), ...symbol.slice(1)] : symbol,
    );
    const isCharacter = (i: number): boolean => [...pieces[i]].length === 1;
    const joined: string[] = [];
    for (let at = 0, length; at < pieces.length; at += length) {
      length = this.lengthAt(at, pieces.length, (i) => (isCharacter(i) ? pieces[i] : undefined));
      joined.push(length > 1 ? letterName(pieces.slice(at, at + length).join("")) : pieces[at]);
    }
    return joined;
  }

  /** A line of an expression or a rule, with one token for each letter. A space keeps two characters apart. */
  joinTokens(written: t.Token[]): t.Token[] {
    if (this.longest === 0) return written;
    const line = written.flatMap((token) => this.splitBoundary(token));
    const touchesLast = (i: number): boolean => line[i - 1]?.span.end === line[i]?.span.start;
    const endsRange = (i: number): boolean =>
      (line[i - 1]?.image === "-" && touchesLast(i)) || (line[i + 1]?.image === "-" && touchesLast(i + 1));
    const isCharacter = ({ tokenType, image }: t.Token): boolean =>
      [...image].length === 1 && (tokenType === t.OpenBrace || tokenType === t.CloseBrace || isSymbol(tokenType));
    const joined: t.Token[] = [];
    let inClass = tokenMatcher(line[0], t.ClassName) && line[1]?.tokenType === t.Equals;
    for (let at = 0, length; at < line.length; at += length) {
      const { tokenType } = line[at];
      if (tokenType === t.OpenBracket || tokenType === t.CloseBracket) inClass = tokenType === t.OpenBracket;
      length = this.lengthAt(at, line.length, (i) =>
        isCharacter(line[i]) && (i === at || touchesLast(i)) && !(inClass && endsRange(i)) ? line[i].image : undefined,
      );
      const parts = line.slice(at, at + length);
      joined.push(
        length > 1 ? letterToken(parts.map(({ image }) => image).join(""), parts[0], parts.at(-1)!) : parts[0],
      );
    }
    return joined;
  }

  private splitBoundary(token: t.Token): t.Token[] {
    const { image, span } = token;
    if (!tokenMatcher(token, t.Boundary) || !this.all.has(image.slice(1))) return [token];
    const rest = { ...token, span: { ...span, start: span.start + 1 } };
    return [{ ...token, image: "+", span: { ...span, end: span.start + 1 } }, letterToken(image.slice(1), rest, rest)];
  }

  /** How many pieces make the letter that begins here. `textAt` is undefined for one that cannot be part of it. */
  private lengthAt(from: number, end: number, textAt: (i: number) => string | undefined): number {
    let [text, length] = ["", 1];
    for (let i = from; i < Math.min(end, from + this.longest); i++) {
      const piece = textAt(i);
      if (piece === undefined) break;
      if (this.all.has((text += piece))) length = i + 1 - from;
    }
    return length;
  }
}

const isSymbol = (type: t.Token["tokenType"]): boolean => type.CATEGORIES?.includes(t.SymbolToken) ?? false;

function letterToken(text: string, first: t.Token, last: t.Token): t.Token {
  const type = { tokenType: t.SymbolToken, tokenTypeIdx: t.SymbolToken.tokenTypeIdx! };
  return { ...first, ...type, image: letterName(text), span: joinSpans(first.span, last.span) };
}

/** One of the words after @letters. */
export function letterFrom({ image, span }: t.Token): string {
  const { length } = [...image];
  if (length > MAX_LENGTH) fail(span, `this letter is longer than the limit of ${MAX_LENGTH} characters`);
  if ((length === 1 && image !== ",") || DIGRAPH.test(image) || isArchiphoneme(image)) return image;
  const bare = image.replace(/[^\p{L}\p{M}\p{N}]/gu, "");
  const hint = /^\p{Lu}/u.test(bare)
    ? `write {${bare}} for an archiphoneme`
    : "write letters as in: @letters sz gy {A}";
  fail(span, `"${image}" cannot be a letter`, hint);
}
