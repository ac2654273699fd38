// Why a word has no analysis. Guesses are spliced together from the beginnings and endings that the compiled transducer
// knows, and each is then derived from the sources, so that what is reported of it is true.
import type { Grammar } from "../../../compiler/compile.js";
import { stepsUnder } from "../../../compiler/plan/stages.js";
import type { Tables } from "../../../runtime/tables.js";
import type { Pair } from "../../sample.js";
import { type Citation, cite } from "../derivation.js";
import { Inquiry, type Outcome, type Suspect } from "../inquiry.js";
import { Tracer } from "../tracer.js";
import { beginningsOf, endingsOf, type Fragment, type Fragments, type Neighbour, neighboursOf } from "./fragments.js";
import { entryText, stemKindsOf } from "./stem-kinds.js";

/** An entry with which the word would have this analysis. */
export interface MissingStem {
  analysis: string;
  /** As a line of the lexicon. */
  entry: string;
  variable?: string;
  /** An entry of the same kind. */
  like: Citation;
}

export type Diagnosis =
  // Its morphemes are known, and an obstacle among the steps of `blocked`, or one of the `suspects`, keeps them apart.
  | ({ kind: "kept-apart"; analysis: string } & Pick<Outcome, "blocked" | "suspects">)
  | { kind: "misspelling"; of: Pair[] }
  | { kind: "missing-stem"; stems: MissingStem[] };

const MAX_SHOWN = 3;
const MAX_GUESSES = 12;
/** Of the fragments that meet at one place. */
const MAX_FRAGMENTS = 30;
/** Nearly anything can be read as a compound of three short stems. */
const MAX_LEMMAS = 2;
const SHORTEST_STEM = 2;
/** A shorter word is within two edits of too many others. */
const SHORTEST_FOR_TWO_EDITS = 8;

const TAG = /<[^<>\s]+>/g;
const lemmasIn = (analysis: string): string[] => analysis.split(TAG).filter(Boolean);

/** What the word looks like, likeliest first. */
export function diagnose(grammar: Grammar, tables: Tables, word: string): Diagnosis[] {
  const [beginnings, endings] = [beginningsOf(tables, word), endingsOf(tables, word)];
  const guesses = stemGuesses(word, beginnings, endings);
  // A stem that is guessed by analogy may be one that the lexicon has.
  const analyses = new Set([...splices(beginnings, endings), ...guesses.map(({ analysis }) => analysis)]);
  const apart = keptApart(grammar, word, [...analyses]);
  const neighbours = neighboursOf(tables, word, MAX_GUESSES).filter(
    ({ analysis, edits, surface }) =>
      surface && lemmasIn(analysis).length <= MAX_LEMMAS && (edits < 2 || word.length >= SHORTEST_FOR_TWO_EDITS),
  );
  const isSure = apart.some(({ blocked, suspects }) => blocked.length > 0 || suspects.some(isInItsPlace));
  const stems = isSure ? [] : missingStems(grammar, word, guesses);

  const of = neighbours.slice(0, MAX_SHOWN).map(({ surface, analysis }) => ({ surface, analysis }));
  const misspelling: Diagnosis[] = of.length > 0 ? [{ kind: "misspelling", of }] : [];
  if (stems.length === 0) return isSure ? [...apart, ...misspelling] : [...misspelling, ...apart];
  const missing: Diagnosis = { kind: "missing-stem", stems };
  const isInflected = lemmasIn(stems[0].analysis)[0] !== word;
  return neighbours[0] && isSlip(word, neighbours[0], isInflected)
    ? [...misspelling, ...apart, missing]
    : [missing, ...misspelling, ...apart];
}

/** Out of context, a rule can give nearly any slip. One for a boundary was meant only if the change is beside one. */
function isInItsPlace({ fires, step }: Suspect): boolean {
  const [before, after] = [step.before, step.after].map((text) => text.replace(/\{[^{}]*\}/g, ""));
  const rule = step.source.text.replace(TAG, "");
  const places = [...before.matchAll(/\+/g)].map(({ index }) => index);
  const endsAtBoundary = !/__\s*\+/.test(rule) || places.some((at) => after.endsWith(before.slice(at)));
  const startsAtBoundary = !/\+\s*__/.test(rule) || places.some((at) => after.startsWith(before.slice(0, at + 1)));
  return fires || (endsAtBoundary && startsAtBoundary);
}

/** People seldom mistype a first letter, and a known affix on something unknown is most often on a stem. */
function isSlip(word: string, { surface, analysis, edits }: Neighbour, isInflected: boolean): boolean {
  if (lemmasIn(analysis).length > 1) return false;
  return !isInflected || (edits === 1 && surface[0] === word[0]);
}

/** The lightest fragments with distinct analyses. */
function lightest(fragments: Iterable<Fragment>, fits: (analysis: string) => boolean): Fragment[] {
  const best = new Map<string, Fragment>();
  for (const one of fragments)
    if (one.weight < (best.get(one.analysis)?.weight ?? Infinity)) best.set(one.analysis, one);
  return [...best.values()]
    .filter(({ analysis }) => fits(analysis))
    .sort((a, b) => a.weight - b.weight || a.analysis.length - b.analysis.length)
    .slice(0, MAX_FRAGMENTS);
}

/** The analyses of a known beginning and a known ending that meet. */
function splices(beginnings: Fragments, endings: Fragments): string[] {
  const isFew = (analysis: string): boolean => lemmasIn(analysis).length <= MAX_LEMMAS;
  const spliced = beginnings.flatMap((fragments, at) => {
    // The splice must fall between morphemes, and a prefix whose tag comes later has no analysis yet.
    const heads = lightest(fragments.values(), (analysis) => at > 0 && /(?:^|>)$/.test(analysis) && isFew(analysis));
    const tails = heads.length > 0 ? lightest(endings[at].values(), isFew) : [];
    return heads.flatMap((head) =>
      tails.map((tail) => ({ analysis: head.analysis + tail.analysis, weight: head.weight + tail.weight })),
    );
  });
  return [...new Set(spliced.sort((a, b) => a.weight - b.weight).map(({ analysis }) => analysis))]
    .filter((analysis) => isFew(analysis) && lemmasIn(analysis).length > 0)
    .slice(0, MAX_GUESSES * MAX_GUESSES);
}

function keptApart(grammar: Grammar, word: string, analyses: string[]): (Diagnosis & { kind: "kept-apart" })[] {
  const inquiries = analyses.map((analysis) => new Inquiry(grammar, analysis, [word]));
  // Obstacles are quick to find, and each rule that is suspected takes a search of its own.
  const derivable: Inquiry[] = [];
  const obstructed = inquiries.find((inquiry) => {
    const { traces } = inquiry.search({ obstacles: 2 });
    if (traces.some(({ obstacles }) => obstacles === 0)) derivable.push(inquiry);
    return inquiry.matching(traces).length > 0;
  });
  for (const inquiry of [...(obstructed ? [obstructed] : []), ...derivable.slice(0, MAX_SHOWN)]) {
    const { analysis, blocked: all, suspects } = inquiry.explain();
    const blocked = all.filter(({ surface }) => surface === word).slice(0, 1);
    if (blocked.length + suspects.length > 0) return [{ kind: "kept-apart", analysis: analysis!, blocked, suspects }];
  }
  return [];
}

interface StemGuess {
  lemma: string;
  analysis: string;
}

/** The longer the ending that the word shares with a known one, the likelier it is to be inflected alike. */
function stemGuesses(word: string, beginnings: Fragments, endings: Fragments): StemGuess[] {
  const tailsAt = endings.map((fragments) =>
    lightest(fragments.values(), (tail) => />$/.test(tail) && lemmasIn(tail.replace(/^[^<]*/, "")).length === 0),
  );
  const guesses = beginnings.flatMap((fragments, from) =>
    lightest(fragments.values(), (analysis) => lemmasIn(analysis).length === 0).flatMap((head) =>
      tailsAt.flatMap((tails, to) =>
        (to > from ? tails : []).map((tail) => ({
          lemma: word.slice(from, to) + /^[^<]*/.exec(tail.analysis)![0],
          analysis: head.analysis + word.slice(from, to) + tail.analysis,
          unknown: to - from,
          weight: head.weight + tail.weight,
        })),
      ),
    ),
  );
  guesses.sort((a, b) => a.unknown - b.unknown || a.weight - b.weight);
  const distinct = new Map(guesses.map((guess) => [guess.analysis, guess]));
  return [...distinct.values()].filter(({ lemma }) => lemma.length >= SHORTEST_STEM).slice(0, 4 * MAX_GUESSES);
}

function missingStems(grammar: Grammar, word: string, guesses: StemGuess[]): MissingStem[] {
  if (guesses.length === 0) return [];
  const tracer = Tracer.of(grammar.session);
  const kinds = stemKindsOf(tracer, grammar.result!);
  const steps = stepsUnder([grammar.result!]);
  const stems: MissingStem[] = [];
  for (const { lemma, analysis } of guesses) {
    const inquiry = new Inquiry(grammar, analysis, [word]);
    const [best] = inquiry.matching(inquiry.search({ stem: { lemma, kinds } }).traces);
    const kind = best?.events.flatMap((event) => (event.kind === "morph" && event.supposed) || [])[0];
    if (!kind) continue;
    const [lexicon] = [...kinds].find(([, some]) => some.includes(kind))!;
    const entry = entryText(tracer, lexicon, kind, lemma);
    const named = steps.find((step) => step.op === "named" && step.inputs[0] === lexicon);
    const variable = named?.op === "named" ? named.name : undefined;
    if (stems.some((stem) => stem.entry === entry && stem.variable === variable)) continue;
    if (stems.push({ analysis, entry, variable, like: cite(tracer.spanOfWord(lexicon, kind.word)) }) === MAX_SHOWN)
      break;
  }
  return stems;
}
