// The playground's compiler, in a worker that the page can stop.
import grammars from "#embedded/grammars";
import { type Grammar, readGrammar } from "../../compiler/compile.js";
import { loadReaders } from "../../compiler/foreign/languages.js";
import { memoryHost } from "../../compiler/host.js";
import { CompileError, type Diagnostic } from "../../dsl/diagnostics.js";
import { format } from "../../dsl/format/format.js";
import { formatPlace } from "../../errors.js";
import { type Suggestion, vocabularyOf } from "../../editor/completion.js";
import { hasSamples } from "../../editor/describe.js";
import { describeMismatch, failureDiagnostic } from "../../editor/failures.js";
import { MemoryCache } from "../../editor/memory-cache.js";
import { outlineOf } from "../../editor/names.js";
import { type Range, TextMap } from "../../editor/positions.js";
import { casesOfGrammar, type TestCase } from "../../workbench/test/cases.js";
import { toSvg } from "../../workbench/draw/draw.js";
import { explain, parseQuery } from "../../workbench/explain/explain.js";
import { causeLines } from "../../workbench/explain/text.js";
import { automatonOf, graphOf, pathsOfWord } from "../../workbench/draw/graph.js";
import { prepare } from "../../workbench/lazy/prepare.js";
import { isLazy, normalizerOf, type Subject } from "../../workbench/lookups.js";
import { checkCases, samplePairs } from "../../workbench/test/run-tests.js";
import { PLAIN } from "../../workbench/style.js";
import { expose, reply } from "../expose.js";
import { FILE } from "./file.js";

/** A browser's tab has less memory to spend than the command line. */
const MAX_STATES = 1_000_000;
const SAMPLES = 6;

/** One that lies in a shipped grammar has no range. */
export interface Problem {
  severity: Diagnostic["severity"];
  message: string;
  range?: Range;
}

export interface Built {
  /** A large grammar is tested without being compiled. */
  size?: { states: number; arcs: number };
  tests: (TestCase & { faults: string[] })[];
  /** The variables that are worth drawing, and some words that the grammar has. */
  variables: string[];
  words: string[];
}

export interface Report {
  problems: Problem[];
  vocabulary: Suggestion[];
  /** Undefined if there were errors. */
  built?: Built;
}

const cache = new MemoryCache();
let latest: { text: string; grammar: Grammar; subject: Subject } | undefined;

function compile(text: string, file: string = FILE): Report {
  const host = memoryHost({ ...grammars, [file]: text });
  const onProgress = (name: string): void => reply({ progress: name });
  const grammar = readGrammar(file, { host, cache, onProgress, maxStates: MAX_STATES });
  const { source } = grammar.end;
  const map = new TextMap(source, text);
  const toProblem = (found: Diagnostic): Problem => {
    const hint = found.hint?.replace(/, or raise the limit with --max-states/, "");
    const message = hint ? `${found.message}; ${hint}` : found.message;
    return found.file === file
      ? { severity: found.severity, message, range: map.rangeOfDiagnostic(found) }
      : { severity: found.severity, message: `${formatPlace(found)}: ${message}` };
  };
  const vocabulary = vocabularyOf(grammar);
  try {
    const { transducer, warnings } = prepare(grammar);
    const subject = { transducer, normalize: normalizerOf() };
    latest = { text, grammar, subject };
    const outcomes = casesOfGrammar(grammar).map((test) => ({ test, failures: checkCases(subject, [test]) }));
    const pairs = samplePairs(transducer, SAMPLES, 1);
    const built: Built = {
      size: isLazy(transducer) ? undefined : { states: transducer.states, arcs: transducer.arcs },
      tests: outcomes.map(({ test, failures }) => ({
        ...test,
        faults: failures[0]?.mismatches.map(describeMismatch) ?? [],
      })),
      variables: [
        ...new Set(
          outlineOf(grammar, source)
            .filter(hasSamples)
            .map(({ name }) => name),
        ),
      ],
      words: [...new Set(pairs.map(({ surface }) => surface))].filter(Boolean),
    };
    const failures = outcomes.flatMap((outcome) => outcome.failures.map(failureDiagnostic));
    return { problems: [...failures, ...warnings].map(toProblem), vocabulary, built };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { problems: error.diagnostics.map(toProblem), vocabulary };
  }
}

/** A worker that was stopped and started again has forgotten the grammar that the page still shows. */
function compiled(text: string, file?: string): NonNullable<typeof latest> {
  if (latest?.text !== text) compile(text, file);
  return latest!;
}

const api = {
  compile,

  format: (text: string) => format({ path: FILE, text }),

  explain(text: string, query: string, file?: string) {
    const { grammar, subject } = compiled(text, file);
    const explanation = explain(grammar, parseQuery(query), subject);
    return { ...explanation, causes: explanation.derivations.length > 0 ? [] : causeLines(explanation, PLAIN) };
  },

  /** The result, the paths of one word in it, or a variable with its marks, as SVG. */
  draw(text: string, variable: string, word: string = "", file?: string) {
    const { grammar, subject } = compiled(text, file);
    if (word && !variable) return toSvg(graphOf(pathsOfWord(subject, word)));
    return toSvg(graphOf(variable ? automatonOf(grammar, variable) : subject.transducer.tables));
  },
};

export type CompilerApi = typeof api;
expose(api, loadReaders());
