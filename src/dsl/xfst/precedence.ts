// Builds a tree from operands and the operators between them, by cutting the list at the loosest operators first.
import { fail, joinSpans, type Span } from "../diagnostics.js";
import type { Token } from "./lexer.js";
import {
  ABOVE_RULES,
  BELOW_RULES,
  type BinaryOperator,
  type Context,
  type Mapping,
  type Regex,
  type RuleGroup,
} from "./syntax.js";

export type Item = Regex | Token;

const LEVELS: (readonly string[] | "rules")[] = [...ABOVE_RULES, "rules", ...BELOW_RULES];
const BELOW = ABOVE_RULES.length + 1;
const ORDINARY: ReadonlySet<string> = new Set(BELOW_RULES.flat());
const SIDES = ["||", "//", "\\\\", "\\/"];
const RULE_FORM = "a rule reads A -> B || left _ right";

/** Whether an item is one of these operators, or any if none is given. */
export function isOperator(item: Item, ...images: string[]): item is Token {
  return "image" in item && (images.length === 0 || images.includes(item.image));
}

const isArrow = (item: Item): item is Token => isOperator(item) && /->|<-|@/.test(item.image);
const spanOf = (items: Item[]): Span => joinSpans(items[0].span, items.at(-1)!.span);

/** There is one part more than there are cuts. */
export function splitAt(items: Item[], isCut: (item: Item) => boolean): { parts: Item[][]; cuts: Token[] } {
  const [parts, cuts]: [Item[][], Token[]] = [[[]], []];
  for (const item of items) {
    if (!isCut(item)) parts.at(-1)!.push(item);
    else parts[cuts.push(item as Token)] = [];
  }
  return { parts, cuts };
}

/** `around` is blamed if there are no items. */
export function toRegex(items: Item[], around: Span, level: number = 0): Regex {
  if (items.length === 0) fail(around, "an expression is missing here");
  if (items.length === 1 && !isOperator(items[0])) return items[0];
  const operators = LEVELS[level];
  if (operators === "rules") {
    const isRule = items.some((item) => isOperator(item) && !ORDINARY.has(item.image));
    return isRule ? toRule(items) : toRegex(items, around, level + 1);
  }
  if (!operators) fail(items[0].span, `unexpected ${(items[0] as Token).image}`, RULE_FORM);
  if (operators[0] === " ") {
    const runs: Item[][] = [];
    items.forEach((item, i) =>
      i > 0 && (isOperator(item) || isOperator(items[i - 1])) ? runs.at(-1)!.push(item) : runs.push([item]),
    );
    const operands = runs.map((run) => toRegex(run, around, level + 1));
    return operands.length === 1 ? operands[0] : { kind: "binary", operator: " ", operands, span: spanOf(items) };
  }
  const stray = level >= BELOW && items.find((item) => isOperator(item) && !ORDINARY.has(item.image));
  if (stray) fail(stray.span, `unexpected ${(stray as Token).image}`, RULE_FORM);
  const { parts, cuts } = splitAt(items, (item) => isOperator(item, ...operators));
  const operands = parts.map((part, i) => {
    const cut = cuts[Math.max(0, i - 1)];
    if (part.length === 0)
      fail(
        cut.span,
        `expected an expression ${i > 0 ? "after" : "before"} ${cut.image}`,
        cut.image.length === 1 ? `write %${cut.image} for the symbol` : undefined,
      );
    return toRegex(part, around, level + 1);
  });
  let tree = operands[0];
  cuts.forEach(({ image }, i) => {
    const span = joinSpans(items[0].span, parts[i + 1].at(-1)!.span);
    if (tree.kind === "binary" && image === cuts[i - 1]?.image)
      Object.assign(tree, { span }).operands.push(operands[i + 1]);
    else tree = { kind: "binary", operator: image as BinaryOperator, operands: [tree, operands[i + 1]], span };
  });
  return tree;
}

const optionally = (items: Item[]): Regex | undefined =>
  items.length > 0 ? toRegex(items, items[0].span, BELOW) : undefined;

function toRule(items: Item[]): Regex {
  const span = spanOf(items);
  const restricts = items.findIndex((item) => isOperator(item, "=>"));
  if (restricts >= 0) {
    const { parts } = splitAt(items.slice(restricts + 1), (item) => isOperator(item, ","));
    const center = toRegex(items.slice(0, restricts), items[restricts].span, BELOW);
    return {
      kind: "restriction",
      center,
      contexts: parts.map((part) => toContext(part, items[restricts].span)),
      span,
    };
  }
  if (!items.some(isArrow)) return toRegex(items, span, BELOW);
  // To foma, a context after ,, is one more of the rule before.
  const next = (at: number): Item | undefined => items.slice(at).find((item) => isArrow(item) || isOperator(item, "_"));
  const between = items.map((item, i) =>
    isOperator(item, ",,") && isOperator(next(i) ?? item, "_") ? { ...item, image: "," } : item,
  );
  const { parts, cuts } = splitAt(between, (item) => isOperator(item, ",,"));
  return {
    kind: "replace",
    groups: parts.map((part, i) => toGroup(part, cuts[Math.max(0, i - 1)]?.span ?? span)),
    span,
  };
}

/** foma also lets a mapping follow a context, and then gives all the mappings all the contexts. */
function toGroup(items: Item[], around: Span): RuleGroup {
  const group: RuleGroup = {
    mappings: [],
    sides: (items.find((item) => isOperator(item, ...SIDES)) as Token)?.image ?? "||",
    contexts: [],
  };
  const { parts, cuts } = splitAt(items, (item) => isOperator(item, ","));
  parts.forEach((part, i) => {
    const place = cuts[Math.max(0, i - 1)]?.span ?? around;
    if (group.contexts.length > 0 && !part.some(isArrow)) return group.contexts.push(toContext(part, place));
    const at = part.findIndex((item) => isOperator(item, ...SIDES));
    const mapping = toMapping(at < 0 ? part : part.slice(0, at), place);
    if (group.contexts.length > 0) group.late ??= mapping.span;
    group.mappings.push(mapping);
    if (at >= 0) group.contexts.push(toContext(part.slice(at + 1), part[at].span));
  });
  return group.contexts.length > 0 ? group : { ...group, contexts: [{}] };
}

function toMapping(items: Item[], around: Span): Mapping {
  const at = items.findIndex(isArrow);
  if (at < 0) fail(items.length > 0 ? spanOf(items) : around, "expected a replacement such as a -> b");
  const { image, span: arrowSpan } = items[at] as Token;
  const from = toRegex(items.slice(0, at), arrowSpan, BELOW);
  const mapping = { from, arrow: image.replace(/[()]/g, ""), optional: image[0] === "(", span: spanOf(items) };
  const rest = items.slice(at + 1);
  const dots = rest.findIndex((item) => isOperator(item, "..."));
  if (dots < 0) return { ...mapping, to: optionally(rest) };
  return { ...mapping, markup: { before: optionally(rest.slice(0, dots)), after: optionally(rest.slice(dots + 1)) } };
}

function toContext(items: Item[], after: Span): Context {
  const arrow = items.find(isArrow);
  if (arrow) fail(arrow.span, "a rule cannot begin in the context of another", "separate the two with ,, or .o.");
  const { parts, cuts } = splitAt(items, (item) => isOperator(item, "_"));
  if (cuts.length !== 1)
    fail(cuts[1]?.span ?? (items.length > 0 ? spanOf(items) : after), "a context has exactly one _", RULE_FORM);
  return { left: optionally(parts[0]), right: optionally(parts[1]) };
}
