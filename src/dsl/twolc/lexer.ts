// The tokens of twolc. A pair is one token, since spaces around a colon matter: `a :b` is two pairs and `a:b` one.
import { createToken, type ITokenConfig, Lexer, type TokenType } from "../chevrotain.js";
import { ANY, EDGE, HASH, NOTHING } from "./syntax.js";

const CHARACTER = String.raw`%[\s\S]|[^\x00-\x20!"$%&()*+\-/:;<=?[\\\]^_{|}~]|<(?![=[])`;
const SIDE = String.raw`\?|(?:${CHARACTER})+`;
const SIDES = new RegExp(`^(${SIDE})?(?:(:)(${SIDE})?)?$`);

const token = (name: string, pattern: RegExp | string, more: Partial<ITokenConfig> = {}): TokenType =>
  createToken({ name, pattern, label: `"${pattern}"`, ...more });

export const Pair: TokenType = token("Pair", new RegExp(`(?:${SIDE})?:(?:${SIDE})?|${SIDE}`), { label: "a symbol" });
const keyword = (word: string): TokenType => token(word.replace("-", ""), word, { longer_alt: Pair });

export const Alphabet: TokenType = keyword("Alphabet");
export const Diacritics: TokenType = keyword("Diacritics");
export const RuleVariables: TokenType = keyword("Rule-variables");
export const Sets: TokenType = keyword("Sets");
export const Definitions: TokenType = keyword("Definitions");
export const Rules: TokenType = keyword("Rules");
export const Except: TokenType = keyword("except");
export const Where: TokenType = keyword("where");
export const In: TokenType = keyword("in");
export const And: TokenType = keyword("and");
export const Matching: TokenType = token("Matching", /matched|mixed|freely/, { longer_alt: Pair });
export const RuleName: TokenType = token("RuleName", /"(?:%.|[^"\n])*"/, { label: "a rule's name in quotes" });
export const Arrow: TokenType = token("Arrow", /<==?>|\/?<==?|==?>/, { label: "one of =>, <=, <=> and /<=" });
export const OpenCentre: TokenType = token("OpenCentre", "<[");
export const CloseCentre: TokenType = token("CloseCentre", "]>");
export const OpenGroup: TokenType = token("OpenGroup", "[");
export const CloseGroup: TokenType = token("CloseGroup", "]");
export const OpenBrace: TokenType = token("OpenBrace", "{");
export const CloseBrace: TokenType = token("CloseBrace", "}");
export const OpenRound: TokenType = token("OpenRound", "(");
export const CloseRound: TokenType = token("CloseRound", ")");
export const Bar: TokenType = token("Bar", "|");
export const Combiner: TokenType = token("Combiner", /[&-]/);
export const Slash: TokenType = token("Slash", "/");
export const Closure: TokenType = token("Closure", /[*+]/);
export const Power: TokenType = token("Power", /\^[ \t]*\d+(?:,\d+)?/);
export const Prefix: TokenType = token("Prefix", /[~\\]|\$\.?/);
export const Equals: TokenType = token("Equals", "=");
export const Focus: TokenType = token("Focus", "_");
export const Semicolon: TokenType = token("Semicolon", ";");
/** `.#.` takes no colon, so one after it begins the next pair. */
const Edge = token("Edge", new RegExp(String.raw`\.#\.(?!${CHARACTER})`), { categories: [Pair] });

export const VOCABULARY: TokenType[] = [
  token("Blank", /[ \t\n\r\f]+/, { group: Lexer.SKIPPED }),
  token("Comment", /![^\n]*/, { group: "comments" }),
  ...[Alphabet, Diacritics, RuleVariables, Sets, Definitions, Rules, Except, Where, In, And, Matching].values(),
  ...[RuleName, Arrow, OpenCentre, CloseCentre, OpenGroup, CloseGroup, OpenBrace, CloseBrace].values(),
  ...[OpenRound, CloseRound, Bar, Combiner, Slash, Closure, Power, Prefix, Equals, Focus, Semicolon].values(),
  Edge,
  Pair,
];

const SPECIAL: ReadonlyMap<string, string> = new Map([
  ["0", NOTHING],
  ["?", ANY],
  [".#.", EDGE],
  ["#", HASH],
]);

export const unescaped = (text: string): string => text.replace(/%([^])/g, "$1");

/** What a `Pair` token says. */
export function sidesOf(text: string): { lexical: string; surface: string; alone: boolean } {
  const [, left = "?", colon, right = "?"] = SIDES.exec(text)!;
  const [lexical, surface] = [left, colon ? right : left].map((side) => SPECIAL.get(side) ?? unescaped(side));
  return { lexical, surface, alone: !colon };
}

/** A symbol as a rule would show it, without escapes. */
export function shown(name: string): string {
  return name === NOTHING ? "0" : name.replace(/^\0/, "");
}
