// What one word may be to a name, given its readings in their sentence's order.

import type { Analysis, Morpheme } from "../analysis.js";
import { type Cues, ENTITY_KINDS, type EntityKind } from "./cues.js";
import { contextModelOf } from "../context/model.js";
import { OPEN } from "../guess/guess.js";
import { guessModelOf } from "../guess/model.js";
import type { Language } from "../language.js";
import { errorModelOf } from "../spell/edits.js";
import { searchCorpus } from "../spell/search.js";
import { frequenciesOf } from "../word-frequencies.js";
import { spansOfStems } from "./spans.js";

/** A name within a word. Offsets are into the word as typed. */
export interface NameInWord {
  lemma: string;
  kind: EntityKind;
  start: number;
  end: number;
  guessed: boolean;
}

/** What a word may be to a name, apart from its context. */
export interface WordFacts {
  /** Without its endings. */
  lemma: string;
  /** A `rare` noun or an `unknown` word is a name if its neighbours say so. */
  status: "name" | "initial" | "unknown" | "rare" | "noun" | "other";
  /** Whether it has no ending, so that a name can go on after it. */
  bare: boolean;
  /** For a `name`, the one that is the whole word. Otherwise those inside a compound. */
  names: NameInWord[];
}

const KINDS = "name-kinds";
/** Without a context model, a stem that is both a noun and a name is the name, unless that reading is this much heavier. */
const MARGIN = 1;
/** A noun is rare past this cost, about one word in 40,000. */
const RARE_COST = 10.5;
/** Shorter names turn up inside long words by chance. */
const MIN_INNER_LENGTH = 4;
const COMMON_SLIP_COST = 5;
const SLIP_MARGIN = 3;
const MAX_INITIAL_LENGTH = 4;

export function examineWord(language: Language, cues: Cues, typed: string, readings: Analysis[]): WordFacts {
  const word = language.normalize(typed);
  const other: WordFacts = { lemma: word, status: "other", bare: false, names: [] };
  if (readings.length === 0 || /^[\p{N}\p{sc=Latin}]/u.test(word)) return other;

  const partOfSpeech = ({ tags }: Morpheme): string | undefined => language.tags[tags[0]]?.upos;
  const isAbbreviation = ({ tags }: Morpheme): boolean => language.tags[tags[0]]?.features?.Abbr === "Yes";
  const isName = (morpheme: Morpheme): boolean => partOfSpeech(morpheme) === "PROPN" || isAbbreviation(morpheme);
  const isNoun = (morpheme: Morpheme): boolean => partOfSpeech(morpheme) === "NOUN" || isName(morpheme);
  const isStem = (morpheme: Morpheme): boolean => isNoun(morpheme) || ["VERB", "ADJ"].includes(partOfSpeech(morpheme)!);
  const isRanked = guessModelOf(language) !== undefined;
  const best = isRanked ? readings[0] : bestOf(language, readings);
  const isRival = ({ weight, guessed, morphemes: [head] }: Analysis): boolean =>
    !guessed && weight <= best.weight + MARGIN && isName(head) && head.lemma === best.morphemes[0].lemma;
  const reading = (!contextModelOf(language) && readings.find(isRival)) || best;

  const stems = reading.morphemes.filter((morpheme, i) => i === 0 || isStem(morpheme));
  const [first] = stems;
  const { lemma } = first;
  const bare =
    reading.morphemes.length === stems.length &&
    isNoun(stems.at(-1)!) &&
    stems.every(({ tags }) => tags.every((tag, i) => i === 0 || !isEnding(language, tag)));
  const whole = (kind: EntityKind, guessed: boolean, name: string = lemma): WordFacts => ({
    lemma: name,
    status: "name",
    bare,
    names: [{ lemma: name, kind, start: 0, end: typed.length, guessed }],
  });

  // A verb that leans on a name is one of its endings.
  if (stems.length === 1 || (isName(first) && !stems.slice(1).some(isNoun))) {
    if (!isNoun(first)) return other;
    if (!reading.guessed && isAbbreviation(first) && (lemma.length <= MAX_INITIAL_LENGTH || word.includes(".")) && bare)
      return { ...other, status: "initial", bare };
    if (!reading.guessed && isName(first)) return whole(kindOf(language, lemma), false);
    if (cues.common.has(lemma)) return { lemma, status: "noun", bare, names: [] };
    if (reading.guessed && isCommonSlip(language, word)) return other;
    const isCloseName = ({ weight, morphemes: [head] }: Analysis): boolean =>
      isName(head) && head.lemma === lemma && weight <= reading.weight + MARGIN;
    const seemsName = reading.guessed && (!isRanked || readings.some(isCloseName));
    const rare =
      (isRanked && reading.guessed && isName(first)) ||
      (frequenciesOf(language).cost(lemma) > RARE_COST && !hasPlural(language, reading) && (!bare || word === lemma));
    const ending = rare && [...cues.ending].find(([end]) => lemma.length > end.length + 1 && lemma.endsWith(end));
    if (ending) return whole(ending[1], true);
    return { lemma, status: !rare ? "noun" : seemsName ? "unknown" : "rare", bare, names: [] };
  }
  if (reading.guessed) return other;

  const spans = spansOfStems(
    typed,
    stems.map((stem) => stem.lemma),
  );
  const last = stems.at(-1)!;
  const headKind = cues.head.get(last.lemma);
  const compound = language.normalize(typed.slice(0, spans.at(-1)!.start)) + last.lemma;
  if (isName(first) && headKind) return whole(headKind, false, citationOf(language, reading, last) ?? compound);
  const names: NameInWord[] = [];
  stems.forEach((stem, i) => {
    // Sandhi may fuse two names in one syllable, which only the first can have.
    if (isName(stem) && stem.lemma.length >= MIN_INNER_LENGTH && spans[i].start >= (names.at(-1)?.end ?? 0))
      names.push({ lemma: stem.lemma, kind: kindOf(language, stem.lemma), ...spans[i], guessed: false });
  });
  return { lemma: compound, status: isNoun(last) ? "noun" : "other", bare, names };
}

/** Of guesses that no model has ranked, one whose stem the corpus has seen on its own is the likeliest. */
function bestOf(language: Language, readings: Analysis[]): Analysis {
  const isSeen = ({ morphemes }: Analysis): boolean => frequenciesOf(language).cost(morphemes[0].lemma) < Infinity;
  return (readings[0].guessed && readings.find(isSeen)) || readings[0];
}

/** Names are not counted, so a stem whose plural the corpus has seen is a common noun. */
function hasPlural(language: Language, { morphemes: [{ lemma, tags }], guessed }: Analysis): boolean {
  const tagFor = (feature: string, value: string): string =>
    Object.keys(language.tags)
      .filter((tag) => language.tags[tag].features?.[feature] === value)
      .map((tag) => `<${tag}>`)[0] ?? "";
  const plural = tagFor("Number", "Plur");
  const grammar = guessed ? language.transducer(OPEN) : language.analyzer;
  const forms = plural
    ? grammar.generate(`${lemma}<${tags[0]}>${plural}${tagFor("Case", "Nom")}`, { maxResults: 1 })
    : [];
  return forms.some(({ output }) => frequenciesOf(language).cost(language.normalize(output)) < Infinity);
}

/** Whether an unknown word is one common slip away from a much commoner one. */
function isCommonSlip(language: Language, word: string): boolean {
  if (!language.hasTransducer("errors")) return false;
  const frequencies = frequenciesOf(language);
  const cost = Math.min(frequencies.cost(word), frequencies.highestCost) - SLIP_MARGIN;
  let slip = false;
  searchCorpus(frequencies, errorModelOf(language).read(word), COMMON_SLIP_COST, (meant) => {
    slip ||= frequencies.cost(meant) < cost;
  });
  return slip;
}

/** Whether a tag marks something written: a plural, or a case other than the nominative. */
function isEnding(language: Language, tag: string): boolean {
  const { Case, Number } = language.tags[tag]?.features ?? {};
  return (Case !== undefined && Case !== "Nom") || Number === "Plur";
}

function kindOf(language: Language, lemma: string): EntityKind {
  const [best] = language.hasTransducer(KINDS) ? language.transducer(KINDS).analyze(lemma) : [];
  return ENTITY_KINDS.find((kind) => best?.output.endsWith(`<${kind}>`)) ?? "name";
}

/** A compound without the endings of its last stem. */
function citationOf(language: Language, { output }: Analysis, last: Morpheme): string | undefined {
  const stem = `${last.lemma}<${last.tags[0]}>`;
  return language.analyzer.generate(output.slice(0, output.lastIndexOf(stem)) + stem, { maxResults: 1 })[0]?.output;
}
