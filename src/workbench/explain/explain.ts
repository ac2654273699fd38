// `mlfst explain`: start here. chart.ts derives one analysis from the grammar's plan, with no compiled transducer, and
// inquiry.ts asks it what would have happened without an obstacle or a rule. diagnosis/ says why a word has no
// analysis, derivation.ts turns traces into plain records, and text.ts prints them.
import type { Grammar } from "../../compiler/compile.js";
import { formSymbols } from "../../dsl/mlfst/entries.js";
import { showSymbols } from "../../dsl/marks.js";
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { Chart } from "./chart.js";
import { type Nearest, nearestWord } from "./dead-end.js";
import { type Derivation, toDerivation } from "./derivation.js";
import { diagnose, type Diagnosis } from "./diagnosis/diagnosis.js";
import { Inquiry, MAX_ANALYSES, type Outcome } from "./inquiry.js";
import { longSymbolsOf } from "./lexc.js";
import { variableOf } from "../draw/graph.js";
import { analyze, hasTags, normalizeAnalysis, refuseLong, type Subject } from "../lookups.js";
import { bestFirst } from "./trace.js";
import { Tracer } from "./tracer.js";

export { Inquiry, type Suspect } from "./inquiry.js";

/** A word, an analysis, or a pair of them. */
export type Query = { surface: string; analysis?: string } | { surface?: string; analysis: string };

export interface Explanation extends Outcome {
  /** These two are for a word that has no analysis. */
  nearest?: Nearest;
  diagnoses?: Diagnosis[];
}

/** `foxes`, `fox<n><pl>` or `foxes = fox<n><pl>`. */
export function parseQuery(text: string): Query {
  const query = text.trim().replace(/(?<![\s=]) +(?=<)/g, "");
  const [, left, right] = /^(.+?)\s*(?:\t|\s=\s|=(?=.*<))\s*(.+)$/.exec(query) ?? [];
  if (right)
    return hasTags(left) && !hasTags(right) ? { surface: right, analysis: left } : { surface: left, analysis: right };
  return hasTags(query) ? { analysis: query } : { surface: query };
}

/** Derives a query step by step. Only a word without its analysis needs the compiled transducer. */
export function explain(grammar: Grammar, query: Query, { transducer, normalize }: Partial<Subject> = {}): Explanation {
  for (const text of [query.surface, query.analysis]) refuseLong(text);
  // Only the grammar can tell that cat+N is an analysis.
  const tags = grammar.result ? longSymbolsOf(Tracer.of(grammar.session), grammar.result).filter(looksLikeTag) : [];
  const isTagged = (text: string = ""): boolean => tags.some((tag) => text.includes(tag));
  if (isTagged(query.surface) && !isTagged(query.analysis))
    query = { surface: query.analysis, analysis: query.surface! };
  const spellings = query.surface === undefined ? [] : [query.surface, normalize?.(query.surface) ?? query.surface];
  if (query.analysis !== undefined)
    return new Inquiry(grammar, normalizeAnalysis(query.analysis, { transducer, normalize }), spellings).explain();

  if (!transducer) throw new TypeError("explaining a word needs the grammar's transducer");
  const surface = spellings[1];
  let truncated = false;
  const options = { maxResults: MAX_ANALYSES, onTruncated: () => (truncated = true) };
  const derivations = analyze({ transducer }, surface, options).map(({ output, weight }): Derivation => {
    const inquiry = new Inquiry(grammar, output, [surface]);
    const [best] = inquiry.matching(inquiry.search().traces);
    truncated ||= !best;
    return best ? inquiry.describe(best) : { analysis: output, surface, weight, oneWay: false, steps: [] };
  });
  const outcome = { surface, derivations, truncated, blocked: [], suspects: [], instead: [] };
  if (derivations.length > 0) return outcome;
  const { tables } = transducer;
  return { ...outcome, nearest: nearestWord(tables, surface), diagnoses: diagnose(grammar, tables, surface) };
}

/** Runs one block of rules on an input written as an @example's is, such as `city + s`. */
export function explainBlock(grammar: Grammar, block: string, input: string): Explanation {
  refuseLong(input);
  const tracer = Tracer.of(grammar.session);
  const symbols = grammar.session.conventions.letters.join(input.normalize("NFC").split(/\s+/).flatMap(formSymbols));
  const { stages } = tracer.cascade(variableOf(grammar, block));
  const analysis = showSymbols(symbols);
  const chart = new Chart(tracer, tracer.tapes.fromSymbols(symbols), { obstacles: 1 });
  const traces = chart.throughRules(stages).sort(bestFirst);
  const [derivations, blocked] = [0, 1].map((obstacles) =>
    traces.filter((trace) => trace.obstacles === obstacles).map((trace) => toDerivation(tracer.tapes, analysis, trace)),
  );
  return { analysis, derivations, truncated: chart.findings.truncated, blocked, suspects: [], instead: [] };
}
