import type { Grammar } from "../compiler/compile.js";
import type { Definition } from "../compiler/read/session.js";
import type { Source, Span } from "../dsl/diagnostics.js";

const NAME = /\$[^$\s]+\$|#[^#\s]+#|@[\p{L}\p{M}\p{N}_-]+|<[^<>\s]+>|"[^"\n]+"/gu;

/** Equal for the same definition in any reading of the same text. */
export const keyOf = ({ source, start }: Span): string => `${start} ${source.path}`;

/** The variable, class, macro, keyword, tag or quoted file name around an offset. */
export function wordAt(source: Source, offset: number): Span | undefined {
  const lineStart = offset === 0 ? 0 : source.text.lastIndexOf("\n", offset - 1) + 1;
  const line = source.text.slice(lineStart, source.text.indexOf("\n", offset) + 1 || undefined);
  return Array.from(line.matchAll(NAME), ({ 0: word, index }) => ({
    source,
    start: lineStart + index,
    end: lineStart + index + word.length,
  })).findLast(({ start, end }) => start <= offset && offset <= end);
}

/** The definition that is named or made at an offset, and the span of the name there. */
export function definitionAt(
  { session: { definitions } }: Grammar,
  source: Source,
  offset: number,
): { definition: Definition; span: Span } | undefined {
  // A cursor between two names is on the second.
  for (const reach of [0, 1]) {
    const covers = (span: Span): boolean => span.source === source && span.start <= offset && offset < span.end + reach;
    for (const definition of definitions) {
      const span = covers(definition.span) ? definition.span : definition.references.find(covers);
      if (span) return { definition, span };
    }
  }
  // The compiler resolves nothing on a broken line, or in a macro that is never called.
  const span = wordAt(source, offset);
  const name = span && source.text.slice(span.start, span.end);
  const definition = definitions.findLast(
    (other) => other.name === name && (other.span.source !== source || other.span.start < offset),
  );
  return definition && { definition, span: span! };
}

/** The uses of a definition in all these grammars, each once. */
export function referencesTo(definition: Definition, grammars: Grammar[]): Span[] {
  const uses = grammars
    .flatMap(({ session }) => session.definitions)
    .filter(({ span }) => keyOf(span) === keyOf(definition.span))
    .flatMap(({ references }) => references);
  return [...new Map(uses.map((span) => [keyOf(span), span])).values()];
}

/** What a file defines, in order, without the parameters of its macros. */
export function outlineOf({ session }: Grammar, source: Source): Definition[] {
  const own = session.definitions.filter(({ span }) => span.source === source);
  const isParameter = ({ span }: Definition): boolean =>
    /[(,]\s*$/.test(source.text.slice(source.text.lastIndexOf("\n", span.start) + 1, span.start));
  return [...new Map(own.map((definition) => [definition.span.start, definition])).values()]
    .filter((definition) => !isParameter(definition))
    .sort((a, b) => a.span.start - b.span.start);
}
