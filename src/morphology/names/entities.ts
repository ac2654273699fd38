// Finds names in running text. Start reading this folder here: words.ts says what each word may be, spans.ts where a
// name lies in a compound, and cues.ts reads the words that show a name. This file grows names over several words.

import type { Token } from "../../text/tokenize.js";
import type { Analysis } from "../analysis.js";
import { SentenceReader } from "../context/reader.js";
import { analyzeOrGuess, OPEN } from "../guess/guess.js";
import { type Cues, type EntityKind, readCues } from "./cues.js";
import { examineWord, type WordFacts } from "./words.js";
import type { Language } from "../language.js";

export type { EntityKind };

export interface Entity {
  /** As it stands in the text, endings included: `source.slice(start, end)`. */
  text: string;
  lemma: string;
  kind: EntityKind;
  start: number;
  end: number;
  /** True if the lexicon lists none of its words as a name. */
  guessed: boolean;
}

export interface EntityOptions {
  /** Take unknown words that seem to be names for names, with no cue beside them too. */
  guess?: boolean;
}

const MAX_NAME_WORDS = 8;
/** How many common nouns may stand between a name and the head of an organisation. */
const MAX_INNER_NOUNS = 2;
const MAX_WORD_LENGTH = 100;

interface Word extends WordFacts {
  token: Token;
  /** Whether a name can run on from the word before into this one. */
  linked: boolean;
}

/** The words from a start up to `last`, read as one name. */
interface Match {
  last: number;
  kind: EntityKind;
}

/** Finds names by the analyser's proper nouns, and grows them over the words around by a language's cues. */
export class EntityFinder {
  private readonly cues: Cues;
  private readonly reader: SentenceReader;
  /** The reader gives one array for each order of a word's readings, for as long as it remembers the word. */
  private readonly remembered = new WeakMap<Analysis[], WordFacts>();

  constructor(private readonly language: Language) {
    this.cues = readCues(language);
    this.reader = new SentenceReader(language, (word) => {
      if (word.length > MAX_WORD_LENGTH) return [];
      return language.hasTransducer(OPEN) ? analyzeOrGuess(language, word) : language.analyze(word);
    });
  }

  /** The names in running text, in order and without overlaps. */
  find(text: string, { guess = false }: EntityOptions = {}): Entity[] {
    const words = this.wordsOf(text);
    const entities: Entity[] = [];
    for (let from = 0; from < words.length; from++) {
      const { token, names } = words[from];
      const match = this.match(words, from, guess);
      if (!match) {
        for (const { lemma, kind, guessed, ...inner } of names) {
          const [start, end] = [token.start + inner.start, token.start + inner.end];
          entities.push({ text: text.slice(start, end), lemma, kind, start, end, guessed });
        }
        continue;
      }
      const last = words[match.last];
      entities.push({
        text: text.slice(token.start, last.token.end),
        lemma: this.language.normalize(text.slice(token.start, last.token.start)).replace(/\s+/g, " ") + last.lemma,
        kind: match.kind,
        start: token.start,
        end: last.token.end,
        guessed: words.slice(from, match.last + 1).every((word) => word.names.every((name) => name.guessed)),
      });
      from = match.last;
    }
    return entities;
  }

  private match(words: Word[], from: number, guess: boolean): Match | undefined {
    const { cues } = this;
    const next = (i: number): Word | undefined => (words[i + 1]?.linked ? words[i + 1] : undefined);
    const word = words[from];
    if (cues.title.has(word.lemma)) return undefined;

    const modified = cues.modifier.get(this.language.normalize(word.token.text));
    const core =
      modified && next(from)?.names[0]?.kind === modified && next(from)!.status === "name"
        ? { last: from + 1, kind: modified }
        : (this.spacedName(word, next(from), from) ?? this.personalName(words, from) ?? this.singleName(word, from));
    const start = core ?? (word.status === "unknown" ? { last: from, kind: "name" as const } : undefined);
    if (!start) return undefined;

    let match = core ?? (guess ? start : undefined);
    for (let i = start.last; i <= start.last + MAX_INNER_NOUNS && next(i) && next(i)!.status !== "other"; i++) {
      const kind = cues.head.get(next(i)!.lemma);
      if (kind && (i === start.last || kind === "organisation")) match = { last: i + 1, kind };
      else if (next(i)!.status === "name") break;
    }
    return match;
  }

  private singleName({ status, names }: Word, at: number): Match | undefined {
    return status === "name" ? { last: at, kind: names[0].kind } : undefined;
  }

  /** A name that the lexicon spells as one word, written as two. */
  private spacedName(first: Word, second: Word | undefined, at: number): Match | undefined {
    if (!second || first.status === "initial" || second.status === "other") return undefined;
    const joined = first.token.text + second.token.text;
    const readings = joined.length > MAX_WORD_LENGTH ? [] : this.language.analyze(joined, { maxResults: 1 });
    if (readings.length === 0) return undefined;
    const { status, names } = this.examine(joined, readings);
    return status === "name" && !names[0].guessed ? { last: at + 1, kind: names[0].kind } : undefined;
  }

  /** Initials, personal names and doubtful words in a row. It needs a title, an initial or a listed name to vouch for it. */
  private personalName(words: Word[], from: number): Match | undefined {
    const isPersonal = ({ status, names }: Word): boolean =>
      status === "name" && ["person", "name"].includes(names[0].kind);
    const fits = (word: Word): boolean =>
      (isPersonal(word) || ["initial", "unknown", "rare"].includes(word.status)) &&
      !this.cues.title.has(word.lemma) &&
      !this.cues.head.has(word.lemma);
    const run: Word[] = [];
    for (
      let i = from;
      run.length < MAX_NAME_WORDS && words[i] && (i === from || words[i].linked) && fits(words[i]);
      i++
    )
      run.push(words[i]);
    if (run.length === 0) return undefined;
    const last = from + run.length - 1;
    const initials = run.filter(({ status }) => status === "initial").length;
    const isAcronym = initials > 1 || run[0].token.text.includes(".");
    if (initials === run.length) return isAcronym ? { last, kind: "name" } : undefined;
    const title = words[from].linked ? this.cues.title.get(words[from - 1].lemma) : undefined;
    if (title) return { last, kind: title };
    const isVouchedFor =
      run.length > 1 && (initials > 0 || run.some(isPersonal) || run.every(({ status }) => status === "unknown"));
    return isVouchedFor ? { last, kind: initials > 0 || run.some(isPersonal) ? "person" : "name" } : undefined;
  }

  private wordsOf(text: string): Word[] {
    const words: Word[] = [];
    for (const { token, results } of this.reader.readText(text)) {
      if (token.kind !== "word") continue;
      const before = words.at(-1);
      const gap = before ? text.slice(before.token.end, token.start) : "";
      const isShortened = before?.status === "initial" || (before !== undefined && this.cues.title.has(before.lemma));
      const linked = isShortened
        ? /^\.?[^\S\n]*$/.test(gap) && before!.bare
        : before?.bare === true && /^[^\S\n]+$/.test(gap);
      words.push({ ...this.examine(token.text, results), token, linked });
    }
    return words;
  }

  private examine(word: string, readings: Analysis[]): WordFacts {
    let facts = this.remembered.get(readings);
    if (!facts) {
      const lemma = this.language.normalize(word);
      const isCue = this.cues.title.has(lemma) || this.cues.modifier.has(lemma);
      facts = isCue
        ? { lemma, status: "noun", bare: true, names: [] }
        : examineWord(this.language, this.cues, word, readings);
      this.remembered.set(readings, facts);
    }
    return facts;
  }
}
