import { passingMarks } from "../../compiler/rules/marks.js";
import { casesOf } from "../../compiler/rules/patterns.js";
import type { Plan } from "../../compiler/plan/plan.js";
import type { Session } from "../../compiler/read/session.js";
import { type Cascade, cascadeOf, mayMatch, type Stage } from "../../compiler/plan/stages.js";
import { type Span, textOf } from "../../dsl/diagnostics.js";
import { hasCycle } from "../../fst/components.js";
import { compose } from "../../fst/compose.js";
import type { Fst } from "../../fst/fst.js";
import { optimize } from "../../fst/minimize.js";
import { chain } from "../../fst/rational.js";
import { project, removeCosts, symbolsOf } from "../../fst/relabel.js";
import { type Output, type Run, Runner } from "./runner.js";
import { type Tape, Tapes } from "./tape.js";

export type Lexicon = Plan & { op: "words" };

/** The weight of applying a rule out of context, high enough to tell from any that a grammar gives. */
const FORCED = 1e5;
const tracers = new WeakMap<Session, Tracer>();

/** What derivations share for one grammar: its lexicons by analysis, and its rules ready to run on single words. */
export class Tracer {
  readonly tapes: Tapes;
  private readonly runners = new Map<string, Runner>();
  private readonly cascades = new Map<Plan, Cascade>();
  private readonly lexicons = new Map<
    Lexicon["words"],
    { byAnalysis: Map<Tape, number[]>; spanOf(word: number): Span }
  >();

  private constructor(readonly session: Session) {
    this.tapes = new Tapes(session.ws);
  }

  static of(session: Session): Tracer {
    return tracers.get(session) ?? tracers.set(session, new Tracer(session)).get(session)!;
  }

  runner(plan: Plan): Runner {
    const { ws, evaluator } = this.session;
    if (!this.runners.has(plan.key)) this.runners.set(plan.key, new Runner(ws, this.tapes, evaluator.value(plan)));
    return this.runners.get(plan.key)!;
  }

  cascade(plan: Plan): Cascade {
    return this.cascades.get(plan) ?? this.cascades.set(plan, cascadeOf(plan)).get(plan)!;
  }

  /** The places in `lexicon.words` of those with this analysis. */
  wordsWith(lexicon: Lexicon, analysis: Tape): number[] {
    return this.indexOf(lexicon).byAnalysis.get(analysis) ?? [];
  }

  analysesOf(lexicon: Lexicon): Iterable<Tape> {
    return this.indexOf(lexicon).byAnalysis.keys();
  }

  spanOfWord(lexicon: Lexicon, word: number): Span {
    return this.indexOf(lexicon).spanOf(word);
  }

  /** Applies one stage. Where it gives too much to list, only what the later stages accept is kept. */
  apply(stages: Stage[], index: number, tape: Tape): Run {
    const { plan, core } = stages[index];
    if (core.op === "rewrite" && !mayMatch(core.rule, (name) => this.tapes.has(tape, name)))
      return { outputs: [{ end: tape.length, tape, weight: 0, oneWay: false }], truncated: false };
    const run = this.runner(plan).run(tape, "whole");
    return run.truncated ? (this.lookingAhead(stages.slice(index), tape) ?? run) : run;
  }

  /** What a sandhi rule would give if it were applied at one place, whatever its context. */
  force({ core }: Stage, tape: Tape): Output[] {
    return (core.op === "rewrite" ? casesOf(core.rule) : []).flatMap(({ contexts, exceptions, ...own }) => {
      const { target, replacement, oneWay } = own;
      const rule = { target, replacement, oneWay, contexts: [], exceptions: [], optional: true, weight: FORCED };
      if (contexts.length + exceptions.length === 0 || !mayMatch(rule, (name) => this.tapes.has(tape, name))) return [];
      const anywhere = this.session.planner.step({ op: "rewrite", rule }, core.inputs, core.span);
      const { outputs } = this.runner(anywhere).run(tape, "whole", FORCED);
      return outputs.filter((output) => output.tape !== tape).map((output) => ({ ...output, weight: own.weight }));
    });
  }

  private lookingAhead([stage, ...later]: Stage[], tape: Tape): Run | undefined {
    const { ws } = this.session;
    const through = (fst: Fst, { plan }: Stage): Fst =>
      optimize(ws, compose(ws, fst, passingMarks(ws, this.runner(plan).fst, symbolsOf(ws, fst, "surface"))));
    const steps = Array.from({ length: tape.length }, (_, i) => [ws.labels.identity(tape.charCodeAt(i))]);
    if (steps.some((_, i) => this.tapes.isForeign(tape.charCodeAt(i)))) return undefined;
    const applied = through(chain(ws, steps), stage);
    let ahead = project(ws, applied, "surface");
    for (const next of later) {
      ahead = through(ahead, next);
      const accepted = optimize(ws, removeCosts(ws, project(ws, ahead, "analysis")));
      if (hasCycle(accepted)) continue;
      const run = new Runner(ws, this.tapes, optimize(ws, compose(ws, applied, accepted))).run(tape, "whole");
      if (!run.truncated) return run;
    }
    return undefined;
  }

  private indexOf(lexicon: Lexicon): { byAnalysis: Map<Tape, number[]>; spanOf(word: number): Span } {
    let index = this.lexicons.get(lexicon.words);
    if (index) return index;
    const byAnalysis = new Map<Tape, number[]>();
    for (let word = 0; word < lexicon.words.length; word++) {
      const analysis = this.tapes.fromLabels(lexicon.words.at(word).labels, "analysis");
      byAnalysis.set(analysis, [...(byAnalysis.get(analysis) ?? []), word]);
    }
    let spans: Span[] | undefined;
    index = {
      byAnalysis,
      spanOf: lexicon.spanOf ?? ((word) => (spans ??= this.spansOf(lexicon))[word] ?? lexicon.span),
    };
    this.lexicons.set(lexicon.words, index);
    return index;
  }

  /** A lexicon has a word for each form of each entry, and SFST's word file one for each line with something on it. */
  private spansOf({ entries, span }: Lexicon): Span[] {
    if (entries.length > 0) return entries.flatMap((entry) => (entry.forms ?? [[]]).map(() => entry.span));
    const name = `/${textOf(span)
      .slice(1, -1)
      .replace(/^(?:\.\.?\/)+/, "")}`;
    const source = [...this.session.sources.values()].find(({ path }) => `/${path}`.endsWith(name));
    if (!source) return [];
    const lines = [...source.text.matchAll(/[^\n]+/g)].filter(([line]) => /[^ \t]/.test(line));
    return lines.map(({ 0: line, index }) => ({ source, start: index, end: index + line.length }));
  }
}
