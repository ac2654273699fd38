import { MAX_WEIGHT } from "../../fst/labels.js";
import { fail, joinSpans, type Span } from "../diagnostics.js";
import type { Token } from "./lexer.js";
import type { Arrow, Context, Expression, ListOperator, Name, Range, ReplaceArrow, UnaryOperator } from "./syntax.js";

export type Item =
  | { kind: "operand"; value: Expression }
  | { kind: "operator"; token: Token }
  | { kind: "group"; items: Item[]; macro?: Name; span: Span };

export const MAX_NESTING = 200;

export function refuseNesting(span: Span): never {
  fail(
    span,
    `this expression is nested more than the limit of ${MAX_NESTING} levels deep`,
    "name its parts with variables",
  );
}

// From loosest to tightest. `*`, `+` and `?` take only the operand just before them.
const [LOOSEST, INSERT, RULE, PRIORITY, COMPOSE, UNION, DIFFERENCE, INTERSECT, WEIGHT, PREFIX] = Array(10).keys();

const INFIX: Record<string, [ListOperator, number]> = {
  "@else": ["priority", PRIORITY],
  "||": ["compose", COMPOSE],
  "|": ["union", UNION],
  "-": ["difference", DIFFERENCE],
  "&": ["intersect", INTERSECT],
};
const PREFIXES: Record<string, UnaryOperator> = { "!": "complement", "^": "surface", _: "analysis", "^_": "invert" };
const POSTFIXES: Record<string, UnaryOperator> = { "*": "star", "+": "plus", "?": "optional" };
const isArrow = (image: string): image is Arrow => /^(?:=>|<=|<=>)$/.test(image);
const isReplaceArrow = (image: string): image is ReplaceArrow => image.endsWith("->");
const imageOf = (item: Item | undefined): string => (item?.kind === "operator" ? item.token.image : "");
const spanOf = (item: Item): Span =>
  item.kind === "operand" ? item.value.span : item.kind === "group" ? item.span : item.token.span;

export function weightOf(text: string, span: Span): number {
  const weight = Number(text);
  if (text === "" || !(Math.abs(weight) <= MAX_WEIGHT))
    fail(span, `a weight must be a number from -${MAX_WEIGHT} to ${MAX_WEIGHT}, not "${text}"`);
  return weight;
}

/** `before` is what precedes the items, for the error if there are none. */
export function toExpression(items: Item[], before: Span): Expression {
  return new Resolver(items, before, 0).whole((resolver) => resolver.expression(LOOSEST));
}

export function toContexts(items: Item[], before: Span): Context[] {
  return new Resolver(items, before, 0).whole((resolver) => resolver.contexts());
}

/**
 * Builds the tree that SFST's LALR parser would. That parser shifts whenever an operand comes next, which has three
 * effects that its manual leaves out: a prefix operator takes the whole sequence after it, `^_` and the right context
 * of a rule take everything up to a closing parenthesis, and a two-level rule's left context is one operand.
 */
class Resolver {
  private next = 0;

  constructor(
    private readonly items: Item[],
    private readonly before: Span,
    private depth: number,
  ) {}

  whole<T>(read: (resolver: this) => T): T {
    const value = read(this);
    if (this.next < this.items.length) this.unexpected();
    return value;
  }

  /** Reads on through every operator that binds more tightly than `level`. */
  expression(level: number): Expression {
    const outerDepth = this.depth;
    this.deepen();
    let parts = [this.operand()];
    while (this.next < this.items.length) {
      const image = this.image();
      const last = parts.length - 1;
      if (image in POSTFIXES) parts[last] = this.postfix(parts[last]);
      else if (this.atTwoLevelRule()) parts[last] = this.twoLevelRule(parts[last]);
      else if (image === "" || image === "^_") parts.push(this.operand());
      else if (image in PREFIXES) {
        if (last === 0 && level >= PREFIX) break;
        if (image !== "!" && isArrow(this.image(1))) parts[last] = this.restriction(parts[last]);
        else parts.push(this.operand());
      } else {
        parts = [this.sequence(parts)];
        const applied = this.infix(parts[0], level);
        if (!applied) break;
        parts = [applied];
      }
    }
    this.depth = outerDepth;
    return this.sequence(parts);
  }

  contexts(): Context[] {
    const first = this.items[this.next];
    if (first?.kind === "group" && first.items.some((item) => imageOf(item) === "__")) {
      this.next++;
      return this.inside(first).whole((resolver) => resolver.contexts());
    }
    return this.list(() => {
      const left = this.image() === "__" ? undefined : this.expression(LOOSEST);
      if (this.image() !== "__") fail(this.here(), 'expected "__" between the left and the right context');
      this.next++;
      return { left, right: this.atOperand() ? this.expression(LOOSEST) : undefined };
    });
  }

  private operand(): Expression {
    if (this.atTwoLevelRule()) return this.twoLevelRule(undefined);
    if (!this.atOperand()) this.unexpected();
    const item = this.items[this.next++];
    if (item.kind === "operand") return item.value;
    if (item.kind === "operator") {
      const operand = this.expression(item.token.image === "^_" ? LOOSEST : PREFIX);
      return { kind: PREFIXES[item.token.image], operand, span: joinSpans(item.token.span, operand.span) };
    }
    const { macro, span } = item;
    if (!macro)
      return { kind: "group", operand: this.inside(item).whole((resolver) => resolver.expression(LOOSEST)), span };
    const args = item.items.length === 0 ? [] : this.inside(item).whole((r) => r.list(() => r.expression(LOOSEST)));
    return { kind: "call", macro, args, span };
  }

  private postfix(operand: Expression): Expression {
    const kind = POSTFIXES[this.image()];
    this.next++;
    // Repeating a repetition adds no depth: x** is x*, and any two different ones make a star.
    if (operand.kind === "star" || (operand.kind === kind && "operand" in operand))
      return { ...operand, span: this.since(operand) };
    if (operand.kind === "plus" || (operand.kind === "optional" && kind !== "optional")) {
      return { kind: "star", operand: operand.operand, span: this.since(operand) };
    }
    return { kind, operand, span: this.since(operand) };
  }

  /** Undefined if the next operator belongs to an outer expression. */
  private infix(left: Expression, level: number): Expression | undefined {
    const image = this.image();
    if (image in INFIX) {
      const [kind, precedence] = INFIX[image];
      if (precedence <= level) return undefined;
      this.next++;
      const parts = left.kind === kind && "parts" in left ? left.parts : (this.deepen(), [left]);
      parts.push(this.expression(precedence));
      return { kind, parts, span: this.since(left) };
    }
    const precedence =
      image === "<<"
        ? INSERT
        : image.startsWith("@")
          ? WEIGHT
          : isArrow(image) || isReplaceArrow(image)
            ? RULE
            : LOOSEST;
    if (precedence <= level) return undefined;
    this.deepen();
    if (isArrow(image)) return this.restriction(left);
    const operatorSpan = spanOf(this.items[this.next++]);
    if (isReplaceArrow(image)) return this.replacement(left, image);
    if (precedence === WEIGHT)
      return { kind: "weight", operand: left, weight: weightOf(image.slice(1), operatorSpan), span: this.since(left) };
    const item = this.items[this.next++];
    const pair = item?.kind === "operand" && item.value.kind === "pair" ? item.value : undefined;
    const surface = pair?.surface ?? pair?.analysis;
    if (pair?.analysis.kind !== "symbol" || surface?.kind !== "symbol")
      fail(operatorSpan, 'expected one symbol or pair after "<<"');
    return {
      kind: "insert",
      operand: left,
      analysis: pair.analysis.symbol,
      surface: surface.symbol,
      span: this.since(left),
    };
  }

  private twoLevelRule(left: Expression | undefined): Expression {
    if (left) this.deepen();
    const analysis = this.range(0)!;
    const arrow = this.image(1) as Arrow;
    const surface = this.range(2);
    this.next += 2;
    if (!surface) {
      fail(
        this.here(),
        `expected a symbol or range after "${arrow}"`,
        `for a restriction, put what is before the arrow in parentheses`,
      );
    }
    this.next++;
    const right = this.atOperand() ? this.expression(RULE) : undefined;
    return {
      kind: "two-level",
      analysis,
      arrow,
      surface,
      context: { left, right },
      span: this.since(left ?? analysis),
    };
  }

  private restriction(center: Expression): Expression {
    const side = isArrow(this.image()) ? undefined : this.image() === "^" ? "analysis" : "surface";
    if (side) this.deepen();
    this.next += side ? 2 : 1;
    const arrow = this.image(-1) as Arrow;
    return { kind: "restriction", center, arrow, side, contexts: this.contexts(), span: this.since(center) };
  }

  private replacement(center: Expression, arrow: ReplaceArrow): Expression {
    const optional = this.image() === "?";
    if (optional) this.next++;
    const item = this.items[this.next];
    const everywhere = item?.kind === "group" && item.items.length === 0;
    if (everywhere) this.next++;
    const contexts = everywhere ? [] : this.contexts();
    if (contexts.length > 1) fail(this.since(center), "a replace rule takes only one context");
    return { kind: "replace", center, arrow, optional, context: contexts[0], span: this.since(center) };
  }

  private list<T>(read: () => T): T[] {
    const values = [read()];
    while (this.image() === ",") {
      this.next++;
      values.push(read());
    }
    return values;
  }

  private sequence(parts: Expression[]): Expression {
    return parts.length === 1
      ? parts[0]
      : { kind: "concat", parts, span: joinSpans(parts[0].span, parts.at(-1)!.span) };
  }

  private inside(group: Item & { kind: "group" }): Resolver {
    return new Resolver(group.items, { ...group.span, end: group.span.start + 1 }, this.depth);
  }

  private deepen(): void {
    // Each pair of parentheses may hold a few levels of operators.
    if (++this.depth > 4 * MAX_NESTING) refuseNesting(this.here());
  }

  private image(ahead: number = 0): string {
    return imageOf(this.items[this.next + ahead]);
  }

  private range(ahead: number): Range | undefined {
    const item = this.items[this.next + ahead];
    return item?.kind === "operand" && item.value.kind === "pair" && !item.value.surface
      ? item.value.analysis
      : undefined;
  }

  private atOperand(): boolean {
    return this.next < this.items.length && (this.image() === "" || this.image() in PREFIXES);
  }

  private atTwoLevelRule(): boolean {
    return this.image(1) !== "" && isArrow(this.image(1)) && this.range(0) !== undefined;
  }

  private since(start: { span: Span }): Span {
    return joinSpans(start.span, spanOf(this.items[this.next - 1]));
  }

  private here(): Span {
    if (this.next < this.items.length) return spanOf(this.items[this.next]);
    const last = this.items.length > 0 ? spanOf(this.items.at(-1)!) : this.before;
    return { ...last, start: last.end };
  }

  private unexpected(): never {
    const image = this.image();
    if (this.next >= this.items.length)
      fail(
        this.here(),
        "expected an expression here",
        imageOf(this.items.at(-1)) === "_" ? "the place of a rule in its context is __, two underscores" : undefined,
      );
    fail(
      this.here(),
      image ? `unexpected "${image}"` : "unexpected expression",
      image.length === 1 ? `write \\${image} if you mean the character itself` : undefined,
    );
  }
}
