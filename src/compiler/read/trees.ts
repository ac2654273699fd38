// Syntax trees in the cache. An edit touches one file, and loading the others is far quicker than parsing them.
import type { Source, Span } from "../../dsl/diagnostics.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import { parse, type ParseOptions } from "../../dsl/mlfst/parser.js";
import type { Statement } from "../../dsl/mlfst/syntax.js";
import type { Cache } from "../host.js";
import { keepFact, recallFact } from "../plan/facts.js";
import { checksumOf, type Session } from "./session.js";

/** In characters. A shorter file is parsed as soon as loaded, and the tree of a longer one takes too much room. */
const [SHORTEST, LONGEST] = [300, 2_000_000];

interface Tree {
  key: string;
  statements: Statement[];
  looksAhead: boolean;
}

const inMemory = new WeakMap<Source, Tree>();

/** A file that has faults or doubts is parsed afresh each time, so that they are told each time. */
export function statementsOf(
  session: Session,
  source: Source,
  options: Required<Pick<ParseOptions, "include">> & ParseOptions,
): Statement[] {
  const { conventions, reporter } = session;
  const { cache } = session.evaluator;
  const { length } = source.text;
  if (!cache || dialectOf(source.path) !== "mlfst" || length < SHORTEST || length > LONGEST)
    return parse(source, reporter, { ...options, conventions }).statements;

  const key = `tree ${checksumOf(session, source)} ${conventions.beforeIsClass} ${[...conventions.letters.all]}`;
  const known = inMemory.get(source)?.key === key ? inMemory.get(source) : loadTree(cache, key, source);
  if (known) {
    inMemory.set(source, known);
    conventions.begun = true;
    conventions.looksAhead ||= known.looksAhead;
    return known.statements;
  }
  let isAlone = true;
  const include = (path: string, span: Span): Source => ((isAlone = false), options.include(path, span));
  const [own, told, letters] = [{ ...conventions, looksAhead: false }, reporter.offered, conventions.letters.all.size];
  const { statements } = parse(source, reporter, { ...options, include, conventions: own });
  conventions.begun = true;
  conventions.looksAhead ||= own.looksAhead;
  if (isAlone && !reporter.overwhelmed && reporter.offered === told && conventions.letters.all.size === letters)
    keepFact(cache, key, { key, statements: withoutSources(statements), looksAhead: own.looksAhead });
  return statements;
}

function loadTree(cache: Cache, key: string, source: Source): Tree | undefined {
  const tree = recallFact<Tree>(cache, key);
  return tree && placedIn(source, tree);
}

/** A copy that JSON can hold: a span is its two offsets, and the one endless number is null. */
function withoutSources(node: unknown): unknown {
  if (typeof node !== "object" || node === null) return node;
  if (Array.isArray(node)) return node.map(withoutSources);
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(node))
    copy[key] = key === "span" ? [value.start, value.end] : withoutSources(value);
  return copy;
}

/** Undoes `withoutSources`, in place. */
function placedIn<T>(source: Source, tree: T): T {
  const pending = [tree] as Record<string, unknown>[];
  for (let node; (node = pending.pop());) {
    if (Array.isArray(node)) {
      for (let i = 0; i < node.length; i++) if (typeof node[i] === "object") pending.push(node[i]);
      continue;
    }
    for (const key in node) {
      const value = node[key];
      if (value === null) node[key] = Infinity;
      else if (key === "span") node[key] = { source, start: (value as number[])[0], end: (value as number[])[1] };
      else if (typeof value === "object") pending.push(value as typeof node);
    }
  }
  return tree;
}
