// Guessed names for a word that the lexicon does analyse. A large lexicon reads many a foreign name as a string of rare
// stems, and lists many as nouns or loans only. A guess and a known reading are compared by their stems alone, since
// only the known one has learnt weights for its endings. Cheap tests come first, so few words meet the open grammar.

import { soundUnits } from "../../text/iso15919.js";
import { type Analysis, type Morpheme, toAnalysis } from "../analysis.js";
import type { Language } from "../language.js";
import { type GuessModel, guessModelOf, NOVELTY_COST } from "./model.js";
import { byWeight, generates, OPEN, reweighed, SOUND_COST } from "./stems.js";

/** A name is offered if it is at most this much heavier than the best known reading. */
const MARGIN = 3;
/** What a known reading is taken to pay for each morpheme that follows its first. */
const JOINT_COST = 2;
/** A stem that is worth guessing has at least this share of its word's sounds. */
const LEAST_SHARE = 0.6;
/** A listed noun may be a name too if it weighs this much, about one word in 60,000, … */
const RARE_WEIGHT = 11;
/** … and its letters give a name these odds, in nats. The name then pays this much more than the noun. */
const MIN_NAME_ODDS = -1;
const RETAGGING_COST = 2;

/** What the search needs of a language: its model, and the tags that its open grammar gives to names and to nouns. */
class Rivals {
  private readonly nameTag: string | undefined;
  private readonly nounTags: string[];

  constructor(
    private readonly language: Language,
    private readonly model: GuessModel,
  ) {
    const { symbols } = language.transducer(OPEN);
    const tags = Object.entries(language.tags).filter(
      ([tag, info]) => symbols.includes(`<${tag}>`) && !info.features?.Abbr,
    );
    const tagsOf = (upos: string): string[] => tags.flatMap(([tag, info]) => (info.upos === upos ? tag : []));
    [[this.nameTag], this.nounTags] = [tagsOf("PROPN"), tagsOf("NOUN")];
  }

  of(typed: string, best: Analysis, guess: () => Analysis[]): Analysis[] {
    const { morphemes, weight } = best;
    if (!this.nameTag || weight < RARE_WEIGHT || !this.isNoun(morphemes[0])) return [];
    const nouns = morphemes.filter((morpheme) => this.isNoun(morpheme));
    const rivals = nouns.length === 1 ? this.retagged(typed, best) : [];
    if (morphemes.length === 1) return rivals;

    const leastGuess = NOVELTY_COST + SOUND_COST * LEAST_SHARE * soundUnits(typed).length;
    const joints = JOINT_COST * (morphemes.length - 1);
    if (weight + joints + MARGIN < leastGuess) return rivals;
    const stems = nouns.reduce((sum, noun) => sum + this.weightOf(noun, weight / nouns.length), joints);
    if (stems + MARGIN < leastGuess) return rivals;
    for (const name of guess()) {
      const [{ lemma, tags }] = name.morphemes;
      if (tags[0] === this.nameTag && lemma.length > morphemes[0].lemma.length) {
        const gap = name.weight + JOINT_COST * (name.morphemes.length - 1) - stems;
        if (gap <= MARGIN) rivals.push(reweighed(name, weight + gap));
      }
    }
    return rivals;
  }

  /** The same reading of a rare noun, with the tag of names. */
  private retagged(typed: string, { output, weight, morphemes: [stem] }: Analysis): Analysis[] {
    const { language, model, nameTag, nounTags } = this;
    if (language.tags[stem.tags[0]].upos !== "NOUN") return [];
    const scoreAs = (tag: string): number => model.score([{ lemma: stem.lemma, tags: [tag] }], false);
    const odds = scoreAs(nameTag!) - Math.max(...nounTags.map(scoreAs));
    if (odds < MIN_NAME_ODDS || this.weightOf(stem, weight) < RARE_WEIGHT) return [];
    const name = toAnalysis({ output: output.replace(/<[^<>]+>/, () => `<${nameTag}>`), weight }, true);
    if (!generates(language, name, language.normalize(typed))) return [];
    return [reweighed(name, weight + RETAGGING_COST + Math.log1p(Math.exp(-odds)))];
  }

  private isNoun(morpheme: Morpheme | undefined): boolean {
    return /^(?:NOUN|PROPN)$/.test(this.language.tags[morpheme?.tags[0] ?? ""]?.upos ?? "");
  }

  /** A stem's weight as a word of its own, if it can be one. */
  private weightOf({ lemma, tags }: Morpheme, otherwise: number): number {
    const start = `${lemma}<${tags[0]}>`;
    return this.language.analyzer.analyze(lemma).find(({ output }) => output.startsWith(start))?.weight ?? otherwise;
  }
}

const searches = new WeakMap<Language, Rivals | undefined>();

/** The known readings, and among them by weight any guessed names that rival the best. */
export function withRivals(language: Language, typed: string, known: Analysis[], guess: () => Analysis[]): Analysis[] {
  if (!searches.has(language)) {
    const model = language.hasTransducer(OPEN) ? guessModelOf(language) : undefined;
    searches.set(language, model && new Rivals(language, model));
  }
  const rivals = searches.get(language)?.of(typed, known[0], guess) ?? [];
  const added = rivals.filter((rival) => !known.some(({ output }) => output === rival.output));
  return added.length > 0 ? [...known, ...added].sort(byWeight) : known;
}
