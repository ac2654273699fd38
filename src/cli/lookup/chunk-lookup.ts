import { formatPlace, InputError } from "../../errors.js";
import { type Analysis, toAnalysis } from "../../morphology/analysis.js";
import type { Language } from "../../morphology/language.js";
import { loadLanguage, openTransducer } from "../../node/languages.js";
import type { Truncation } from "../../runtime/lookup.js";
import type { Result, Transducer } from "../../runtime/transducer.js";
import type { Direction } from "../../runtime/view.js";
import { lineId } from "../../text/conllu.js";
import { conlluOfLine } from "./conllu.js";
import type { Chunk } from "../io/input.js";
import { itemsOfLine } from "../io/items.js";
import type { OutputFormat } from "../options.js";
import { ResultWriter } from "./line-formats.js";

/** What `analyze` or `generate` was asked to do. It is plain data, so that worker threads can be given it. */
export interface Request {
  direction: Direction;
  language?: string;
  transducer?: string;
  /** The transducer's file, if it has been read. */
  contents?: Uint8Array;
  format: OutputFormat | "conllu";
  lines?: boolean;
  manyFiles?: boolean;
  maxResults?: number;
  guess?: boolean;
  boundaries?: boolean;
}

type Guesser = typeof import("../../morphology/guess/guess.js");

/** Only a run that guesses pays for loading the segmenter. */
export async function guesserFor({ guess, language }: Request): Promise<Guesser | undefined> {
  if (guess && language === undefined) throw new InputError("--guess needs a language's grammar; give one with -l");
  return guess ? import("../../morphology/guess/guess.js") : undefined;
}

export interface Response {
  output: Uint8Array;
  warnings: string[];
  /** The lines that are still to be answered, if the output grew large first. */
  rest?: Chunk;
}

const MAX_OUTPUT_BYTES = 4 * 2 ** 20;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Answers chunks of input lines. */
export class ChunkLookup {
  private readonly writer: ResultWriter;
  private readonly language: Language | undefined;
  private readonly transducer: Transducer;
  private warnings: string[] = [];

  constructor(
    private readonly request: Request,
    private readonly guesser?: Guesser,
    language?: Language,
  ) {
    const { format } = request;
    this.writer = new ResultWriter(format === "jsonl" || format === "conllu" ? "text" : format);
    this.language = request.language === undefined ? undefined : (language ?? loadLanguage(request.language));
    this.transducer = this.language?.analyzer ?? openTransducer(request.transducer!, request.contents);
  }

  respond({ file, firstLine, bytes }: Chunk): Response {
    const { out } = this.writer;
    out.length = 0;
    this.warnings = [];
    let [from, line] = [0, firstLine];
    for (let to = 0; from < bytes.length && out.length < MAX_OUTPUT_BYTES; from = ++to, line++) {
      while (bytes[to] !== 10) to++;
      if (this.language) this.answerText(this.language, decoder.decode(bytes.subarray(from, to)), file, line);
      else this.answerLine(bytes, from, to, file, line);
    }
    const rest = from < bytes.length ? { file, firstLine: line, bytes: bytes.subarray(from) } : undefined;
    return { output: out.bytes.slice(0, out.length), warnings: this.warnings, rest };
  }

  private answerLine(bytes: Uint8Array, from: number, to: number, file: string, line: number): void {
    const { direction, format, lines, maxResults } = this.request;
    const engine = this.transducer.engine(direction);
    const set = engine.run(bytes, from, to, maxResults);
    if (engine.truncated)
      this.warnTruncated(engine.truncated, decoder.decode(bytes.subarray(from, to)), set.count, file, line);
    // A blank line is the empty word, which is worth a mention only if it has a result or every line was asked for.
    if (from === to && set.count === 0 && !lines && format !== "sfst") return;
    if (format !== "jsonl") return this.writer.writeSet(bytes, from, to, set);
    const results = set.toList();
    this.writeJson({
      input: decoder.decode(bytes.subarray(from, to)),
      results: direction === "analyze" ? results.map((result) => toAnalysis(result)) : results,
    });
  }

  private answerText(language: Language, text: string, file: string, line: number): void {
    const { direction, format, lines, maxResults, boundaries } = this.request;
    const lookUp = <R extends Result>(word: string, method: (word: string, options: object) => R[]): R[] => {
      let truncated: Truncation | undefined;
      const results = method(word.trim(), {
        maxResults,
        boundaries,
        onTruncated: (why: Truncation) => (truncated = why),
      });
      if (truncated) this.warnTruncated(truncated, word, results.length, file, line);
      return results;
    };
    const analyze = (word: string): Analysis[] =>
      lookUp(word, this.guesser?.analyzeOrGuess.bind(null, language) ?? language.analyze.bind(language));
    const generate = this.guesser?.generateOrGuess.bind(null, language) ?? language.generate.bind(language);
    if (format === "conllu")
      return this.writer.out.text(
        conlluOfLine(language, text, lineId({ file, line }, this.request.manyFiles), analyze),
      );

    const cutting = lines ? "lines" : direction === "analyze" ? language.tokenize.bind(language) : "spaces";
    for (const { text: input, start, end } of itemsOfLine(text, cutting, file, line)) {
      const results = direction === "analyze" ? analyze(input) : lookUp(input, generate);
      if (format !== "jsonl") this.writer.writeList(input, results);
      else
        this.writeJson(lines || direction === "generate" ? { input, results } : { input, line, start, end, results });
    }
  }

  private writeJson(record: object): void {
    this.writer.out.text(`${JSON.stringify(record)}\n`);
  }

  private warnTruncated(why: Truncation, word: string, count: number, file: string, line: number): void {
    const quoted = `"${word.length > 40 ? `${word.slice(0, 40)}…` : word}"`;
    const what = {
      many: `${quoted} has more than ${count} results; these are the best (see --max-results)`,
      endless: `${quoted} has endlessly many results; these are the best ${count} (see --max-results)`,
      abandoned: `the search for ${quoted} passed its limit, or met a cycle of negative weight, after ${count} results`,
    };
    this.warnings.push(`${formatPlace({ file, line })}: warning: ${what[why]}`);
  }
}
