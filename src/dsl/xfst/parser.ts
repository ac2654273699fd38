// Parses a regular expression. The grammar here knows brackets and the operators that cling to one operand; what stands
// between operands is left in a flat list for precedence.ts, since a comma means three things and only the list shows which.
import { MAX_WEIGHT } from "../../fst/labels.js";
import { EmbeddedActionsParser, type IToken, tokenMatcher } from "../chevrotain.js";
import { fail, joinSpans, type Reporter, type Span } from "../diagnostics.js";
import type { XeroxDialect } from "../endings.js";
import * as t from "./lexer.js";
import type { Token } from "./lexer.js";
import { isOperator, type Item, splitAt, toRegex } from "./precedence.js";
import type { Regex, UnaryOperator } from "./syntax.js";

const MAX_NESTING = 100;
const MAX_REPEATS = 10_000;

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", ".": ".]" };

class RegexParser extends EmbeddedActionsParser {
  dialect: XeroxDialect = "hfst";

  constructor() {
    super(t.VOCABULARY, { maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  readonly items = this.RULE("items", (): Item[] => {
    const items: Item[] = [];
    this.MANY(() =>
      items.push(
        this.OR<Item>([{ ALT: () => this.CONSUME(t.Operator) as Token }, { ALT: () => this.SUBRULE(this.operand) }]),
      ),
    );
    return items;
  });

  private readonly operand = this.RULE("operand", (): Regex => {
    const prefixes: IToken[] = [];
    this.MANY(() => prefixes.push(this.CONSUME(t.Prefix)));
    let operand = this.SUBRULE(this.term);
    this.MANY2(() =>
      this.OR([
        {
          ALT: () => {
            const postfix = this.CONSUME(t.Postfix) as Token;
            this.ACTION(() => (operand = affixed(operand, postfix)));
          },
        },
        {
          ALT: () => {
            this.CONSUME(t.Colon);
            const lower = this.SUBRULE2(this.term);
            this.ACTION(() => {
              const span = joinSpans(operand.span, lower.span);
              operand = { kind: "binary", operator: ".x.", operands: [operand, lower], span };
            });
          },
        },
      ]),
    );
    return this.ACTION(() => (prefixes as Token[]).reduceRight(affixed, operand));
  });

  private readonly term = this.RULE("term", (): Regex => {
    const backslashes: IToken[] = [];
    this.MANY(() => backslashes.push(this.CONSUME(t.Backslash)));
    const term = this.OR<Regex>([
      { ALT: () => this.leaf(this.CONSUME(t.Symbol)) },
      { ALT: () => this.leaf(this.CONSUME(t.Quoted)) },
      { ALT: () => this.leaf(this.CONSUME(t.Leaf)) },
      { ALT: () => this.SUBRULE(this.group) },
    ]);
    return this.ACTION(() => (backslashes as Token[]).reduceRight(affixed, term));
  });

  private readonly group = this.RULE("group", (): Regex => {
    const open = this.OR([{ ALT: () => this.CONSUME(t.Open) }, { ALT: () => this.CONSUME(t.Call) }]) as Token;
    const items = this.SUBRULE(this.items);
    const close = this.CONSUME(t.Close) as Token;
    return this.ACTION(() => grouped(open, items, joinSpans(open.span, close.span)));
  });

  private leaf(found: IToken): Regex {
    return this.ACTION(() => leaf(found as Token, this.dialect));
  }
}

let parser: RegexParser | undefined;

/** Parses the text of `span`, which has no closing semicolon. */
export function parseRegex(span: Span, dialect: XeroxDialect, reporter: Reporter): Regex {
  const tokens = t.tokenize(span, dialect, reporter);
  checkBrackets(tokens);
  parser ??= new RegexParser();
  parser.dialect = dialect;
  parser.input = tokens;
  const items = parser.items();
  const [error] = parser.errors;
  if (!error) return toRegex(items, span);
  const { image, span: place } = error.token as Token;
  if (place) fail(place, `unexpected ${image}`, image.length === 1 ? `write %${image} for the symbol` : undefined);
  fail(tokens.at(-1)!.span, `expected an expression after ${tokens.at(-1)!.image}`);
}

/** Done first, so that the error is at the bracket and the parser's depth is bounded. */
function checkBrackets(tokens: Token[]): void {
  const open: Token[] = [];
  for (const found of tokens) {
    if (found.tokenType === t.Open || tokenMatcher(found, t.Call)) open.push(found);
    if (open.length > MAX_NESTING) fail(found.span, `brackets nest deeper than the limit of ${MAX_NESTING}`);
    if (found.tokenType !== t.Close) continue;
    const wanted = CLOSERS[open.pop()?.image.at(-1) ?? ""];
    if (found.image !== wanted)
      fail(found.span, wanted ? `expected ${wanted} here` : `this ${found.image} closes nothing`);
  }
  if (open.length > 0) fail(open.at(-1)!.span, `this ${open.at(-1)!.image} is never closed`);
}

function leaf(found: Token, dialect: XeroxDialect): Regex {
  const { image, span } = found;
  const empty: Regex = { kind: "string", symbols: [], span };
  if (tokenMatcher(found, t.Symbol))
    return image === "0"
      ? empty
      : { kind: "symbol", name: t.unescaped(image), written: image.includes("%") ? "escaped" : "bare", span };
  if (tokenMatcher(found, t.Quoted)) {
    const name = t.unquoted(image, dialect);
    if (name.includes("\0")) fail(span, "a symbol cannot hold the zero character");
    if (name === ".#.") return { kind: "boundary", span };
    return ["", "@_EPSILON_SYMBOL_@"].includes(name) ? empty : { kind: "symbol", name, written: "quoted", span };
  }
  if (image[0] === "{") return { kind: "string", symbols: [...image.slice(1, -1)], span };
  if (image[0] === "@")
    return { kind: "file", format: image.slice(1, image.indexOf('"')), path: image.split('"')[1], span };
  if (image === "[..]") return { kind: "dotted", operand: empty, span };
  return image === "ε" ? empty : { kind: image === "?" ? "any" : image === "∅" ? "nothing" : "boundary", span };
}

function affixed(operand: Regex, { image, span: own }: Token): Regex {
  const span = own.start < operand.span.start ? joinSpans(own, operand.span) : joinSpans(operand.span, own);
  if (image.includes("::")) {
    const weight = Number(image.split("::")[1]);
    if (Math.abs(weight) > MAX_WEIGHT) fail(own, "a weight must lie between -1,000,000 and 1,000,000");
    return { kind: "weight", operand, weight, perMatch: image[0] === "$", span };
  }
  if (image[0] !== "^") return { kind: "unary", operator: image as UnaryOperator, operand, span };
  const [count, most = count] = image.match(/\d+/g)!.map(Number);
  if (Math.max(count, most) > MAX_REPEATS) fail(own, `this repeats more than the limit of ${MAX_REPEATS} times`);
  if (most < count) fail(own, `${image} counts downwards`);
  const [min, max] = image[1] === ">" ? [count + 1] : image[1] === "<" ? [0, Math.max(0, count - 1)] : [count, most];
  return { kind: "repeat", operand, min, max, span };
}

function grouped({ image, tokenType }: Token, items: Item[], span: Span): Regex {
  const parts = (): Item[][] => splitAt(items, (item) => isOperator(item, ",")).parts;
  if (tokenType !== t.Open)
    return {
      kind: "call",
      name: t.unescaped(image.slice(0, -1)),
      operands: parts().map((part) => toRegex(part, span)),
      span,
    };
  if (image[0] === "`") {
    const [operand, from, to, ...more] = parts();
    if (!to || more.length > 0 || to.some((item) => isOperator(item)))
      fail(span, "expected `[expression, symbol, symbols]");
    return {
      kind: "substitution",
      operand: toRegex(operand, span),
      from: toRegex(from, span),
      to: to as Regex[],
      span,
    };
  }
  const operand: Regex = items.length > 0 ? toRegex(items, span) : { kind: "string", symbols: [], span };
  if (image === "(") return { kind: "unary", operator: "()", operand, span };
  return image === "[." ? { kind: "dotted", operand, span } : operand;
}
