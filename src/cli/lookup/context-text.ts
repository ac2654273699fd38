// `analyze --context` at its fastest, for the line formats. What stands between two spaces is cut into tokens only the
// first time that it is seen, and each order of a word's results is printed once and then copied.

import type { ReadWord, SentenceReader } from "../../morphology/context/reader.js";
import { isOnlyLetters } from "../../morphology/entries.js";
import type { Language } from "../../morphology/language.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Result } from "../../runtime/transducer.js";
import type { Token } from "../../text/tokenize.js";
import type { LineWriter } from "./line-formats.js";
import type { Answerer, Sink } from "./sink.js";

const MAX_SPANS = 200_000;
const MAX_SPAN_LENGTH = 200;
const MAX_PRINTED_BYTES = 48 * 2 ** 20;

/** For each order of its results that has been printed, where that starts and ends. */
type Word = ReadWord<Result> & { printed?: number[] };

export class ContextText implements Answerer {
  /** Null for a span that may be part of an entry with spaces, and so needs its line. */
  private readonly spans = new Map<string, Word[] | null>();
  private readonly printed = new ByteBuffer();

  constructor(
    private readonly reader: SentenceReader<Result>,
    private readonly language: Language,
    private readonly lines: LineWriter,
    private readonly sink: Sink,
  ) {}

  *answer(input: ByteBuffer, from: number, to: number): Generator<void> {
    if (this.spans.size > MAX_SPANS || this.printed.length > MAX_PRINTED_BYTES) {
      this.spans.clear();
      this.reader.forget();
      this.printed.length = 0;
    }
    const words = this.wordsOf(input.toText(from, to));
    const chosen = this.reader.choose(words);
    for (let i = 0; i < words.length; i++) {
      if (words[i].isLookedUp) this.print(words[i], chosen[i]);
      if (this.sink.isFull) yield;
    }
  }

  private wordsOf(line: string): Word[] {
    const words: Word[] = [];
    for (const span of line.split(" ")) {
      const own = this.span(span);
      if (own === null) return this.read(this.language.tokenize(line));
      for (const word of own) words.push(word);
    }
    return words;
  }

  private span(text: string): Word[] | null {
    if (text.length > MAX_SPAN_LENGTH) return null;
    let words = this.spans.get(text);
    if (words === undefined) this.spans.set(text, (words = this.cut(text)));
    return words;
  }

  private cut(text: string): Word[] | null {
    if (this.language.entries.mayRunOn(text)) return null;
    return isOnlyLetters(text)
      ? [this.reader.describe({ text, kind: "word" })]
      : this.read(this.language.tokenize(text));
  }

  private read(tokens: Token[]): Word[] {
    return tokens.map(
      (token) => (isOnlyLetters(token.text) && this.span(token.text)?.[0]) || this.reader.wordOf(token),
    );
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
  }
}
