// The tokens of lexc. Each of its three sections has a mode, as `<n>` is a symbol in one and an expression in another.
import { createToken, type IToken, type ITokenConfig, Lexer, type TokenType } from "../chevrotain.js";
import { endOfRegex } from "../xfst/script.js";

export type Section = "symbols" | "definitions" | "entries";

const token = (name: string, pattern: ITokenConfig["pattern"], more?: Partial<ITokenConfig>): TokenType =>
  createToken({ name, pattern, line_breaks: false, ...more });
const opening = (section: Section): Partial<ITokenConfig> => ({ push_mode: section });

// Only ASCII space separates: a no-break space is a letter.
const Layout = token("Layout", /[ \t\n\f\v\r]+|![^\n]*/, { group: Lexer.SKIPPED });
/** It takes the rest of the file with it. */
const End = token("End", /END[ \t]*(?:![^\n]*)?\n(?!\s*;)[^]*/, { group: Lexer.SKIPPED });
const NoFlags = token("NoFlags", /(?:NOFLAGS|NoFlags)\s[^;]*;/, { group: Lexer.SKIPPED });

export const SymbolsHeading: TokenType = token(
  "SymbolsHeading",
  /(?:Multichar_Symbols|MULTICHAR_SYMBOLS)(?=[\s!])/,
  opening("symbols"),
);
export const DefinitionsHeading: TokenType = token(
  "DefinitionsHeading",
  /(?:Definitions|DEFINITIONS|Declarations)(?=[ \t]*[\n!]|\s+\S+\s*=)/,
  opening("definitions"),
);
export const LexiconHeading: TokenType = token(
  "LexiconHeading",
  /(?:LEXICON\s+|Lexicon[ \t]+(?!\S+[ \t]*;))(?:%.|[^ \t\n!;])+/,
  opening("entries"),
);
export const Declared: TokenType = token("Declared", /(?:%.|[^ \t\n!])+/);
export const Word: TokenType = token("Word", /(?:%.|[^ \t\n!;"<%])+/);
export const Expression: TokenType = token(
  "Expression",
  /<(?:%.|"[^"\n]*"|\{[^}\n]*\}|\^>\d|[-=@]>(?![ \t]*\S+[ \t]*;)|[^>;])*>/,
);
export const Gloss: TokenType = token("Gloss", /"[^"\n]*"/);
export const Semicolon: TokenType = token("Semicolon", /;/);
export const Stray: TokenType = token("Stray", /[^ ]/);

export const DEFINITION_HEAD: RegExp = /((?:%.|[^\s=!;])+)\s*=/y;
export const Definition: TokenType = token("Definition", (text: string, offset: number) => {
  DEFINITION_HEAD.lastIndex = offset;
  return DEFINITION_HEAD.test(text)
    ? [text.slice(offset, endOfRegex(text, DEFINITION_HEAD.lastIndex, "hfst") + 1)]
    : null;
});

const HEADINGS = [LexiconHeading, SymbolsHeading, DefinitionsHeading];
const MODES: Record<Section, TokenType[]> = {
  symbols: [Layout, ...HEADINGS, NoFlags, Declared],
  definitions: [Layout, ...HEADINGS, NoFlags, Definition, Stray],
  entries: [
    Layout,
    Semicolon,
    LexiconHeading,
    SymbolsHeading,
    DefinitionsHeading,
    NoFlags,
    End,
    Word,
    Expression,
    Gloss,
    Stray,
  ],
};

export const VOCABULARY: TokenType[] = [...new Set(Object.values(MODES).flat())];

let lexer: Lexer | undefined;

/** `section` is the one that the file before this ended in. */
export function tokenize(text: string, section: Section): IToken[] {
  lexer ??= new Lexer({ modes: MODES, defaultMode: "entries" }, { positionTracking: "onlyOffset", safeMode: true });
  return lexer.tokenize(text, section).tokens;
}
