// `analyze -l` at its fastest, for the line formats. What stands between two spaces is answered from the table by its
// bytes, and is decoded, cut into tokens and normalised only the first time that it is seen.

import { isOnlyLetters } from "../../morphology/entries.js";
import type { Language } from "../../morphology/language.js";
import type { ByteBuffer } from "../../runtime/byte-buffer.js";
import { isWordOrNumber } from "../../text/tokenize.js";
import type { Answerer, Sink } from "./sink.js";
import { ITEM, type TextItems } from "./text-items.js";

const SPACE = 32;
/** The tag, in the table of answers, of a span that is cut in the same way whatever follows it. */
const SPAN = ITEM + 1;
const MAX_SPAN_BYTES = 500;

export class RunningText implements Answerer {
  constructor(
    private readonly items: TextItems,
    private readonly language: Language,
    private readonly sink: Sink,
  ) {}

  answer(input: ByteBuffer, from: number, to: number): Iterable<void> | undefined {
    const stop = this.answerSpans(input, from, to);
    return stop < to ? this.answerRest(input, stop, to) : undefined;
  }

  private *answerRest(input: ByteBuffer, from: number, to: number): Generator<void> {
    while (from < to && this.sink.isFull) {
      yield;
      from = this.answerSpans(input, from, to);
    }
    if (from < to) yield* this.items.answer(input, from, to);
  }

  /** Gives the place where it stopped: at the end, because the sink is full, or at a span that needs its line. */
  private answerSpans(input: ByteBuffer, from: number, to: number): number {
    const { sink } = this;
    const { table } = this.items;
    const { bytes } = input;
    for (let end = from; from < to && !sink.isFull; from = ++end) {
      while (end < to && bytes[end] !== SPACE) end++;
      if (end === from || table.recall(input, from, end, SPAN, sink.out)) continue;
      if (end - from > MAX_SPAN_BYTES || !this.answerNewSpan(input, from, end)) break;
    }
    return from;
  }

  private answerNewSpan(input: ByteBuffer, from: number, to: number): boolean {
    const { language, sink, items } = this;
    const text = input.toText(from, to);
    if (language.entries.mayRunOn(text)) return false;
    const [start, warnings] = [sink.out.length, sink.warnings.length];
    if (isOnlyLetters(text)) items.write({ text, kind: "word", start: 0, end: text.length }, input, from, to);
    else for (const token of language.tokenize(text)) if (isWordOrNumber(token)) items.answerItem(token);
    if (sink.warnings.length === warnings) items.table.remember(input, from, to, SPAN, sink.out, start);
    return true;
  }
}
