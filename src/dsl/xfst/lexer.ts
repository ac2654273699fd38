// The tokens of a regular expression. The dialects cut symbols differently, since foma takes ε, Σ and ∪ for operators and
// HFST for letters, so each has a lexer of its own over shared categories.
import { createToken, type IToken, type ITokenConfig, Lexer, type TokenType } from "../chevrotain.js";
import { fail, type Reporter, type Span } from "../diagnostics.js";
import type { XeroxDialect } from "../endings.js";

export type Token = IToken & { span: Span };

const token = (name: string, pattern: RegExp, more?: Partial<ITokenConfig>): TokenType =>
  createToken({ name, pattern, line_breaks: false, ...more });

export const Symbol: TokenType = token("Symbol", Lexer.NA);
export const Quoted: TokenType = token("Quoted", Lexer.NA);
/** A function's name with its parenthesis. */
export const Call: TokenType = token("Call", Lexer.NA);
export const Leaf: TokenType = token("Leaf", /\.#\.|\[\.\.\]|[?Σε∅]|\{[^}\n]*\}|@(?:bin|txt|stxt|re|pl)?"[^"\n]*"/);
export const Operator: TokenType = token(
  "Operator",
  /\((?:@?->@?|@?<-@?|<->|@>|>@|<@|@<)\)|<->|@->|->@?|@?<-@?|@>|>@|<@|@<|=>|\.(?:[oOxPp]|m>|<m|-[ul]|\/)\.|\.\.\.|\\\\\\?|\\\/|\/\\\/|\/{1,3}|\|\|?|,,?|<>|_+|[<>&∘×∪∩∥-]/,
);
export const Prefix: TokenType = token("Prefix", /\$::-?\d+(?:\.\d+)?|\$[.?](?!#)|[~¬$]/);
export const Postfix: TokenType = token(
  "Postfix",
  /[*+₁₂]|⁻¹|\.[iulrf12]|\^[<>]?\d+|\^\{\d+, ?\d+\}|::[+-]?(?:\d+(?:\.\d+)?|\.\d+)/,
);
export const Backslash: TokenType = token("Backslash", /\\/);
export const Colon: TokenType = token("Colon", /:/);
export const Open: TokenType = token("Open", /`\s*\[|\[\.(?!#\.)|[[(]/);
export const Close: TokenType = token("Close", /\.\]|[\])]/);
const Stray = token("Stray", /[^ ]/);

const SPECIAL = String.raw`\t\n\f\r !"$%&()*+,\-./:;<>?@[\\\]^_\x60{|}~`;
const LOGIC = "∀∃∈∧∨→↔≤≥≺≻≠";
const BUILT_IN =
  "_(?:eq|lm|is[a-z]+|notid|loweruniq(?:eps)?|flatten|sublabel|allfinal|close|marktail|add[a-z]+|leftrewr|(?:un)?amb[a-z]+)";

/** What hides a semicolon from the search for an expression's end, as a pattern's source. */
export const SPELLINGS: Record<XeroxDialect, { symbol: string; quoted: string }> = {
  foma: {
    symbol: String.raw`(?:%[^\n]|=(?!>)|[^${SPECIAL}#=¬∘×∪∩∥Σε∅₁₂⁻${LOGIC}])+`,
    quoted: String.raw`"""|"[^"\n]*"`,
  },
  hfst: {
    symbol: String.raw`(?!#)(?:%[^\n]|=(?!>)|[^${SPECIAL}=])+`,
    quoted: String.raw`"(?:\\.|[^"\\\n])*"|"[^"\n]*"`,
  },
};

const Layout = token("Layout", /[\t\n\f\r ]+|[!#][^\n]*/, { group: Lexer.SKIPPED });

function tokensOf(dialect: XeroxDialect): TokenType[] {
  const { symbol, quoted } = SPELLINGS[dialect];
  return [
    Layout,
    token(`${dialect}Call`, new RegExp(`(?:${BUILT_IN}|(?!0\\()${symbol})\\(`), { categories: Call }),
    token(`${dialect}Symbol`, new RegExp(symbol), { categories: Symbol }),
    token(`${dialect}Quoted`, new RegExp(quoted), { categories: Quoted }),
    Leaf,
    Operator,
    Prefix,
    Postfix,
    Backslash,
    Colon,
    Open,
    Close,
    Stray,
  ];
}

const TOKENS = { foma: tokensOf("foma"), hfst: tokensOf("hfst") };
export const VOCABULARY: TokenType[] = [...new Set([Symbol, Quoted, Call, ...TOKENS.foma, ...TOKENS.hfst])];
const lexers: Partial<Record<XeroxDialect, Lexer>> = {};

/** foma's other spellings of operators. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  "∘ .o.,× .x.,∪ |,∩ &,∥ <>,¬ ~,₁ .u,₂ .l,.1 .u,.2 .l,⁻¹ .i,Σ ?"
    .split(",")
    .map((pair) => pair.split(" ") as [string, string]),
);

export function tokenize({ source, start, end }: Span, dialect: XeroxDialect, reporter: Reporter): Token[] {
  const lexer = (lexers[dialect] ??= new Lexer(TOKENS[dialect], { positionTracking: "onlyOffset", safeMode: true }));
  const tokens = lexer.tokenize(source.text.slice(start, end)).tokens as Token[];
  return tokens.filter((found) => {
    const { image, startOffset, tokenType } = found;
    found.span = { source, start: start + startOffset, end: start + startOffset + image.length };
    if (tokenType === Operator || tokenType === Prefix || tokenType === Postfix || tokenType === Leaf)
      found.image = SYNONYMS.get(image) ?? image.replace(/^_+$/, "_");
    if (tokenType !== Stray) return true;
    if (LOGIC.includes(image)) fail(found.span, `foma's first-order logic (${image}) is not supported`);
    if (image === '"' || image === "{") fail(found.span, `this ${image} is not closed on its line`);
    const hint =
      image === "^" ? "write ^2 or ^{2,3} to repeat, and %^ for the symbol" : `write %${image} for the symbol`;
    if (!".@^".includes(image)) fail(found.span, `unexpected ${image}`, hint);
    reporter.warn(found.span, `this ${image} means nothing here, and is skipped as in foma`, hint);
    return false;
  });
}

export const unescaped = (text: string): string => text.replace(/%([^])/g, "$1");

const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The symbol between quotes. foma knows only \u escapes. */
export function unquoted(image: string, dialect: XeroxDialect): string {
  const escape = dialect === "foma" ? /\\u([\da-fA-F]{4})/g : /\\(?:u([\da-fA-F]{4})|(.))/g;
  return image
    .slice(1, -1)
    .replace(escape, (_, code: string | undefined, letter: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (CONTROLS[letter] ?? letter),
    );
}
