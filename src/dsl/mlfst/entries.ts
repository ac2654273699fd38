import { didYouMean, fail, joinSpans, type Span } from "../diagnostics.js";
import type { Conventions } from "./conventions.js";
import { Equals, Flag, Quoted, type Token, Word } from "./lexer.js";
import type { Field } from "./line-parser.js";
import { boundaryMark, classMark, type Condition, isTag } from "../marks.js";
import { weightOf } from "./precedence.js";
import type { Constraint, Entry, Example, Expectation, Modifiers, TableFile, Test } from "./syntax.js";

// The meaning of lines made of words: entries, table rows, tests, examples and constraints.

const ANALYSIS_SYMBOL = /<[^<>\s]*>|\\.|./gsu;
const FORM_SYMBOL = /<[^<>\s]*>|\+\{[^{}\s]*\}|\\.|./gsu;
const DOTS = /(?<=^!?)(?:\.\.\.|…)|(?:\.\.\.|…)$/g;
const unescape = (symbol: string): string => (symbol.length > 1 && symbol[0] === "\\" ? symbol.slice(1) : symbol);

export function analysisSymbols(text: string): string[] {
  return (text.match(ANALYSIS_SYMBOL) ?? []).filter((symbol) => symbol !== "<>").map(unescape);
}

/** In a form, + is a boundary and a tag is its mark. */
export function formSymbols(text: string): string[] {
  return (text.match(FORM_SYMBOL) ?? [])
    .filter((symbol) => symbol !== "<>")
    .map((symbol) => (symbol === "+" ? boundaryMark() : isTag(symbol) ? classMark(symbol) : unescape(symbol)));
}

export function className(text: string, span: Span): string {
  const name = isTag(text) ? text.slice(1, -1) : text;
  if (/^(?:\.\.\.|…)$/.test(name)) fail(span, "the dots join their class", "write after human... or before ...human");
  if (!/^[^\s<>{}|!@$#=\\]+$/u.test(name) || /,$|^\p{P}+$/u.test(name))
    fail(span, `"${text}" cannot be the name of a class`);
  return name;
}

/** `weak|ox`, `!weak`, or `weak...` to look across affixes. */
export function conditionFrom(text: string, span: Span, ahead: boolean = false): Condition {
  const near = text.replace(DOTS, "");
  const negated = near.startsWith("!");
  const names = (near || text)
    .slice(negated ? 1 : 0)
    .split("|")
    .map((name) => className(name, span));
  return { names, negated, ...(ahead && { ahead }), ...(near !== text && { far: true }) };
}

const textOf = (field: Field): string => field.map((token) => token.image).join("|");
const spanOf = (tokens: Token[]): Span => joinSpans(tokens[0].span, tokens.at(-1)!.span);

function word(field: Field | undefined, after: Span, what: string): Field {
  if (!field || (field[0].tokenType !== Word && field[0].tokenType !== Quoted))
    fail(field?.[0].span ?? after, `expected ${what}`);
  return field;
}

export function refuseFlag({ image, span }: Token, allowed: string[]): never {
  fail(
    span,
    `unexpected "${image}"`,
    didYouMean(image, allowed) ?? `what may follow here is a weight such as @2.5, or ${allowed.join(" or ")}`,
  );
}

/** Whether the field is a "before" that opens a condition, and not a class of that name. */
function looksAhead(fields: Field[], i: number, conventions: Conventions): boolean {
  const next = fields[i + 1]?.[0].tokenType === Word ? textOf(fields[i + 1]) : "after";
  if (textOf(fields[i]) !== "before" || next === "after") return false;
  if (conventions.beforeIsClass && !/^[!<]|\|/.test(next)) return false;
  return (conventions.looksAhead = true);
}

export function modifiersFrom(fields: Field[], conventions: Conventions): Modifiers {
  const modifiers: Modifiers = { classes: [], conditions: [], weight: 0, oneWay: false };
  for (let i = 0; i < fields.length; i++) {
    const [token] = fields[i];
    if (token.image === "@oneway") modifiers.oneWay = true;
    else if (/^@[-.\d]/.test(token.image)) modifiers.weight += weightOf(token.image.slice(1), token.span);
    else if (token.tokenType === Flag) refuseFlag(token, ["@oneway"]);
    else if (token.image === "after" || looksAhead(fields, i, conventions)) {
      const condition = word(fields[++i], token.span, 'a class or tag after "after"');
      modifiers.conditions.push(conditionFrom(textOf(condition), spanOf(condition), token.image === "before"));
    } else modifiers.classes.push(className(textOf(fields[i]), spanOf(fields[i])));
  }
  return modifiers;
}

/** What follows the name on the first line of a lexicon or table. */
export function headingFrom(fields: Field[], conventions: Conventions): { tags: string[]; shared: Modifiers } {
  const count = fields.findIndex((field) => !field[0].image.startsWith("<"));
  const tagFields = count < 0 ? fields : fields.slice(0, count);
  return {
    tags: tagFields.flatMap((field) => analysisSymbols(textOf(field))),
    shared: modifiersFrom(fields.slice(tagFields.length), conventions),
  };
}

function analysisFrom(field: Field): string[] {
  word(field, field[0].span, "a lemma or tags");
  if (field.length > 1)
    fail(spanOf(field), "an entry has one analysis", 'several forms go after "=", as in: lemma = one | other');
  const { image, span } = field[0];
  if (/(?<!\\)<\p{L}[^<>]*(?:<|$)/u.test(image))
    fail(span, 'this tag has no ">"', "write \\< if you mean the character itself");
  if (/<[^<>]+>:./u.test(image))
    fail(span, 'an entry gives its form after "=", not ":"', "write <pl> = s, or \\: for a colon");
  if (/\p{L}\p{M}*,$/u.test(image))
    fail(span, "this lemma ends in a comma", "put each entry on its own line, or write \\, for a comma");
  return analysisSymbols(image);
}

const formsFrom = (field: Field): string[][] => field.map((token) => formSymbols(token.image));

export function entryFrom(fields: Field[], conventions: Conventions): Entry {
  const equals = fields[1]?.[0].tokenType === Equals ? fields[1][0] : undefined;
  const forms = equals && formsFrom(word(fields[2], equals.span, 'a form after "="; write <> for none'));
  const rest = fields.slice(forms ? 3 : 1);
  const tag = rest.find((field, i) => isTag(textOf(field)) && !/^(?:after|before)$/.test(textOf(rest[i - 1] ?? [])));
  if (tag) {
    const hint = `a tag joins its lemma, as in ${textOf(fields[0])}${textOf(tag)}; a class has no angle brackets`;
    fail(spanOf(tag), `${textOf(tag)} stands apart from the analysis`, hint);
  }
  return {
    analysis: analysisFrom(fields[0]),
    forms,
    ...modifiersFrom(rest, conventions),
    span: spanOf(fields.flat()),
  };
}

/** A column of a table: the tags that it adds, or the condition that it sets. */
export interface Column {
  heading: Field;
  ahead: boolean;
}

/** "before" makes the headings that follow it look ahead, until an "after". `cells` is the width of the first row. */
export function columnsFrom(fields: Field[], cells: number, conventions: Conventions): Column[] {
  const turnsAhead = fields.map((_, i) => !conventions.beforeIsClass && looksAhead(fields, i, conventions));
  let ahead = false;
  return fields.flatMap((heading, i) => {
    const turnsBack = (turnsAhead.includes(true) || cells < fields.length) && textOf(heading) === "after";
    if (!turnsAhead[i] && !turnsBack) return { heading, ahead };
    ahead = turnsAhead[i];
    return [];
  });
}

export function rowFrom(columns: Column[], [label, ...fields]: Field[], conventions: Conventions): Entry[] {
  const analysis = analysisFrom(label);
  const cells = columns.map(({ heading }, i) =>
    word(fields[i], label[0].span, `a cell for the column ${textOf(heading)}; write - for a gap`),
  );
  const modifiers = modifiersFrom(fields.slice(columns.length), conventions);
  return cells.flatMap((cell, i) => {
    if (/^[-–—]$/.test(textOf(cell))) return [];
    const { heading, ahead } = columns[i];
    const entry = { analysis, forms: formsFrom(cell), ...modifiers, span: spanOf(cell) };
    if (textOf(heading).startsWith("<") && heading.length === 1 && !textOf(heading).match(DOTS))
      return { ...entry, analysis: [...analysis, ...analysisSymbols(textOf(heading))] };
    return { ...entry, conditions: [conditionFrom(textOf(heading), spanOf(heading), ahead), ...modifiers.conditions] };
  });
}

export function pathFrom(keyword: Token, field: Field | undefined): string {
  if (field?.[0].tokenType !== Quoted)
    fail(field?.[0].span ?? keyword.span, `expected a file name in quotes after ${keyword.image}`);
  return field[0].image.slice(1, -1);
}

export function tableFileFrom(keyword: Token, [file, ...rest]: Field[], conventions: Conventions): TableFile {
  return { path: pathFrom(keyword, file), ...modifiersFrom(rest, conventions), span: file[0].span };
}

/** The words on each side of "=". */
function sides(keyword: Token, fields: Field[], usage: string): [string[], string[] | undefined] {
  const equals = fields.findIndex((field) => field[0].tokenType === Equals);
  const side = (part: Field[]): string[] =>
    (part.length > 0 ? part : [undefined]).map((field) => textOf(word(field, keyword.span, usage)));
  return equals < 0 ? [side(fields), undefined] : [side(fields.slice(0, equals)), side(fields.slice(equals + 1))];
}

export function expectationFrom(keyword: Token, fields: Field[]): Expectation {
  const usage = `${keyword.image} SURFACE = ANALYSIS`;
  const never = keyword.image === "@never";
  const oneWay = !never && fields.at(-1)?.[0].image === "@oneway";
  const [surface, analysis] = sides(keyword, oneWay ? fields.slice(0, -1) : fields, usage).map(
    (side) => side && analysisSymbols(side.join(" ")).join(""),
  );
  const span = spanOf([keyword, ...fields.flat()]);
  if (!never && analysis === undefined) fail(span, `expected ${usage}`);
  return { surface: surface!, analysis, never, oneWay, span };
}

export function exampleFrom(keyword: Token, fields: Field[]): Example {
  const usage = `${keyword.image} INPUT = OUTPUT`;
  const [input, output] = sides(keyword, fields, usage).map((side) => side?.flatMap(formSymbols));
  const span = spanOf([keyword, ...fields.flat()]);
  if (!output) fail(span, `expected ${usage}`);
  return { input: input!, output, never: keyword.image === "@never", span };
}

export function constraintFrom(keyword: Token, fields: Field[]): Constraint {
  const span = spanOf([keyword, ...fields.flat()]);
  const test = (part: Field[]): Test => {
    const negated = part.length === 2 && textOf(part[0]) === "not";
    if (part.length !== (negated ? 2 : 1))
      fail(
        span,
        "expected @if A then B",
        'A and B are slots, tags or classes, with "|" between several and "not" before',
      );
    return { names: part.at(-1)!.map((token) => ({ name: token.image, span: token.span })), negated };
  };
  const middle = fields.findIndex((field) => textOf(field) === "then");
  return { premise: test(fields.slice(0, Math.max(0, middle))), conclusion: test(fields.slice(middle + 1)), span };
}
