import { distance } from "fastest-levenshtein";
import type { Plan } from "../../compiler/plan/plan.js";
import { stepsUnder } from "../../compiler/plan/stages.js";
import { didYouMean } from "../../dsl/diagnostics.js";
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { EPSILON } from "../../fst/labels.js";
import type { Tables } from "../../runtime/tables.js";
import type { Chart } from "./chart.js";
import { type Citation, cite } from "./derivation.js";
import { beginningsOf } from "./diagnosis/fragments.js";
import { type Pair, PathWalker } from "../sample.js";
import { expectedInLexc, lexiconsOfLexc } from "./lexc.js";
import type { Tape } from "./tape.js";
import type { Lexicon, Tracer } from "./tracer.js";

/** How far the lexicons and slots can follow an analysis that they do not allow. */
export interface DeadEnd {
  read: string;
  /** Empty if the analysis stops too soon. */
  rest: string;
  /** The tags, strings and lexicons that could come next. */
  expected: string[];
  /** The lemma at which it stops, if any, and the entries that have it. */
  lemma?: string;
  entries: { analysis: string; variable?: string; source: Citation }[];
  hint?: string;
}

/** How far the analyser can follow a word that it does not know, and a word that it knows with that beginning. */
export interface Nearest extends Pair {
  read: string;
}

/** A lexicon with more entries is given by its name. */
const MAX_SPELT_OUT = 40;
const MAX_ENTRIES = 5;

export function deadEndOf(tracer: Tracer, result: Plan, { input, pieces: { frontier } }: Chart): DeadEnd {
  const { tapes, session } = tracer;
  const symbols = tapes.symbols(input);
  const steps = stepsUnder([result]);
  const names = new Map(steps.flatMap((step) => (step.op === "named" ? [[step.inputs[0], step.name] as const] : [])));
  const expected = frontier.tried.flatMap((plan): string[] => {
    if (plan.op === "chain") {
      const reading = plan.steps.map((step) => step.filter((label) => session.ws.labels.analysis(label) !== EPSILON));
      const firsts = reading.filter((step) => step.length > 0);
      if (firsts.some((step) => step.length > 1)) return [cite(plan.span).text];
      return [tapes.text(tapes.fromLabels(firsts.flat(), "analysis"))];
    }
    if (plan.op === "custom") return expectedInLexc(tracer, frontier);
    const lexicon = plan as Lexicon;
    const analyses = lexicon.words.length > MAX_SPELT_OUT ? [] : [...tracer.analysesOf(lexicon)];
    const affixes = analyses.map((tape) => tapes.text(tape)).filter((analysis) => /^(?:<|$)/.test(analysis));
    const hasLemmas = lexicon.words.length > MAX_SPELT_OUT || affixes.length < analyses.length;
    return hasLemmas ? [...affixes, names.get(plan) ?? cite(plan.span).text] : affixes;
  });

  // The lemma that the frontier is in, or at, or just after.
  const at = frontier.at;
  const start = symbols.findLastIndex((symbol, i) => i < at && looksLikeTag(symbol)) + 1;
  const end = symbols.findIndex((symbol, i) => i >= at && looksLikeTag(symbol));
  const lemma = symbols.slice(start, end < 0 ? undefined : end).join("");
  const deadEnd: DeadEnd = {
    read: symbols.slice(0, lemma ? start : at).join(""),
    rest: symbols.slice(lemma ? start : at).join(""),
    expected: lemma && start < at ? [] : [...new Set(expected)].filter(Boolean),
    entries: [],
  };
  if (!lemma) {
    const isUnknown = at < symbols.length && tapes.isForeign(input.charCodeAt(at));
    return {
      ...deadEnd,
      hint: isUnknown ? didYouMean(symbols[at], session.ws.symbols.names.filter(looksLikeTag)) : undefined,
    };
  }

  const lemmaTape = tapes.fromText(lemma);
  let nearest = { edits: Math.min(3, Math.ceil(lemmaTape.length / 2)), lemma: "" };
  const lexicons = steps.flatMap((step) =>
    step.op === "words"
      ? {
          variable: names.get(step),
          analyses: tracer.analysesOf(step),
          spanOf: (analysis: Tape) => tracer.spanOfWord(step, tracer.wordsWith(step, analysis)[0]),
        }
      : lexiconsOfLexc(tracer, step),
  );
  for (const { variable, analyses, spanOf } of lexicons) {
    for (const analysis of analyses) {
      let length = analysis.length;
      while (length > 0 && looksLikeTag(tapes.nameOf(analysis.charCodeAt(length - 1)))) length--;
      const edits = distance(lemmaTape, analysis.slice(0, length));
      if (edits < nearest.edits) nearest = { edits, lemma: tapes.text(analysis.slice(0, length)) };
      if (edits > 0 || deadEnd.entries.length === MAX_ENTRIES) continue;
      const source = cite(spanOf(analysis));
      if (!deadEnd.entries.some((entry) => entry.source.file === source.file && entry.source.line === source.line))
        deadEnd.entries.push({ analysis: tapes.text(analysis), variable, source });
    }
  }
  return { ...deadEnd, lemma, hint: nearest.edits > 0 && nearest.lemma ? `did you mean ${nearest.lemma}?` : undefined };
}

export function nearestWord(tables: Tables, word: string): Nearest | undefined {
  const walker = new PathWalker(tables);
  const reached = beginningsOf(tables, word, walker.walk);
  for (let at = word.length; at > 0; at--) {
    const read = word.slice(0, at);
    const words = [...reached[at]]
      .filter(([state]) => walker.canFinish(state))
      .map(([state, path]) => {
        const rest = walker.finish(state);
        const pair = { surface: read + rest.surface, analysis: path.analysis + rest.analysis };
        return { pair, edits: distance(pair.surface, word), weight: path.weight };
      });
    words.sort((a, b) => a.edits - b.edits || a.weight - b.weight);
    if (words.length > 0) return { read, ...words[0].pair };
  }
  return undefined;
}
