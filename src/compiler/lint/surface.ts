// Symbols that end up on the wrong side of a word: tags that were meant as letters or never paired with any, capitals
// that are both archiphonemes and parts of names, and archiphonemes that no rule spells out.
import { type Diagnostic, diagnostic, type Span, textOf } from "../../dsl/diagnostics.js";
import { isLetter, isTag, letterName, showSymbols } from "../../dsl/marks.js";
import { isArchiphoneme } from "../../dsl/mlfst/letters.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import type { Plan } from "../plan/plan.js";
import { cascadeOf, stepsUnder } from "../plan/stages.js";
import type { Session } from "../read/session.js";
import { casesOf, leavesOf } from "../rules/patterns.js";

const MAX_TOLD = 20;

/** `steps` are all those under the result, and `symbols` those of its transducer. */
export function surfaceWarnings(
  session: Session,
  result: Plan,
  steps: Plan[],
  symbols: string[],
): [Span, Diagnostic][] {
  const found: [Span, Diagnostic][] = [];
  const warn: Warn = (span, message, hint) => found.push([span, diagnostic("warning", span, message, hint)]);
  checkLemmas(session, steps, warn);
  checkCapitals(session, steps, warn);
  // Rules that stand alone are meant to pass on whatever they are given.
  if (!result.isRule) {
    checkBareTags(session, result, warn);
    checkArchiphonemes(session, result, steps, symbols, warn);
  }
  return found;
}

type Warn = (span: Span, message: string, hint: string) => void;

/** SFST and lexd write a digraph or an archiphoneme in angle brackets. */
function checkLemmas({ conventions }: Session, steps: Plan[], warn: Warn): void {
  const entries = steps.flatMap((step) => (step.op === "words" ? step.entries : []));
  const headings = steps.flatMap(({ op, span }) => (op === "words" ? (/.*/.exec(textOf(span))?.[0] ?? []) : []));
  const affixes = new Set(entries.flatMap(({ analysis }) => (analysis.every(isTag) ? analysis : [])));
  const isGrammatical = (tag: string): boolean => affixes.has(tag) || headings.some((heading) => heading.includes(tag));
  const stems = entries.filter(({ forms }) => !forms);
  const inner = stems.flatMap(({ analysis }) => analysis.slice(0, analysis.findLastIndex(isLetter) + 1).filter(isTag));
  const suspects = new Set([...new Set(inner)].filter((tag) => !isGrammatical(tag)));
  for (const letter of conventions.letters.all) suspects.add(`<${letter.replace(/[{}]/g, "")}>`);
  // An author who writes one letter so writes those at the end of a lemma so too.
  for (const tag of suspects.size > 0 ? stems.flatMap(({ analysis }) => analysis.filter(isTag)) : [])
    if ([...suspects].some((suspect) => suspect.length === tag.length) && inner.length > 0) suspects.add(tag);
  let told = 0;
  for (const { analysis, span } of suspects.size > 0 ? stems : []) {
    const tag = analysis.find((symbol) => suspects.has(symbol) && !isGrammatical(symbol));
    if (!tag || told++ >= MAX_TOLD) continue;
    const letter = /^<\p{Lu}/u.test(tag) ? `{${tag.slice(1, -1)}}` : tag.slice(1, -1);
    const hint = `for a letter, declare @letters ${letter} and write ${letter}; for a tag, give the form after "="`;
    warn(span, `${tag} is read as a tag, so this lemma's form lacks it`, hint);
  }
}

function checkCapitals({ ws: { labels, symbols } }: Session, steps: Plan[], warn: Warn): void {
  const rewritten = new Map<string, Span>();
  for (const step of steps) {
    const named = step.op === "rewrite" ? casesOf(step.rule).flatMap(({ target }) => target.flatMap(leavesOf)) : [];
    for (const leaf of named)
      for (const name of leaf.kind === "set" && leaf.symbols.length < 10 ? leaf.symbols : [])
        if (/^\p{Lu}$/u.test(name) && !rewritten.has(name)) rewritten.set(name, step.span);
  }
  if (rewritten.size === 0) return;
  const inAffixes = new Set<string>();
  const isLemmaLetter = (symbol: number): boolean => symbol !== 0 && isLetter(symbols.names[symbol]);
  for (const label of steps.flatMap(labelsOf))
    if (!isLemmaLetter(labels.analysis(label))) inAffixes.add(symbols.names[labels.surface(label)]);
  for (const step of steps) {
    for (let i = 0; step.op === "words" && i < step.words.length; i++) {
      const lemma = step.words.at(i).labels.filter((label) => isLemmaLetter(labels.analysis(label)));
      const capital = lemma.length > 1 ? symbols.names[labels.analysis(lemma[0])] : "";
      if (!rewritten.has(capital) || !inAffixes.has(capital) || labels.surface(lemma[0]) !== labels.analysis(lemma[0]))
        continue;
      const name = showSymbols(lemma.map((label) => symbols.names[labels.analysis(label)]));
      const hint = `declare @letters {${capital}}, and write {${capital}} in affixes and rules`;
      warn(rewritten.get(capital)!, `this rule also takes the capital ${capital} of ${name} for an archiphoneme`, hint);
      rewritten.delete(capital);
    }
  }
}

function labelsOf(step: Plan): number[] {
  return step.op === "chain" ? step.steps.flat() : step.op === "words" ? [...step.words.usedLabels()] : [];
}

/** A tag that stands alone in an expression is on both sides, as in SFST. */
function checkBareTags({ ws: { labels, symbols } }: Session, result: Plan, warn: Warn): void {
  const removed = new Set<string>();
  const surviving = stepsUnder([result], (step) => {
    if (step.op === "compose") {
      const { stages, anchor } = cascadeOf(step);
      const later = stages.slice(anchor + 1).map(({ core }) => core);
      // Only of a sandhi rule is it plain what it leaves alone.
      if (anchor < 0 || later.some((rule) => rule.op !== "rewrite" && rule.op !== "custom")) return [];
      for (const rule of later.flatMap((core) => (core.op === "rewrite" ? casesOf(core.rule) : [])))
        for (const leaf of rule.target.flatMap(leavesOf))
          if (leaf.kind === "set") leaf.symbols.forEach((name) => removed.add(name));
      return [stages[anchor].plan];
    }
    if (step.op === "intersect" || step.op === "difference") return step.inputs.slice(0, 1);
    return ["project", "invert", "complement", "two-level", "restriction", "replace", "rewrite"].includes(step.op)
      ? []
      : step.inputs;
  });
  for (const step of surviving) {
    if (step.op !== "chain" || dialectOf(step.span.source.path) !== "mlfst") continue;
    for (const label of new Set(step.steps.flat())) {
      const tag = symbols.names[labels.surface(label)];
      if (!isTag(tag) || labels.analysis(label) !== labels.surface(label) || removed.has(tag)) continue;
      const bare = [...textOf(step.span).matchAll(/(?<![:{])<[^<>\s]+>(?![:}])/g)].find(([text]) => text === tag);
      const start = step.span.start + (bare?.index ?? 0);
      const hint = `write ${tag}:<> for a tag of the analysis, or ${tag}:${tag} if it belongs on both sides`;
      if (bare)
        warn(
          { ...step.span, start, end: start + tag.length },
          `${tag} reaches the surface, and must be typed as part of the word`,
          hint,
        );
    }
  }
}

function checkArchiphonemes(session: Session, result: Plan, steps: Plan[], finished: string[], warn: Warn): void {
  const { labels, symbols } = session.ws;
  const left = [...session.conventions.letters.all].filter(
    (letter) => isArchiphoneme(letter) && finished.includes(letter),
  );
  if (left.length === 0) return;
  const inLemmas = new Set(steps.flatMap(labelsOf).map((label) => symbols.names[labels.analysis(label)]));
  for (const letter of left.filter((one) => !inLemmas.has(letterName(one))))
    warn(
      result.span,
      `${letter} reaches the surface in some words`,
      `end the rules with a default, as in ${letter} -> …`,
    );
}
