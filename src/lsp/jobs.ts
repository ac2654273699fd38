// The language server's slow work: the faults and failing tests of a whole grammar, and samples of a variable.
import { compile, readGrammar } from "../compiler/compile.js";
import { checkExample } from "../compiler/lint/examples.js";
import { joinPath } from "../compiler/host.js";
import { survey } from "../compiler/lint/lint.js";
import { warningsOf } from "../compiler/lint/survey.js";
import { Shelf } from "../compiler/plan/shelf.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { FolderCache } from "../node/cache.js";
import { casesOfGrammar } from "../workbench/test/cases.js";
import { lintedSymbols, lookupsOf } from "../workbench/lazy/prepare.js";
import { normalizerOf } from "../workbench/lookups.js";
import { checkCases } from "../workbench/test/run-tests.js";
import { type Samples, samplesOf } from "../editor/describe.js";
import { failureDiagnostic } from "../editor/failures.js";
import { Files, unlessFaulty } from "./files.js";
import { MemoryCache } from "../editor/memory-cache.js";
import { keyOf } from "../editor/names.js";

/** What a job needs to see the files as the editor does. */
export interface Situation {
  open: Map<string, string>;
  root: string;
}

const cache = new MemoryCache(new FolderCache());
const shelf = new Shelf();

/** The work that compiles, and so runs in a thread that can be stopped. */
export const jobs = {
  /** Finds the faults of `path` that only show in its whole tables, in its whole language, or when it is compiled. */
  check({ open, root }: Situation, path: string, saved: boolean): Diagnostic[] {
    const files = new Files(open, []);
    const options = { host: files.host, cache };
    const language = files.languageOf(path);
    const entry = language && joinPath(language.folder, language.manifest.entry);
    const whole = entry ? unlessFaulty(() => readGrammar(entry, { ...options, shelf })) : undefined;
    const isInEntry = whole?.session.sources.has(path) && !whole.session.reporter.failed;
    const grammar = isInEntry ? whole! : readGrammar(root, options);
    const { session, result } = grammar;
    const { reporter } = session;
    for (const example of reporter.failed ? [] : session.examples.filter(({ span }) => span.source.path === path))
      reporter.attempt(example.span, () => checkExample(session, example));
    if (reporter.failed || !result) return reporter.diagnostics;

    const cases = casesOfGrammar(grammar).filter(({ file }) => file === path);
    // A whole language takes too long to test at every keystroke.
    const runs = !language || (saved && (cases.length > 0 || grammar.end.source.path === path));
    const transducer = runs ? reporter.attempt(result.span, () => lookupsOf(grammar)) : undefined;
    // A language's other grammars may use what this one leaves unused.
    const isComplete = (file: string): boolean => !language && file === root;
    const found = warningsOf([survey(session, result, transducer ? lintedSymbols(transducer) : [])], isComplete);
    if (!transducer || cases.length === 0) return found;

    const normalizer = isInEntry && language?.manifest.normalizer;
    const rules = normalizer ? unlessFaulty(() => compile(joinPath(language.folder, normalizer), options)) : undefined;
    const failures = checkCases({ transducer, normalize: normalizerOf(rules?.transducer) }, cases);
    return [...found, ...failures.map(failureDiagnostic)];
  },

  /** Undefined if the variable does not compile. `key` names its definition. */
  sample({ open, root }: Situation, key: string): Samples | undefined {
    const grammar = readGrammar(root, { host: new Files(open, []).host, cache });
    const definition = grammar.session.definitions.find(({ span }) => keyOf(span) === key);
    return definition?.plan && unlessFaulty(() => samplesOf(grammar, definition));
  },
};

export type Jobs = typeof jobs;
