// Entries that the tokeniser would cut up: "ice cream", "e.g.", "'ayn". Its tokens are joined again wherever the analyser
// knows the whole, by longest match from the left. Only marks and spaces that the analyser names are tried, so a
// language without such entries pays nothing, and one that accepts any character does not swallow its sentences.

import type { Transducer } from "../runtime/transducer.js";
import { isWordOrNumber, linkWords, type Token, tokenize } from "../text/tokenize.js";
import { type Morpheme, morphemesOf } from "./analysis.js";
import { finalMarks } from "./final-marks.js";

/** An entry has at most this many words and marks, and this many UTF-16 units. */
const MAX_TOKENS = 16;
const MAX_LENGTH = 500;
const MAX_REMEMBERED = 50_000;
const MAX_READINGS = 50;
const ENDINGS_AFTER = 3000;
const NO_LETTERS = /^[^\p{L}\p{M}\p{N}\p{Cs}]+$/u;

/** A stretch of a line: `text` is `line.slice(start, end)`. */
export type Stretch = Pick<Token, "text" | "start" | "end">;

const isSpaces = (text: string): boolean => text === " " || /^\p{Zs}{1,100}$/u.test(text);
const singleSpaced = (text: string): string => text.replace(/\p{Zs}+/gu, " ");

/** By UTF-16 unit: 0 until it is known, and then 1 for a letter or a combining mark, or else 2. */
const letters = new Uint8Array(0x10000);

/** Such text is one token, so it need not be cut. A table is several times as fast as the regular expression. */
export function isOnlyLetters(text: string): boolean {
  for (let i = 0, { length } = text; i < length; i++)
    if ((letters[text.charCodeAt(i)] ||= /[\p{L}\p{M}]/u.test(text[i]) ? 1 : 2) === 2) return false;
  return text !== "";
}

export class EntryFinder {
  private readonly surfaceCharacters: Set<string>;
  private readonly wordsHaveSpaces: boolean;
  private readonly analysesHaveSpaces: boolean;
  private readonly marks = new Map<string, boolean>();
  private readonly entries = new Map<string, boolean>();
  private readonly beginnings = new Map<string, boolean>();
  private endingsAsked = 0;
  private canEnd: ((mark: string) => boolean) | undefined;

  constructor(
    private readonly analyzer: Transducer,
    private readonly normalize: (text: string) => string,
  ) {
    const charactersOn = (side: Uint16Array): Set<string> =>
      new Set(
        [...new Set(side)]
          .map((symbol) => analyzer.tables.symbols[symbol])
          .flatMap((name) => (/^@.+@$/.test(name) ? [] : [...name])),
      );
    this.surfaceCharacters = charactersOn(analyzer.tables.surface);
    this.wordsHaveSpaces = this.surfaceCharacters.has(" ");
    this.analysesHaveSpaces = charactersOn(analyzer.tables.analysis).has(" ");
  }

  /** What is looked up for a word as it was typed. Any run of spaces inside an entry counts as one. */
  spellingOf(word: string): string {
    const normal = this.normalize(word);
    if (!this.wordsHaveSpaces || normal.length > MAX_LENGTH) return normal;
    const spaced = singleSpaced(normal);
    return spaced === normal || this.analyzer.analyze(normal, { maxResults: 1 }).length > 0 ? normal : spaced;
  }

  /** The tokens of a line, with one for each entry in it. */
  tokenize(line: string): Token[] {
    const linked = linkWords(
      tokenize(line),
      (word) => this.analyzer.analyze(this.normalize(word), { maxResults: 1 }).length > 0,
    );
    const tokens = /['’]/.test(line) ? linked.flatMap((token) => this.parted(token)) : linked;
    const joined: Token[] = [];
    for (let i = 0; i < tokens.length; i++) {
      const { start } = tokens[i];
      let best = tokens[i];
      let hasWord = best.kind === "word";
      for (let from = i, next = i + 1; next < from + MAX_TOKENS && this.canExtend(line, start, tokens, next); next++) {
        const { end } = tokens[next];
        hasWord ||= tokens[next].kind === "word";
        const text = line.slice(start, end);
        if (hasWord && (isWordOrNumber(tokens[next]) || this.mayEnd(text)) && this.isEntry(text))
          [best, i] = [{ text, kind: "word", start, end }, next];
      }
      joined.push(best);
    }
    return joined;
  }

  /** False if no entry that begins at one of a text's tokens could go on past a space after it. */
  mayRunOn(text: string): boolean {
    if (!this.wordsHaveSpaces) return false;
    const tokens = tokenize(text).flatMap((token) => this.parted(token));
    return tokens.some(({ start }) => this.mayBegin(text.slice(start).trimEnd()));
  }

  /** The analyses on a line, which spaces part, unless `generates` knows several pieces as one. */
  analysesIn(line: string, generates: (analysis: string) => boolean): Stretch[] {
    const pieces = Array.from(line.matchAll(/\S+/g), ({ 0: text, index }) => ({
      text,
      start: index,
      end: index + text.length,
    }));
    if (!this.analysesHaveSpaces) return pieces;
    const analyses: Stretch[] = [];
    for (let i = 0; i < pieces.length; i++) {
      const { start } = pieces[i];
      let best = pieces[i];
      for (let from = i, next = i + 1; next < Math.min(pieces.length, from + MAX_TOKENS); next++) {
        const { end } = pieces[next];
        if (end - start > MAX_LENGTH || !isSpaces(line.slice(pieces[next - 1].end, pieces[next].start))) break;
        if (generates(line.slice(start, end))) [best, i] = [{ text: line.slice(start, end), start, end }, next];
      }
      analyses.push(best);
    }
    return analyses;
  }

  private canExtend(line: string, start: number, tokens: Token[], next: number): boolean {
    if (next === tokens.length || tokens[next].end - start > MAX_LENGTH) return false;
    const [left, right] = [tokens[next - 1], tokens[next]];
    if (left.end === right.start) return this.mayBeInside(left) && this.mayBeInside(right);
    if (!this.wordsHaveSpaces || !this.mayBeInside(left) || !this.mayBeInside(right)) return false;
    return isSpaces(line.slice(left.end, right.start)) && this.mayBegin(line.slice(start, left.end));
  }

  private mayBeInside(token: Token): boolean {
    if (token.kind !== "punctuation") return isWordOrNumber(token);
    const isNamed = (mark: string): boolean =>
      [mark, ...this.normalize(mark)].some((each) => this.surfaceCharacters.has(each));
    return remembered(this.marks, token.text, isNamed);
  }

  /** Spares a second lookup of each word before a stop or a comma, once there have been enough to pay for knowing. */
  private mayEnd(text: string): boolean {
    if (this.endingsAsked++ < ENDINGS_AFTER) return true;
    this.canEnd ??= finalMarks(this.analyzer.tables);
    const last = this.normalize(text).at(-1) ?? "";
    return !NO_LETTERS.test(last) || this.canEnd(last);
  }

  private mayBegin(text: string): boolean {
    const test = (words: string): boolean => this.analyzer.mayBegin(`${singleSpaced(this.normalize(words))} `);
    return text.length <= MAX_LENGTH && remembered(this.beginnings, text, test);
  }

  /** A mark that is a morpheme by itself, as a stop is that a grammar allows after any word, is no part of an entry. */
  private isEntry(text: string): boolean {
    return remembered(this.entries, text, () => {
      const spelling = this.spellingOf(text);
      const isOwnMark = ({ lemma }: Morpheme): boolean => NO_LETTERS.test(lemma) && spelling.includes(lemma);
      const results = this.analyzer.analyze(spelling, { maxResults: MAX_READINGS });
      return results.some(({ output }) => !morphemesOf(output).some(isOwnMark));
    });
  }

  /** An unknown word with an apostrophe inside is two, if the part that has the apostrophe is an entry, as in l'eau. */
  private parted(token: Token): Token[] {
    const { text, start } = token;
    const at = token.kind === "word" && text.length <= MAX_LENGTH ? text.search(/['’]/) : -1;
    if (at <= 0 || at === text.length - 1 || this.isEntry(text)) return [token];
    const cut = this.isEntry(text.slice(0, at + 1)) ? at + 1 : this.isEntry(text.slice(at)) ? at : 0;
    if (cut === 0) return [token];
    return [
      { ...token, text: text.slice(0, cut), end: start + cut },
      ...this.parted({ ...token, text: text.slice(cut), start: start + cut }),
    ];
  }
}

function remembered(answers: Map<string, boolean>, text: string, ask: (text: string) => boolean): boolean {
  let answer = answers.get(text);
  if (answer !== undefined) return answer;
  if (answers.size >= MAX_REMEMBERED) answers.clear();
  // A slice of a string keeps the whole alive, so the key is a copy.
  answers.set([...text].join(""), (answer = ask(text)));
  return answer;
}
