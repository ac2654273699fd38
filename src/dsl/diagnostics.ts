// What the readers of all source languages share: spans, and the errors and warnings that point at them. Each language
// has a folder here that turns its text into a syntax tree and knows nothing of automata; begin with mlfst/parser.ts.
// marks.ts names the symbols that exist only between a lexicon and the surface.
import { distance } from "fastest-levenshtein";
import { formatPlace, InputError, type Place } from "../errors.js";

export interface Source {
  path: string;
  text: string;
}

/** A stretch of a source, as offsets into its text. */
export interface Span {
  source: Source;
  start: number;
  end: number;
}

export function joinSpans(first: Span, last: Span): Span {
  return first.source === last.source ? { source: first.source, start: first.start, end: last.end } : first;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

export interface Diagnostic extends Place {
  severity: "error" | "warning";
  message: string;
  hint?: string;
  /** Where it ends on its first line. Columns count code points. */
  endColumn?: number;
  /** That line of the source. */
  lineText?: string;
}

export function placeOf({
  source: { path, text },
  start,
  end,
}: Span): Required<Place> & { endColumn: number; lineText: string } {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < start; at = text.indexOf("\n", at + 1))
    [line, lineStart] = [line + 1, at + 1];
  const lineEnd = text.indexOf("\n", start) < 0 ? text.length : text.indexOf("\n", start);
  const column = (offset: number): number => [...text.slice(lineStart, Math.min(offset, lineEnd))].length + 1;
  return { file: path, line, column: column(start), endColumn: column(end), lineText: text.slice(lineStart, lineEnd) };
}

export function diagnostic(severity: Diagnostic["severity"], span: Span, message: string, hint?: string): Diagnostic {
  return { severity, message, ...(hint && { hint }), ...placeOf(span) };
}

const EXCERPT_BEFORE = 60;
const EXCERPT_LENGTH = 120;

/** The place and message, then the line with a caret under the fault. */
export function formatDiagnostic(found: Diagnostic): string {
  const lines = [`${formatPlace(found)}: ${found.severity}: ${found.message}`];
  if (found.lineText !== undefined && found.column !== undefined) {
    const characters = [...found.lineText];
    const from = characters.length > EXCERPT_LENGTH ? Math.max(0, found.column - 1 - EXCERPT_BEFORE) : 0;
    const shown = characters.slice(from, from + EXCERPT_LENGTH);
    // Combining marks take no column of their own in a terminal.
    const cells = (start: number, end: number): string =>
      shown
        .slice(start - from, end - from)
        .join("")
        .replace(/[\p{Mn}\p{Cf}]/gu, "");
    const indent = cells(from, found.column - 1).replace(/[^\t]/gu, " ");
    const width = [...cells(found.column - 1, (found.endColumn ?? found.column) - 1)].length;
    lines.push(
      `  ${shown.join("").replace(/[^\P{Cc}\t]/gu, "\ufffd")}`,
      `  ${indent}${"^".repeat(Math.max(1, width))}`,
    );
  }
  if (found.hint) lines.push(`  ${found.hint}`);
  return lines.join("\n");
}

/** One or more faults in a grammar. `diagnostics` also holds any warnings. */
export class CompileError extends InputError {
  override name = "CompileError";

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
  }

  override report(): string {
    return this.message;
  }
}

export function fail(span: Span, message: string, hint?: string): never {
  throw new CompileError([diagnostic("error", span, message, hint)]);
}

const MAX_ERRORS = 50;

/** Collects diagnostics, so that one run reports several. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private errors = 0;
  /** How many diagnostics it has been given, counting those that it left out. */
  offered = 0;

  get failed(): boolean {
    return this.errors > 0;
  }

  /** Past this, further work is unlikely to help. */
  get overwhelmed(): boolean {
    return this.errors >= MAX_ERRORS;
  }

  add(found: Diagnostic): void {
    this.offered++;
    // A file that many modules include has its faults told once.
    const key = `${formatPlace(found)} ${found.message}`;
    if (this.seen.has(key) || this.overwhelmed) return;
    this.seen.add(key);
    this.diagnostics.push(found);
    if (found.severity === "error") this.errors++;
  }

  error(span: Span, message: string, hint?: string): void {
    if (!this.overwhelmed) this.add(diagnostic("error", span, message, hint));
  }

  warn(span: Span, message: string, hint?: string): void {
    this.add(diagnostic("warning", span, message, hint));
  }

  /** Runs a step, turning its input errors into diagnostics. `span` places those that have no place of their own. */
  attempt<T>(span: Span, step: () => T): T | undefined {
    try {
      return this.overwhelmed ? undefined : step();
    } catch (error) {
      if (error instanceof CompileError) error.diagnostics.forEach((found) => this.add(found));
      else if (!(error instanceof InputError)) throw error;
      else if (error.place?.line) this.add({ severity: "error", message: error.reason, ...error.place });
      else this.error(span, error.message);
      return undefined;
    }
  }

  throwIfFailed(): void {
    if (this.failed) throw new CompileError(this.diagnostics);
  }
}

/** A hint that names the nearest candidate, if one is near enough to be what was meant. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best && `did you mean ${best}?`;
}
