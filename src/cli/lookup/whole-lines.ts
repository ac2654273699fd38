// -t: each line goes to the transducer as it is, and in the line formats no string is ever made.

import { toAnalysis } from "../../morphology/analysis.js";
import type { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Lookup } from "../../runtime/lookup.js";
import type { Transducer } from "../../runtime/transducer.js";
import { LineWriter } from "./line-formats.js";
import { isLineFormat, isStreamFormat, type Request } from "./request.js";
import type { Answerer, Sink } from "./sink.js";
import { StreamWriter } from "./stream-formats.js";

export class WholeLines implements Answerer {
  private readonly engine: Lookup;
  private readonly lines: LineWriter | undefined;
  private readonly stream: StreamWriter | undefined;

  constructor(
    private readonly request: Request,
    transducer: Transducer,
    private readonly sink: Sink,
  ) {
    const { format, direction } = request;
    this.engine = transducer.engine(direction);
    this.lines = isLineFormat(format) ? new LineWriter(sink.out, format) : undefined;
    this.stream = isStreamFormat(format) ? new StreamWriter(format, transducer.symbols) : undefined;
  }

  answer(input: ByteBuffer, from: number, to: number): undefined {
    const { engine, sink, request, stream } = this;
    const set = engine.run(input.bytes, from, to, request.maxResults);
    if (engine.truncated || set.count > 1) sink.settle(engine, input, from, to);
    // A blank line is the empty word, which is worth a mention only if it has a result or every line was asked for.
    if (from === to && (stream || (set.count === 0 && !request.lines && request.format !== "sfst"))) return;
    if (this.lines) return void this.lines.writeSet(input, from, to, set);
    const [text, results] = [input.toText(from, to), set.toList()];
    if (stream) sink.out.text(stream.token({ text, kind: "word" }, results) + stream.blank("\n"));
    else
      sink.json({
        input: text,
        results: request.direction === "analyze" ? results.map((each) => toAnalysis(each)) : results,
      });
  }
}
