// Fits a grammar's weights to a corpus and to labelled words. Start reading this folder here. counts.ts estimates stems
// and affixes from every word of the corpus; choices.ts then moves all rows, links and rules among them, to fit the
// labels and the forms that the corpus prefers, within the bounds that forms.ts sets. The two take turns, so that what
// the labels teach decides how the corpus is read.

import type { Grammar } from "../../compiler/compile.js";
import type { Changes, LearntWeights } from "../../compiler/read/learnt-weights.js";
import { fail } from "../../dsl/diagnostics.js";
import type { Label } from "../../morphology/context/labels.js";
import type { Result, Transducer } from "../../runtime/transducer.js";
import { type Frequencies, totalCount } from "../../text/count-list.js";
import { type Choice, fitChoices } from "./choices.js";
import { type CountedWord, estimateChanges } from "./counts.js";
import { boundsOfOrder, boundsOfSign, boundsOfVariants, choiceOfForm, type Form, settle } from "./forms.js";
import { Parameters } from "./parameters.js";
import { formsOf, variedAnalyses, withChanges } from "./tracing.js";

const ROUNDS = 3;
const MAX_CHECKS = 2;
const MAX_READINGS = 8;
/** A reading this much heavier than a word's best is no contender. */
const MAX_GAP = 10;
/** The labels of one word count for at most this many, lest a frequent word bend the affixes to itself. */
const MAX_MASS = 8;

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
  const parameters = new Parameters(tableOf(grammar));
  const answers = new Map<string, string[][]>();
  for (const { word, analyses } of labels) (answers.get(word) ?? answers.set(word, []).get(word)!).push(analyses);
  const traced = (analysis: string): Form[] => formsOf(analysis, grammar, parameters, words);

  onProgress?.("analysing");
  const counted = [...words].flatMap(([word, count]) =>
    countedWord(parameters, readingsOf(transducer, word), count, answers.get(word)),
  );
  onProgress?.("tracing the labelled words");
  const labelled = [...answers].flatMap(([word, own]) =>
    choicesOfReading(parameters, readingsOf(transducer, word), own, (analysis) =>
      traced(analysis).find(({ text }) => text === word),
    ),
  );
  const rightBefore = rightFirst(parameters, labelled);

  onProgress?.("tracing forms");
  const paradigms = new Map<string, Form[]>();
  for (const analysis of variedAnalyses(transducer, words, parameters.weights.lowest.keys())) {
    const order = transducer.generate(analysis).map(({ output }) => output);
    paradigms.set(
      analysis,
      traced(analysis).sort((a, b) => order.indexOf(a.text) - order.indexOf(b.text)),
    );
  }
  const choices = [...labelled, ...[...paradigms.values()].flatMap(choiceOfForm)];
  let centres = new Map<number, number>();
  for (let round = 1; ; round++) {
    onProgress?.(`round ${round}`);
    const { kept, ties } = boundsOfOrder([...paradigms.values()]);
    kept.push(...boundsOfVariants(parameters), ...boundsOfSign(parameters, ties));
    if (round <= ROUNDS) centres = estimateChanges(parameters, counted, totalCount(words));
    fitChoices(parameters, centres, choices, [...ties, ...kept]);
    if (round < ROUNDS) continue;
    settle(parameters, centres, kept);
    if (round === ROUNDS + MAX_CHECKS || !addHiddenForms(grammar, parameters, paradigms)) break;
  }

  const usable = labelled.reduce((sum, { count }) => sum + count, 0);
  return {
    changes: parameters.toChanges(),
    labels: { usable, rightBefore, rightAfter: rightFirst(parameters, labelled) },
    ties: [...paradigms].flatMap(([analysis, forms]) => (firstForms(parameters, forms).size > 1 ? analysis : [])),
  };
}

function readingsOf(transducer: Transducer, word: string): Result[] {
  const results = transducer.analyze(word, { maxResults: MAX_READINGS });
  return results.filter(({ weight }) => weight <= results[0].weight + MAX_GAP);
}

function countedWord(parameters: Parameters, results: Result[], count: number, answers?: string[][]): CountedWord[] {
  const readings = results.map(({ output, weight }) => ({ written: weight, rows: parameters.ofAnalysis(output) }));
  const chosen = answers?.map((right) => results.findIndex(({ output }) => right.includes(output)));
  const votes = chosen && results.map((_, i) => chosen.filter((lightest) => lightest === i).length);
  return results.length > 0 ? [{ count, readings, votes }] : [];
}

type LabelledChoice = Choice & { answer: { isRight: boolean[] }; count: number };

/** A choice for each different answer that a word's labels give. */
function choicesOfReading(
  parameters: Parameters,
  results: Result[],
  answers: string[][],
  trace: (analysis: string) => Form | undefined,
): LabelledChoice[] {
  const choices = new Map<string, { isRight: boolean[]; count: number }>();
  for (const answer of answers) {
    const isRight = results.map(({ output }) => answer.includes(output));
    if (isRight.includes(true))
      choices.set(`${isRight}`, { isRight, count: (choices.get(`${isRight}`)?.count ?? 0) + 1 });
  }
  const teaches = [...choices.values()].some(({ isRight }) => isRight.includes(false));
  const options = results.map(
    ({ output, weight }) => (teaches && trace(output)) || { written: weight, rows: parameters.ofAnalysis(output) },
  );
  const share = Math.min(1, MAX_MASS / answers.length);
  return [...choices.values()].map(({ isRight, count }) => ({
    options,
    answer: { isRight },
    count,
    mass: count * share,
  }));
}

function rightFirst(parameters: Parameters, labelled: LabelledChoice[]): number {
  return labelled.reduce((sum, { options, answer, count }) => {
    const weights = options.map((option) => parameters.weightOf(option));
    return sum + (answer.isRight[weights.indexOf(Math.min(...weights))] ? count : 0);
  }, 0);
}

function firstForms(parameters: Parameters, forms: Form[]): Set<string> {
  const generated = forms.filter(({ oneWay }) => !oneWay);
  const least = Math.min(...generated.map((form) => parameters.weightOf(form)));
  return new Set(generated.flatMap((form) => (parameters.weightOf(form) < least + 1e-6 ? form.text : [])));
}

/**
 * A trace shows only the best derivation of each form, and the changes may have made another the best. This traces the
 * changed grammar, adds the derivations that put another form first, and says whether there were any.
 */
function addHiddenForms(grammar: Grammar, parameters: Parameters, paradigms: Map<string, Form[]>): boolean {
  const changed = withChanges(grammar, parameters);
  let isAdded = false;
  for (const [analysis, forms] of paradigms) {
    if (forms.filter(({ oneWay }) => !oneWay).length < 2) continue;
    const now = formsOf(analysis, changed, parameters, new Map()).map((form) => ({
      ...form,
      written: form.written - parameters.weightOf({ written: 0, rows: form.rows }),
      count: forms.find(({ text }) => text === form.text)?.count ?? 0,
    }));
    const expected = firstForms(parameters, forms);
    if ([...firstForms(parameters, now)].every((text) => expected.has(text))) continue;
    paradigms.set(analysis, [...forms, ...now]);
    isAdded = true;
  }
  return isAdded;
}
