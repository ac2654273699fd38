// Answers a chunk of input, line by line, in parts of bounded size. Each thread has one of these.

import type { Language } from "../../morphology/language.js";
import { loadLanguage, openTransducer } from "../../node/languages.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Chunk } from "../io/input.js";
import { type Extras, isLineFormat, type Request } from "./request.js";
import { RunningText } from "./running-text.js";
import { type Answerer, Sink } from "./sink.js";
import { TextItems } from "./text-items.js";
import { WholeLines } from "./whole-lines.js";

export interface Response {
  output: Uint8Array;
  warnings: string[];
  /** The lines that are still to be answered, if the output grew large first. */
  rest?: Chunk;
}

const NEWLINE = 10;

export class ChunkLookup {
  private readonly sink: Sink;
  private readonly answerer: Answerer;

  constructor(request: Request, extras: Extras, opened?: Language) {
    const sink = (this.sink = new Sink(request.format));
    if (request.language === undefined) {
      this.answerer = new WholeLines(request, openTransducer(request.transducer!, request.contents), sink);
      return;
    }
    const language = opened ?? loadLanguage(request.language);
    const items = new TextItems(request, language, sink, extras);
    const isPlain =
      request.direction === "analyze" && !request.lines && !request.context && isLineFormat(request.format);
    this.answerer = isPlain ? new RunningText(items, language, sink) : (items.inContext() ?? items);
  }

  /** Answers whole lines for as long as their output is small. A line whose own output is large is left in the rest. */
  respond({ file, firstLine, bytes }: Chunk): Response {
    const { sink } = this;
    const input = new ByteBuffer(bytes);
    sink.file = file;
    sink.line = firstLine;
    let from = 0;
    for (let to = 0; from < bytes.length && !sink.isFull; from = to + 1, sink.line++) {
      to = bytes.indexOf(NEWLINE, from);
      const [length, warnings] = [sink.out.length, sink.warnings.length];
      const steps = this.answerer.answer(input, from, to);
      if (steps === undefined || steps[Symbol.iterator]().next().done) continue;
      [sink.out.length, sink.warnings.length] = [length, warnings];
      break;
    }
    const rest = from < bytes.length ? { file, firstLine: sink.line, bytes: bytes.subarray(from) } : undefined;
    return { ...this.take(), rest };
  }

  /** Answers all of a chunk, however large the output. Other chunks may be answered between the parts. */
  *respondInParts({ file, firstLine, bytes }: Chunk): Generator<Response> {
    const { sink } = this;
    const input = new ByteBuffer(bytes);
    for (let from = 0, to = 0, line = firstLine; from < bytes.length; from = to + 1, line++) {
      to = bytes.indexOf(NEWLINE, from);
      Object.assign(sink, { file, line });
      for (const _ of this.answerer.answer(input, from, to) ?? []) {
        yield this.take();
        Object.assign(sink, { file, line });
      }
      if (sink.isFull) yield this.take();
    }
    yield this.take();
  }

  private take(): Response {
    const { out, warnings } = this.sink;
    const output = out.bytes.slice(0, out.length);
    out.length = 0;
    this.sink.warnings = [];
    return { output, warnings };
  }
}
