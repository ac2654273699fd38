import type { Plan, Presence } from "../../compiler/plan/plan.js";
import { isCascade, type Stage } from "../../compiler/plan/stages.js";
import { type Span, textOf } from "../../dsl/diagnostics.js";
import { classMark, conditionOf, isBoundary, isMark, showSymbols } from "../../dsl/marks.js";
import { EPSILON } from "../../fst/labels.js";
import type { Output } from "./runner.js";
import { type Tape, tapeOf, type Tapes } from "./tape.js";
import { bestFirst, distinct, emptyTrace, joinTraces, obstructed, type Trace } from "./trace.js";
import type { Lexicon, Tracer } from "./tracer.js";

export interface Supposition {
  /** How many obstacles a derivation may pass. */
  obstacles?: number;
  /** The id of a stage to leave out. */
  without?: string;
  /** The id of a sandhi rule to apply once, out of context. */
  forcing?: string;
}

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
  readonly frontier: { at: number; tried: Plan[] } = { at: 0, tried: [] };
  private readonly memo = new Map<Plan, Trace[][]>();
  private readonly tapes: Tapes;

  constructor(
    private readonly tracer: Tracer,
    readonly input: Tape,
    private readonly suppose: Supposition = {},
    readonly findings: Findings = { truncated: false, stages: new Map() },
    private depth: number = 0,
  ) {
    this.tapes = tracer.tapes;
  }

  /** The derivations of the whole input, best first. */
  derivations(plan: Plan): Trace[] {
    return this.tidy(this.whole(plan).map((trace) => this.settled(trace, true))).sort(bestFirst);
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
        return inner().map((trace) => this.erasing(this.settled(trace, true), isMark));
      case "erase":
        return inner().map((trace) => this.erasing(trace, (symbol) => plan.symbols.includes(symbol)));
      case "mark-tags":
        return inner().map((trace) => this.marking(trace, plan.tags, from));
      case "constraint":
        return inner().map((trace) => this.constrained(trace, plan, from));
      case "priority":
        return this.prioritized(plan, from, last);
      case "intersect":
      case "difference":
        return this.filtered(plan, from, inner());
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
    return { ...output, events: isOnlyMarks ? [] : [event], obstacles: 0 };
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
    }
    return traces;
  }

  private spell(plan: Plan & { op: "chain" }, from: number): Trace[] {
    const { labels } = this.tracer.session.ws;
    this.reach(from, plan);
    let traces = [emptyTrace(from)];
    for (const choices of plan.steps) {
      const next: Trace[] = [];
      for (const trace of traces) {
        for (const label of choices) {
          const reads = labels.analysis(label) === EPSILON ? 0 : 1;
          if (reads && labels.analysis(label) !== this.input.charCodeAt(trace.end)) continue;
          next.push({ ...trace, end: trace.end + reads, tape: trace.tape + tapeOf(labels.surface(label)) });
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
        joined.push(plan.conditional ? this.settled(joinTraces(trace, next), false) : joinTraces(trace, next));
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

  private settled(trace: Trace, whole: boolean): Trace {
    const { tape, unmet } = this.tapes.settle(trace.tape, whole);
    let settled = tape === trace.tape ? trace : { ...trace, tape };
    for (const { mark, before } of unmet) {
      if (!this.suppose.obstacles) return { ...settled, obstacles: 1 };
      const entry = trace.events.findLast((event) => event.kind === "morph" && this.tapes.has(event.form, mark));
      if (entry?.kind !== "morph") continue;
      const { names, negated } = conditionOf(mark)!;
      const symbols = this.tapes.symbols(before).filter((symbol) => !conditionOf(symbol));
      const end = symbols.findLastIndex((symbol) => !isMark(symbol));
      const previous = showSymbols(symbols.slice(symbols.findLastIndex((s, i) => i < end && isBoundary(s)) + 1));
      const rule = `${negated ? "never comes" : "comes only"} after ${names.join("|")}`;
      const message = `${this.tapes.text(entry.analysis)} = ${this.tapes.text(entry.form) || "<>"} ${rule}`;
      settled = obstructed(settled, entry.span, `${message}, and here it follows ${previous || "nothing"}`);
    }
    return settled;
  }

  private constrained(trace: Trace, plan: Plan & { op: "constraint" }, from: number): Trace {
    const analysis = this.input.slice(from, trace.end);
    const holds = ({ names, negated }: Presence): boolean =>
      negated !== names.some((n) => this.tapes.has(analysis, `<${n}>`) || this.tapes.has(trace.tape, classMark(n)));
    if (!holds(plan.premise) || holds(plan.conclusion)) return trace;
    const rule = textOf(plan.span).replace(/\s*\\?\n\s*/g, " ");
    return obstructed(trace, plan.span, `${this.tapes.text(analysis)} does not meet ${rule}`);
  }

  private prioritized(plan: Plan, from: number, last: boolean): Trace[] {
    const found: Trace[] = [];
    for (const input of plan.inputs) {
      const preferred = found.filter((trace) => trace.obstacles === 0 && !trace.oneWay);
      for (const trace of this.derive(input, from, last)) {
        const rival = preferred.find(({ end }) => end === trace.end);
        const message = (): string => `@else prefers ${this.tapes.text(rival!.tape)} for this analysis`;
        found.push(rival ? obstructed(trace, plan.span, message()) : trace);
      }
    }
    return found;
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
      return new Chart(this.tracer, trace.tape, this.suppose, this.findings, this.depth)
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
      const next: Trace[] = [];
      for (const trace of traces) {
        const run = this.tracer.apply(stages, i, trace.tape);
        this.findings.truncated ||= run.truncated;
        if (stage.id === this.suppose.forcing) run.outputs.push(...this.tracer.force(stage, trace.tape));
        if (run.outputs.length === 0 && this.suppose.obstacles) next.push(this.rejected(trace, stage));
        for (const output of run.outputs) next.push(rewritten(trace, stage, output));
      }
      traces = this.tidy(next);
    }
    return traces;
  }

  private rejected(trace: Trace, { plan, core, block }: Stage): Trace {
    const unread = this.tracer.runner(plan).unreadable(trace.tape);
    const subject = plan.op === "named" ? block : "this stage";
    const message = `${subject} does not accept ${showSymbols(this.tapes.symbols(trace.tape))}`;
    return obstructed(trace, core.span, unread ? `${message}: its alphabet has no ${unread}` : message);
  }
}

function rewritten(trace: Trace, stage: Stage, { tape, weight, oneWay }: Output): Trace {
  if (tape === trace.tape && weight === 0 && !oneWay) return trace;
  return {
    ...trace,
    tape,
    weight: trace.weight + weight,
    oneWay: trace.oneWay || oneWay,
    events: [...trace.events, { kind: "rule", stage, before: trace.tape, after: tape, weight, oneWay }],
  };
}

/** Gives the pieces that have none yet the name of this variable or slot. */
function withName(trace: Trace, { name, role }: Plan & { op: "named" }): Trace {
  const field = role === "slot" ? "slot" : role === "variable" ? "variable" : undefined;
  if (!field || trace.events.every((event) => event.kind !== "morph" || event[field])) return trace;
  const events = trace.events.map((e) => (e.kind === "morph" && !e[field] ? { ...e, [field]: name } : e));
  return { ...trace, events };
}
