// The compiler's front door. read/ turns sources into a plan, plan/ evaluates it with the rules of rules/, lint/ finds
// what is doubtful, and foreign/ reads other tools' languages. Start at `compile` here, and then read plan/plan.ts.
import { CompileError, type Diagnostic, didYouMean, Reporter, type Span } from "../dsl/diagnostics.js";
import { boundaryMark } from "../dsl/marks.js";
import type { Conventions } from "../dsl/mlfst/conventions.js";
import { InputError } from "../errors.js";
import { isEmpty } from "../fst/connect.js";
import { optimize } from "../fst/minimize.js";
import { freeze } from "../runtime/freeze.js";
import { createWorkspace } from "../runtime/symbols.js";
import { Transducer } from "../runtime/transducer.js";
import { Evaluator, type EvaluatorOptions } from "./plan/evaluator.js";
import { checkExample } from "./lint/examples.js";
import { finishForeign } from "./foreign/finish.js";
import type { ForeignOptions } from "./foreign/reader.js";
import { folderOf, type Host, joinPath } from "./host.js";
import { survey } from "./lint/lint.js";
import { finish } from "./rules/marks.js";
import { underItsConventions } from "./read/conventions.js";
import { Modules } from "./read/modules.js";
import { type Plan, Planner } from "./plan/plan.js";
import type { Shelf } from "./plan/shelf.js";
import type { Scope } from "./read/scope.js";
import { loadSource, type RuleExample, type Session } from "./read/session.js";
import { type Survey, warningsOf } from "./lint/survey.js";

export interface CompileOptions extends EvaluatorOptions, ForeignOptions {
  host: Host;
  /** Of files without a byte-order mark. The default is UTF-8. */
  encoding?: string;
  /**
   * No automaton may have more states than this, or ten times as many arcs. The default is 4,000,000, or for a file on
   * disk as many more as the free memory allows.
   */
  maxStates?: number;
  /** Compile the value that `>>` writes under this name, in place of the result. */
  target?: string;
  /** @internal Leave the table of `@weights` unread. */
  writtenWeights?: boolean;
  /** @internal What earlier readings of this grammar have left for its lookups. */
  shelf?: Shelf;
}

export interface Compilation {
  transducer: Transducer;
  /** Other grammars may use what this one imports, so only the entry file is searched for what is unused. */
  warnings: Diagnostic[];
  /** @internal */
  survey: Survey;
}

/** A grammar that has been read but not evaluated. Its faults so far are in `session.reporter`. */
export interface Grammar {
  session: Session;
  /** The names in force at the end of the entry file. */
  scope: Scope;
  /** Undefined if the entry file does not end in an expression. */
  result?: Plan;
  /** The end of the entry file. */
  end: Span;
}

/** Compiles a `.mlfst` or `.fst` file with all that it refers to. Throws a `CompileError` that lists its faults. */
export function compile(path: string, options: CompileOptions): Compilation {
  return compileGrammar(readGrammar(path, options));
}

export function readGrammar(path: string, options: CompileOptions): Grammar {
  return underItsConventions((conventions) => readUnder(conventions, path, options));
}

function readUnder(conventions: Conventions, path: string, options: CompileOptions): Grammar {
  const ws = { ...createWorkspace(options.maxStates), ...(options.shelf && { labels: options.shelf.labels }) };
  ws.symbols.intern(boundaryMark());
  const reporter = new Reporter();
  const { host, encoding, target, shelf } = options;
  const [planner, evaluator] = [new Planner(ws), new Evaluator(ws, reporter, options)];
  const session: Session = {
    ws,
    host,
    encoding,
    shelf,
    conventions,
    reporter,
    planner,
    evaluator,
    sources: new Map(),
    definitions: [],
    tests: [],
    examples: [],
    adaptors: [],
    macroExpansions: 0,
    writtenWeights: options.writtenWeights,
  };

  const source = loadSource(session, joinPath(path));
  if (!source) throw new InputError("cannot read: no such file", { file: path });
  const lastCharacter = source.text.trimEnd().length;
  const end = { source, start: lastCharacter, end: lastCharacter };
  const modules = new Modules(session, options);
  const { scope, result } = modules.load(source, end);
  if (target === undefined) return { session, scope, result, end };

  const written = modules.written.get(joinPath(folderOf(source.path), target)) ?? modules.written.get(joinPath(target));
  if (!written)
    reporter.error(end, `nothing is written to "${target}" with >>`, didYouMean(target, modules.written.keys()));
  return { session, scope, result: written?.plan, end };
}

export function compileGrammar(grammar: Grammar): Compilation {
  const transducer = checkGrammar(grammar, (result) => transducerOf(grammar.session, result));
  return { transducer, ...findingsOf(grammar, transducer.symbols) };
}

/** Checks the examples that are not known to hold, and then has the result evaluated. Throws a `CompileError` that lists the faults. */
export function checkGrammar<T>(
  { session, result, end }: Grammar,
  evaluate: (result: Plan) => T,
  holds: (example: RuleExample) => boolean = () => false,
): T {
  const { reporter } = session;
  if (!result && !reporter.failed)
    reporter.error(
      end,
      "this file has no result",
      "its last statement must be an expression, such as $words$ || $rules$",
    );
  reporter.throwIfFailed();
  for (const example of session.examples)
    reporter.attempt(example.span, () => holds(example) || checkExample(session, example));
  reporter.throwIfFailed();
  const value = reporter.attempt(result!.span, () => evaluate(result!));
  if (!value) throw new CompileError(reporter.diagnostics);
  return value;
}

/** The warnings of a grammar whose result has been evaluated, and has these symbols. */
export function findingsOf({ session, result, end }: Grammar, symbols: string[]): Omit<Compilation, "transducer"> {
  const found = survey(session, result!, symbols);
  // Other grammars may use what an imported file defines.
  const isOwn = (file: string): boolean => file === end.source.path || !/\.mlfst$/i.test(file);
  return { warnings: warningsOf([found], isOwn), survey: found };
}

/** Evaluates any plan of a grammar as if it were the result. */
export function transducerOf(session: Session, plan: Plan): Transducer {
  const { ws, evaluator, reporter } = session;
  const value = evaluator.value(plan);
  return evaluator.blaming(plan, () => {
    const { fst: finished, known } = finishForeign(session, plan, finish(ws, value));
    const fst = optimize(ws, finished);
    if (isEmpty(fst)) reporter.warn(plan.span, "the result is empty: it accepts nothing");
    return new Transducer(freeze(ws, fst, known));
  });
}
