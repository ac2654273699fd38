// Warns of habits from foma, lexc and lexd that are valid here but mean something else, and gives our spelling.
import { tokenMatcher } from "../chevrotain.js";
import { joinSpans, type Reporter, type Span, textOf } from "../diagnostics.js";
import * as t from "./lexer.js";
import type { Letters } from "./letters.js";
import { isClass, isLetter, type Slip, touchesNext } from "./slips.js";

type Line = t.Token[];

export function warnOfHabits(lines: Line[], letters: Letters, reporter: Reporter): void {
  // A grammar of numbers means the digit by 0, and one of Greek or Danish the letter by ε or Ø.
  const digits = new Set(
    lines.flatMap((line) => line.map(({ image }) => image).filter((text) => /^[1-9]$/.test(text))),
  );
  const isNothing = ({ image, span }: t.Token): boolean =>
    image === "0"
      ? digits.size < 5 && !digits.has("9")
      : (image === "ε" || image === "Ø") && !/[α-δζ-ωø]/.test(span.source.text);
  for (const line of lines) {
    const [{ tokenType }] = line;
    const slips = [percentAfter(line)];
    if (tokenType === t.Word || tokenType === t.Quoted) slips.push(...inEntry(line, letters, isNothing));
    else if (tokenType !== t.Directive && tokenType !== t.LexiconStart) {
      const isRule = line.some((token) => token.tokenType === t.RuleArrow);
      const inClasses = classesOf(line);
      const members = new Set(inClasses.flat());
      slips.push(...inClasses.map(inClass), atEnd(line, members));
      for (const [i, token] of line.entries())
        if (!members.has(token)) slips.push((isRule ? inRule : inExpression)(line, i, isNothing));
    }
    for (const slip of slips) if (slip) reporter.warn(...slip);
  }
}

function zero(span: Span, digit: string): Slip {
  const text = textOf(span);
  return text === "0"
    ? [span, "0 is read as the digit", `write <> for nothing, or ${digit} for the digit`]
    : [span, `${text} is read as a letter`, `write <> for nothing, or \\${text} for the letter`];
}

/** Xerox's tools escape a character with %. */
function percentAfter(line: Line): Slip | undefined {
  const { tokenType, span, image } = line.at(-1)!;
  const [found, gap, next] = /^([ \t]*)%(.?)(?!\2)/.exec(span.source.text.slice(span.end, span.end + 40)) ?? [];
  const isInWord = gap === "" && tokenType === t.Word && line[0].tokenType === t.Word;
  if (!found || !next || !(isInWord || /[+^{<>#0:]/.test(next))) return undefined;
  const at = span.end + gap.length;
  const rest = /^%(.\S*)/.exec(span.source.text.slice(at, at + 40))![1];
  const hint = `write ${gap ? "" : image}\\${rest} if that is no comment; if it is, set it apart with spaces`;
  return [{ ...span, start: at, end: at + 1 }, "% begins a comment here, and escapes nothing", hint];
}

function inEntry(line: Line, letters: Letters, isNothing: (token: t.Token) => boolean): (Slip | undefined)[] {
  const [{ image, span, tokenType }, second] = line;
  const slips = line.slice(1).map((token) => (isNothing(token) ? zero(token.span, "\\0") : undefined));
  for (const token of line) {
    const braced = token.image.match(/(?<![+\\])\{[\p{L}\p{M}\p{N}]+\}/gu)?.find((text) => !letters.all.has(text));
    if (braced)
      slips.push([token.span, `${braced} is read as separate characters`, `declare it with @letters ${braced}`]);
  }
  const [, lemma, form] = /^((?:[^\\:]|\\.)+):(.+)$/u.exec(image) ?? [];
  if (tokenType === t.Quoted) {
    const hint = `write ${image.slice(1, -1).replaceAll(" ", "\\ ")}, or \\" for a quotation mark`;
    slips.push([span, "these quotation marks are read as part of the lemma", hint]);
  } else if (form && second?.tokenType !== t.Equals && !lemma.endsWith(">") && /\p{L}/u.test(image))
    slips.push([
      span,
      'in an entry, ":" is read as a letter',
      `write ${tagged(lemma)} = ${form === "0" ? "<>" : form}, or \\: for a colon`,
    ]);
  else if (/(?<!\\)\+\p{Lu}|^\+\p{L}/u.test(image))
    slips.push([span, 'in an analysis, "+" is read as a letter', `write ${tagged(image)}, or \\+ for the sign`]);
  else if (/[^\\]\[[^\]]+\]$/.test(image))
    slips.push([
      span,
      "these brackets are read as part of the lemma",
      `write ${image.replace(/[[\],]/g, " ").trim()} for a class`,
    ]);
  else if (/[^\\];$/.test(image))
    slips.push([span, 'this lemma ends in ";"', "an entry ends with its line; write \\; for the sign"]);
  return slips;
}

const tagged = (analysis: string): string => analysis.replace(/\+([\p{L}\p{N}]+)/gu, "<$1>");

/** The members of a class's definition, or of each range in brackets. */
function classesOf(line: Line): Line[] {
  if (isClass(line[0]) && line[1]?.tokenType === t.Equals) return [line.slice(2)];
  const classes: Line[] = [];
  let open = -1;
  line.forEach(({ tokenType }, i) => {
    if (tokenType === t.CloseBracket && open >= 0) classes.push(line.slice(open + 1, i));
    if (tokenType === t.OpenBracket || tokenType === t.CloseBracket) open = tokenType === t.OpenBracket ? i : -1;
  });
  return classes;
}

function inClass(members: Line): Slip | undefined {
  const isMember = (token?: t.Token): boolean => isLetter(token) || isClass(token) || /^<.*>$/.test(token?.image ?? "");
  const parting = members.find(
    ({ image }, i) => /^[|,]$/.test(image) && isMember(members[i - 1]) && isMember(members[i + 1]),
  );
  if (parting) {
    const choices = textOf(joinSpans(members[0].span, members.at(-1)!.span)).split(/\s*[|,]\s*/);
    const isOfStrings = choices.some((choice) => /^\p{L}{2}/u.test(choice));
    const meant = isOfStrings ? `(${choices.join(" | ")}) for a choice of strings` : `[${choices.join(" ")}]`;
    return [
      parting.span,
      `in a class, "${parting.image}" is one more member`,
      `write ${meant}, or \\${parting.image} for the sign`,
    ];
  }

  const runs: Line[] = [];
  members.forEach((token, i) => (i > 0 && touchesNext(members, i - 1) ? runs.at(-1)!.push(token) : runs.push([token])));
  const spanOf = (run: Line): Span => joinSpans(run[0].span, run.at(-1)!.span);
  const crowded = runs.find(
    (run) => run.some(({ image }) => /^\p{L}{2,}$/u.test(image)) && run.filter(isLetter).length > 1,
  );
  if (crowded) {
    const { image, span } = crowded.find((token) => /^\p{L}{2,}$/u.test(token.image))!;
    return [
      span,
      `${image} is read as one member of this class`,
      "set it apart with spaces, or put a space inside it for two",
    ];
  }
  // Letters that stand apart, some of them in twos or threes, are a list of sounds.
  const spelt = runs.filter((run) => isLetter(run[0]));
  const lengths = spelt.map((run) => run.length);
  const isList = spelt.length > 1 && Math.max(...lengths) <= 3 && (lengths.includes(1) || !lengths.includes(3));
  const digraphs = spelt.filter((run) => run.length > 1 && /^\p{LC}[\p{LC}\p{Lm}'’]+$/u.test(textOf(spanOf(run))));
  if (!isList || digraphs.length === 0) return undefined;
  const texts = digraphs.map((run) => textOf(spanOf(run)));
  return [
    spanOf(digraphs[0]),
    `${texts[0]} is ${digraphs[0].length === 2 ? "two" : "three"} members of this class`,
    `declare digraphs with @letters ${texts.join(" ")}, or space all the members alike`,
  ];
}

function atEnd(line: Line, members: Set<t.Token>): Slip | undefined {
  const last = line.at(-1)!;
  if (last.image !== ";" || members.has(last) || line.length < 3 || line[0].tokenType === t.Alphabet) return undefined;
  const isScript = /^(?:define|regex|read) /.test(textOf(joinSpans(line[0].span, last.span)));
  if (isScript)
    return [
      line[0].span,
      "this line is read as letters",
      "write $name$ = … for define, and a bare expression for regex",
    ];
  if (/^[|:,.]$/.test(line.at(-2)!.image)) return undefined;
  return [last.span, 'this ";" is read as a letter', "a statement ends with its line; write \\; for the sign"];
}

const FOMA_OPERATORS: Record<string, string> = { o: "||", x: "{a}:{b}", P: "@else" };

function inExpression(line: Line, i: number, isNothing: (token: t.Token) => boolean): Slip | undefined {
  const [before, token, after] = [line[i - 1], line[i], line[i + 1]];
  const standsApart = !touchesNext(line, i - 2) && !touchesNext(line, i + 1);
  if (
    before?.tokenType === t.Dot &&
    after?.tokenType === t.Dot &&
    Object.hasOwn(FOMA_OPERATORS, token.image) &&
    standsApart
  )
    return [
      joinSpans(before.span, after.span),
      `.${token.image}. is a letter between two wildcards`,
      `write ${FOMA_OPERATORS[token.image]}`,
    ];
  const other = before?.tokenType === t.Colon ? line[i - 2] : after?.tokenType === t.Colon ? line[i + 2] : undefined;
  const isPaired = other && other.image !== "<>" && other.tokenType !== t.OpenBrace && other.tokenType !== t.CloseBrace;
  return isPaired && isNothing(token) ? zero(token.span, "[0]") : undefined;
}

function inRule(line: Line, i: number, isNothing: (token: t.Token) => boolean): Slip | undefined {
  const [before, token, after] = [line[i - 1], line[i], line[i + 1]];
  const { image, span, tokenType } = token;
  const parts = (sign?: t.Token): boolean =>
    !sign || sign.image === "," || [t.RuleArrow, t.Slash, t.Except, t.Flag].includes(sign.tokenType);
  const opposite =
    before?.tokenType === t.RuleArrow ? line[i - 2] : after?.tokenType === t.RuleArrow ? line[i + 2] : undefined;
  if (opposite && opposite.image !== "<>" && parts(before) && parts(after) && isNothing(token))
    return zero(span, "[0]");
  if (opposite && image === "@" && (touchesNext(line, i - 1) || touchesNext(line, i)))
    return [
      span,
      'this "@" is read as a letter',
      "every rule takes the longest match from the left; add @leftward for ->@",
    ];
  const ahead = textOf({ ...span, end: span.start + 4 });
  if (ahead === "[..]")
    return [{ ...span, end: span.start + 4 }, "[..] is a class that holds the full stop", "write <> to insert"];
  if (image === "?" && before && !touchesNext(line, i - 1))
    return [span, '"?" makes what precedes it optional', "write . for any letter, or join the ? to what is optional"];
  const isLone = isLetter(after) || isClass(after);
  if (
    tokenType === t.OpenParen &&
    isLone &&
    line[i + 2]?.tokenType === t.CloseParen &&
    !/^[*+?]$/.test(line[i + 3]?.image ?? "")
  )
    return [
      joinSpans(span, line[i + 2].span),
      "parentheses only group, so this is not optional",
      `write ${after.image}? if it is`,
    ];
  return image === "+" && tokenMatcher(token, t.Operator) ? repeatingPlus(line, i) : undefined;
}

/** A + that touches a class repeats it. Where a boundary would stand, in a rule that has none, one was likely meant. */
function repeatingPlus(line: Line, i: number): Slip | undefined {
  const [before, after] = [line[i - 1], line[i + 1]];
  if (before.tokenType === t.CloseParen) return undefined;
  const first =
    before.tokenType === t.CloseBracket
      ? line.findLastIndex((o, at) => at < i && o.tokenType === t.OpenBracket)
      : i - 1;
  const endsContext = !after || after.image === "," || after.tokenType === t.Flag || after.tokenType === t.Except;
  const gap = line.findLastIndex(({ image }, at) => at < i && image === "__");
  // At the far end of a context, repeating changes nothing.
  const isIdle = (endsContext && gap >= 0) || [t.Slash, t.Except].includes(line[first - 1]?.tokenType);
  const knowsBoundaries = line.some((token) => tokenMatcher(token, t.Boundary) || token.tokenType === t.Edge);
  const isBetween = touchesNext(line, i) && after.tokenType !== t.CloseParen && after.image !== ",";
  if (!isIdle && (knowsBoundaries || !(isBetween || after?.image === "__"))) return undefined;
  const repeated = textOf(joinSpans(line[first].span, before.span));
  return [
    line[i].span,
    `this + repeats ${repeated}, and is no boundary`,
    `write ${repeated} + for a boundary, or (${repeated})+ to repeat`,
  ];
}
