// The step that builds a sandhi rule narrow (rules/narrow.ts). Its key covers only the symbols that the rule names.
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { Algebra } from "../rules/algebra.js";
import type { OpenAlphabet } from "../rules/marks.js";
import { narrowAlphabet, symbolsNamedBy } from "../rules/narrow.js";
import { casesOf, matchedBy, type Pattern, type RewriteRule } from "../rules/patterns.js";
import { rewriteRule } from "../rules/rewrite.js";
import { Digest } from "./digest.js";
import type { Family } from "./family.js";
import type { Plan } from "./plan.js";

interface Narrowing {
  rule: RewriteRule;
  named: number[];
}

export type NarrowStep = Plan & { op: "custom"; data: Narrowing };

const narrowing: Family<Narrowing> = {
  name: "narrow rule",
  traits: () => ({ remembered: true }),
  perform: ({ rule, named }, _inputs, { ws, alphabet }) =>
    rewriteRule(new Algebra(ws), rule, narrowAlphabet(ws, named, alphabet()), []),
};

export function narrowStep(ws: NamedWorkspace, plan: Plan & { op: "rewrite" }, alphabet: OpenAlphabet): NarrowStep {
  const data = { rule: plan.rule, named: symbolsNamedBy(ws, plan.rule, alphabet) };
  const names = data.named.map((symbol) => ws.symbols.names[symbol]).sort();
  const key = `${plan.key}-narrow-${new Digest().text(names.join("\n")).hex()}`;
  return { ...plan, op: "custom", family: narrowing, data, traits: narrowing.traits(data), open: false, key };
}

/** Sets of symbols. The rule leaves a word alone unless it has a symbol of each. */
export function symbolsNeededBy({ symbols }: NamedWorkspace, rule: RewriteRule): number[][] {
  const inEach = (choices: string[][][]): string[][] =>
    choices.length === 1
      ? choices[0]
      : choices.some(({ length }) => length === 0)
        ? []
        : [choices.flatMap((sets) => sets.reduce((a, b) => (b.length < a.length ? b : a)))];
  const needs = (pattern: Pattern): string[][] => {
    if (pattern.kind === "set") return pattern.symbols.includes("") ? [] : [pattern.symbols];
    if (pattern.kind === "concat" || pattern.kind === "intersect") return pattern.parts.flatMap(needs);
    if (pattern.kind === "union") return inEach(pattern.parts.map(needs));
    return pattern.kind === "difference"
      ? needs(pattern.parts[0])
      : pattern.kind === "plus"
        ? needs(pattern.operand)
        : [];
  };
  const cases = casesOf(rule);
  const inTargets = inEach(cases.map(({ target }) => target.flatMap(needs)));
  const inContexts = inEach(
    cases.flatMap(({ contexts }) => (contexts.length > 0 ? contexts.map((sides) => sides.flatMap(needs)) : [[]])),
  );
  // The context of an iterative rule may be what it has written.
  return [...inTargets, ...(cases.some(({ iterative }) => iterative) ? [] : inContexts)].map((names) => [
    ...new Set(names.flatMap(matchedBy).flatMap((name) => symbols.find(name) ?? [])),
  ]);
}
