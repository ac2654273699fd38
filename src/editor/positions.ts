import type { Diagnostic, Source, Span } from "../dsl/diagnostics.js";

/** As editors count: from 0, with `character` in UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/**
 * Translates between the text in an editor and the source that the compiler made of it. They have the same lines, but
 * the source has lost its byte-order mark and may be in NFC, which moves columns.
 */
export class TextMap {
  private readonly typedLines: string[];
  private readonly lines: string[];
  private readonly lineStarts = [0];

  constructor(
    readonly source: Source,
    typed: string = source.text,
  ) {
    this.typedLines = typed.split(/\r\n?|\n/);
    this.lines = source.text.split("\n");
    for (const line of this.lines) this.lineStarts.push(this.lineStarts.at(-1)! + line.length + 1);
  }

  offsetAt({ line, character }: Position): number {
    if (line >= this.lines.length) return this.source.text.length;
    return this.lineStarts[line] + Math.min(this.sourceLength(line, character), this.lines[line].length);
  }

  rangeOf({ start, end }: Pick<Span, "start" | "end">): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** A diagnostic that has no columns covers its whole line. */
  rangeOfDiagnostic({ line = 1, column, endColumn }: Diagnostic): Range {
    const index = Math.min(line, this.lines.length) - 1;
    const [text, start] = [this.lines[index], this.lineStarts[index]];
    const offset = (codePoints: number): number => start + [...text].slice(0, codePoints - 1).join("").length;
    return column === undefined
      ? this.rangeOf({ start: start + Math.max(0, text.search(/\S/)), end: start + text.length })
      : this.rangeOf({ start: offset(column), end: offset(endColumn ?? column + 1) });
  }

  private positionAt(offset: number): Position {
    const last = Math.min(this.lines.length, this.typedLines.length) - 1;
    const line = lastWhere(last, (index) => this.lineStarts[index] <= offset);
    const column = offset - this.lineStarts[line];
    const character = lastWhere(this.typedLines[line].length, (typed) => this.sourceLength(line, typed) <= column);
    return { line, character };
  }

  /** How long the first `length` units of a typed line are in the source. */
  private sourceLength(line: number, length: number): number {
    const typed = this.typedLines[line] ?? "";
    if (typed === this.lines[line]) return length;
    const prefix = typed.slice(0, length).replace(/^\ufeff/, "");
    return (this.lines[line].startsWith(prefix) ? prefix : prefix.normalize("NFC")).length;
  }
}

/** The highest of 0 … `max` that passes a test which passes up to some point and fails after it. */
function lastWhere(max: number, passes: (value: number) => boolean): number {
  let low = 0;
  for (let high = max; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
