// The leaves of a derivation: the entries and strings that match an analysis at some place.
import type { Plan } from "../../compiler/plan/plan.js";
import type { Span } from "../../dsl/diagnostics.js";
import { EPSILON } from "../../fst/labels.js";
import type { Supposition } from "./applying.js";
import type { Output } from "./runner.js";
import { type Tape, tapeOf, type Tapes } from "./tape.js";
import { emptyTrace, joinTraces, type Trace } from "./trace.js";
import type { Lexicon, Tracer } from "./tracer.js";

/** Of an agreement variable. It has no analysis if it is one that the input does not show. */
type Value = Trace & { analysis?: Tape };

export class Pieces {
  private readonly tapes: Tapes;

  constructor(
    private readonly tracer: Tracer,
    readonly input: Tape,
    /** The furthest position reached, and the lexicons and strings that were tried there. */
    readonly frontier: { at: number; tried: Plan[] } = { at: 0, tried: [] },
    private readonly bound: Map<string, Value> = new Map(),
  ) {
    this.tapes = tracer.tapes;
  }

  /** The same, where an agreement variable has this value. */
  binding(name: string, value: Value): Pieces {
    return new Pieces(this.tracer, this.input, this.frontier, new Map(this.bound).set(name, value));
  }

  private reach(at: number, plan: Plan): void {
    if (at > this.frontier.at) Object.assign(this.frontier, { at, tried: [] });
    if (at === this.frontier.at) this.frontier.tried.push(plan);
  }

  morph(from: number, output: Output, span: Span, isEntry: boolean = false): Trace {
    const { end, tape: form, weight, oneWay } = output;
    if (end > this.frontier.at) Object.assign(this.frontier, { at: end, tried: [] });
    const analysis = this.input.slice(from, end);
    const isOnlyMarks = !isEntry && analysis === "" && this.tapes.text(form) === "";
    const event = { kind: "morph", analysis, form, weight, oneWay, span, isEntry } as const;
    return { ...output, tape: this.tapes.withLemma(form, analysis), events: isOnlyMarks ? [] : [event], obstacles: 0 };
  }

  lookUp(lexicon: Lexicon, from: number, stem?: Supposition["stem"]): Trace[] {
    const { labels } = this.tracer.session.ws;
    const traces: Trace[] = [];
    this.reach(from, lexicon);
    for (let end = from; end <= this.input.length; end++) {
      for (const word of this.tracer.wordsWith(lexicon, this.input.slice(from, end))) {
        const found = lexicon.words.at(word);
        const cost = labels.intern(EPSILON, EPSILON, found.cost);
        const tape = this.tapes.fromLabels(found.labels, "surface");
        const output = { end, tape, weight: labels.weight(cost), oneWay: labels.isOneWay(cost) };
        traces.push(this.morph(from, output, this.tracer.spanOfWord(lexicon, word), true));
      }
      if (stem) traces.push(...this.supposed(lexicon, from, end, stem));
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

  /** `tidy` keeps the choices few. */
  spell(plan: Plan & { op: "chain" }, from: number, tidy: (traces: Trace[]) => Trace[]): Trace[] {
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
      traces = tidy(next);
    }
    return traces.map((trace) => this.morph(from, trace, plan.span));
  }

  private use({ analysis, ...value }: Value, isCopy: boolean, plan: Plan, from: number): Trace[] {
    if (analysis === undefined) return isCopy ? [{ ...value, end: from }] : [];
    if (!isCopy) return this.input.startsWith(analysis, from) ? [{ ...value, end: from + analysis.length }] : [];
    const tape = this.tapes.fromSymbols(this.tapes.shown(value.tape));
    return [this.morph(from, { ...emptyTrace(from), tape }, plan.span)];
  }
}
