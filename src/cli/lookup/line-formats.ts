// The formats with a line for each result. They work on bytes, as making strings would take longer than the lookup.

import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { ResultSet } from "../../runtime/result-set.js";
import type { Result } from "../../runtime/transducer.js";
import { csvRow, tableHeader } from "../../text/csv.js";
import type { LineFormat, Request } from "./request.js";

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const ZERO = 48;
const COLON = 58;
const GREATER = 62;
const BACKSLASH = 92;
const bufferOf = (text: string): ByteBuffer => new ByteBuffer(new TextEncoder().encode(text));
const NO_RESULT = bufferOf("  (no result)\n");
const NO_RESULT_FOR = bufferOf("no result for ");
const EMPTY_CELLS = bufferOf("\t\t\n");
/** By byte: what follows the backslash that escapes it, or 0. fst-infl2 escapes colons. */
const TSV_ESCAPES = escapeTable({ [BACKSLASH]: "\\", [TAB]: "t", [NEWLINE]: "n", [RETURN]: "r" });
const SFST_ESCAPES = escapeTable({ [BACKSLASH]: "\\", [COLON]: ":" });

/** What the output opens with. */
export function headerOf({ format, direction, guess }: Request): string {
  const sides = direction === "analyze" ? ["word", "analysis"] : ["analysis", "form"];
  return tableHeader(format, [...sides, "weight", ...(guess ? ["guessed"] : [])]);
}

export class LineWriter {
  private readonly scratch = new ByteBuffer();
  private readonly typed = new ByteBuffer();
  // The item that is being answered.
  private input = this.typed;
  private from = 0;
  private to = 0;
  /** Whether the item, and its results, are known to need no escapes. */
  private inputIsPlain = false;
  private resultsArePlain = false;

  constructor(
    private readonly out: ByteBuffer,
    private readonly format: LineFormat,
    private readonly mayGuess: boolean = false,
  ) {}

  writeSet(input: ByteBuffer, from: number, to: number, results: ResultSet): void {
    if (this.format === "csv") return this.writeCsv(input.toText(from, to), results.toList());
    this.resultsArePlain = results.isPlain;
    this.begin(input, from, to, results.count);
    for (let i = 0; i < results.count; i++) {
      const result = results.order[i];
      this.result(results.text, results.starts[result], results.starts[result + 1], results.weight(result), false);
    }
  }

  writeList(text: string, results: (Result & { guessed?: boolean })[]): void {
    if (this.format === "csv") return this.writeCsv(text, results);
    const { typed, scratch } = this;
    typed.length = 0;
    typed.text(text);
    this.resultsArePlain = false;
    this.begin(typed, 0, typed.length, results.length);
    for (const { output, weight, guessed = false } of results) {
      scratch.length = 0;
      scratch.text(output);
      this.result(scratch, 0, scratch.length, weight, guessed);
    }
  }

  private writeCsv(input: string, results: (Result & { guessed?: boolean })[]): void {
    for (const { output, weight, guessed } of results.length > 0
      ? results
      : [{ output: "", weight: "", guessed: false }])
      this.out.text(csvRow([input, output, weight, ...(this.mayGuess ? [guessed ? "guessed" : ""] : [])]));
  }

  private begin(input: ByteBuffer, from: number, to: number, count: number): void {
    const { out, format } = this;
    this.input = input;
    this.from = from;
    this.to = to;
    if (format === "tsv") {
      let escapes = 0;
      for (let at = from; at < to; at++) escapes |= TSV_ESCAPES[input.bytes[at]];
      this.inputIsPlain = escapes === 0;
      if (count > 0) return;
      this.escaped(input, from, to, TSV_ESCAPES, this.inputIsPlain);
      return out.append(EMPTY_CELLS);
    }
    if (format === "sfst") out.pair(GREATER, SPACE);
    out.append(input, from, to);
    out.byte(NEWLINE);
    if (count > 0) return;
    if (format === "text") return out.append(NO_RESULT);
    out.append(NO_RESULT_FOR);
    out.append(input, from, to);
    out.byte(NEWLINE);
  }

  private result(output: ByteBuffer, start: number, end: number, weight: number, guessed: boolean): void {
    const { out, format } = this;
    if (format === "sfst") this.escaped(output, start, end, SFST_ESCAPES, this.resultsArePlain);
    else if (format === "text") {
      out.pair(SPACE, SPACE);
      out.append(output, start, end);
      if (weight !== 0) {
        out.pair(SPACE, SPACE);
        out.text(String(weight));
      }
      if (guessed) out.text("  (guessed)");
    } else {
      this.escaped(this.input, this.from, this.to, TSV_ESCAPES, this.inputIsPlain);
      out.byte(TAB);
      this.escaped(output, start, end, TSV_ESCAPES, this.resultsArePlain);
      out.byte(TAB);
      if (weight === 0) out.byte(ZERO);
      else out.text(String(weight));
      if (guessed) out.text("\tguessed");
    }
    out.byte(NEWLINE);
  }

  private escaped(text: ByteBuffer, from: number, to: number, table: Uint8Array, isPlain: boolean): void {
    if (isPlain) return this.out.append(text, from, to);
    const source = text.bytes;
    const bytes = this.out.reserve(2 * (to - from));
    let at = this.out.length;
    for (; from < to; from++) {
      const byte = source[from];
      if (table[byte] !== 0) bytes[at++] = BACKSLASH;
      bytes[at++] = table[byte] || byte;
    }
    this.out.length = at;
  }
}

function escapeTable(letters: Record<number, string>): Uint8Array {
  return new Uint8Array(256).map((_, byte) => letters[byte]?.charCodeAt(0) ?? 0);
}
