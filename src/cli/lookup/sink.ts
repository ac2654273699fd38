// Where answers gather until they are sent: their bytes, and the warnings that go with them.

import { formatPlace, shortened } from "../../errors.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import type { Lookup, Truncation } from "../../runtime/lookup.js";
import { MAX_WORD_BYTES } from "../../runtime/search/limits.js";
import type { Result } from "../../runtime/transducer.js";

const FULL_BYTES = 4 * 2 ** 20;
/** A table repeats its word on every row, and a word's rows may hold this many bytes of it. */
const MAX_REPEATED_BYTES = 16 * 2 ** 20;

export class Sink {
  readonly out: ByteBuffer = new ByteBuffer(1 << 16);
  warnings: string[] = [];
  /** The line that is being answered. */
  file = "";
  line = 0;

  constructor(private readonly format: string) {}

  get isFull(): boolean {
    return this.out.length >= FULL_BYTES;
  }

  /** Looks a word up, and warns if results were left out. */
  lookUp<R extends Result>(word: string, find: (onTruncated: (why: Truncation) => void) => R[]): R[] {
    let truncated: Truncation | undefined;
    let results = find((why) => (truncated = why));
    const room = results.length > 1 ? this.room(Buffer.byteLength(word)) : 1;
    if (results.length > room) [results, truncated] = [results.slice(0, room), "abandoned"];
    if (truncated) this.warnTruncated(truncated, word, results.length);
    return results;
  }

  /** As `lookUp`, for the word `input[from, to)` that the engine has just looked up. */
  settle({ results, truncated }: Lookup, input: ByteBuffer, from: number, to: number): void {
    const room = this.room(to - from);
    if (results.count > room) [results.count, truncated] = [room, "abandoned"];
    if (truncated) this.warnTruncated(truncated, input.toText(from, to), results.count);
  }

  /** How many of a word's results may be printed. */
  private room(wordBytes: number): number {
    return this.format === "tsv" || this.format === "csv" ? Math.ceil(MAX_REPEATED_BYTES / wordBytes) : Infinity;
  }

  private warnTruncated(why: Truncation, word: string, count: number): void {
    const quoted = `"${shortened(word)}"`;
    const what = {
      many: `${quoted} has more than ${count} results; these are the best (see --max-results)`,
      endless: `${quoted} has endlessly many results; these are the best ${count} (see --max-results)`,
      abandoned:
        count > 0
          ? `the search for ${quoted} passed its limit; these are the best ${count} results`
          : Buffer.byteLength(word) > MAX_WORD_BYTES
            ? `${quoted} is longer than the limit of 1 MiB for a word, and was not looked up`
            : `the search for ${quoted} passed its limit, or met a cycle of negative weight, before any result`,
    };
    this.warnings.push(`${formatPlace({ file: this.file, line: this.line })}: warning: ${what[why]}`);
  }

  json(record: object): void {
    this.out.text(`${JSON.stringify(record)}\n`);
  }
}

/** Answers lines of one kind. */
export interface Answerer {
  /**
   * Answers the line `input[from, to)`. If the sink may fill before the line ends, it gives the rest as steps instead:
   * each does some of the work, and the sink can be emptied between them.
   */
  answer(input: ByteBuffer, from: number, to: number): Iterable<void> | undefined;
}
