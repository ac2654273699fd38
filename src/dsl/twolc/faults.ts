// What the parser of twolc says of a fault, and the faults that are best found before it runs.
import { EOF, type IToken, type TokenType } from "../chevrotain.js";
import { fail, type Span } from "../diagnostics.js";
import * as t from "./lexer.js";

export const MAX_NESTING = 100;

export const CLOSERS: ReadonlyMap<TokenType, TokenType> = new Map([
  [t.OpenGroup, t.CloseGroup],
  [t.OpenBrace, t.CloseBrace],
  [t.OpenRound, t.CloseRound],
  [t.OpenCentre, t.CloseCentre],
]);

export const expected = (wanted: string, found: IToken): string =>
  `expected ${wanted}, but found ${found.tokenType === EOF ? "the end of the file" : quoted(found)}`;
const quoted = ({ image, tokenType }: IToken): string =>
  tokenType === t.RuleName ? `the rule ${image}` : `"${image}"`;

export function refuseCharacter(span: Span): never {
  const character = span.source.text[span.start];
  if (character === '"') fail(span, "this quote is never closed", 'write %" for the symbol');
  if (character === "^") fail(span, "^ needs a number of times after it", "write %^ for the symbol");
  fail(span, `${JSON.stringify(character)} has no meaning in twolc`);
}

/** The parser would blame a later token, and would need a frame of the stack for each bracket. */
export function refuseUnmatchedBrackets(tokens: IToken[], spanOf: (token: IToken) => Span): void {
  const open: IToken[] = [];
  const unclosed = (token: IToken): never =>
    fail(spanOf(token), `this "${token.image}" is never closed`, `write %${token.image.at(-1)} for the symbol`);
  for (const token of tokens) {
    const type = token.tokenType;
    if (CLOSERS.has(type) && open.push(token) > MAX_NESTING)
      fail(spanOf(token), `brackets nest deeper than the limit of ${MAX_NESTING}`);
    else if (open.length > 0 && type === CLOSERS.get(open.at(-1)!.tokenType)) open.pop();
    else if (open.length > 0 && (type === t.Semicolon || type === t.Focus)) unclosed(open.at(-1)!);
  }
  if (open.length > 0) unclosed(open.at(-1)!);
}

export function hintAt({ image, tokenType }: IToken, message: string): string | undefined {
  if (/^expected "(?:Alphabet|Rules)"/.test(message))
    return "the sections are Alphabet, Diacritics, Rule-variables, Sets, Definitions and Rules, in that order";
  if (tokenType === t.Semicolon && message.startsWith('expected "_"'))
    return "a context marks the centre's place with _";
  if (message.startsWith('expected ";"') && [t.Equals, t.Focus, t.RuleName].includes(tokenType))
    return "is a ; missing before this?";
  return /^[^\p{L};"]/u.test(image) && tokenType !== t.Pair ? `write %${image[0]} for the symbol` : undefined;
}
