import type { ReplaceArrow } from "../../dsl/mlfst/syntax.js";
import { InputError } from "../../errors.js";
import { EMPTY_STRING, type Fst } from "../../fst/fst.js";
import { EPSILON, type Side } from "../../fst/labels.js";
import { project, removeCosts, symbolsOf } from "../../fst/relabel.js";
import { reverse } from "../../fst/reverse.js";
import type { Algebra } from "./algebra.js";

/** The side on which each arrow matches its left and its right context. */
const CONTEXT_SIDES: Record<ReplaceArrow, [left: Side, right: Side]> = {
  "^->": ["analysis", "analysis"],
  "_->": ["surface", "surface"],
  "/->": ["surface", "analysis"],
  "\\->": ["analysis", "surface"],
};

/**
 * The replace operators of Karttunen (1995), as SFST has them: put brackets after each left context and before each
 * right one, replace what stands between a pair, and take the brackets out. `all` is any sequence over the ALPHABET.
 */
export function replaceRule(
  m: Algebra,
  { arrow, optional, asSfst }: { arrow: ReplaceArrow; optional: boolean; asSfst: boolean },
  [all, mapping, left, right]: Fst[],
  warn: (message: string, hint?: string) => void,
): Fst {
  const { ws } = m;
  const source: Side = arrow === "_->" ? "surface" : "analysis";
  const center = optional ? m.or(mapping, removeCosts(ws, project(ws, mapping, source))) : mapping;
  if (!left) return replaceEverywhere(m, center, all.usedLabels(), source);

  const isMapping = (label: number): boolean => ws.labels.analysis(label) !== ws.labels.surface(label);
  if ([left, right].some((context) => m.seq(context).usedLabels().some(isMapping))) {
    throw new InputError("the contexts of a replace rule cannot hold mappings such as a:b");
  }
  if (m.seq(removeCosts(ws, project(ws, mapping, source))).final[0]) {
    warn(
      "this replace rule matches the empty string, and as in SFST it will not insert reliably",
      "a @sandhi rule can insert",
    );
  }

  const brackets = [m.marker("open"), m.marker("close")];
  const [open, close] = brackets;
  const bracketSymbols = brackets.map((bracket) => ws.labels.analysis(bracket));
  const letters = (side: Side): number[] => symbolsOf(ws, all, side).map((symbol) => ws.labels.identity(symbol));
  const [leftSide, rightSide] = CONTEXT_SIDES[arrow];

  const checks = (side: Side): Fst[] => {
    if (
      asSfst &&
      (side === leftSide || side === rightSide || side === source) &&
      all.usedLabels().some((label) => ws.labels[side](label) === EPSILON)
    ) {
      warn(
        `as in SFST, this rule ignores its context, because the ALPHABET has a pair with <> on the ${side} side`,
        "take that pair out of the ALPHABET",
      );
      return [];
    }
    const alphabet = [...letters(side), ...brackets];
    const found: Fst[] = [];
    if (side === source) found.push(m.not(m.seq(m.any(alphabet), open, close, m.any(alphabet)), alphabet));
    if (side === leftSide) found.push(bracketFollows(m, left, open, close, alphabet));
    if (side === rightSide) found.push(reverse(bracketFollows(m, reverse(right), close, open, alphabet)));
    return found;
  };

  return m.compose(
    m.any([...letters("analysis"), ...bracketSymbols.map((symbol) => ws.labels.intern(EPSILON, symbol))]),
    ...checks("analysis"),
    replaceEverywhere(m, m.seq(open, m.ignoring(center, brackets), close), [...all.usedLabels(), ...brackets], source),
    ...checks("surface"),
    m.any([...letters("surface"), ...bracketSymbols.map((symbol) => ws.labels.intern(symbol, EPSILON))]),
  );
}

function replaceEverywhere(m: Algebra, center: Fst, alphabet: number[], source: Side): Fst {
  const all = m.any(alphabet);
  const sources = removeCosts(m.ws, project(m.ws, center, source));
  const unreplaced = m.minus(source === "analysis" ? m.compose(sources, all) : m.compose(all, sources), EMPTY_STRING);
  const between = m.not(m.seq(all, unreplaced, all), alphabet);
  return m.seq(m.star(m.seq(between, center)), between);
}

/** The strings in which `bracket` comes after every instance of `context` and nowhere else. */
function bracketFollows(m: Algebra, context: Fst, bracket: number, other: number, alphabet: number[]): Fst {
  const all = m.any(alphabet);
  const endsInContext = m.minus(m.and(m.seq(all, m.ignoring(context, [bracket, other])), all), m.seq(all, bracket));
  const startsWithBracket = m.seq(m.star(other), bracket, all);
  const stray = m.seq(m.not(endsInContext, alphabet), startsWithBracket);
  const missing = m.seq(endsInContext, m.not(startsWithBracket, alphabet));
  return m.not(m.or(stray, missing), alphabet);
}
