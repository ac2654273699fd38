// Cuts a script into commands. Most end with their line; those that hold a regular expression end at its semicolon.
import { createToken, type IToken, Lexer } from "../chevrotain.js";
import { didYouMean, fail, type Reporter, type Source, type Span } from "../diagnostics.js";
import type { XeroxDialect } from "../endings.js";
import { commandAt, commandSpellings } from "./commands.js";
import { SPELLINGS, unescaped } from "./lexer.js";
import { parseRegex } from "./parser.js";
import type { Command, Regex, Word } from "./syntax.js";

const REGEX_HEAD = /(?:read[ \t]+)?(?:regex|rege?|re)(?=[\s[({"~$\\?@])(?![ \t]*<)/y;
const DEFINE_HEAD = /(?:define|defi?n?|de)[ \t]+((?:%.|[^\s;([{"!#])+)(?:\(([^()\n]*)\))?/y;
const NOTHING_MORE = /[ \t]*(?:;|[!#]|\n)/y;
/** `apply up` alone takes the following lines for its words. */
const APPLY_BLOCK = /(?:apply[ \t]+)?(?:up|down|med)[ \t]*\n[^]*?(?:\nEND;?(?=\n)|<ctrl-d>|$)/y;

const matchAt = (pattern: RegExp, text: string, offset: number): RegExpExecArray | null =>
  Object.assign(pattern, { lastIndex: offset }).exec(text);

const pieces: Partial<Record<XeroxDialect, RegExp>> = {};

/** The offset of the semicolon that ends the expression at `offset`, or the length of the text. */
export function endOfRegex(text: string, offset: number, dialect: XeroxDialect): number {
  const { symbol, quoted } = SPELLINGS[dialect];
  const piece = (pieces[dialect] ??= new RegExp(
    String.raw`\s+|${symbol}|${quoted}|\{[^}\n]*\}|\.#\.|[!#].*|[^;]`,
    "y",
  ));
  while (matchAt(piece, text, offset)) offset = piece.lastIndex;
  return offset;
}

function lexerOf(dialect: XeroxDialect): Lexer {
  const withRegex = (text: string, offset: number): [string] | null => {
    const head = matchAt(REGEX_HEAD, text, offset) ?? matchAt(DEFINE_HEAD, text, offset);
    if (!head) return null;
    const after = offset + head[0].length;
    const takesStack = head[1] && head[2] === undefined && matchAt(NOTHING_MORE, text, after);
    return [text.slice(offset, takesStack ? after : endOfRegex(text, after, dialect) + 1)];
  };
  const tokens = [
    { name: "Layout", pattern: /[\s;]+|[!#].*/, group: Lexer.SKIPPED },
    { name: "WithRegex", pattern: withRegex },
    {
      name: "Words",
      pattern: (text: string, offset: number) => matchAt(APPLY_BLOCK, text, offset),
      group: Lexer.SKIPPED,
    },
    { name: "Line", pattern: /[^\n]+/ },
  ];
  const types = tokens.map((config) => createToken({ ...config, line_breaks: false }));
  return new Lexer(types, { positionTracking: "onlyOffset", safeMode: true });
}

const lexers: Partial<Record<XeroxDialect, Lexer>> = {};

/** The commands up to any `quit`, without those that build nothing. A faulty one is reported, and the rest are still read. */
export function parseScript(source: Source, dialect: XeroxDialect, reporter: Reporter): Command[] {
  const commands: Command[] = [];
  const at = (start: number, end: number): Span => ({ source, start, end });

  const withRegex = ({ image, startOffset }: IToken, span: Span): Command => {
    const definition = matchAt(DEFINE_HEAD, image, 0);
    const [head, spelling, parameters] = definition ?? matchAt(REGEX_HEAD, image, 0)!;
    const nameStart = startOffset + head.search(/(?<=\s)\S/);
    const name: Word | undefined = definition
      ? { text: unescaped(spelling), span: at(nameStart, nameStart + spelling.length) }
      : undefined;
    if (name && head === image) return { kind: "define", name, span };
    const body = at(startOffset + head.length, span.end - 1);
    const value = reporter.attempt(span, (): Regex => {
      refuseMissingSemicolon(body, at(startOffset, body.start));
      return parseRegex(body, dialect, reporter);
    });
    if (!value) return { kind: "broken", name, span };
    if (!name) return { kind: "regex", value, span };
    return {
      kind: "define",
      name,
      parameters: parameters?.split(",").map((one) => unescaped(one.trim())),
      value,
      span,
    };
  };

  const line = ({ image }: IToken, span: Span): Command | undefined => {
    const command = commandAt(image);
    const [first] = image.split(/\s/);
    if (!command)
      fail(
        at(span.start, span.start + first.length),
        `unknown command ${first}`,
        didYouMean(first, commandSpellings()),
      );
    const { name, kind, length } = command;
    if (name === "system") fail(span, "system is not supported: a script never runs a shell command");
    if (name === "assert") return void reporter.warn(span, "assert is not checked");
    if (kind === "refused") fail(at(span.start, span.start + length), `${name} is not supported`);
    if (kind === "idle") return undefined;
    const [, gap, text] = /^([\s<>]*)(.*)$/s.exec(image.slice(length))!;
    const rest = text
      .replace(/(?:^|\s)[!#].*/s, "")
      .trimEnd()
      .replace(/(?<!%);$/, "")
      .trimEnd();
    const start = span.start + length + gap.length;
    return { kind: "other", name, rest: { text: rest, span: rest ? at(start, start + rest.length) : span }, span };
  };

  for (const token of (lexers[dialect] ??= lexerOf(dialect)).tokenize(source.text).tokens) {
    const span = at(token.startOffset, token.startOffset + token.image.length);
    const command =
      token.tokenType.name === "Line" ? reporter.attempt(span, () => line(token, span)) : withRegex(token, span);
    if (command) commands.push(command);
    if (command?.kind === "other" && command.name === "quit") break;
  }
  return commands;
}

/** Without this, the next definition would silently become three symbols of this one. */
function refuseMissingSemicolon({ source, start, end }: Span, head: Span): void {
  const runsOn = /\n(?:define|(?:read )?regex) /.test(source.text.slice(start, end));
  if (runsOn || source.text[end] !== ";") fail(head, "this expression does not end with ;");
}
