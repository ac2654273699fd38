// Fits a grammar's weights to a corpus and to labelled words. Start reading this folder here. counts.ts estimates stems
// and affixes from every word of the corpus; choices.ts then moves all rows, links and rules among them, to fit the
// labels and the forms that the corpus prefers, within the bounds that forms.ts sets. The two take turns, so that what
// the labels teach decides how the corpus is read.

import type { Grammar } from "../../compiler/compile.js";
import { type Changes, EVERY, type LearntWeights } from "../../compiler/read/learnt-weights.js";
import { fail } from "../../dsl/diagnostics.js";
import type { Label } from "../../morphology/context/labels.js";
import type { Result, Transducer } from "../../runtime/transducer.js";
import { type Frequencies, totalCount } from "../../text/count-list.js";
import { Inquiry } from "../explain/explain.js";
import { Tracer } from "../explain/tracer.js";
import { type Choice, fitChoices, shortfallOf } from "./choices.js";
import { type CountedWord, estimateChanges } from "./counts.js";
import { boundsOfOrder, choiceOfForm, type Form, type OrderBound } from "./forms.js";
import { Parameters } from "./parameters.js";

const ROUNDS = 3;
const MAX_READINGS = 8;
/** A reading this much heavier than a word's best is no contender. */
const MAX_GAP = 10;
/** Forms are compared for the analyses of this many frequent words, and for one of each shape, up to this many. */
const FREQUENT_WORDS = 40_000;
const MAX_SHAPES = 5000;
/** The labels of one word and answer count for at most this many, lest a frequent word bend the affixes to itself. */
const MAX_MASS = 8;
/** A stem that only the corpus speaks of changes by whole numbers, which keeps the table and the transducer small. */
const LEAST_STEM_CHANGE = 0.8;

export interface Evidence {
  /** Both the words and the labels' words are normalised. */
  words: Frequencies;
  labels: Pick<Label, "word" | "analyses">[];
}

export interface Learnt {
  changes: Changes;
  /** The labels for which the grammar has a right reading, and those with it first before and after. */
  labels: { usable: number; rightBefore: number; rightAfter: number };
  /** Analyses whose first two forms still weigh the same, as no row tells them apart. */
  ties: string[];
}

export function tableOf({ session, end }: Grammar): LearntWeights {
  const hint = 'begin it with @weights "weights.tsv"';
  return session.weights ?? fail(end, "this grammar names no table for learnt weights", hint);
}

/** `grammar` and `transducer` must have the written weights. */
export function learnWeights(
  grammar: Grammar,
  transducer: Transducer,
  { words, labels }: Evidence,
  onProgress?: (what: string) => void,
): Learnt {
  const weights = tableOf(grammar);
  const parameters = new Parameters(weights);
  const readingsOf = (word: string): Result[] =>
    transducer
      .analyze(word, { maxResults: MAX_READINGS })
      .filter(({ weight }, _, [best]) => weight <= best.weight + MAX_GAP);
  const formsOf = formTracer(grammar, parameters, words);

  onProgress?.("analysing");
  const labelsOf = new Map<string, string[][]>();
  for (const { word, analyses } of labels) labelsOf.set(word, [...(labelsOf.get(word) ?? []), analyses]);
  const counted: CountedWord[] = [];
  for (const [word, count] of words) {
    const results = readingsOf(word);
    if (results.length === 0) continue;
    const readings = results.map(({ output, weight }) => ({ written: weight, rows: parameters.ofAnalysis(output) }));
    const votes = labelsOf.has(word) ? results.map(() => 0) : undefined;
    for (const right of labelsOf.get(word) ?? []) {
      const lightest = results.findIndex(({ output }) => right.includes(output));
      if (lightest >= 0) votes![lightest]++;
    }
    counted.push({ count, readings, votes });
  }

  onProgress?.("tracing the labelled words");
  const labelled: (Choice & { isRight: boolean[]; count: number })[] = [];
  for (const [word, answers] of labelsOf) {
    const results = readingsOf(word);
    const counts = new Map<string, number>();
    for (const answer of answers) counts.set(answer.join("\n"), (counts.get(answer.join("\n")) ?? 0) + 1);
    for (const [answer, count] of counts) {
      const isRight = results.map(({ output }) => answer.split("\n").includes(output));
      if (!isRight.includes(true)) continue;
      const options = results.map(({ output, weight }) => {
        const traced = isRight.includes(false) ? formsOf(output).find(({ text }) => text === word) : undefined;
        return traced ?? { written: weight, rows: parameters.ofAnalysis(output) };
      });
      labelled.push({
        options,
        answer: { isRight },
        isRight,
        count,
        mass: count * Math.min(1, MAX_MASS / answers.length),
      });
    }
  }
  const rightFirst = (): number =>
    labelled.reduce((sum, { options, isRight, count }) => {
      const now = options.map((option) => parameters.weightOf(option));
      return sum + (isRight[now.indexOf(Math.min(...now))] ? count : 0);
    }, 0);
  const rightBefore = rightFirst();

  onProgress?.("tracing forms");
  const analyses = variedAnalyses(transducer, words, weights.lowest.keys());
  const paradigms = analyses.map(formsOf);
  const { kept, ties } = boundsOfOrder(paradigms);
  kept.push(...boundsOfSign(parameters));
  const choices = [...labelled, ...paradigms.flatMap(choiceOfForm)];
  let centres = new Map<number, number>();
  for (let round = 1; round <= ROUNDS; round++) {
    onProgress?.(`round ${round} of ${ROUNDS}`);
    centres = estimateChanges(parameters, counted, totalCount(words));
    fitChoices(parameters, centres, choices, [...ties, ...kept]);
  }
  settle(parameters, centres, kept);

  const isTied = (forms: Form[]): boolean => {
    const now = forms.flatMap((form) => (form.oneWay ? [] : parameters.weightOf(form))).sort((a, b) => a - b);
    return now[1] - now[0] < 1e-6;
  };
  return {
    changes: parameters.toChanges(),
    labels: { usable: labelled.reduce((sum, { count }) => sum + count, 0), rightBefore, rightAfter: rightFirst() },
    ties: analyses.filter((_, i) => isTied(paradigms[i])),
  };
}

/** Gives the forms of an analysis. One that is generated in some way has that derivation too. */
function formTracer(grammar: Grammar, parameters: Parameters, words: Frequencies): (analysis: string) => Form[] {
  const { tapes } = Tracer.of(grammar.session);
  const traced = new Map<string, Form[]>();
  const trace = (analysis: string): Form[] => {
    const forms: Form[] = [];
    for (const found of new Inquiry(grammar, analysis, []).search().traces) {
      const [text, { oneWay }] = [tapes.text(found.tape), found];
      const isRepeated = forms.some((form) => form.text === text && (oneWay || !form.oneWay));
      if (!isRepeated) forms.push({ ...parameters.ofTrace(found, tapes), text, oneWay, count: words.get(text) ?? 0 });
    }
    return forms;
  };
  return (analysis) => traced.get(analysis) ?? traced.set(analysis, trace(analysis)).get(analysis)!;
}

/**
 * Analyses whose forms are worth comparing: one of each shape among frequent words, and the entries that hold an
 * inflected word whole, which vie with the regular forms of their stems.
 */
function variedAnalyses(transducer: Transducer, words: Frequencies, entries: Iterable<string>): string[] {
  const byShape = new Map<string, string>();
  for (const [word] of [...words].sort((a, b) => b[1] - a[1]).slice(0, FREQUENT_WORDS)) {
    const [best] = transducer.analyze(word, { maxResults: 1 });
    const forms = best ? transducer.generate(best.output) : [];
    if (!best || (forms.length === 1 && forms[0].output === word)) continue;
    const ends = forms.map(({ output, weight }) => `${output.slice(-2)} ${(weight - forms[0].weight).toFixed(2)}`);
    const shape = `${best.output.replace(/^[^<]*(?=[^<]<)/, "")} ${ends}`;
    if (byShape.size < MAX_SHAPES && !byShape.has(shape)) byShape.set(shape, best.output);
  }
  const inflected = [...entries].filter((entry) => /^[^<].*></.test(entry) && transducer.generate(entry).length > 1);
  return [...byShape.values(), ...inflected];
}

/** No weight turns negative, so that a longer reading never gains by its length. */
function boundsOfSign(parameters: Parameters): OrderBound[] {
  return [...parameters.weights.items.values()].map(({ block, item, analysis, written }) => {
    const rows = [parameters.row(block, item), ...(analysis === undefined ? [] : parameters.ofEntry(block, analysis))];
    return { factors: new Map(rows.map((row) => [row, 1])), least: -Math.max(0, written), slack: 2e-6 };
  });
}

/** Rounds the changes, and draws them back wherever that, or a tie that could not be had, breaks a bound. */
function settle({ rows, values }: Parameters, centres: Map<number, number>, bounds: OrderBound[]): void {
  rows.forEach(({ block, item }, row) => {
    const value = values[row];
    const isCounted = block === EVERY && item[0] !== "<" && Math.abs(value - (centres.get(row) ?? 0)) < 0.05;
    values[row] = !isCounted
      ? Math.round(10 * value) / 10
      : Math.abs(value) < LEAST_STEM_CHANGE
        ? 0
        : Math.round(value);
  });
  // With no changes every bound holds, so this ends.
  for (let isBroken = true; isBroken;) {
    isBroken = false;
    for (const bound of bounds) {
      while (shortfallOf(bound, values) > bound.slack - 1e-6) {
        const [row] = [...bound.factors].reduce((a, b) => (a[1] * values[a[0]] <= b[1] * values[b[0]] ? a : b));
        if (values[row] === 0) break;
        values[row] = Math.round(10 * values[row] - Math.sign(values[row])) / 10;
        isBroken = true;
      }
    }
  }
}
