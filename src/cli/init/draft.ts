// `mlfst init --from`: reads a word list, drafts the files of a language, and says what was found.

import { InputError } from "../../errors.js";
import type { Language } from "../../morphology/language.js";
import { trainSegmenter } from "../../node/segmenter.js";
import { type Draft, draftGrammar } from "../../segment/draft/draft.js";
import { smallLetters } from "../../segment/draft/rules.js";
import { sourcesOf } from "../../segment/draft/sources.js";
import { addTo } from "../../segment/sampler.js";
import { mostFrequent, WordCounter } from "../../segment/word-list.js";
import { counted } from "../../workbench/style.js";
import { nameOfInput } from "../io/input.js";
import { readList } from "../io/lists.js";
import { progress, warn } from "../io/terminal.js";
import { readGoldFile } from "../segment/train.js";

export interface DraftingOptions {
  from: string;
  segmented?: string;
  grammar?: string;
  maxWords: number;
  seed: number;
  encoding?: string;
}

export interface Drafted {
  files: Record<string, string | Uint8Array>;
  /** What was found, given the language as built. */
  report(language: Language): string[];
  /** A word of the list, and its stem. */
  example: { word: string; stem: string };
}

/** With fewer words, most stems are seen once, and nothing shows where they end. */
const FEW_WORDS = 2000;
const MAX_WORD_LENGTH = 60;
/** A script with a smaller share of the list is taken for foreign words. */
const OWN_LETTER_SHARE = 0.2;
const SEGMENTER = { words: 10_000, sweeps: 40 };

export async function draftLanguage(name: string, options: DraftingOptions): Promise<Drafted> {
  const { seed, grammar, encoding } = options;
  const from = nameOfInput(options.from);
  const gold = options.segmented === undefined ? [] : readGoldFile(options.segmented, encoding).words;
  const { words, typedLetters } = await readWords(options);
  const segmented = gold
    .map(({ alternatives }) => alternatives[0].map((slice) => asListed(slice, typedLetters)))
    .filter((slices) => isWord(slices.join("")));

  const segmenter = await trainSegmenter(words.slice(0, SEGMENTER.words), {
    grammar,
    segmented,
    seed,
    encoding,
    sweeps: SEGMENTER.sweeps,
    onSweep: (_, sweep) => progress(`training the segmenter: sweep ${sweep} of ${SEGMENTER.sweeps}`),
  });
  let draft: Draft;
  try {
    draft = draftGrammar(words, {
      seed,
      segmented,
      segmenter: grammar === undefined ? undefined : segmenter,
      onProgress: progress,
    });
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(error.reason, { file: from }) : error;
  }
  if (words.length < FEW_WORDS)
    warn(
      `${from} is too small, with ${words.length} different words: a draft from under ${count(FEW_WORDS)} misses much`,
    );

  const shown = draft.affixes[0].words[0];
  return {
    files: { ...sourcesOf(draft, name, typedLetters), "segmenter.model": segmenter.toBytes() },
    report: (language) => reportOn(draft, words, language),
    example: { word: draft.words[shown], stem: draft.sounds.spell(draft.cuts[shown].stem) },
  };
}

const asListed = (word: string, letters: Set<string>): string =>
  smallLetters(word.replace(/\p{Cf}/gu, "").normalize("NFC"), letters);
const isWord = (word: string): boolean => word.length <= MAX_WORD_LENGTH && /^\p{L}[\p{L}\p{M}]*$/u.test(word);
const count = (n: number): string => n.toLocaleString("en");

async function readWords({
  from,
  encoding,
  maxWords,
}: DraftingOptions): Promise<{ words: string[]; typedLetters: Set<string> }> {
  // Kept whole, a word with an apostrophe is left out in any script, and its halves do not pass for words.
  const counter = new WordCounter((text) => !/[-‐:]/.test(text));
  await readList(from, encoding, (line, place) => counter.addLine(line, place));
  const [counts, typedLetters] = [new Map<string, number>(), new Set<string>()];
  const listed = [...counter.total()].filter(([typed]) => isWord(asListed(typed, typedLetters)));
  for (const [typed] of listed) for (const letter of typed) typedLetters.add(letter);
  for (const [typed, seen] of listed) addTo(counts, asListed(typed, typedLetters), seen);
  // Lists from the web have words in Latin letters, whatever their language.
  const isLatin = (word: string): boolean => /\p{sc=Latin}/u.test(word);
  const latin = [...counts.keys()].filter(isLatin);
  if (latin.length < OWN_LETTER_SHARE * counts.size) for (const word of latin) counts.delete(word);
  if (counts.size === 0) throw new InputError("there are no words in this list", { file: nameOfInput(from) });
  if (counts.size > maxWords) warn(`using only the ${count(maxWords)} most frequent words; see --max-words`);
  return { words: [...mostFrequent([counts], maxWords)], typedLetters };
}

function reportOn(
  { cuts, affixes, paradigms, changes, insertions }: Draft,
  words: string[],
  language: Language,
): string[] {
  const stems = words.map(
    (word) => language.analyze(word, { maxResults: 1 })[0]?.morphemes.find(({ lemma }) => lemma)?.lemma,
  );
  const sharers = new Map<string | undefined, number>();
  for (const stem of stems) addTo(sharers, stem, 1);
  const share = (holds: (stem: string) => boolean): string =>
    `${((100 * stems.filter((stem) => stem !== undefined && holds(stem)).length) / words.length).toFixed(1)}%`;
  const slots = new Set(affixes.map(({ slot, isPrefix }) => `${isPrefix} ${slot}`)).size;
  return [
    `From ${count(words.length)} words: ${counted(new Set(cuts.map(({ stem }) => stem)).size, "stem")} in ` +
      `${counted(paradigms.followers.length, "paradigm")}, ${count(affixes.length)} affixes in ${counted(slots, "slot")}, ` +
      `and ${counted(changes.length + insertions.length, "alternation")}.`,
    `The grammar analyses ${share(() => true)} of the words, and ${share((stem) => sharers.get(stem)! > 1)} share their stem with another.`,
  ];
}
