// `analyze --context` at its fastest, for the line formats. What stands between two spaces is cut into tokens only the
// first time that it is seen, and each order of a word's results is printed once and then copied.

import type { ReadWord, SentenceReader } from "../../morphology/context/reader.js";
import { isOnlyLetters } from "../../morphology/entries.js";
import type { Language } from "../../morphology/language.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Result } from "../../runtime/transducer.js";
import type { Token } from "../../text/tokenize.js";
import { AnswerTable } from "./answer-table.js";
import type { LineWriter } from "./line-formats.js";
import type { Answerer, Sink } from "./sink.js";

const MAX_SPANS = 200_000;
const MAX_SPAN_BYTES = 500;
const TABLE_BYTES = 24 * 2 ** 20;
const SPACE = 32;
const PRINTED: Result[][] = [[]];
const MAX_PRINTED_BYTES = 48 * 2 ** 20;

/** For each order of its results that has been printed, where that starts and ends. */
type Word = ReadWord<Result> & { printed?: number[] };

export class ContextText implements Answerer {
  /** A span's word or words; null if it may be part of an entry with spaces, and so needs its line. */
  private spans: (Word | Word[] | null)[] = [];
  /** From a span's bytes to its place in `spans`. Strings would have to be decoded first, and would keep their lines. */
  private places = new AnswerTable(TABLE_BYTES);
  private readonly place = new ByteBuffer();
  private readonly typed = new ByteBuffer();
  private readonly printed = new ByteBuffer();

  constructor(
    private readonly reader: SentenceReader<Result>,
    private readonly language: Language,
    private readonly lines: LineWriter,
    private readonly sink: Sink,
  ) {}

  *answer(input: ByteBuffer, from: number, to: number): Generator<void> {
    if (this.spans.length > MAX_SPANS || this.printed.length > MAX_PRINTED_BYTES) {
      [this.spans, this.places] = [[], new AnswerTable(TABLE_BYTES)];
      this.reader.forget();
      this.printed.length = 0;
    }
    const words = this.wordsOf(input, from, to);
    const chosen = this.reader.choose(words);
    for (let i = 0; i < words.length; i++) {
      if (words[i].isLookedUp) this.print(words[i], chosen[i]);
      if (this.sink.isFull) yield;
    }
  }

  private wordsOf(input: ByteBuffer, lineStart: number, to: number): Word[] {
    const words: Word[] = [];
    const { bytes } = input;
    for (let from = lineStart, end = from; from < to; from = ++end) {
      while (end < to && bytes[end] !== SPACE) end++;
      if (end === from) continue;
      const own = this.span(input, from, end);
      if (own === null) return this.read(this.language.tokenize(input.toText(lineStart, to)));
      if (Array.isArray(own)) for (const word of own) words.push(word);
      else words.push(own);
    }
    return words;
  }

  private span(input: ByteBuffer, from: number, to: number): Word | Word[] | null {
    if (to - from > MAX_SPAN_BYTES) return null;
    const { place } = this;
    place.length = 0;
    if (this.places.recall(input, from, to, 0, place)) return this.spans[place.data.getInt32(0, true)];
    const words = this.cut(input.toText(from, to));
    place.length = 0;
    place.reserve(Int32Array.BYTES_PER_ELEMENT);
    place.data.setInt32(0, this.spans.push(words) - 1, true);
    place.length = Int32Array.BYTES_PER_ELEMENT;
    this.places.remember(input, from, to, 0, place, 0);
    return words;
  }

  private cut(text: string): Word | Word[] | null {
    if (this.language.entries.mayRunOn(text)) return null;
    return isOnlyLetters(text) ? this.reader.describe({ text, kind: "word" }) : this.read(this.language.tokenize(text));
  }

  private read(tokens: Token[]): Word[] {
    return tokens.map((token) => {
      if (!isOnlyLetters(token.text)) return this.reader.wordOf(token);
      const { typed } = this;
      typed.length = 0;
      typed.text(token.text);
      return (this.span(typed, 0, typed.length) as Word | null) ?? this.reader.wordOf(token);
    });
  }

  private print(word: Word, order: number): void {
    const { out } = this.sink;
    const places = (word.printed ??= []);
    if (places[2 * order] !== undefined) return out.append(this.printed, places[2 * order], places[2 * order + 1]);
    const start = out.length;
    this.lines.writeList(word.text, word.orders[order]);
    if (this.printed.length > MAX_PRINTED_BYTES) return;
    places[2 * order] = this.printed.length;
    this.printed.append(out, start, out.length);
    places[2 * order + 1] = this.printed.length;
    // Most words have one order, and their results are most of the memory.
    if (word.orders.length === 1) word.orders = PRINTED;
  }
}
