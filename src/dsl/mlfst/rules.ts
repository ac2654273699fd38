// The lines of a @sandhi block.
import { fail, type Span } from "../diagnostics.js";
import { refuseFlag } from "./entries.js";
import * as t from "./lexer.js";
import { lineParser } from "./line-parser.js";
import { type Item, toContexts, toExpression, weightOf } from "./precedence.js";
import type { Change, Expression, Rule } from "./syntax.js";

const SWITCHES: Record<string, Partial<Rule>> = {
  "@optional": { optional: true },
  "@oneway": { oneWay: true },
  "@iterative": { iterative: true },
  "@leftward": { leftward: true },
  "@rightward": { leftward: false },
};

export function ruleFrom(line: t.Token[], span: Span): Rule | Expression {
  const looksLikeRule = line.some(({ tokenType, image }) => tokenType === t.Slash || image === ">" || image === "⇒");
  const lastArrow = line.findLastIndex(({ tokenType }) => tokenType === t.RuleArrow);
  if (looksLikeRule && lastArrow < 0) fail(span, 'this rule has no "->"', "write A -> B / LEFT __ RIGHT");
  const conditioned = line.findIndex(({ tokenType }) => tokenType === t.Slash || tokenType === t.Except);
  if (0 <= conditioned && conditioned < lastArrow && line.slice(0, conditioned).some(isArrow)) {
    const hint = "rules with contexts of their own apply together as the lines of a block: @sandhi $name$ @parallel";
    fail(line[lastArrow].span, "the changes on one line share the contexts that follow them all", hint);
  }
  const { sides, arrows, contexts, exceptions, flags } = lineParser().read(line, span, (parser) => parser.rule());
  if (arrows.length === 0) return toExpression(sides[0], span);
  const rule: Rule = {
    kind: "rule",
    changes: changesFrom(sides, arrows),
    contexts: contexts ? toContexts(contexts, span) : [],
    exceptions: exceptions ? toContexts(exceptions, span) : [],
    optional: false,
    oneWay: false,
    iterative: false,
    leftward: false,
    weight: 0,
    span,
  };
  for (const flag of flags) {
    if (flag.image in SWITCHES) Object.assign(rule, SWITCHES[flag.image]);
    else if (/^@[-.\d]/.test(flag.image)) rule.weight += weightOf(flag.image.slice(1), flag.span);
    else if (flag.image === "@parallel")
      fail(flag.span, "@parallel belongs on the first line of the block", "write @sandhi $name$ @parallel");
    else refuseFlag(flag, Object.keys(SWITCHES));
  }
  return rule;
}

const isArrow = ({ tokenType }: t.Token): boolean => tokenType === t.RuleArrow;
const isComma = (item: Item): boolean => item.kind === "operator" && item.token.image === ",";

/** In `a -> e, e -> a`, what stands between two arrows is the end of one change and the start of the next. */
function changesFrom(sides: Item[][], arrows: t.Token[]): Change[] {
  const commas = sides.map((items, i) => {
    const comma = items.findIndex(isComma);
    if (i === 0 || i === arrows.length) return i === 0 ? -1 : items.length;
    if (comma < 0) fail(arrows[i].span, 'unexpected "->"', "put a comma between changes, as in: a -> e, e -> a");
    return comma;
  });
  return arrows.map(({ span }, i) => {
    const [target, replacement] = [sides[i].slice(commas[i] + 1), sides[i + 1].slice(0, commas[i + 1])];
    if (target.length === 0 || replacement.length === 0)
      fail(span, "a rule needs something on each side of its arrow", "write <> for nothing");
    return { target: toExpression(target, span), replacement: toExpression(replacement, span) };
  });
}
