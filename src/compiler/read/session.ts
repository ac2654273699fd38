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
import type { Shelf } from "../plan/shelf.js";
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
  readonly shelf?: Shelf;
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
  if (source && normalize) source = inNfc(source);
  if (!source) {
    const bytes = session.host.read(path);
    if (!bytes) return undefined;
    if (bytes.length > MAX_SOURCE_BYTES)
      fail({ source: { path, text: "" }, start: 0, end: 0 }, "this file is larger than the limit of 128 MiB");
    const decode = (): Source => {
      const text = decodeText(bytes, { file: path, encoding: session.encoding, literally: !normalize });
      const decoded = { path, text: text.endsWith("\n") ? text : `${text}\n` };
      return normalize ? inNfc(decoded) : decoded;
    };
    source = session.shelf?.source(`${normalize} ${session.encoding} ${path}`, bytes, decode) ?? decode();
  }
  session.sources.set(path, source);
  return source;
}

const normalized = new WeakSet<Source>();

/** A source never changes, so that what is made of it can be kept with it. */
function inNfc(source: Source): Source {
  const text = normalized.has(source) ? source.text : source.text.normalize("NFC");
  const result = text === source.text ? source : { path: source.path, text };
  normalized.add(result);
  return result;
}

const checksums = new WeakMap<Source, string>();

/** Equal checksums mean equal texts. */
export function checksumOf({ host }: Session, source: Source): string {
  if (!checksums.has(source))
    checksums.set(source, host.checksum?.(source.text) ?? new Digest().text(source.text).hex());
  return checksums.get(source)!;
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
