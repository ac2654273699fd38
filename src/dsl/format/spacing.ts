import { tokenMatcher } from "../chevrotain.js";
import { blockOpenedBy, isHeading } from "./lines.js";
import * as t from "../mlfst/lexer.js";
import type { Token } from "../mlfst/lexer.js";

// The spaces within one line. They are added or removed only around operators: between symbols they are the author's.

const SPACED = new Set(["||", "&", "__", ">>", "=>", "<=", "<=>", "=", "@else"]);

const gapBefore = (tokens: Token[], i: number): string => (tokens[i - 1].span.end < tokens[i].span.start ? " " : "");

/** The tokens as they were spaced, with each run of spaces made one. */
export function asWritten(tokens: Token[]): string {
  return tokens.map((token, i) => (i > 0 ? gapBefore(tokens, i) : "") + token.image).join("");
}

export function expressionText(tokens: Token[]): string {
  const isSpaced = (i: number): boolean =>
    SPACED.has(tokens[i].image) ||
    [t.RuleArrow, t.Slash, t.Except].includes(tokens[i].tokenType) ||
    // A choice of letters may stay tight, as in (a|b).
    (tokens[i].image === "|" &&
      (i === 0 || i + 1 === tokens.length || !!(gapBefore(tokens, i) || gapBefore(tokens, i + 1))));
  const opens = ({ tokenType }: Token): boolean =>
    [t.OpenParen, t.Call, t.MacroStart, t.SandhiMacroStart].includes(tokenType);
  // A class's definition is a range without the brackets.
  const definesClass = tokens[1]?.tokenType === t.Equals && tokenMatcher(tokens[0], t.ClassName);
  let inRange = false;
  let text = "";
  tokens.forEach((token, i) => {
    const previous = tokens[i - 1];
    if (!previous) text = "";
    else if (inRange || (definesClass && i > 2)) text += gapBefore(tokens, i);
    else if (token.tokenType === t.Flag) text += previous.tokenType === t.Flag || blockOpenedBy(tokens[0]) ? " " : "  ";
    else if (token.image === "," || token.tokenType === t.CloseParen || opens(previous)) text += "";
    else if (isSpaced(i) || isSpaced(i - 1) || previous.image === "," || previous.tokenType === t.Alphabet) text += " ";
    else text += gapBefore(tokens, i);
    text += isHeading(token) ? token.image.replace(/\s*=$|\s+/, (gap) => ` ${gap.trim()}`) : token.image;
    inRange = token.tokenType === t.OpenBracket || (inRange && token.tokenType !== t.CloseBracket);
  });
  return text;
}

/** The fields of a line of words. Words with bars between them are one field. */
export function fieldsOf(tokens: Token[]): string[][] {
  const fields: string[][] = [];
  tokens.forEach((token, i) => {
    if (tokens[i - 1]?.tokenType === t.Bar) fields.at(-1)!.push(token.image);
    else if (token.tokenType !== t.Bar) fields.push([token.image]);
  });
  return fields;
}

export const opensCondition = (fields: string[][], i: number): boolean =>
  `${fields[i]}` === "after" || (`${fields[i]}` === "before" && !/^(?:after$|@)/.test(fields[i + 1]?.[0] ?? "@"));

/** Classes, each condition and the flags are groups, two spaces apart. */
export function modifiersText(fields: string[][]): string {
  let text = "";
  let last: "class" | "condition" | "flag" | undefined;
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i].join("|");
    const kind = opensCondition(fields, i) ? "condition" : field.startsWith("@") ? "flag" : "class";
    text += !last ? "" : kind === last && kind !== "condition" ? " " : "  ";
    text += kind === "condition" ? `${field} ${fields[++i].join("|")}` : field;
    last = kind;
  }
  return text;
}
