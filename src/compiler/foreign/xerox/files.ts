// Finds and reads the files that a script names. Nothing is written: what a script saves is kept for it to load again.
import { fail, type Source } from "../../../dsl/diagnostics.js";
import { endOfRegex } from "../../../dsl/xfst/script.js";
import { parseRegex } from "../../../dsl/xfst/parser.js";
import type { Regex, Word } from "../../../dsl/xfst/syntax.js";
import { InputError } from "../../../errors.js";
import { folderOf, joinPath } from "../../host.js";
import { missingFile, requireSource } from "../../read/session.js";
import { type Network, readNetworks } from "./networks.js";
import type { Steps } from "./steps.js";

const MAX_FILE_DEPTH = 50;
const MAX_VISITS = 10_000;
/** What a Makefile would build a missing binary from. */
const SOURCE_ENDINGS = [".xfst", ".xfscript", ".foma", ".regex", ".lexc"];

export class ScriptFiles {
  readonly saved: Map<string, Network[]> = new Map();
  private readonly reading: string[] = [];
  private visits = 0;

  constructor(private readonly steps: Steps) {}

  source(name: Word): Source {
    return requireSource(this.steps.scope.session, pathIn(name), this.foldersFor(name), name.span);
  }

  /** Guards against files that read one another without end. */
  within<T>(name: Word, read: (source: Source) => T): T {
    const source = this.source(name);
    if (this.reading.includes(source.path))
      fail(name.span, `these files read one another in a cycle: ${[...this.reading, source.path].join(" -> ")}`);
    if (this.reading.length === MAX_FILE_DEPTH)
      fail(name.span, `files read one another more than the limit of ${MAX_FILE_DEPTH} deep`);
    if (++this.visits > MAX_VISITS) fail(name.span, `files are read more than the limit of ${MAX_VISITS} times`);
    this.reading.push(source.path);
    try {
      return read(source);
    } finally {
      this.reading.pop();
    }
  }

  /** What this script saved there, a file that can be read, or else the source beside it that has the same stem. */
  networks(name: Word): Network[] {
    const { scope } = this.steps;
    const { host } = scope.session;
    const file = pathIn(name);
    const saved = this.saved.get(joinPath(file));
    if (saved) return saved;
    const paths = this.foldersFor(name).map((folder) => joinPath(folder, file));
    const path = paths.find((candidate) => host.read(candidate));
    const stem = file.replace(/\.\w+$/, "");
    const ending = SOURCE_ENDINGS.find((one) =>
      this.foldersFor(name).some((folder) => {
        const candidate = joinPath(folder, stem + one);
        return candidate !== name.span.source.path && host.read(candidate);
      }),
    );
    try {
      if (path && stem + ending !== file) return readNetworks(this.steps.at(name.span), host.read(path)!, path);
    } catch (error) {
      if (!ending || !(error instanceof InputError)) throw error;
    }
    return ending
      ? [{ plan: scope.module.read(stem + ending, name.span) }]
      : missingFile(scope.session, paths[0], name.span);
  }

  /** The peers look where they were started, which is usually the folder of the first script. */
  private foldersFor({ span }: Word): string[] {
    return [...new Set([this.steps.scope.module.folder, folderOf(span.source.path), "."])];
  }
}

export function pathIn({ text, span }: Word): string {
  return text.replace(/^"(.*)"$/, "$1") || fail(span, "expected the name of a file after this");
}

/** The expressions of a file such as hfst-regexp2fst reads. The last may lack its semicolon. */
export function regexesIn(steps: Steps, source: Source): Regex[] {
  const { text } = source;
  const found: Regex[] = [];
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = endOfRegex(text, start, steps.dialect);
    const isBlank =
      text
        .slice(start, end)
        .replace(/[!#].*/g, "")
        .trim() === "";
    if (!isBlank) found.push(parseRegex({ source, start, end }, steps.dialect, steps.scope.session.reporter));
  }
  return found.length > 0 ? found : fail({ source, start: 0, end: 0 }, "this file has no expression");
}
