// Entries that the tokeniser would cut up: "ice cream", "e.g.", "'ayn". Its tokens are joined again wherever the analyser
// knows the whole, by longest match from the left. Only marks and spaces that the analyser names are tried, so a
// language without such entries pays nothing, and one that accepts any character does not swallow its sentences.

import { writtenForm } from "../runtime/flags.js";
import { END_BIT } from "../runtime/lookahead.js";
import { isTag } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";
import type { Transducer } from "../runtime/transducer.js";
import { isWordOrNumber, linkWords, type Token, tokenize } from "../text/tokenize.js";
import { morphemesOf } from "./analysis.js";

/** An entry has at most this many words and marks, and this many UTF-16 units. */
const MAX_TOKENS = 16;
const MAX_LENGTH = 500;
const MAX_REMEMBERED = 50_000;
const MAX_READINGS = 50;

/** A stretch of a line: `text` is `line.slice(start, end)`. */
export type Stretch = Pick<Token, "text" | "start" | "end">;

const isSpaces = (text: string): boolean => text === " " || /^\p{Zs}{1,100}$/u.test(text);
const singleSpaced = (text: string): string => text.replace(/\p{Zs}+/gu, " ");

export class EntryFinder {
  private readonly surfaceCharacters: Set<string>;
  private readonly wordsHaveSpaces: boolean;
  private readonly analysesHaveSpaces: boolean;
  private readonly marks = new Map<string, boolean>();
  private readonly lastMarks = new Map<string, boolean>();
  private readonly entries = new Map<string, boolean>();
  private readonly beginnings = new Map<string, boolean>();
  private endings: Set<string> | undefined;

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
        if (hasWord && this.mayEnd(tokens[next]) && this.isEntry(line.slice(start, end)))
          [best, i] = [{ text: line.slice(start, end), kind: "word", start, end }, next];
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

  /** Spares a second lookup of each word before a stop or a comma, in a language whose entries do not end in one. */
  private mayEnd({ text, kind }: Token): boolean {
    if (kind !== "punctuation") return true;
    const endings = (this.endings ??= lastCharactersOfEntries(this.analyzer.tables));
    return (
      endings.has(text) ||
      remembered(this.lastMarks, text, () => [...this.normalize(text)].some((each) => endings.has(each)))
    );
  }

  private mayBegin(text: string): boolean {
    const test = (words: string): boolean => this.analyzer.mayBegin(`${singleSpaced(this.normalize(words))} `);
    return text.length <= MAX_LENGTH && remembered(this.beginnings, text, test);
  }

  /** A mark that is a morpheme by itself, as a stop is that a grammar allows after any word, is no part of an entry. */
  private isEntry(text: string): boolean {
    const isWhole = (analysis: string): boolean =>
      !morphemesOf(analysis).some(({ lemma }) => /^[\p{P}\s]+$/u.test(lemma) && text.includes(lemma));
    return remembered(this.entries, text, () =>
      this.analyzer.analyze(this.spellingOf(text), { maxResults: MAX_READINGS }).some(({ output }) => isWhole(output)),
    );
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

/** The characters that can end a word, except where one only stands for itself straight after a tag. */
function lastCharactersOfEntries(tables: Tables): Set<string> {
  const { first, label, target, symbols, analysis, surface, surfaceSets, surfaceSetOf } = tables;
  const texts = symbols.map(writtenForm);
  const writesLemma = texts.map((text) => text !== "" && !isTag(text));
  const insideLemma = new Uint8Array(tables.final.length);
  const pending: number[] = [];
  const enter = (state: number): void => void (insideLemma[state] ||= Math.sign(pending.push(state)));
  for (let arc = 0; arc < label.length; arc++) if (writesLemma[analysis[label[arc]]]) enter(target[arc]);
  for (let state; (state = pending.pop()) !== undefined;) {
    for (let arc = first[state]; arc < first[state + 1]; arc++)
      if (texts[analysis[label[arc]]] === "") enter(target[arc]);
  }
  const ends = new Uint8Array(symbols.length);
  for (let state = 0; state < insideLemma.length; state++) {
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      const standsAlone = !insideLemma[state] && analysis[label[arc]] === surface[label[arc]];
      if (!standsAlone && surfaceSets[surfaceSetOf[target[arc]]] & (1 << END_BIT)) ends[surface[label[arc]]] = 1;
    }
  }
  return new Set(texts.flatMap((text, symbol) => (ends[symbol] ? [...text].slice(-1) : [])));
}

function remembered(answers: Map<string, boolean>, text: string, ask: (text: string) => boolean): boolean {
  let answer = answers.get(text);
  if (answer !== undefined) return answer;
  if (answers.size >= MAX_REMEMBERED) answers.clear();
  // A slice of a string keeps the whole alive, so the key is a copy.
  answers.set([...text].join(""), (answer = ask(text)));
  return answer;
}
