// Any character that means nothing else is a letter, so most slips of the pen are valid. These are the likely ones.
import { tokenMatcher } from "../chevrotain.js";
import { joinSpans, type Reporter, type Span } from "../diagnostics.js";
import * as t from "./lexer.js";
import { isTag } from "../marks.js";

export type Slip = [span: Span, message: string, hint: string];

const ESCAPE = "if you mean the character itself";

/** Warns of what is valid in a line of a .mlfst file, because any character is a letter, but is seldom meant. */
export function warnOfSlips(line: t.Token[], reporter: Reporter): void {
  const definesClass = isClass(line[0]) && line[1]?.tokenType === t.Equals;
  let inBrackets = false;
  line.forEach(({ tokenType }, i) => {
    if (tokenType === t.OpenBracket || tokenType === t.CloseBracket) inBrackets = tokenType === t.OpenBracket;
    const slip = slipAt(line, i, inBrackets || definesClass);
    if (slip) reporter.warn(...slip);
  });
}

function slipAt(line: t.Token[], i: number, inClass: boolean): Slip | undefined {
  const { image, span, tokenType } = line[i];
  const [before, after] = [line[i - 1], line[i + 1]];
  const beginsName = !inClass && touchesNext(line, i) && isLetter(after);
  if (image === "∅") return [span, "∅ is read as a letter", "write <> for nothing, or \\∅ for the letter"];
  if (image === "$" && beginsName)
    return [span, 'this name has no closing "$", so it is read as letters', `write \\$ ${ESCAPE}`];
  if (image === "<" && beginsName)
    return [span, 'this tag has no ">", so it is read as letters', `write \\< ${ESCAPE}`];
  if (image === "-" && inClass && isClass(before) && isClass(after))
    return [span, 'among the members of a class, "-" is a hyphen', "a rule can subtract: (#a# - #b#)"];
  if (tokenType === t.Edge && before?.tokenType === t.Dot && after?.tokenType === t.Dot)
    return [span, ".#. is a letter on each side of an edge, which no word has", "the word edge is # alone"];
  if (line[0].tokenType === t.SlotName && i > 1 && beginsModifier(span))
    return [
      span,
      "a slot holds an expression, so this is read as letters",
      "write @oneway(…), and put conditions in a lexicon",
    ];
  if (inClass && isSpacedCluster(line, i))
    return [
      span,
      "this letter and its sign are two members of the class",
      `declare it with @letters ${image}${after.image}, or write a choice of strings: $x$ = a | b`,
    ];
  return tokenType === t.Colon && isTag(before?.image ?? "") && isLetter(after) ? missingBraces(line, i) : undefined;
}

/** `<pl>:ler` for `<pl>:{ler}`. */
function missingBraces(line: t.Token[], colon: number): Slip | undefined {
  let last = colon + 1;
  while (touchesNext(line, last) && isLetter(line[last + 1]) && line[last + 2]?.tokenType !== t.Colon) last++;
  if (last === colon + 1) return undefined;
  const [tag, form] = [line[colon - 1], line.slice(colon + 1, last + 1).map((token) => token.image)];
  return [
    joinSpans(tag.span, line[last].span),
    `only ${form[0]} is paired with ${tag.image}, so the rest shows in the analysis`,
    `write ${tag.image}:{${form.join("")}}, or put a space after ${form[0]} if that is meant`,
  ];
}

/** Whether a letter and one combining sign stand together, with spaces around them as if they were one member. */
function isSpacedCluster(line: t.Token[], i: number): boolean {
  const hasLetter = (token?: t.Token): boolean => /[\p{L}\p{M}]/u.test(token?.image ?? "");
  const joinsNext = (at: number): boolean => hasLetter(line[at]) && hasLetter(line[at + 1]) && touchesNext(line, at);
  const isCluster = /^\p{L}\p{M}$/u.test(line[i].image + line[i + 1]?.image) && joinsNext(i);
  return isCluster && !joinsNext(i - 1) && !joinsNext(i + 1) && (isLetter(line[i - 1]) || isLetter(line[i + 2]));
}

/** What may follow an entry, but is letters in an expression. */
const beginsModifier = ({ source, start }: Span): boolean =>
  /^\s(?:@oneway(?!\()|(?:after|before)\s)/.test(source.text.slice(start - 1, start + 8));
export const touchesNext = (line: t.Token[], i: number): boolean =>
  i >= 0 && i + 1 < line.length && line[i].span.end === line[i + 1].span.start;
export const isClass = (token?: t.Token): boolean => token !== undefined && tokenMatcher(token, t.ClassName);
export const isLetter = (token?: t.Token): boolean =>
  token !== undefined && tokenMatcher(token, t.SymbolToken) && /^[\p{L}\p{M}]+$/u.test(token.image);
