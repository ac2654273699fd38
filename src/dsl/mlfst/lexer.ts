// The tokens of SFST-PL and of .mlfst. Any character that means nothing else is a letter, and each kind of block has a
// mode, because a sign such as + or # means one thing in a rule and another in an expression.
import { createToken, type IToken, type ITokenConfig, Lexer, tokenMatcher, type TokenType } from "../chevrotain.js";
import type { Source, Span } from "../diagnostics.js";
import type { Dialect } from "./syntax.js";

export interface Token extends IToken {
  span: Span;
}

type Guard = (text: string, offset: number, previous: IToken | undefined) => boolean;
type Settings = Partial<ITokenConfig> & { when?: Guard };

/** Every token type, for the parser's vocabulary. */
export const ALL_TOKENS: TokenType[] = [];

/** Chevrotain cannot analyse Unicode classes or look behind, so each pattern runs as a sticky matcher of its own. */
function token(name: string, pattern: RegExp, { when, ...settings }: Settings = {}): TokenType {
  const sticky = new RegExp(pattern.source, "uy");
  const match = (text: string, offset: number, tokens: IToken[]): RegExpExecArray | null => {
    sticky.lastIndex = offset;
    const found = sticky.exec(text);
    return found && (!when || when(text, offset, tokens.at(-1))) ? found : null;
  };
  return ALL_TOKENS[ALL_TOKENS.push(createToken({ name, pattern: match, line_breaks: true, ...settings })) - 1];
}

function category(name: string, settings: Partial<ITokenConfig> = {}): TokenType {
  return ALL_TOKENS[ALL_TOKENS.push(createToken({ name, pattern: Lexer.NA, ...settings })) - 1];
}

const opensStatement: Guard = (_text, _offset, previous) => !previous || tokenMatcher(previous, Newline);
const opensLine: Guard = (text, offset) => /^[ \t]*$/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
const afterSpace: Guard = (text, offset) => offset === 0 || /\s/.test(text[offset - 1]);
const NAME = String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N}_\-]*`;
const named = (template: string): RegExp => new RegExp(template.replaceAll("NAME", NAME), "u");

/** Anything that may stand between square brackets. */
export const SetMember = category("SetMember");
/** Their order of evaluation is settled after parsing; see precedence.ts. */
export const Operator = category("Operator");
export const SymbolToken = category("Symbol", { categories: SetMember, label: "a symbol" });
const operator = { categories: Operator };
const punctuation = (label: string): Settings => ({ categories: SetMember, label: `"${label}"` });

// Layout. As in SFST, a line that holds only a comment vanishes whole, even from a continued expression.
export const Newline = token("Newline", /\n/, { label: "the end of the line" });
const LastNewline = token("LastNewline", /\n/, { categories: Newline, pop_mode: true });
const Blank = token("Blank", /[ \t]+/, { group: Lexer.SKIPPED });
const WideBlank = token("WideBlank", /[^\S\n]+/, { group: Lexer.SKIPPED });
const LineComment = token("LineComment", /%[^\n]*\n/, { when: opensLine, group: "layout" });
const Comment = token("Comment", /%[^\n]*\\[ \t]*\n|%[^\n]*/, { group: "layout" });
const Continuation = token("Continuation", /\\[ \t]*(?:[ \t]%[^\n]*)?\n/, { group: "layout" });
const layout = [Blank, LineComment, Comment, Continuation];

// SFST-PL.
export const Alphabet = token("Alphabet", /ALPHABET[ \t]*=/, { when: opensStatement });
export const Include = token("Include", /#include(?![\w-]*#)/);
const PlainLetter = token("PlainLetter", /[B-Zb-df-z0-9\p{Lo}\p{M}]/u, { categories: SymbolToken });
const AnyCharacter = token("AnyCharacter", /\\\d+|\\[^\n]|[^\n]/, { categories: SymbolToken });
const Tag = token("Tag", /<(?:[!-;=?-[\]-~]|\\[^\n])*>/, { categories: SymbolToken });
export const Variable = token("Variable", /\$(?:[\w./\-&()+,=?^|~#<>]|\\[^\n])+\$/, { label: "a $variable$" });
export const ClassName = token("ClassName", /#(?:[\w./\-&()+,=?^|~$<>]|\\[^\n])+#/, {
  categories: SetMember,
  label: "a #class#",
});
// SFST allows ASCII alone in file names; ours may also have other letters, and spaces inside.
const FILE = String.raw`(?! )[\p{L}\p{M}\p{N}\p{Cf}._\/\-*+ ]+(?<! )`;
/** Lexc files may be listed, with commas and `*`. */
export const ModuleFile = token("ModuleFile", new RegExp(`"<(?:${FILE}|[^<>"\\n]+\\.lexc)>"`, "u"));
export const FileName = token("FileName", new RegExp(`"${FILE}"`, "u"), { label: "a file name in quotes" });
export const Write = token("Write", />>/);
const BothWays = token("BothWays", /<=>/, operator);
const LongOperator = token("LongOperator", /\|\||=>|<=|[\^_/\\]->|<<|__|\^_/, operator);
const ShortOperator = token("ShortOperator", /[,&!?|*+_^-]/, { categories: [Operator, SetMember] });
export const Dot = token("Dot", /\./, punctuation("."));
export const Colon = token("Colon", /:/, punctuation(":"));
export const Equals = token("Equals", /=/, punctuation("="));
export const OpenParen = token("OpenParen", /\(/, punctuation("("));
export const CloseParen = token("CloseParen", /\)/, punctuation(")"));
export const OpenBrace = token("OpenBrace", /\{/, punctuation("{"));
export const CloseBrace = token("CloseBrace", /\}/, punctuation("}"));
export const OpenBracket = token("OpenBracket", /\[/, { label: '"["' });
export const CloseBracket = token("CloseBracket", /\]/, { label: '"]"' });
// prettier-ignore
const sfstExpression = [
  Variable, ClassName, ModuleFile, FileName, Write, BothWays, Tag, LongOperator, ShortOperator,
  Dot, Colon, Equals, OpenParen, CloseParen, OpenBrace, CloseBrace, OpenBracket, CloseBracket,
];

// What .mlfst adds to expressions.
const WideTag = token("WideTag", named("<NAME>"), { categories: SymbolToken });
const WideVariable = token("WideVariable", named(String.raw`\$=?NAME\$`), { categories: Variable });
const WideClassName = token("WideClassName", named("#=?NAME#"), { categories: ClassName });
export const Call = token("Call", named(String.raw`(?<![\p{L}\p{N}])@NAME\(`));
const WEIGHT = /@-?(?:\d+(?:\.\d+)?|\.\d+)/;
const WeightOperator = token("WeightOperator", WEIGHT, { ...operator, when: afterSpace });
const Else = token("Else", /@else\b/, { ...operator, when: afterSpace });
const expression = [...sfstExpression, WideTag, WideVariable, WideClassName, WideBlank, AnyCharacter];

// Statements. A block's keyword sets the mode and @end sets it back, so a missing @end spoils only one block.
const statement = (name: string, pattern: RegExp, mode?: string): TokenType =>
  token(name, pattern, { when: opensStatement, ...(mode && { push_mode: mode }) });
export const LexiconStart = statement("LexiconStart", /@(?:lexicon|table)(?!\S)/, "entries");
export const WordStart = statement("WordStart", /@word(?!\S)/, "slots");
export const SandhiMacroStart = statement("SandhiMacroStart", named(String.raw`@sandhi[ \t]+NAME\(`), "rules");
export const SandhiStart = statement("SandhiStart", /@sandhi(?!\S)/, "rules");
export const End = statement("End", /@end\b/, "main");
export const Adaptor = statement("Adaptor", /@adaptor(?!\S)[^]*?\n[ \t]*@end\b/);
export const MacroStart = statement("MacroStart", named(String.raw`@macro[ \t]+NAME\(`));
export const ExamplesStart = statement("ExamplesStart", /@examples(?!\S)/);
/** The start of a statement that is one line of words. */
export const Directive = statement(
  "Directive",
  named(String.raw`@(?!else\b)(?=\p{L})NAME(?![\p{L}\p{M}\p{N}_\-(])`),
  "line",
);
const statements = [
  LexiconStart,
  WordStart,
  SandhiMacroStart,
  SandhiStart,
  End,
  Adaptor,
  MacroStart,
  ExamplesStart,
  Directive,
];

// Slots and sandhi rules.
export const SlotName = statement("SlotName", named(String.raw`NAME(?:[?*+]|\{\d+,\d*\})?`));
export const Boundary = category("Boundary");
const SlotBoundary = token("SlotBoundary", named(String.raw`\+\{(?:NAME)?\}`), {
  categories: Boundary,
  when: (_text, _offset, previous) => previous?.tokenType === SlotName,
});
const RuleBoundary = token("RuleBoundary", named(String.raw`\+(?:\{(?:NAME)?\})?`), {
  categories: Boundary,
  when: (text, offset, previous) =>
    text[offset + 1] === "{" ||
    previous === undefined ||
    previous.startOffset + previous.image.length < offset ||
    ![CloseParen, CloseBracket, Dot, Variable, ClassName].some((type) => tokenMatcher(previous, type)),
});
export const RuleArrow = token("RuleArrow", /->|→/, { label: '"->"' });
export const Slash = token("Slash", /\//);
export const Except = token("Except", /except(?=\s)/, { when: afterSpace });
export const Edge = token("Edge", /#/);
export const Flag = token("Flag", new RegExp(String.raw`${WEIGHT.source}(?![^\s%])|@\p{L}[\p{L}\-]*(?![^\s%])`, "u"), {
  when: afterSpace,
});
const WordFlag = token("WordFlag", /@\p{L}[\p{L}-]*(?![^\s%])/u, {
  categories: Flag,
  when: (text, offset) => /^[ \t]*@word\s.*\s$/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset)),
});

// Lines of words: lexicon entries, table rows, tests and constraints.
export const Bar = token("Bar", /\|/);
export const Quoted = token("Quoted", /"[^"\n]+"(?![^\s%])/);
export const Word = token("Word", /(?:<[^<>\s%]*>|\\[^\n]|[^\s%=|])+/, { label: "a word" });
// Elsewhere in a line of words, "=" parts an analysis from its form.
const AgreeingLexicon = token("AgreeingLexicon", named(String.raw`\$=NAME\$`), {
  categories: Variable,
  when: (_text, _offset, previous) => previous?.tokenType === LexiconStart,
});
const words = [...layout, WideBlank, Flag, Bar, Equals, Quoted, Word];

const settings = { positionTracking: "onlyOffset", safeMode: true, skipValidations: true } as const;
const ruleTokens = [Call, Flag, RuleArrow, Slash, Except, RuleBoundary, ClassName, WideClassName, Edge];
const lexers: Partial<Record<Dialect, Lexer>> = {};
const MAKERS: Record<Dialect, () => Lexer> = {
  sfst: () =>
    new Lexer([PlainLetter, ...layout, Newline, Alphabet, Include, ...sfstExpression, AnyCharacter], settings),
  mlfst: () =>
    new Lexer(
      {
        defaultMode: "main",
        modes: {
          main: [
            PlainLetter,
            ...layout,
            Newline,
            Alphabet,
            Include,
            ...statements,
            Call,
            WeightOperator,
            Else,
            ...expression,
          ],
          slots: [
            ...layout,
            Newline,
            ...statements,
            SlotName,
            SlotBoundary,
            WordFlag,
            Call,
            WeightOperator,
            Else,
            ...expression,
          ],
          rules: [...layout, Newline, ...statements, ...ruleTokens, ...expression],
          entries: [Newline, ...statements, AgreeingLexicon, ...words],
          line: [LastNewline, ...words],
        },
      },
      settings,
    ),
};

export function dialectOf(path: string): Dialect {
  return /\.mlfst$/i.test(path) ? "mlfst" : "sfst";
}

/** Every character belongs to some token, so this cannot fail. `layout` has the comments and line continuations. */
export function tokenize(source: Source, dialect: Dialect): { tokens: Token[]; layout: Token[] } {
  const { tokens, groups } = (lexers[dialect] ??= MAKERS[dialect]()).tokenize(source.text);
  const place = (found: IToken): Token =>
    Object.assign(found, { span: { source, start: found.startOffset, end: found.startOffset + found.image.length } });
  return { tokens: tokens.map(place), layout: groups.layout.map(place) };
}
