import { tokenMatcher } from "./chevrotain.js";
import { joinSpans, type Reporter } from "./diagnostics.js";
import * as t from "./lexer.js";
import { isTag } from "./marks.js";

const ESCAPE = "if you mean the character itself";

/** Warns of what is valid in a line of a .mlfst file, because any character is a letter, but is seldom meant. */
export function warnOfSlips(line: t.Token[], reporter: Reporter): void {
  const isClass = (token?: t.Token): boolean => token !== undefined && tokenMatcher(token, t.ClassName);
  const isLetter = (token?: t.Token): boolean =>
    token !== undefined && tokenMatcher(token, t.SymbolToken) && /^[\p{L}\p{M}]$/u.test(token.image);
  const touchesNext = (i: number): boolean => line[i].span.end === line[i + 1]?.span.start;
  const definesClass = isClass(line[0]) && line[1]?.tokenType === t.Equals;
  let inBrackets = false;

  line.forEach(({ image, span, tokenType }, i) => {
    if (tokenType === t.OpenBracket || tokenType === t.CloseBracket) inBrackets = tokenType === t.OpenBracket;
    const beginsName = !inBrackets && !definesClass && touchesNext(i) && isLetter(line[i + 1]);
    if (image === "∅") reporter.warn(span, "∅ is read as a letter", "write <> for nothing, or \\∅ for the letter");
    else if (image === "$" && beginsName)
      reporter.warn(span, 'this name has no closing "$", so it is read as letters', `write \\$ ${ESCAPE}`);
    else if (image === "<" && beginsName)
      reporter.warn(span, 'this tag has no ">", so it is read as letters', `write \\< ${ESCAPE}`);
    else if (image === "-" && (inBrackets || definesClass) && isClass(line[i - 1]) && isClass(line[i + 1]))
      reporter.warn(span, 'among the members of a class, "-" is a hyphen', "a rule can subtract: (#a# - #b#)");
    else if (tokenType === t.Edge && [line[i - 1], line[i + 1]].every((side) => side?.tokenType === t.Dot))
      reporter.warn(span, ".#. is a letter on each side of an edge, which no word has", "the word edge is # alone");
    else if (
      line[0].tokenType === t.SlotName &&
      /^\s(?:@oneway(?!\()|after\s)/.test(span.source.text.slice(span.start - 1, span.start + 8)) &&
      i > 1
    )
      reporter.warn(
        span,
        "a slot holds an expression, so this is read as letters",
        "write @oneway(…), and put after in a lexicon",
      );
    else if ((inBrackets || definesClass) && isSpacedCluster(line, i))
      reporter.warn(
        span,
        "this letter and its sign are two members of the class",
        "a choice of strings is a variable: $x$ = a | b",
      );
    else if (tokenType === t.Colon && isTag(line[i - 1]?.image ?? "") && isLetter(line[i + 1])) {
      let last = i + 1;
      while (touchesNext(last) && isLetter(line[last + 1]) && line[last + 2]?.tokenType !== t.Colon) last++;
      if (last === i + 1) return;
      const [tag, form] = [line[i - 1], line.slice(i + 1, last + 1).map((token) => token.image)];
      reporter.warn(
        joinSpans(tag.span, line[last].span),
        `only ${form[0]} is paired with ${tag.image}, so the rest shows in the analysis`,
        `write ${tag.image}:{${form.join("")}}, or put a space after ${form[0]} if that is meant`,
      );
    }
  });
}

/** Whether a letter and one combining sign stand together, with spaces around them as if they were one member. */
function isSpacedCluster(line: t.Token[], i: number): boolean {
  const touches = (at: number): boolean =>
    line[at]?.span.end === line[at + 1]?.span.start &&
    /[\p{L}\p{M}]/u.test(line[at]?.image ?? "") &&
    /[\p{L}\p{M}]/u.test(line[at + 1].image);
  const isMember = (token?: t.Token): boolean => /^[\p{L}\p{M}]$/u.test(token?.image ?? "");
  const isCluster = /^\p{L}\p{M}$/u.test(line[i].image + line[i + 1]?.image) && touches(i);
  return isCluster && !touches(i - 1) && !touches(i + 1) && (isMember(line[i - 1]) || isMember(line[i + 2]));
}
