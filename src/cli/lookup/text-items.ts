// -l in general: a line is cut into items as its language cuts it, and each is looked up as it was typed.

import type { Analysis } from "../../morphology/analysis.js";
import type { SentenceReader } from "../../morphology/context/reader.js";
import type { Language } from "../../morphology/language.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Result } from "../../runtime/transducer.js";
import { lineId } from "../../text/conllu.js";
import { isWordOrNumber, type Token } from "../../text/tokenize.js";
import { AnswerTable } from "./answer-table.js";
import { ContextText } from "./context-text.js";
import { LineWriter } from "./line-formats.js";
import { type Extras, isLineFormat, isStreamFormat, type Request } from "./request.js";
import type { Answerer, Sink } from "./sink.js";
import { StreamWriter } from "./stream-formats.js";

/** The tag, in the table of answers, of a single item's. */
export const ITEM = 0;

export class TextItems implements Answerer {
  readonly table: AnswerTable = new AnswerTable();
  private readonly lines: LineWriter | undefined;
  private readonly stream: StreamWriter | undefined;
  private readonly reader: SentenceReader | undefined;
  private readonly key = new ByteBuffer();

  constructor(
    private readonly request: Request,
    private readonly language: Language,
    private readonly sink: Sink,
    private readonly extras: Extras,
  ) {
    const { format, guess, maxResults } = request;
    this.lines = isLineFormat(format) ? new LineWriter(sink.out, format, guess) : undefined;
    this.stream = isStreamFormat(format) ? new StreamWriter(format, language.analyzer.symbols) : undefined;
    const analyze = (word: string, wanted?: number): Analysis[] => this.analyze(word, wanted);
    this.reader = extras.context && new extras.context.SentenceReader(language, analyze, { maxResults });
  }

  /** The quicker way to answer `--context`, where the format allows it. It needs no morphemes. */
  inContext(): Answerer | undefined {
    const { request, language, sink, extras, lines } = this;
    if (!extras.context || !lines) return undefined;
    const analyze = (word: string, maxResults?: number): Result[] =>
      request.guess
        ? this.analyze(word, maxResults)
        : sink.lookUp(word, (onTruncated) =>
            language.analyzer.analyze(language.entries.spellingOf(word), { maxResults, onTruncated }),
          );
    return new ContextText(new extras.context.SentenceReader(language, analyze, request), language, lines, sink);
  }

  answer(input: ByteBuffer, from: number, to: number): Iterable<void> {
    return this.answerText(input.toText(from, to));
  }

  *answerText(text: string): Generator<void> {
    const { request, language, sink, stream } = this;
    const { conllu } = this.extras;
    if (conllu)
      return sink.out.text(conllu.conlluOfLine(language, text, lineId(sink, request.manyFiles), this.reader!));
    const tokens = this.tokensOf(text);
    const inContext = this.reader?.read(tokens);
    let written = 0;
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i];
      if (stream) sink.out.text(stream.blank(text.slice(written, token.start)));
      written = token.end;
      if (isWordOrNumber(token)) this.answerItem(token, inContext?.[i]);
      else if (stream) this.answerItem(token);
      if (sink.isFull) yield;
    }
    if (stream) sink.out.text(stream.blank(`${text.slice(written)}\n`));
  }

  /** `ordered` are its results, where the sentence has put them in order. */
  answerItem(token: Token, ordered?: Analysis[]): void {
    const { request, sink, key, table } = this;
    const { out } = sink;
    if (request.format === "jsonl") {
      // The place comes first in a record, so the rest can be remembered.
      const hasPlace = !request.lines && request.direction === "analyze";
      const place = hasPlace ? `"line":${sink.line},"start":${token.start},"end":${token.end},` : "";
      out.text(`{"input":${JSON.stringify(token.text)},${place}"results":`);
    }
    key.length = 0;
    key.text(token.text);
    // A sentence only chooses which result is first. No text holds a zero byte.
    if (ordered && (ordered.length > 1 || request.maxResults === 1)) {
      key.byte(0);
      key.text(ordered[0]?.output ?? "");
    }
    if (table.recall(key, 0, key.length, ITEM, out)) return;
    const [start, warnings] = [out.length, sink.warnings.length];
    this.write(token, key, 0, key.length, ordered);
    if (sink.warnings.length === warnings) table.remember(key, 0, key.length, ITEM, out, start);
  }

  /** Looks up a token whose bytes are `typed[from, to)`, and prints its answer. */
  write(token: Token, typed: ByteBuffer, from: number, to: number, ordered?: Analysis[]): void {
    const { request, language, sink, lines, stream } = this;
    if (lines && !ordered && !request.guess && request.direction === "analyze") {
      const engine = language.analyzer.lookUpBytes(
        "analyze",
        language.entries.spellingOf(token.text.trim()),
        request.maxResults,
      );
      sink.settle(engine, typed, from, to);
      return lines.writeSet(typed, from, to, engine.results);
    }
    const results = ordered ?? this.resultsOf(token);
    if (lines) lines.writeList(token.text, results);
    else sink.out.text(stream ? stream.token(token, results) : `${JSON.stringify(results)}}\n`);
  }

  private tokensOf(text: string): Token[] {
    const { request, language } = this;
    if (request.lines) return this.stream && text === "" ? [] : [{ text, kind: "word", start: 0, end: text.length }];
    if (request.direction === "analyze") return language.tokenize(text);
    return language.analysesIn(text).map((stretch) => ({ ...stretch, kind: "word" }));
  }

  private resultsOf(token: Token): Result[] {
    const { request, language, extras } = this;
    const { maxResults } = request;
    if (!isWordOrNumber(token)) return language.analyze(token.text, { maxResults });
    if (request.direction === "analyze") return this.analyze(token.text, maxResults);
    const analysis = token.text.trim();
    return this.sink.lookUp(token.text, (onTruncated) => {
      const options = { maxResults, onTruncated };
      return extras.guesser?.generateOrGuess(language, analysis, options) ?? language.generate(analysis, options);
    });
  }

  private analyze(word: string, maxResults?: number): Analysis[] {
    const { request, language, extras } = this;
    return this.sink.lookUp(word, (onTruncated) => {
      const options = { maxResults, boundaries: request.boundaries, onTruncated };
      return extras.guesser?.analyzeOrGuess(language, word.trim(), options) ?? language.analyze(word.trim(), options);
    });
  }
}
