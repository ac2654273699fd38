// Parses .mlfst and SFST-PL: start here. The lexer's tokens are cut into lines, and each line is parsed alone, so that a
// fault spoils only its own. line-parser.ts and precedence.ts read expressions, entries.ts the lines that are made of
// words, and rules.ts those of a @sandhi block. The result is the tree of syntax.ts.
import { tokenMatcher } from "../chevrotain.js";
import { didYouMean, fail, joinSpans, type Reporter, type Source, type Span } from "../diagnostics.js";
import { type Conventions, conventionsOf, LateLetters } from "./conventions.js";
import * as words from "./entries.js";
import { warnOfHabits } from "./habits.js";
import { letterFrom } from "./letters.js";
import * as t from "./lexer.js";
import type { Token } from "./lexer.js";
import { type Field, lineParser, setItems } from "./line-parser.js";
import { toContexts, toExpression } from "./precedence.js";
import { ruleFrom } from "./rules.js";
import { warnOfSlips } from "./slips.js";
import type { Dialect, Expression, Name, Slot, Statement, SyntaxTree } from "./syntax.js";

/** The tokens of one logical line; never empty. */
export type Line = Token[];

export interface ParseOptions {
  dialect?: Dialect;
  /** The text of a file that `#include` names in the middle of a statement. */
  include?: (path: string, span: Span) => Source;
  /** Those of the grammar that the file is part of. Its own @letters are added to them. */
  conventions?: Conventions;
}

const MAX_INCLUDE_DEPTH = 100;
const MAX_SLOT_REPEATS = 100;
const BLOCK_STARTS = [t.LexiconStart, t.WordStart, t.SandhiStart, t.SandhiMacroStart];
const USAGE: Record<string, string> = {
  "@macro": "expected @macro name($parameter$, …) = expression",
  "@adaptor": "this @adaptor block has no @end",
  "@example": "@example belongs in a @sandhi block",
  "@from": "@from belongs in a @lexicon block",
  "@if": "@if belongs in a @word block",
  "@analysis": "@analysis belongs in a @word block",
  "@parallel": "@parallel belongs on the first line of a @sandhi block",
  "@hide-zeros": "@hide-zeros belongs on the first line of a @word block",
};
const KEYWORDS = [
  ...Object.keys(USAGE),
  ..."@import @weights @letters @lexicon @table @word @sandhi @examples @test @never @end".split(" "),
];

/** Parses a file. Each line is parsed by itself, so a fault is reported and the rest is still read. */
export function parse(source: Source, reporter: Reporter, options: ParseOptions = {}): SyntaxTree {
  const dialect = options.dialect ?? t.dialectOf(source.path);
  const { conventions = conventionsOf() } = options;
  const written = splitLines(t.tokenize(source, dialect).tokens);
  declareLetters(written, conventions, reporter);
  const lines = dialect === "mlfst" ? written.map((line) => conventions.letters.joinTokens(line)) : written;
  if (dialect === "mlfst") for (const line of lines) warnOfSlips(line, reporter);
  if (dialect === "mlfst") warnOfHabits(lines, conventions.letters, reporter);
  const statements: Statement[] = [];
  for (let next = 0; next < lines.length;) {
    const line = lines[next++];
    const body: Line[] = [];
    let span = spanOf(line);
    if (opensBlock(line)) {
      while (next < lines.length && !opensBlock(lines[next]) && lines[next][0].tokenType !== t.End)
        body.push(lines[next++]);
      const end = lines[next]?.[0].tokenType === t.End ? lines[next++] : undefined;
      if (!end) reporter.error(span, "this block has no @end");
      else if (end.length > 1) reporter.error(end[1].span, "nothing may follow @end on its line");
      span = joinSpans(span, spanOf(end ?? body.at(-1) ?? line));
    }
    const parsed = reporter.attempt(span, () =>
      opensBlock(line)
        ? block(line, body, span, reporter, conventions)
        : statement(spliceIncludes(line, dialect, options, 0), span),
    );
    statements.push(parsed ?? { kind: "broken", name: definedName(line), span });
  }
  return { source, dialect, statements };
}

function declareLetters(lines: Line[], conventions: Conventions, reporter: Reporter): void {
  const declared = lines
    .filter(([{ tokenType, image }]) => tokenType === t.Directive && image === "@letters")
    .flatMap((line) => line.slice(1).flatMap((token) => reporter.attempt(token.span, () => letterFrom(token)) ?? []))
    .filter((letter) => conventions.letters.declare(letter));
  if (declared.length > 0 && conventions.begun) throw new LateLetters();
  conventions.begun = true;
}

export function splitLines(tokens: Token[]): Line[] {
  const lines: Line[] = [[]];
  for (const token of tokens) {
    if (tokenMatcher(token, t.Newline)) lines.push([]);
    else lines.at(-1)!.push(token);
  }
  return lines.filter((line) => line.length > 0);
}

const spanOf = (line: Line): Span => joinSpans(line[0].span, line.at(-1)!.span);
const opensBlock = (line: Line): boolean => BLOCK_STARTS.includes(line[0].tokenType);
const nameOf = ({ image, span }: Token): Name => ({ name: image, span });
const fieldsOf = (tokens: Token[], before: Span): Field[] =>
  lineParser().read(tokens, before, (parser) => parser.fields());
const expressionOf = (tokens: Token[], before: Span): Expression =>
  toExpression(
    lineParser().read(tokens, before, (parser) => parser.items()),
    before,
  );

/** The name in "@macro name(" or "@sandhi name(", as a call spells it. */
function macroName({ image, span }: Token): Name {
  const name = image.slice(0, -1).split(/\s+/)[1];
  return { name: `@${name}`, span: { ...span, start: span.end - 1 - name.length, end: span.end - 1 } };
}

function definedName(line: Line): Name | undefined {
  if (line[0].tokenType === t.MacroStart || line[0].tokenType === t.SandhiMacroStart) return macroName(line[0]);
  const name = opensBlock(line) ? line[1] : line[1]?.tokenType === t.Equals ? line[0] : undefined;
  // A block whose name lacks its $ signs has had its error, and its uses need none.
  return name && { name: /^[$#]/.test(name.image) ? name.image : `$${name.image}$`, span: name.span };
}

function spliceIncludes(line: Line, dialect: Dialect, options: ParseOptions, depth: number): Line {
  const at = line.findIndex((token, i) => (i > 0 || depth > 0) && token.tokenType === t.Include);
  if (at < 0 || !options.include || line[at + 1]?.tokenType !== t.FileName) return line;
  const { image, span } = line[at + 1];
  if (depth === MAX_INCLUDE_DEPTH)
    fail(span, `files include one another more than the limit of ${MAX_INCLUDE_DEPTH} deep`);
  const included = splitLines(t.tokenize(options.include(image.slice(1, -1), span), dialect).tokens).map((tokens) =>
    dialect === "mlfst" && options.conventions ? options.conventions.letters.joinTokens(tokens) : tokens,
  );
  if (included.length > 1)
    fail(span, "a file included in the middle of a statement must be one line, or lines continued with \\");
  const inserted = spliceIncludes(included[0] ?? [], dialect, options, depth + 1);
  return spliceIncludes([...line.slice(0, at), ...inserted, ...line.slice(at + 2)], dialect, options, depth);
}

function statement(line: Line, span: Span): Statement {
  const [first, second] = line;
  switch (first.tokenType) {
    case t.Alphabet:
      return { kind: "alphabet", value: expressionOf(line.slice(1), first.span), span };
    case t.Include:
      if (line.length !== 2 || second.tokenType !== t.FileName) fail(span, 'expected #include "file"');
      return { kind: "include", path: second.image.slice(1, -1), span };
    case t.MacroStart: {
      const { parameters, items } = lineParser().read(line.slice(1), first.span, (parser) => parser.macro());
      return { kind: "macro", name: macroName(first), parameters, body: toExpression(items, span), span };
    }
    case t.ExamplesStart: {
      const contexts = toContexts(
        lineParser().read(line.slice(1), first.span, (parser) => parser.items()),
        first.span,
      );
      if (contexts.length > 1) fail(span, "expected @examples $before$ __ $after$");
      return { kind: "examples", context: contexts[0], span };
    }
    case t.Adaptor:
      return { kind: "adaptor", span };
    case t.End:
      fail(span, "this @end closes no block");
    case t.Directive:
      return directive(first, fieldsOf(line.slice(1), first.span), span);
  }
  if (second?.tokenType === t.Equals && tokenMatcher(first, t.Variable)) {
    return { kind: "variable", name: nameOf(first), value: expressionOf(line.slice(2), second.span), span };
  }
  if (second?.tokenType === t.Equals && tokenMatcher(first, t.ClassName)) {
    const members = lineParser().read(line.slice(2), second.span, (parser) => parser.members());
    return { kind: "class", name: nameOf(first), items: setItems(members), span };
  }
  const { items, file } = lineParser().read(line, span, (parser) => parser.output());
  const value = toExpression(items, span);
  return file ? { kind: "write", value, path: file.image.slice(1, -1), span } : { kind: "result", value, span };
}

function directive(keyword: Token, fields: Field[], span: Span): Statement {
  if (keyword.image === "@test" || keyword.image === "@never")
    return { kind: "test", expectation: words.expectationFrom(keyword, fields), span };
  if (keyword.image === "@letters")
    return fields.length > 0 ? { kind: "letters", span } : fail(span, "expected letters, as in: @letters sz gy {A}");
  if (keyword.image !== "@import" && keyword.image !== "@weights") misplaced(keyword);
  if (fields.length > 1) fail(fields[1][0].span, `${keyword.image} takes one file`);
  return { kind: keyword.image === "@import" ? "import" : "weights", path: words.pathFrom(keyword, fields[0]), span };
}

function misplaced({ image, span }: Token): never {
  if (KEYWORDS.includes(image)) fail(span, USAGE[image] ?? `${image} cannot stand inside this block`);
  fail(span, `unknown statement ${image}`, didYouMean(image, KEYWORDS) ?? "write \\@ if you mean the character itself");
}

function block(
  [keyword, ...heading]: Line,
  body: Line[],
  span: Span,
  reporter: Reporter,
  conventions: Conventions,
): Statement {
  /** Reads each line by the reader for its keyword, or by `plain`. */
  const readBody = (
    plain: (line: Line) => void,
    directives: Record<string, (keyword: Token, fields: Field[]) => void>,
  ): void => {
    for (const line of body) {
      reporter.attempt(spanOf(line), () => {
        if (line[0].tokenType !== t.Directive) return plain(line);
        (directives[line[0].image] ?? misplaced)(line[0], fieldsOf(line.slice(1), line[0].span));
      });
    }
  };

  const isMacro = keyword.tokenType === t.SandhiMacroStart;
  if (!isMacro && !/^\$[^$]+\$$/.test(heading[0]?.image ?? ""))
    fail(heading[0]?.span ?? keyword.span, `expected a $name$ after ${keyword.image}`);
  const name = isMacro ? macroName(keyword) : nameOf(heading[0]);

  if (keyword.tokenType === t.LexiconStart) {
    const shared = words.headingFrom(fieldsOf(heading.slice(1), name.span), conventions);
    const lexicon: Statement = { kind: "lexicon", name, ...shared, entries: [], files: [], span };
    let headings: Field[] | undefined;
    let columns: words.Column[] | undefined;
    const row = (line: Line): void => {
      const fields = fieldsOf(line, span);
      if (keyword.image === "@lexicon") lexicon.entries.push(words.entryFrom(fields, conventions));
      else if (!headings) headings = fields;
      else {
        const cells = fields.filter(([{ tokenType }]) => tokenType !== t.Flag).length - 1;
        columns ??= words.columnsFrom(headings, cells, conventions);
        lexicon.entries.push(...words.rowFrom(columns, fields, conventions));
      }
    };
    readBody(row, { "@from": (from, fields) => lexicon.files.push(words.tableFileFrom(from, fields, conventions)) });
    return lexicon;
  }

  const allowed = keyword.tokenType === t.WordStart ? "@hide-zeros" : "@parallel";
  const flag = heading.length > 0 && tokenMatcher(heading.at(-1)!, t.Flag) ? heading.pop()! : undefined;
  if (flag && flag.image !== allowed) fail(flag.span, `only ${allowed} may follow the name of this block`);
  if (!isMacro && heading.length > 1) fail(heading[1].span, `nothing may follow the name of a ${keyword.image} block`);
  if (keyword.tokenType === t.WordStart) {
    const word: Statement = { kind: "word", name, slots: [], constraints: [], order: [], hidesZeros: !!flag, span };
    readBody((line) => word.slots.push(slot(line)), {
      "@if": (start, fields) => word.constraints.push(words.constraintFrom(start, fields)),
      "@analysis": (start, fields) => {
        if (word.order.length > 0) fail(start.span, "a @word has one @analysis");
        if (fields.length === 0)
          fail(start.span, "expected the slots that the analysis gives first, as in: @analysis stem");
        word.order = fields.flat().map(nameOf);
      },
    });
    return word;
  }

  const parameters = isMacro ? lineParser().read(heading, keyword.span, (parser) => parser.parameters()) : undefined;
  const sandhi: Statement = { kind: "sandhi", name, parameters, parallel: !!flag, lines: [], examples: [], span };
  const example = (start: Token, fields: Field[]): unknown => sandhi.examples.push(words.exampleFrom(start, fields));
  readBody((line) => sandhi.lines.push(ruleFrom(line, spanOf(line))), { "@example": example, "@never": example });
  return sandhi;
}

function slot(line: Line): Slot {
  const [label, second] = line;
  if (label.tokenType !== t.SlotName) fail(label.span, "a slot begins with its name, as in: stem $noun$");
  const [, name, repeat, low, high] = /^(.+?)(?:([?*+])|\{(\d+),(\d*)\})?$/u.exec(label.image)!;
  const min = low ? Number(low) : repeat === "?" || repeat === "*" ? 0 : 1;
  const max = high ? Number(high) : low || repeat === "*" || repeat === "+" ? Infinity : 1;
  if (max < Math.max(1, min) || Math.max(min, Number(high ?? 0)) > MAX_SLOT_REPEATS) {
    fail(label.span, `a slot's bounds must be in order, and from 0 to ${MAX_SLOT_REPEATS}`);
  }
  const typed = second !== undefined && tokenMatcher(second, t.Boundary);
  const filler = expressionOf(line.slice(typed ? 2 : 1), (typed ? second : label).span);
  return { name, min, max, boundary: typed ? second.image.slice(2, -1) : "", filler, span: spanOf(line) };
}
