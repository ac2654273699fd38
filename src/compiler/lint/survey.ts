import type { Diagnostic } from "../../dsl/diagnostics.js";

/** What one grammar has to say about its sources. It is plain data, and judging it needs no parser. */
export interface Survey {
  /** These stand whatever other grammars do. */
  warnings: Diagnostic[];
  /** These stand unless a grammar that shares the source clears their key, as by using the definition. */
  doubts: [key: string, warning: Diagnostic][];
  cleared: string[];
  /** For each tag in the analyses, the warning to give if the manifest lacks it. */
  tags: [name: string, warning: Diagnostic][];
}

/** The warnings of a set of grammars, in order of place. Doubts count only in files for which the set is `complete`. */
export function warningsOf(surveys: Survey[], complete: (file: string) => boolean): Diagnostic[] {
  const cleared = new Set(surveys.flatMap((survey) => survey.cleared));
  const all = surveys.flatMap(({ warnings, doubts }) => [
    ...warnings,
    ...doubts.flatMap(([key, warning]) => (!cleared.has(key) && complete(warning.file) ? warning : [])),
  ]);
  // Grammars that import the same file repeat its warnings.
  const distinct = new Map(all.map((found) => [`${found.file}:${found.line}:${found.column} ${found.message}`, found]));
  return [...distinct.values()].sort((a, b) => (a.file === b.file ? a.line! - b.line! : a.file < b.file ? -1 : 1));
}

const MAX_TAGS_NAMED = 20;

/** At most one warning, at the first such tag. A manifest that describes no tags at all is not held to them. */
export function undeclaredTags({ tags }: Survey, declared: Record<string, unknown>): Diagnostic[] {
  if (Object.keys(declared).length === 0) return [];
  const missing = tags.filter(([name]) => !Object.hasOwn(declared, name));
  if (missing.length < 2) return missing.map(([, warning]) => warning);
  const names = missing.slice(0, MAX_TAGS_NAMED).map(([name]) => `<${name}>`);
  const message = `${missing.length} undeclared tags: ${names.join(" ")}${missing.length > MAX_TAGS_NAMED ? " …" : ""}`;
  return [{ ...missing[0][1], message, hint: missing[0][1].hint?.replace("describe it", "describe them") }];
}
