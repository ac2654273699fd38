import { tokenMatcher } from "../chevrotain.js";
import { didYouMean, fail, joinSpans, type Reporter, type Source, type Span } from "../diagnostics.js";
import * as words from "./entries.js";
import * as t from "./lexer.js";
import type { Token } from "./lexer.js";
import { type Field, lineParser, setItems } from "./line-parser.js";
import { toContexts, toExpression, weightOf } from "./precedence.js";
import { warnOfSlips } from "./slips.js";
import type { Dialect, Expression, Name, Rule, Slot, Statement, SyntaxTree } from "./syntax.js";

/** The tokens of one logical line; never empty. */
export type Line = Token[];

export interface ParseOptions {
  dialect?: Dialect;
  /** The text of a file that `#include` names in the middle of a statement. */
  include?: (path: string, span: Span) => Source;
}

const MAX_INCLUDE_DEPTH = 32;
const MAX_SLOT_REPEATS = 100;
const BLOCK_STARTS = [t.LexiconStart, t.WordStart, t.SandhiStart, t.SandhiMacroStart];
const USAGE: Record<string, string> = {
  "@macro": "expected @macro name($parameter$, …) = expression",
  "@adaptor": "this @adaptor block has no @end",
  "@example": "@example belongs in a @sandhi block",
  "@from": "@from belongs in a @lexicon block",
  "@if": "@if belongs in a @word block",
};
const KEYWORDS = [
  ...Object.keys(USAGE),
  ..."@import @weights @lexicon @table @word @sandhi @examples @test @never @end".split(" "),
];

/** Parses a file. Each line is parsed by itself, so a fault is reported and the rest is still read. */
export function parse(source: Source, reporter: Reporter, options: ParseOptions = {}): SyntaxTree {
  const dialect = options.dialect ?? t.dialectOf(source.path);
  const lines = splitLines(t.tokenize(source, dialect).tokens);
  if (dialect === "mlfst") for (const line of lines) warnOfSlips(line, reporter);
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
      opensBlock(line) ? block(line, body, span, reporter) : statement(spliceIncludes(line, dialect, options, 0), span),
    );
    statements.push(parsed ?? { kind: "broken", name: definedName(line), span });
  }
  return { source, dialect, statements };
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
  lineParser.read(tokens, before, (parser) => parser.fields());
const expressionOf = (tokens: Token[], before: Span): Expression =>
  toExpression(
    lineParser.read(tokens, before, (parser) => parser.items()),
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
  const included = splitLines(t.tokenize(options.include(image.slice(1, -1), span), dialect).tokens);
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
      const { parameters, items } = lineParser.read(line.slice(1), first.span, (parser) => parser.macro());
      return { kind: "macro", name: macroName(first), parameters, body: toExpression(items, span), span };
    }
    case t.ExamplesStart: {
      const contexts = toContexts(
        lineParser.read(line.slice(1), first.span, (parser) => parser.items()),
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
    const members = lineParser.read(line.slice(2), second.span, (parser) => parser.members());
    return { kind: "class", name: nameOf(first), items: setItems(members), span };
  }
  const { items, file } = lineParser.read(line, span, (parser) => parser.output());
  const value = toExpression(items, span);
  return file ? { kind: "write", value, path: file.image.slice(1, -1), span } : { kind: "result", value, span };
}

function directive(keyword: Token, fields: Field[], span: Span): Statement {
  if (keyword.image === "@test" || keyword.image === "@never")
    return { kind: "test", expectation: words.expectationFrom(keyword, fields), span };
  if (keyword.image !== "@import" && keyword.image !== "@weights") misplaced(keyword);
  if (fields.length > 1) fail(fields[1][0].span, `${keyword.image} takes one file`);
  return { kind: keyword.image === "@import" ? "import" : "weights", path: words.pathFrom(keyword, fields[0]), span };
}

function misplaced({ image, span }: Token): never {
  if (KEYWORDS.includes(image)) fail(span, USAGE[image] ?? `${image} cannot stand inside this block`);
  fail(span, `unknown statement ${image}`, didYouMean(image, KEYWORDS) ?? "write \\@ if you mean the character itself");
}

function block([keyword, ...heading]: Line, body: Line[], span: Span, reporter: Reporter): Statement {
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
    const shared = words.headingFrom(fieldsOf(heading.slice(1), name.span));
    const lexicon: Statement = { kind: "lexicon", name, ...shared, entries: [], files: [], span };
    let columns: Field[] | undefined;
    const row = (line: Line): void => {
      const fields = fieldsOf(line, span);
      if (keyword.image === "@lexicon") lexicon.entries.push(words.entryFrom(fields));
      else if (columns) lexicon.entries.push(...words.rowFrom(columns, fields));
      else columns = fields;
    };
    readBody(row, { "@from": (from, fields) => lexicon.files.push(words.tableFileFrom(from, fields)) });
    return lexicon;
  }

  if (!isMacro && heading.length > 1) fail(heading[1].span, `nothing may follow the name of a ${keyword.image} block`);
  if (keyword.tokenType === t.WordStart) {
    const word: Statement = { kind: "word", name, slots: [], constraints: [], span };
    readBody((line) => word.slots.push(slot(line)), {
      "@if": (start, fields) => word.constraints.push(words.constraintFrom(start, fields)),
    });
    return word;
  }

  const parameters = isMacro ? lineParser.read(heading, keyword.span, (parser) => parser.parameters()) : undefined;
  const sandhi: Statement = { kind: "sandhi", name, parameters, lines: [], examples: [], span };
  const example = (start: Token, fields: Field[]): unknown => sandhi.examples.push(words.exampleFrom(start, fields));
  readBody((line) => sandhi.lines.push(rule(line)), { "@example": example, "@never": example });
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

function rule(line: Line): Rule | Expression {
  const span = spanOf(line);
  const looksLikeRule = line.some(({ tokenType, image }) => tokenType === t.Slash || image === ">" || image === "⇒");
  if (looksLikeRule && !line.some(({ tokenType }) => tokenType === t.RuleArrow))
    fail(span, 'this rule has no "->"', "write A -> B / LEFT __ RIGHT");
  const { target, arrow, replacement, contexts, exceptions, flags } = lineParser.read(line, span, (parser) =>
    parser.rule(),
  );
  if (!arrow) return toExpression(target, span);
  if (target.length === 0 || replacement.length === 0)
    fail(arrow.span, "a rule needs something on each side of its arrow", "write <> for nothing");
  const parsed: Rule = {
    kind: "rule",
    target: toExpression(target, span),
    replacement: toExpression(replacement, arrow.span),
    contexts: contexts ? toContexts(contexts, span) : [],
    exceptions: exceptions ? toContexts(exceptions, span) : [],
    optional: false,
    oneWay: false,
    weight: 0,
    span,
  };
  for (const flag of flags) {
    if (flag.image === "@optional") parsed.optional = true;
    else if (flag.image === "@oneway") parsed.oneWay = true;
    else if (/^@[-.\d]/.test(flag.image)) parsed.weight += weightOf(flag.image.slice(1), flag.span);
    else words.refuseFlag(flag, ["@optional", "@oneway"]);
  }
  return parsed;
}
