// This folder grows a lexicon from a frequency list. Start at `harvest` below, which chooses the stems.
// settings.ts reads what a language asks of a stem, neighbours.ts spots misspellings, retagged.ts reads a
// reviewer's corrections, and weights.ts turns counts into weights.
import { Heap } from "mnemonist";
import { type Frequencies, totalCount } from "../../text/count-list.js";
import { Neighbours } from "./neighbours.js";
import type { Retagged } from "./retagged.js";
import type { HarvestSettings, Requirements } from "./settings.js";
import { type Analyzer, weightOf } from "./weights.js";

export interface HarvestOptions {
  /** The language as it stands. What it analyses is no evidence for a new stem. */
  known: Analyzer;
  /** The grammar over an open stem. An analysis is a lemma, then tags. */
  open: Analyzer;
  settings: HarvestSettings;
  /** The segmenter's evidence against a lemma as the stem of a word. Never negative. */
  boundaryCost?: (word: string, lemma: string) => number;
  /** Lemmas thrown out in review. */
  rejected?: ReadonlySet<string>;
  /** Lemmas that review gave other tags or classes. */
  retagged?: Retagged;
  onProgress?: (wordsRead: number) => void;
}

export interface Proposal {
  lemma: string;
  tags: string;
  class: string;
  weight: number;
  count: number;
  /** The words that attest the stem, commonest first. */
  forms: string[];
}

export interface Harvest {
  /** Commonest first. */
  stems: Proposal[];
  dropped: (Proposal & { reason: string })[];
}

const FORMS_OF_A_HOMOGRAPH = 6;
const FORMS_TO_SEGMENT = 2;

interface Word {
  text: string;
  count: number;
  /** The language analyses it, though only as a compound. */
  compound: boolean;
  claimed: boolean;
}

interface Evidence {
  word: Word;
  /** The analysis without the lemma. */
  ending: string;
  weight: number;
}

interface Candidate {
  lemma: string;
  match: string;
  evidence: Evidence[];
  /** Distinct words in `evidence`, and the sum of their best weights. */
  forms: number;
  weight: number;
  /** Whether `weight` includes the segmenter's evidence. */
  segmented?: boolean;
}

/**
 * Proposes the stems that a frequency list attests and the language lacks.
 *
 * This is greedy set cover: the stem that explains most words takes them, and its rivals must make
 * do with the rest. So an inflected form cannot pose as a stem, for its true stem explains more.
 */
export function harvest(list: Frequencies, options: HarvestOptions): Harvest {
  const { known, settings, rejected, retagged } = options;
  const { candidates, listed } = gatherCandidates(list, options);
  // Even a stem that is dropped keeps its words, or a worse reading of them would take its place.
  const chosen = chooseStems(candidates, list, options).filter(({ count }) => count >= settings.minCount);
  chosen.sort((a, b) => b.count - a.count || byLemma(a, b));

  const neighbours = new Neighbours(list, listed, chosen, settings);
  const result: Harvest = { stems: [], dropped: [] };
  const drop = (stem: Proposal, reason: string): void => void result.dropped.push({ ...stem, reason });
  const replaced = new Set<string>();
  for (const stem of chosen) {
    const { lemma } = stem;
    const rows = retagged?.get(lemma);
    if (rejected?.has(lemma)) drop(stem, "rejected in review");
    else if (rows) {
      // The forms that its new classes leave unexplained propose it again, in this harvest or the next.
      const isListed = known(lemma).some(({ output }) => rows.some(({ tags }) => output === lemma + tags));
      if (isListed || replaced.has(lemma)) drop(stem, "listed already, as retagged");
      else result.stems.push(...rows.map((row) => ({ ...stem, ...row })));
      replaced.add(lemma);
    } else {
      const correction = neighbours.correction(stem);
      if (correction) drop(stem, `looks like a misspelling of ${correction}`);
      else result.stems.push(stem);
    }
  }
  return result;
}

function chooseStems(
  candidates: Candidate[],
  list: Frequencies,
  { settings, boundaryCost }: HarvestOptions,
): Proposal[] {
  const total = totalCount(list);
  const chosen: Proposal[] = [];
  const queue = Heap.from(candidates, byPromise);
  for (let next = queue.pop(); next; next = queue.pop()) {
    const { lemma, match, evidence } = next;
    if (evidence.some(({ word }) => word.claimed)) {
      const rest = evidence.filter(({ word }) => !word.claimed);
      if (rest.length > 0) queue.push(makeCandidate(lemma, match, rest));
      continue;
    }
    const words = [...new Set(evidence.map(({ word }) => word))].sort((a, b) => b.count - a.count);
    const forms = words.map(({ text }) => text);
    // A lemma that has another reading may be an inflected form, so it takes more to vouch for it.
    const cited = forms.includes(lemma) || (list.has(lemma) && forms.length >= FORMS_OF_A_HOMOGRAPH);
    const meets = (required: Requirements): boolean =>
      (cited || !required.citation) && fits(required, next, words, settings);
    const paradigm = settings.paradigms.find((each) => each.match === match && meets(each));
    if (!paradigm) continue;
    // Segmenting is slow, so only a stem that is about to win is checked, and must then win again.
    if (boundaryCost && !next.segmented) {
      const sample = forms.slice(0, FORMS_TO_SEGMENT);
      const mean = sample.reduce((sum, form) => sum + boundaryCost(form, lemma), 0) / sample.length;
      queue.push({ ...next, weight: next.weight + mean * next.forms, segmented: true });
      continue;
    }

    for (const word of words) word.claimed = true;
    const { weak } = settings;
    const classes = weak && !meets(weak) ? `${paradigm.class} ${weak.class}`.trim() : paradigm.class;
    const count = sumCounts(words);
    chosen.push({ lemma, tags: paradigm.tags, class: classes, weight: weightOf(count, total), count, forms });
  }
  return chosen;
}

/** The stems that could explain unknown words, and the count of each lemma that the language lists already. */
function gatherCandidates(
  list: Frequencies,
  { known, open, settings, onProgress }: HarvestOptions,
): { candidates: Candidate[]; listed: Frequencies } {
  const matches = [...new Set(settings.paradigms.map(({ match }) => match))].sort((a, b) => b.length - a.length);
  const stems = new Map(matches.map((match) => [match, new Map<string, Evidence[]>()]));
  const listed = new Map<string, number>();
  const endings = new Map<string, string>();
  let read = 0;

  for (const [text, count] of list) {
    if (++read % 10_000 === 0) onProgress?.(read);
    const readings = known(text);
    const simple = readings.find(({ output }) => !isCompound(output, settings.compound));
    if (simple) {
      const lemma = simple.output.split("<", 1)[0];
      listed.set(lemma, (listed.get(lemma) ?? 0) + count);
      continue;
    }
    const word = { text, count, compound: readings.length > 0, claimed: false };
    for (const { output, weight } of open(text)) {
      const cut = output.indexOf("<");
      const match = cut > 0 ? matches.find((tags) => output.startsWith(tags, cut)) : undefined;
      if (match === undefined) continue;
      const lemma = output.slice(0, cut);
      // Millions of analyses share a few thousand endings.
      const ending = output.slice(cut);
      if (!endings.has(ending)) endings.set(ending, ending);
      const evidence = { word, ending: endings.get(ending)!, weight };
      const lemmas = stems.get(match)!;
      if (!lemmas.get(lemma)?.push(evidence)) lemmas.set(lemma, [evidence]);
    }
  }

  const fewest = Math.min(...settings.paradigms.map(({ minForms }) => minForms ?? settings.minForms));
  const candidates: Candidate[] = [];
  for (const [match, lemmas] of stems) {
    for (const [lemma, evidence] of lemmas) {
      if (evidence.length < fewest || settings.never?.test(lemma)) continue;
      candidates.push(makeCandidate(lemma, match, evidence));
    }
  }
  return { candidates, listed };
}

/** A joining tag that ends the analysis joins nothing. */
function isCompound(analysis: string, joiningTags: string[]): boolean {
  return joiningTags.some((tag) => analysis.slice(0, -1).includes(tag));
}

function makeCandidate(lemma: string, match: string, evidence: Evidence[]): Candidate {
  // A word's analyses are adjacent, best first.
  const best = evidence.filter(({ word }, at) => word !== evidence[at - 1]?.word);
  return { lemma, match, evidence, forms: best.length, weight: best.reduce((sum, { weight }) => sum + weight, 0) };
}

function fits(required: Requirements, candidate: Candidate, words: Word[], settings: HarvestSettings): boolean {
  const { lemma, evidence } = candidate;
  if (required.lemma?.test(lemma) === false) return false;
  const count = sumCounts(words);
  const attesting = count >= settings.compoundCount ? words : words.filter(({ compound }) => !compound);
  const fewest = Math.max(
    required.minForms ?? settings.minForms,
    settings.minFormsByLength[[...lemma].length - 1] ?? 0,
  );
  if (attesting.length < fewest) return false;

  const countWith = (tag: string): number =>
    sumCounts(new Set(evidence.filter(({ ending }) => ending.includes(tag)).map(({ word }) => word)));
  return (
    required.needs.every((tags) => tags.some(countWith)) &&
    !required.lacks.some(countWith) &&
    Object.entries(required.share).every(([tag, share]) => countWith(tag) >= share * count)
  );
}

function sumCounts(words: Iterable<Word>): number {
  let sum = 0;
  for (const { count } of words) sum += count;
  return sum;
}

function byLemma(a: { lemma: string }, b: { lemma: string }): number {
  return a.lemma < b.lemma ? -1 : Number(a.lemma > b.lemma);
}

function byPromise(a: Candidate, b: Candidate): number {
  return b.forms - a.forms || a.weight - b.weight || byLemma(a, b) || a.match.length - b.match.length;
}
