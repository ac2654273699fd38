// The parser behind `explain`: it derives one analysis from the grammar's plan, piece by piece.
import { isStepOf, type Plan } from "../../compiler/plan/plan.js";
import { isCascade, type Stage } from "../../compiler/plan/stages.js";
import { lookingAhead } from "../../compiler/rules/conditions.js";
import { holding, releasing, reordering } from "../../compiler/rules/slot-order.js";
import { ruleSet } from "../../compiler/rules/twolc/rule-set.js";
import { hidingZeros, withZerosHidden } from "../../compiler/rules/zeros.js";
import type { Span } from "../../dsl/diagnostics.js";
import { classMark, isMark } from "../../dsl/marks.js";
import { EPSILON } from "../../fst/labels.js";
import { applyStage, type Supposition } from "./applying.js";
import { Judge } from "./judge.js";
import { heldTraces, releasedTraces, reordered } from "./moved-slots.js";
import type { Output } from "./runner.js";
import { type Tape, tapeOf, type Tapes } from "./tape.js";
import { bestFirst, distinct, emptyTrace, joinTraces, obstructed, type Trace } from "./trace.js";
import type { Lexicon, Tracer } from "./tracer.js";
import { throughTwoLevel } from "./two-level/realise.js";

/** What one search finds out besides its derivations. */
export interface Findings {
  truncated: boolean;
  /** The stages that were applied, by id. */
  stages: Map<string, Stage>;
  /** The chart of the analysis as the lexicons saw it. */
  lexical?: Chart;
}

const MAX_TRACES = 1000;
/** Below this, a part is evaluated and not taken apart. */
const MAX_DEPTH = 500;
/** How often a repeated part may add to the surface without reading anything. */
const MAX_EMPTY_REPEATS = 3;

/**
 * Parses an analysis top-down with the grammar's plan, remembering each step's traces at each position. Lexicons are
 * looked up and rules run on single words, so the grammar is never compiled as a whole.
 */
export class Chart {
  /** The furthest position reached, and the lexicons and strings that were tried there. */
  frontier: { at: number; tried: Plan[] } = { at: 0, tried: [] };
  private readonly memo = new Map<Plan, Trace[][]>();
  private readonly tapes: Tapes;
  /** The values of the agreement variables, by name. */
  private bound = new Map<string, Trace & { analysis: Tape }>();

  constructor(
    private readonly tracer: Tracer,
    readonly input: Tape,
    private readonly suppose: Supposition = {},
    readonly findings: Findings = { truncated: false, stages: new Map() },
    private depth: number = 0,
    private readonly judge: Judge = new Judge(tracer.tapes, !!suppose.obstacles),
  ) {
    this.tapes = tracer.tapes;
  }

  /** The derivations of the whole input, best first. */
  derivations(plan: Plan): Trace[] {
    return this.tidy(this.whole(plan).map((trace) => this.judge.settled(trace, "whole"))).sort(bestFirst);
  }

  /** The whole input through rules in turn. */
  throughRules(stages: Stage[]): Trace[] {
    return this.applying(stages, 0, stages.length, [{ ...emptyTrace(this.input.length), tape: this.input }]);
  }

  private whole(plan: Plan): Trace[] {
    return this.derive(plan, 0, true).filter((trace) => trace.end === this.input.length);
  }

  /** `last` allows, but does not oblige, leaving out the traces that stop short of the end. */
  private derive(plan: Plan, from: number, last: boolean): Trace[] {
    const known = this.memo.get(plan) ?? this.memo.set(plan, []).get(plan)!;
    this.depth++;
    const traces = (known[2 * from + Number(last)] ??= this.tidy(
      this.depth > MAX_DEPTH ? this.evaluated(plan, from) : this.parse(plan, from, last),
    ));
    this.depth--;
    return traces;
  }

  private tidy(traces: Trace[]): Trace[] {
    if (traces.length === 0) return traces;
    const kept = distinct(traces.filter((trace) => trace.obstacles <= (this.suppose.obstacles ?? 0)));
    if (kept.length <= MAX_TRACES) return kept;
    this.findings.truncated = true;
    return kept.sort((a, b) => b.end - a.end || bestFirst(a, b)).slice(0, MAX_TRACES);
  }

  private parse(plan: Plan, from: number, last: boolean): Trace[] {
    const inner = (): Trace[] => this.derive(plan.inputs[0], from, last);
    if (plan.op === "named")
      return (isCascade(plan) ? this.cascade(plan, from, last) : inner()).map((trace) => withName(trace, plan));
    if (isCascade(plan)) return this.cascade(plan, from, last);
    switch (plan.op) {
      case "words":
        return this.lookUp(plan, from);
      case "chain":
        return this.spell(plan, from);
      case "union":
        return plan.inputs.flatMap((input) => this.derive(input, from, last));
      case "concat":
        return plan.inputs.reduce(
          (traces, input, i) => this.extend(traces, input, last && i === plan.inputs.length - 1),
          [emptyTrace(from)],
        );
      case "optional":
        return plan.asSfst ? this.withEvaluated(plan, from, inner()) : [emptyTrace(from), ...inner()];
      case "star":
      case "plus":
        return this.repeat(plan, from);
      case "cost":
        return inner().map((t) => ({ ...t, weight: t.weight + plan.weight, oneWay: t.oneWay || plan.oneWay }));
      case "plain":
        return inner().map((trace) => this.erasing(this.judge.settled(trace, "whole"), isMark));
      case "erase":
        return inner().map((trace) => this.erasing(trace, (symbol) => plan.symbols.includes(symbol)));
      case "mark-tags":
        return inner().map((trace) => this.marking(trace, plan.tags, from));
      case "constraint":
        return inner().map((trace) => this.judge.constrained(trace, plan, this.input.slice(from, trace.end)));
      case "priority":
        return this.prioritized(plan, from, last);
      case "intersect":
      case "difference":
        return this.filtered(plan, from, inner());
      case "agree":
        return this.agreeing(plan, from, last);
      case "custom":
        return this.custom(plan, from, inner);
      default:
        return this.evaluated(plan, from);
    }
  }

  private reach(at: number, plan: Plan): void {
    if (at > this.frontier.at) Object.assign(this.frontier, { at, tried: [] });
    if (at === this.frontier.at) this.frontier.tried.push(plan);
  }

  private morph(from: number, output: Output, span: Span, isEntry: boolean = false): Trace {
    const { end, tape: form, weight, oneWay } = output;
    if (end > this.frontier.at) Object.assign(this.frontier, { at: end, tried: [] });
    const analysis = this.input.slice(from, end);
    const isOnlyMarks = !isEntry && analysis === "" && this.tapes.text(form) === "";
    const event = { kind: "morph", analysis, form, weight, oneWay, span, isEntry } as const;
    return { ...output, tape: this.tapes.withLemma(form, analysis), events: isOnlyMarks ? [] : [event], obstacles: 0 };
  }

  private lookUp(lexicon: Lexicon, from: number): Trace[] {
    const { labels } = this.tracer.session.ws;
    const traces: Trace[] = [];
    this.findings.lexical ??= this;
    this.reach(from, lexicon);
    for (let end = from; end <= this.input.length; end++) {
      for (const word of this.tracer.wordsWith(lexicon, this.input.slice(from, end))) {
        const found = lexicon.words.at(word);
        const cost = labels.intern(EPSILON, EPSILON, found.cost);
        const tape = this.tapes.fromLabels(found.labels, "surface");
        const output = { end, tape, weight: labels.weight(cost), oneWay: labels.isOneWay(cost) };
        traces.push(this.morph(from, output, this.tracer.spanOfWord(lexicon, word), true));
      }
      if (this.suppose.stem) traces.push(...this.supposed(lexicon, from, end, this.suppose.stem));
    }
    return traces;
  }

  private supposed(lexicon: Lexicon, from: number, to: number, stem: Supposition["stem"] & {}): Trace[] {
    const letters = this.input.slice(from, to);
    const kinds = this.tapes.text(letters) === stem.lemma ? stem.kinds.get(lexicon) : undefined;
    return (kinds ?? []).flatMap((kind) => {
      if (!this.input.startsWith(kind.tags, to)) return [];
      const output = {
        end: to + kind.tags.length,
        tape: kind.before + letters + kind.after,
        weight: kind.weight,
        oneWay: false,
      };
      const trace = this.morph(from, output, lexicon.span, true);
      return { ...trace, events: trace.events.map((event) => ({ ...event, supposed: kind })) };
    });
  }

  private spell(plan: Plan & { op: "chain" }, from: number): Trace[] {
    const { labels } = this.tracer.session.ws;
    const first = plan.steps[0]?.[0] ?? EPSILON;
    const value = this.bound.get(this.tapes.nameOf(labels.surface(first)).slice(1));
    if (value) return this.use(value, labels.analysis(first) === EPSILON, plan, from);
    this.reach(from, plan);
    let traces = [emptyTrace(from)];
    for (const choices of plan.steps) {
      const next: Trace[] = [];
      for (const trace of traces) {
        for (const label of choices) {
          const reads = labels.analysis(label) === EPSILON ? 0 : 1;
          if (reads && labels.analysis(label) !== this.input.charCodeAt(trace.end)) continue;
          const [tape, weight] = [tapeOf(labels.surface(label)), labels.weight(label)];
          next.push(
            joinTraces(trace, { ...emptyTrace(trace.end + reads), tape, weight, oneWay: labels.isOneWay(label) }),
          );
        }
      }
      traces = this.tidy(next);
    }
    return traces.map((trace) => this.morph(from, trace, plan.span));
  }

  /** A step that cannot be taken apart is one piece. */
  private evaluated(plan: Plan, from: number): Trace[] {
    const { outputs, truncated } = this.tracer.runner(plan).run(this.input.slice(from), "prefixes");
    this.findings.truncated ||= truncated;
    return outputs.map((output) => this.morph(from, { ...output, end: from + output.end }, plan.span));
  }

  private withEvaluated(plan: Plan, from: number, detailed: Trace[]): Trace[] {
    // SFST's "?" accepts more than its operand only if that has a loop back to its start, which a lexicon has not.
    const hasLoops = plan.inputs[0].op !== "named" || plan.inputs[0].inputs[0].op !== "words";
    return [emptyTrace(from), ...detailed, ...(hasLoops ? this.evaluated(plan, from) : [])];
  }

  private filtered(plan: Plan, from: number, candidates: Trace[]): Trace[] {
    if (candidates.length === 0) return [];
    const kept = this.evaluated(plan, from);
    const message = plan.op === "intersect" ? 'the other side of this "&" lacks it' : 'this "-" takes it away';
    return candidates.map((trace) =>
      trace.obstacles > 0 || kept.some(({ end, tape }) => end === trace.end && tape === trace.tape)
        ? trace
        : obstructed(trace, plan.span, message),
    );
  }

  private extend(traces: Trace[], plan: Plan, last: boolean): Trace[] {
    const joined: Trace[] = [];
    for (const trace of traces) {
      for (const next of this.derive(plan, trace.end, last))
        joined.push(plan.conditional ? this.judge.settled(joinTraces(trace, next), "after") : joinTraces(trace, next));
    }
    return this.tidy(joined);
  }

  private repeat(plan: Plan, from: number): Trace[] {
    const found = plan.op === "star" ? [emptyTrace(from)] : [];
    let traces = [emptyTrace(from)];
    for (let round = 0; traces.length > 0; round++) {
      const longer = this.extend(traces, plan.inputs[0], false);
      traces = longer.filter((trace) => round < trace.end - from + MAX_EMPTY_REPEATS);
      this.findings.truncated ||= traces.length < longer.length;
      found.push(...traces);
    }
    return found;
  }

  private erasing(trace: Trace, erased: (symbol: string) => boolean): Trace {
    return { ...trace, tape: this.tapes.fromSymbols(this.tapes.symbols(trace.tape).filter((name) => !erased(name))) };
  }

  private marking(trace: Trace, tags: string[], from: number): Trace {
    const { tapes } = this;
    const isMarked = (tag: string): boolean => tapes.has(trace.tape, classMark(tag)) || tapes.has(trace.tape, tag);
    const owed = tags.filter((tag) => tapes.has(this.input.slice(from, trace.end), tag) && !isMarked(tag));
    return { ...trace, tape: trace.tape + tapes.fromSymbols(owed.map(classMark)) };
  }

  private prioritized(plan: Plan, from: number, last: boolean): Trace[] {
    const preferred: Trace[] = [];
    return plan.inputs.flatMap((input) => {
      const own = this.derive(input, from, last);
      let traces = own;
      for (const rival of preferred) {
        const isRivalled = ({ end, obstacles }: Trace): boolean => end === rival.end && obstacles === 0;
        traces = this.tidy(traces.flatMap((t) => (isRivalled(t) ? this.judge.yielding(t, rival, plan.span) : t)));
      }
      preferred.push(...own.filter((trace) => trace.obstacles === 0 && !trace.oneWay));
      return traces;
    });
  }

  /** An agreement variable's value is found in the analysis, and the expression is parsed once for each. */
  private agreeing(plan: Plan & { op: "agree" }, from: number, last: boolean): Trace[] {
    const traces = (plan.symbols ? [] : this.anywhere(plan.inputs[1], from)).flatMap((values, i) =>
      values.flatMap((value) => {
        const chart = new Chart(this.tracer, this.input, this.suppose, this.findings, this.depth, this.judge);
        chart.frontier = this.frontier;
        chart.bound = new Map(this.bound).set(plan.name, { ...value, analysis: this.input.slice(from + i, value.end) });
        return chart.derive(plan.inputs[0], from, last).map((trace) => this.judge.settled(trace, "after"));
      }),
    );
    return traces.length > 0 ? traces : this.evaluated(plan, from);
  }

  private use({ analysis, ...value }: Trace & { analysis: Tape }, isCopy: boolean, plan: Plan, from: number): Trace[] {
    if (!isCopy) return this.input.startsWith(analysis, from) ? [{ ...value, end: from + analysis.length }] : [];
    const tape = this.tapes.fromSymbols(this.tapes.shown(value.tape));
    return [this.morph(from, { ...emptyTrace(from), tape }, plan.span)];
  }

  /** A step's traces from each place in the input, beginning with `from`. They say nothing of how far a word gets. */
  private anywhere(plan: Plan, from: number): Trace[][] {
    const here = this.derive(plan, from, false);
    const reached = { ...this.frontier, tried: [...this.frontier.tried] };
    const later = Array.from({ length: this.input.length - from }, (_, i) => this.derive(plan, from + 1 + i, false));
    Object.assign(this.frontier, reached);
    return [here, ...later];
  }

  private custom(plan: Plan, from: number, inner: () => Trace[]): Trace[] {
    const { tapes } = this;
    if (isStepOf(lookingAhead, plan)) return inner().map((trace) => this.judge.settled(trace, "before"));
    if (isStepOf(hidingZeros, plan))
      return inner().map((t) => ({
        ...t,
        tape: tapes.fromSymbols(withZerosHidden(tapes.symbols(t.tape), plan.data.everywhere)),
      }));
    if (isStepOf(ruleSet, plan) && plan.data.meets === "surface")
      return inner().flatMap((trace) => throughTwoLevel(this.tracer, plan, trace, this.suppose, this.findings));
    if (isStepOf(holding, plan)) return heldTraces(tapes, plan.data.slot, from, this.anywhere(plan.inputs[0], from));
    if (isStepOf(releasing, plan)) return releasedTraces(tapes, plan.data.slot, from, inner());
    return isStepOf(reordering, plan)
      ? inner().flatMap((trace) => reordered(tapes, trace))
      : this.evaluated(plan, from);
  }

  private cascade(plan: Plan, from: number, last: boolean): Trace[] {
    const { stages, anchor } = this.tracer.cascade(plan);
    const isWanted = (end: number): boolean => !last || end === this.input.length;
    if (anchor === 0) {
      const words = this.derive(stages[0].plan, from, last).filter(({ end }) => isWanted(end));
      return this.applying(stages, 1, stages.length, words);
    }
    const ends = Array.from({ length: this.input.length - from + 1 }, (_, i) => from + i).filter(isWanted);
    const pieces = ends.map((end) => ({ ...emptyTrace(end), tape: this.input.slice(from, end) }));
    if (anchor < 0) return this.applying(stages, 0, stages.length, pieces);

    const words = this.applying(stages, 0, anchor, pieces).flatMap((trace) => {
      if (this.tapes.symbols(trace.tape).some(isMark)) return this.applying(stages, anchor, anchor + 1, [trace]);
      return new Chart(this.tracer, trace.tape, this.suppose, this.findings, this.depth, this.judge)
        .whole(stages[anchor].plan)
        .map((word) => ({ ...joinTraces({ ...trace, tape: "" }, word), end: trace.end }));
    });
    return this.applying(stages, anchor + 1, stages.length, this.tidy(words));
  }

  private applying(stages: Stage[], first: number, end: number, traces: Trace[]): Trace[] {
    for (let i = first; i < end && traces.length > 0; i++) {
      const stage = stages[i];
      this.findings.stages.set(stage.id, stage);
      if (stage.id === this.suppose.without) continue;
      traces = this.tidy(
        traces.flatMap((trace) => applyStage(this.tracer, stages, i, trace, this.suppose, this.findings)),
      );
    }
    return traces;
  }
}

/** Gives the pieces that have none yet the name of this variable or slot. */
function withName(trace: Trace, { name, role }: Plan & { op: "named" }): Trace {
  const field = role === "slot" ? "slot" : role === "variable" ? "variable" : undefined;
  if (!field || trace.events.every((event) => event.kind !== "morph" || event[field])) return trace;
  const events = trace.events.map((e) => (e.kind === "morph" && !e[field] ? { ...e, [field]: name } : e));
  return { ...trace, events };
}
