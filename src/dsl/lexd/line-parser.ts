// Parses a line of a lexd pattern. A reference is one token with its columns and filters, since a space changes their
// meaning: `A[x]` is a filter and `A [x]` an anonymous lexicon.
import { createToken, EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "../chevrotain.js";
import { fail, joinSpans, type Span } from "../diagnostics.js";
import { segmentsOf } from "./entries.js";
import { filtersOf, NO_FILTER } from "./filters.js";
import { type LexdFile, MAX_NESTING, Scanner } from "./scanner.js";
import type { Column, Line, Part, Repetition, Slot } from "./syntax.js";

export const NAME: string = String.raw`[^\s:?*+|<>()[\]]+`;
const FILTERS = String.raw`(?:\[(?:[^[\]]|\[[^[\]]*\])*\])*`;
const SIDE = String.raw`(${NAME})(?:(\??)\((\d+)\))?`;
const REFERENCE = new RegExp(`^(?:${SIDE})?(${FILTERS})(:?)(?:${SIDE})?(${FILTERS})$`);
const ANONYMOUS = String.raw`\[(?:\s*/(?:\\.|[^/\\])*/)?(?:\\.|<[^>]*>|\{[^}]*\}|\[[^\]]*\]|[^[\]\\<{])*\]`;

const token = (name: string, pattern: string, label: string): TokenType =>
  createToken({ name, pattern: new RegExp(pattern), label });

const Reference = token("Reference", `:${SIDE}${FILTERS}|${SIDE}${FILTERS}(?::(?:${SIDE})?${FILTERS})?`, "a name");
const Anonymous = token("Anonymous", ANONYMOUS, "a lexicon in brackets");
const [Open, Close] = [token("Open", "\\(", '"("'), token("Close", `\\)${FILTERS}`, '")"')];
const [Bar, Repeat] = [token("Bar", "\\|", '"|"'), token("Repeat", "[?*+]", '"?"')];
const [Before, After] = [token("Before", "<", '"<"'), token("After", ">", '">"')];
const Blank = createToken({ name: "Blank", pattern: /\s+/, group: Lexer.SKIPPED });
const TOKENS = [Blank, Reference, Anonymous, Open, Close, Bar, Repeat, Before, After];

const PART = "a lexicon, a pattern or a bracket";
const expected = (wanted: string, found: IToken): string =>
  `expected ${wanted}, but found ${found.tokenType === EOF ? "the end of the line" : `"${found.image}"`}`;

class LineParser extends EmbeddedActionsParser {
  file!: LexdFile;
  whole!: Span;

  constructor() {
    super(TOKENS, {
      maxLookahead: 1,
      skipValidations: true,
      errorMessageProvider: {
        buildMismatchTokenMessage: (problem) => expected(problem.expected.LABEL!, problem.actual),
        buildNotAllInputParsedMessage: ({ firstRedundant: found }) =>
          found.tokenType === Before ? 'every "<" comes before the first ">"' : expected(PART, found),
        buildNoViableAltMessage: (problem) => expected(PART, problem.actual[0]),
        buildEarlyExitMessage: (problem) => expected(PART, problem.actual[0]),
      },
    });
    this.performSelfAnalysis();
  }

  readonly line = this.RULE("line", (): Line => {
    const stretches: Slot[][] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Before, DEF: () => stretches.push(this.SUBRULE(this.stretch)) });
    const core = stretches.length - 1;
    this.MANY(() => {
      this.CONSUME(After);
      stretches.push(this.SUBRULE2(this.stretch));
    });
    return this.ACTION(() => ({ stretches, core, span: joinSpans(stretches[0][0][0].span, this.spanOf(this.LA(0))) }));
  });

  private readonly stretch = this.RULE("stretch", (): Slot[] => {
    const slots: Slot[] = [];
    this.AT_LEAST_ONE(() => {
      const slot: Slot = [];
      this.AT_LEAST_ONE_SEP({ SEP: Bar, DEF: () => slot.push(this.SUBRULE(this.part)) });
      slots.push(slot);
    });
    return slots;
  });

  private readonly part = this.RULE("part", (): Part => {
    const reading = (found: IToken, read: (span: Span, text: string) => Part): Part =>
      this.ACTION(() => read(this.spanOf(found), found.image));
    const part = this.OR<Part>([
      { ALT: () => reading(this.CONSUME(Reference), referenceOf) },
      { ALT: () => reading(this.CONSUME(Anonymous), (span) => anonymousLexicon(this.file, span)) },
      {
        ALT: () => {
          const [open, line] = [this.CONSUME(Open), this.SUBRULE(this.line)];
          return reading(this.CONSUME(Close), (close, text) => {
            const span = joinSpans(this.spanOf(open), close);
            return { kind: "pattern", line, filters: filtersOf(text.slice(1), close), span };
          });
        },
      },
    ]);
    return { ...part, repetition: this.OPTION(() => this.CONSUME(Repeat).image as Repetition) };
  });

  spanOf({ startOffset, image, tokenType }: IToken): Span {
    const start = tokenType === EOF ? this.whole.end : this.whole.start + startOffset;
    return { source: this.whole.source, start, end: start + image.length };
  }
}

function referenceOf(span: Span, text: string): Part {
  const fields = REFERENCE.exec(text)!;
  const columnAt = (field: number): Column | undefined => {
    const [name, optional, number = "1"] = fields.slice(field, field + 3);
    if (Number(number) === 0) fail(span, "columns are numbered from 1");
    return name === undefined ? undefined : { name, column: Number(number) - 1, allOrNone: optional === "?" };
  };
  const analysis = columnAt(1);
  const filters = filtersOf(fields[4] + fields[9], span);
  return { kind: "reference", analysis, surface: fields[5] ? columnAt(6) : analysis, filters, span };
}

function anonymousLexicon(file: LexdFile, span: Span): Part {
  const segments = segmentsOf(new Scanner(file, span.start + 1, span.end - 1), []);
  if (segments.length > 1)
    fail(span, "a lexicon in brackets has one column", "write \\ before a space that is a symbol");
  return {
    kind: "lexicon",
    segment: segments[0] ?? { analysis: [], surface: [], tags: [] },
    filters: [NO_FILTER],
    span,
  };
}

let tools: { lexer: Lexer; parser: LineParser } | undefined;

export function parseLine(file: LexdFile, span: Span): Line {
  const { lexer, parser } = (tools ??= {
    lexer: new Lexer(TOKENS, { positionTracking: "onlyOffset", recoveryEnabled: false }),
    parser: new LineParser(),
  });
  Object.assign(parser, { file, whole: span });
  const { tokens, errors } = lexer.tokenize(span.source.text.slice(span.start, span.end));
  if (errors.length > 0) refuseCharacter(new Scanner(file, span.start + errors[0].offset, span.end));
  let depth = 0;
  for (const found of tokens) {
    depth += found.tokenType === Open ? 1 : found.tokenType === Close ? -1 : 0;
    if (depth > MAX_NESTING) fail(parser.spanOf(found), `brackets nest deeper than the limit of ${MAX_NESTING}`);
  }
  parser.input = tokens;
  const line = parser.line();
  if (parser.errors.length > 0) fail(parser.spanOf(parser.errors[0].token), parser.errors[0].message);
  return line;
}

function refuseCharacter(scanner: Scanner): never {
  const span = scanner.span();
  if (scanner.next === ":") fail(span, "a colon needs the name of a lexicon beside it");
  if (!scanner.take("[")) fail(span, 'this "]" closes nothing');
  // An open < or { inside it is the better thing to blame.
  scanner.symbols((character) => character === "]");
  fail(span, 'this "[" is never closed');
}
