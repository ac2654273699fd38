// The parser behind `explain`: it derives one analysis from the grammar's plan, piece by piece.
import { isStepOf, type Plan } from "../../compiler/plan/plan.js";
import { isCascade, type Stage } from "../../compiler/plan/stages.js";
import { lookingAhead } from "../../compiler/rules/conditions.js";
import { holding, releasing, reordering } from "../../compiler/rules/slot-order.js";
import { ruleSet } from "../../compiler/rules/twolc/rule-set.js";
import { hidingZeros, withZerosHidden } from "../../compiler/rules/zeros.js";
import { classMark, isMark } from "../../dsl/marks.js";
import { applyStage, type Supposition } from "./applying.js";
import { xeroxTraces } from "./lexc.js";
import { Judge } from "./judge.js";
import { heldTraces, releasedTraces, reordered } from "./moved-slots.js";
import { Pieces } from "./pieces.js";
import type { Tape, Tapes } from "./tape.js";
import { bestFirst, distinct, emptyTrace, joinTraces, obstructed, type Trace } from "./trace.js";
import type { Tracer } from "./tracer.js";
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
  private readonly memo = new Map<Plan, Trace[][]>();
  private readonly tapes: Tapes;

  constructor(
    private readonly tracer: Tracer,
    readonly input: Tape,
    private readonly suppose: Supposition = {},
    readonly findings: Findings = { truncated: false, stages: new Map() },
    private depth: number = 0,
    private readonly judge: Judge = new Judge(tracer.tapes, !!suppose.obstacles),
    readonly pieces: Pieces = new Pieces(tracer, input),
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
        this.findings.lexical ??= this;
        return this.pieces.lookUp(plan, from, this.suppose.stem);
      case "chain":
        return this.pieces.spell(plan, from, (traces) => this.tidy(traces));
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

  /** A step that cannot be taken apart is one piece. */
  private evaluated(plan: Plan, from: number): Trace[] {
    const { outputs, truncated } = this.tracer.runner(plan).run(this.input.slice(from), "prefixes");
    this.findings.truncated ||= truncated;
    return outputs.map((output) => this.pieces.morph(from, { ...output, end: from + output.end }, plan.span));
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
    if (plan.symbols) return this.evaluated(plan, from);
    const { tracer, tapes, input } = this;
    const values = this.anywhere(plan.inputs[1], from).flatMap((traces, i) =>
      traces.map((value) => ({ ...value, analysis: input.slice(from + i, value.end) })),
    );
    const unshown = { ...emptyTrace(from), tape: tapes.fromSymbols(["{@unshown}"]) };
    const traces = [...values, unshown].flatMap((value) => {
      const pieces = this.pieces.binding(plan.name, value);
      const chart = new Chart(tracer, input, this.suppose, this.findings, this.depth, this.judge, pieces);
      return chart.derive(plan.inputs[0], from, last).map((trace) => this.judge.settled(trace, "after"));
    });
    // A word that has only copies of the value could have any.
    return traces.some(({ tape }) => tape.includes(unshown.tape)) ? this.evaluated(plan, from) : traces;
  }

  /** A step's traces from each place in the input, beginning with `from`. They say nothing of how far a word gets. */
  private anywhere(plan: Plan, from: number): Trace[][] {
    const here = this.derive(plan, from, false);
    const { frontier } = this.pieces;
    const reached = { ...frontier, tried: [...frontier.tried] };
    const later = Array.from({ length: this.input.length - from }, (_, i) => this.derive(plan, from + 1 + i, false));
    Object.assign(frontier, reached);
    return [here, ...later];
  }

  private custom(plan: Plan, from: number, inner: () => Trace[]): Trace[] {
    const { tapes, tracer, pieces, findings } = this;
    const evaluated = (): Trace[] => this.evaluated(plan, from);
    const obstacles = this.suppose.obstacles ?? 0;
    if (plan.op === "custom" && plan.traits.isLexicon) findings.lexical ??= this;
    const xerox = xeroxTraces(plan, { tracer, pieces, from, obstacles, findings, inner, evaluated });
    if (xerox) return xerox;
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
