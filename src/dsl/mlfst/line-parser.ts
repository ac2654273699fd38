import { EmbeddedActionsParser, EOF, type IToken, tokenLabel, tokenMatcher, type TokenType } from "../chevrotain.js";
import { fail, joinSpans, type Span } from "../diagnostics.js";
import * as t from "./lexer.js";
import type { Token } from "./lexer.js";
import { type Item, MAX_NESTING, refuseNesting } from "./precedence.js";
import type { Expression, Name, Range, SetItem } from "./syntax.js";

/** A word, or several with "|" between them; or a lone token of another kind. */
export type Field = Token[];

export interface RuleItems {
  /** What stands before, between and after the arrows. */
  sides: Item[][];
  arrows: Token[];
  contexts?: Item[];
  exceptions?: Item[];
  flags: Token[];
}

const found = (token: IToken): string =>
  token.tokenType === EOF ? "the end of the line" : `"${token.image.slice(0, 40)}"`;

/**
 * The grammar of one logical line. Expressions come out as flat lists of operands and operators, since SFST's
 * precedence is that of a shift-reduce parser and no nesting of rules gives it.
 */
class LineParser extends EmbeddedActionsParser {
  private depth = 0;

  constructor() {
    super(t.ALL_TOKENS, {
      maxLookahead: 1,
      skipValidations: true,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected, actual }) =>
          `expected ${tokenLabel(expected)}, but found ${found(actual)}`,
        buildNotAllInputParsedMessage: ({ firstRedundant }) => `unexpected ${found(firstRedundant)}`,
        buildNoViableAltMessage: ({ actual, customUserDescription }) =>
          `expected ${customUserDescription}, but found ${found(actual[0])}`,
        buildEarlyExitMessage: ({ actual }) => `expected a symbol, but found ${found(actual[0])}`,
      },
    });
    this.performSelfAnalysis();
  }

  /** Runs one rule over all of `tokens`. `before` is what precedes them, for errors at an early end. */
  read<T>(tokens: Token[], before: Span, rule: (parser: this) => T): T {
    this.input = tokens;
    this.depth = 0;
    const value = rule(this);
    const [error] = this.errors;
    if (!error) return value;
    if (error.token.tokenType !== EOF) {
      const { span, image } = error.token as Token;
      fail(span, error.message, image.length === 1 ? `write \\${image} if you mean the character itself` : undefined);
    }
    const last = tokens.at(-1)?.span ?? before;
    fail({ ...last, start: last.end }, error.message, "end a line with \\ to continue it on the next");
  }

  readonly items: () => Item[] = this.RULE("items", () => {
    const items: Item[] = [];
    this.MANY(() => items.push(this.SUBRULE(this.item)));
    return items;
  });

  private readonly itemChoices = [
    { ALT: (): Item => ({ kind: "operand", value: this.SUBRULE(this.pair) }) },
    { ALT: (): Item => ({ kind: "operator", token: this.CONSUME(t.Operator) as Token }) },
    { ALT: (): Item => this.SUBRULE(this.group) },
    { ALT: (): Item => ({ kind: "operand", value: this.SUBRULE(this.reference) }) },
  ];

  private readonly item: () => Item = this.RULE("item", () => this.OR(this.itemChoices));

  private readonly group: () => Item = this.RULE("group", () => {
    const open = this.oneOf([t.OpenParen, t.Call], '"("');
    this.ACTION(() => ++this.depth > MAX_NESTING && refuseNesting(open.span));
    const items = this.SUBRULE(this.items);
    const close = this.CONSUME(t.CloseParen) as Token;
    return this.ACTION((): Item => {
      this.depth--;
      const macro =
        open.tokenType === t.Call
          ? { name: open.image.slice(0, -1), span: { ...open.span, end: open.span.end - 1 } }
          : undefined;
      return { kind: "group", items, macro, span: joinSpans(open.span, close.span) };
    });
  });

  private readonly reference: () => Expression = this.RULE("reference", () => {
    const token = this.oneOf([t.Variable, t.ModuleFile, t.FileName, t.Boundary, t.Edge], "an expression");
    return this.ACTION((): Expression => {
      const { image, span } = token;
      if (tokenMatcher(token, t.Variable)) return { kind: "variable", name: image, span };
      if (tokenMatcher(token, t.ModuleFile)) return { kind: "module", path: image.slice(2, -2), span };
      if (tokenMatcher(token, t.FileName)) return { kind: "lexicon-file", path: image.slice(1, -1), span };
      if (tokenMatcher(token, t.Edge)) return { kind: "edge", span };
      return { kind: "boundary", type: image === "+" ? undefined : image.slice(2, -1), span };
    });
  });

  private readonly pair: () => Expression = this.RULE("pair", () => {
    const left = this.SUBRULE(this.side);
    const right = this.OPTION(() => {
      this.CONSUME(t.Colon);
      return this.SUBRULE2(this.side);
    });
    return this.ACTION((): Expression => {
      const span = right ? joinSpans(left.span, right.span) : left.span;
      if ("kind" in left && (!right || "kind" in right)) return { kind: "pair", analysis: left, surface: right, span };
      if (!right)
        fail(span, "a string in braces must be mapped to something", "write {abc}:{de}, or leave the braces out");
      return {
        kind: "mapping",
        analysis: "kind" in left ? [left] : left.ranges,
        surface: "kind" in right ? [right] : right.ranges,
        span,
      };
    });
  });

  private readonly sideChoices = {
    ERR_MSG: "a symbol, a [range] or a {string}",
    DEF: [{ ALT: () => this.SUBRULE(this.range) }, { ALT: () => this.SUBRULE(this.braces) }],
  };

  private readonly side: () => Range | { ranges: Range[]; span: Span } = this.RULE("side", () =>
    this.OR(this.sideChoices),
  );

  private readonly braces: () => { ranges: Range[]; span: Span } = this.RULE("braces", () => {
    const open = this.CONSUME(t.OpenBrace) as Token;
    const ranges: Range[] = [];
    this.MANY(() => ranges.push(this.SUBRULE(this.range)));
    const close = this.CONSUME(t.CloseBrace) as Token;
    return this.ACTION(() => ({ ranges, span: joinSpans(open.span, close.span) }));
  });

  private readonly rangeChoices = [
    {
      ALT: (): Range => {
        const token = this.CONSUME(t.SymbolToken) as Token;
        return this.ACTION(() => ({ kind: "symbol", symbol: symbolOf(token), span: token.span }));
      },
    },
    { ALT: (): Range => ({ kind: "wildcard", span: (this.CONSUME(t.Dot) as Token).span }) },
    {
      ALT: (): Range => {
        const name = this.CONSUME(t.ClassName) as Token;
        return this.ACTION(() => rangeOf([name], name.span));
      },
    },
    {
      ALT: (): Range => {
        const open = this.CONSUME(t.OpenBracket) as Token;
        const members = this.SUBRULE(this.members);
        const close = this.CONSUME(t.CloseBracket) as Token;
        return this.ACTION(() => rangeOf(members, joinSpans(open.span, close.span)));
      },
    },
  ];

  private readonly range: () => Range = this.RULE("range", () => this.OR(this.rangeChoices));

  readonly members: () => Token[] = this.RULE("members", () => {
    const members: Token[] = [];
    this.AT_LEAST_ONE(() => members.push(this.CONSUME(t.SetMember) as Token));
    return members;
  });

  /** An expression, and the file that `>>` writes it to. */
  readonly output: () => { items: Item[]; file?: Token } = this.RULE("output", () => {
    const items = this.SUBRULE(this.items);
    const file = this.OPTION(() => {
      this.CONSUME(t.Write);
      return this.CONSUME(t.FileName) as Token;
    });
    return { items, file };
  });

  /** A macro's parameters, after the opening parenthesis. */
  readonly parameters: () => Name[] = this.RULE("parameters", () => {
    const names: Name[] = [];
    this.MANY_SEP({
      SEP: t.Operator,
      DEF: () => {
        const { image, span } = this.oneOf([t.Variable, t.ClassName], "a $variable$ or a #class#");
        names.push({ name: image, span });
      },
    });
    this.CONSUME(t.CloseParen);
    return names;
  });

  readonly macro: () => { parameters: Name[]; items: Item[] } = this.RULE("macro", () => {
    const parameters = this.SUBRULE(this.parameters);
    this.CONSUME(t.Equals);
    return { parameters, items: this.SUBRULE(this.items) };
  });

  readonly rule: () => RuleItems = this.RULE("rule", () => {
    const rule: RuleItems = { sides: [this.SUBRULE(this.items)], arrows: [], flags: [] };
    this.OPTION(() => {
      this.AT_LEAST_ONE(() => {
        rule.arrows.push(this.CONSUME(t.RuleArrow) as Token);
        rule.sides.push(this.SUBRULE2(this.items));
      });
      rule.contexts = this.OPTION2(() => this.CONSUME(t.Slash) && this.SUBRULE3(this.items));
      rule.exceptions = this.OPTION3(() => this.CONSUME(t.Except) && this.SUBRULE4(this.items));
      this.MANY(() => rule.flags.push(this.CONSUME(t.Flag) as Token));
    });
    return rule;
  });

  readonly fields: () => Field[] = this.RULE("fields", () => {
    const fields: Field[] = [];
    this.MANY(() => {
      const field = [this.oneOf([t.Word, t.Equals, t.Flag, t.Quoted], "a word")];
      this.MANY2(() => this.CONSUME(t.Bar) && field.push(this.CONSUME(t.Word) as Token));
      fields.push(field);
    });
    return fields;
  });

  private oneOf(types: TokenType[], description: string): Token {
    return this.OR({
      ERR_MSG: description,
      DEF: types.map((type, i) => ({ ALT: () => this.consume(10 + i, type) })),
    }) as Token;
  }
}

let made: LineParser | undefined;

/** It is made when first needed, which is never if every tree is in the cache. */
export const lineParser = (): LineParser => (made ??= new LineParser());

function symbolOf({ image, span }: Token): string {
  if (image.length === 1) return image;
  if (image === "<>") return "";
  if (!/^\\\d+$/.test(image)) return image.replace(/\\(.)/gu, "$1");
  const code = Number(image.slice(1));
  if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
    fail(span, `there is no character with the code ${code}`);
  return String.fromCodePoint(code);
}

function rangeOf(members: Token[], span: Span): Range {
  const [first] = members;
  if (members.length === 1 && first.image.startsWith("#=")) return { kind: "agreement", name: first.image, span };
  const negated = members.length > 1 && first.image === "^";
  return { kind: "set", items: setItems(negated ? members.slice(1) : members), negated, span };
}

export function setItems(members: Token[]): SetItem[] {
  const items: SetItem[] = [];
  const isCharacter = (token?: Token): boolean =>
    !!token && !tokenMatcher(token, t.ClassName) && [...symbolOf(token)].length === 1;
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    if (tokenMatcher(member, t.ClassName)) items.push({ kind: "class", name: member.image, span: member.span });
    else if (members[i + 1]?.image === "-" && isCharacter(member) && isCharacter(members[i + 2])) {
      const last = members[(i += 2)];
      const [from, to] = [member, last].map((token) => symbolOf(token).codePointAt(0)!);
      if (to < from)
        fail(joinSpans(member.span, last.span), "this range runs backwards", "write \\- if you mean a hyphen");
      items.push({
        kind: "symbols",
        symbols: Array.from({ length: to - from + 1 }, (_, offset) => String.fromCodePoint(from + offset)),
      });
    } else items.push({ kind: "symbols", symbols: [symbolOf(member)] });
  }
  return items;
}
