import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { ResultSet } from "../../runtime/result-set.js";
import type { Result } from "../../runtime/transducer.js";
import type { OutputFormat } from "../options.js";

const TAB = 9;
const NEWLINE = 10;
const COLON = 58;
const BACKSLASH = 92;
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const INDENT = encode("  ");
const PROMPT = encode("> ");
const NO_RESULT = encode("  (no result)\n");
const NO_RESULT_FOR = encode("no result for ");
const EMPTY_CELLS = encode("\t\t\n");

/** Prints lookup results in the line formats. It works on bytes, as making strings would take longer than the lookup. */
export class ResultWriter {
  readonly out: ByteBuffer = new ByteBuffer(1 << 16);
  private readonly input = new ByteBuffer();
  private readonly scratch = new ByteBuffer();

  constructor(private readonly format: Exclude<OutputFormat, "jsonl">) {}

  writeSet(input: Uint8Array, from: number, to: number, results: ResultSet): void {
    this.input.length = 0;
    this.input.copy(input, from, to);
    this.begin(results.count);
    for (let i = 0; i < results.count; i++) {
      const result = results.order[i];
      this.result(results.text, results.starts[result], results.starts[result + 1], results.weight(result), false);
    }
  }

  writeList(text: string, results: (Result & { guessed?: boolean })[]): void {
    const { input, scratch } = this;
    input.length = 0;
    input.text(text);
    this.begin(results.length);
    for (const { output, weight, guessed = false } of results) {
      scratch.length = 0;
      scratch.text(output);
      this.result(scratch, 0, scratch.length, weight, guessed);
    }
  }

  private begin(count: number): void {
    const { out, input, format } = this;
    if (format === "tsv") {
      if (count > 0) return;
      this.escaped(input, 0, input.length, TAB);
      return out.copy(EMPTY_CELLS);
    }
    if (format === "sfst") out.copy(PROMPT);
    out.append(input, 0, input.length);
    out.byte(NEWLINE);
    if (count > 0) return;
    if (format === "text") return out.copy(NO_RESULT);
    out.copy(NO_RESULT_FOR);
    out.append(input, 0, input.length);
    out.byte(NEWLINE);
  }

  private result(output: ByteBuffer, start: number, end: number, weight: number, guessed: boolean): void {
    const { out, input, format } = this;
    if (format === "sfst") this.escaped(output, start, end, COLON);
    else if (format === "text") {
      out.copy(INDENT);
      out.append(output, start, end);
      if (weight !== 0) out.text(`  ${weight}`);
      if (guessed) out.text("  (guessed)");
    } else {
      this.escaped(input, 0, input.length, TAB);
      out.byte(TAB);
      this.escaped(output, start, end, TAB);
      out.byte(TAB);
      if (weight === 0) out.byte(48);
      else out.text(String(weight));
      if (guessed) out.text("\tguessed");
    }
    out.byte(NEWLINE);
  }

  /** Puts a backslash before each backslash and each `special`: a colon as fst-infl2 does, or a tab, as \t. */
  private escaped({ bytes: source, data: words }: ByteBuffer, from: number, to: number, special: number): void {
    const bytes = this.out.reserve(2 * (to - from));
    const { data } = this.out;
    let at = this.out.length;
    for (; from + 4 <= to; from += 4, at += 4) {
      const word = words.getInt32(from, true);
      if (hasByte(word, special) | hasByte(word, BACKSLASH)) break;
      data.setInt32(at, word, true);
    }
    for (; from < to; from++) {
      let byte = source[from];
      if (byte === special || byte === BACKSLASH) {
        bytes[at++] = BACKSLASH;
        if (byte === TAB) byte = 116;
      }
      bytes[at++] = byte;
    }
    this.out.length = at;
  }
}

/** Not 0 if one of a word's four bytes is this one: subtracting 1 sets the top bit only of a byte that was 0. */
function hasByte(word: number, byte: number): number {
  const difference = word ^ Math.imul(byte, 0x01010101);
  return (difference - 0x01010101) & ~difference & 0x80808080;
}
