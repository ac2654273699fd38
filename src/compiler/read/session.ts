import { didYouMean, fail, type Reporter, type Source, type Span } from "../../dsl/diagnostics.js";
import type { Conventions } from "../../dsl/mlfst/conventions.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import type { Example, Expectation, Name } from "../../dsl/mlfst/syntax.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { decodeText } from "../../text/decode.js";
import { Digest } from "../plan/digest.js";
import type { Evaluator } from "../plan/evaluator.js";
import { fileNameOf, folderOf, type Host, joinPath } from "../host.js";
import type { Plan, Planner } from "../plan/plan.js";
import type { LearntWeights } from "./learnt-weights.js";

export const MAX_SOURCE_BYTES: number = 128 * 2 ** 20;

/** A variable, class or macro, and the places that use it. */
export interface Definition extends Name {
  references: Span[];
  /** A variable's value. */
  plan?: Plan;
}

/** An @example or @never of a sandhi block. */
export interface RuleExample extends Example {
  block: Plan;
  /** The block with any rules that `@examples` puts around it. */
  rules: Plan[];
}

/** What the files of one grammar share while they are read. */
export interface Session {
  readonly ws: NamedWorkspace;
  readonly host: Host;
  readonly encoding?: string;
  readonly conventions: Conventions;
  readonly reporter: Reporter;
  readonly planner: Planner;
  readonly evaluator: Evaluator;
  /** Every text file read, by path. */
  readonly sources: Map<string, Source>;
  readonly definitions: Definition[];
  readonly tests: Expectation[];
  readonly examples: RuleExample[];
  /** The text of each @adaptor block. */
  readonly adaptors: Span[];
  macroExpansions: number;
  /** Set by `@weights`. Its table is left unread if `writtenWeights` is true. */
  weights?: LearntWeights;
  readonly writtenWeights?: boolean;
}

/** Undefined if there is no such file. `.mlfst` sources, and tables read with `normalize`, are put in NFC. */
export function loadSource(
  session: Session,
  path: string,
  normalize: boolean = dialectOf(path) === "mlfst",
): Source | undefined {
  let source = session.sources.get(path);
  if (!source) {
    const bytes = session.host.read(path);
    if (!bytes) return undefined;
    if (bytes.length > MAX_SOURCE_BYTES)
      fail({ source: { path, text: "" }, start: 0, end: 0 }, "this file is larger than the limit of 128 MiB");
    const text = decodeText(bytes, { file: path, encoding: session.encoding, literally: !normalize });
    source = { path, text: text.endsWith("\n") ? text : `${text}\n` };
    session.sources.set(path, source);
  }
  if (normalize) source.text = source.text.normalize("NFC");
  return source;
}

/** Equal checksums mean equal texts. */
export function checksumOf({ host }: Session, { text }: Source): string {
  return host.checksum?.(text) ?? new Digest().text(text).hex();
}

/** Reads the file that `span` names, from the first of the folders that has it. */
export function requireSource(
  session: Session,
  name: string,
  folders: string[],
  span: Span,
  normalize?: boolean,
): Source {
  for (const folder of folders) {
    const source = loadSource(session, joinPath(folder, name), normalize);
    if (source) return source;
  }
  return missingFile(session, joinPath(folders[0], name), span);
}

export function missingFile(
  session: Session,
  path: string,
  span: Span,
  message: string = `cannot find the file ${path}`,
): never {
  fail(span, message, didYouMean(fileNameOf(path), session.host.list(folderOf(path))));
}
