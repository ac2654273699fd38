// Derives one analysis and, if it does not give the wanted form, finds the one change that would.
import { distance } from "fastest-levenshtein";
import type { Grammar } from "../../compiler/compile.js";
import { fail } from "../../dsl/diagnostics.js";
import type { Supposition } from "./applying.js";
import { Chart } from "./chart.js";
import { type DeadEnd, deadEndOf } from "./dead-end.js";
import { type Derivation, type RuleStep, toDerivation, toRuleStep } from "./derivation.js";
import { longSymbolsOf, withUnknownTags } from "./lexc.js";
import type { RuleEvent, Trace } from "./trace.js";
import { Tracer } from "./tracer.js";

/** A rule that alone stands between an analysis and the wanted form. */
export interface Suspect {
  /** True if it fires and should not; false if it should fire, as `step` shows, but its context does not match. */
  fires: boolean;
  step: RuleStep;
}

export interface Outcome {
  surface?: string;
  analysis?: string;
  /** Best first. If there are none, the fields below say why. */
  derivations: Derivation[];
  /** There may be more derivations than were followed. */
  truncated: boolean;
  /** Derivations that would answer the query, but for the obstacles among their steps. */
  blocked: Derivation[];
  suspects: Suspect[];
  /** What the analysis of a failing pair gives, nearest to the wanted form first. */
  instead: Derivation[];
  deadEnd?: DeadEnd;
}

export const MAX_ANALYSES = 50;
const MAX_ALTERNATIVES = 10;
const MAX_OBSTACLES = 3;
const MAX_SUSPECTS = 3;

/** The searches about one analysis, and the spellings that are wanted of it; any will do if there are none. */
export class Inquiry {
  private readonly tracer: Tracer;

  constructor(
    private readonly grammar: Grammar,
    private readonly analysis: string,
    private readonly wanted: string[],
  ) {
    if (!grammar.result) fail(grammar.end, "this file has no result", "its last statement must be an expression");
    this.tracer = Tracer.of(grammar.session);
  }

  search(suppose?: Supposition): { chart: Chart; traces: Trace[] } {
    const input = this.tracer.tapes.fromText(
      this.analysis,
      withUnknownTags(longSymbolsOf(this.tracer, this.grammar.result!), this.analysis),
    );
    const chart = new Chart(this.tracer, input, {
      ...suppose,
      wanted: this.wanted,
    });
    return { chart, traces: chart.derivations(this.grammar.result!) };
  }

  matching(traces: Trace[]): Trace[] {
    return traces.filter(({ tape }) => this.wanted.length === 0 || this.wanted.includes(this.tracer.tapes.text(tape)));
  }

  describe(trace: Trace): Derivation {
    return toDerivation(this.tracer.tapes, this.analysis, trace, this.grammar.session.weights);
  }

  explain(): Outcome {
    const { analysis, wanted, tracer } = this;
    const { chart, traces } = this.search();
    const found = this.oneForEachForm(this.matching(traces));
    const explanation: Outcome = {
      surface: wanted[0],
      analysis,
      derivations: found.slice(0, MAX_ANALYSES).map((trace) => this.describe(trace)),
      truncated: chart.findings.truncated || found.length > MAX_ANALYSES,
      blocked: [],
      suspects: [],
      instead: [],
    };
    if (explanation.derivations.length > 0) return explanation;

    const edits = ({ tape }: Trace): number => (wanted.length > 0 ? distance(tracer.tapes.text(tape), wanted[0]) : 0);
    const nearestFirst = (some: Trace[]): Derivation[] =>
      this.oneForEachForm(some)
        .sort((a, b) => edits(a) - edits(b))
        .slice(0, MAX_ALTERNATIVES)
        .map((trace) => this.describe(trace));
    if (traces.length > 0) {
      const blocked = nearestFirst(this.matching(this.search({ obstacles: 1 }).traces));
      return { ...explanation, instead: nearestFirst(traces), blocked, suspects: this.suspects(chart, traces) };
    }
    for (let obstacles = 1; ; obstacles++) {
      const relaxed = this.search({ obstacles });
      const exact = this.matching(relaxed.traces);
      if (relaxed.traces.length > 0)
        return { ...explanation, blocked: nearestFirst(exact.length > 0 ? exact : relaxed.traces) };
      if (obstacles < MAX_OBSTACLES) continue;
      const lexical = chart.findings.lexical ?? relaxed.chart.findings.lexical ?? chart;
      return { ...explanation, deadEnd: deadEndOf(tracer, this.grammar.result!, lexical) };
    }
  }

  /** A form's best derivation; one that is generated too wins over one that is only analysed. */
  private oneForEachForm(traces: Trace[]): Trace[] {
    const best = new Map<string, Trace>();
    for (const trace of traces) {
      const form = this.tracer.tapes.text(trace.tape);
      if (!best.has(form) || (best.get(form)!.oneWay && !trace.oneWay)) best.set(form, trace);
    }
    return [...best.values()];
  }

  /** Tries the grammar without each rule that fired, and then with each rule freed from its context. */
  private suspects(chart: Chart, traces: Trace[]): Suspect[] {
    const suspects: Suspect[] = [];
    const rulesOf = (some: Trace[]): RuleEvent[] => some.flatMap((t) => t.events.filter((e) => e.kind === "rule"));
    const gives = (suppose: Supposition): Trace[] => this.matching(this.search(suppose).traces);
    const fired = new Map(rulesOf(traces.toReversed()).map((event) => [event.stage.id, event]));
    for (const [without, event] of fired)
      if (gives({ without }).length > 0) suspects.push({ fires: true, step: toRuleStep(this.tracer.tapes, event) });
    if (suspects.length > 0) return suspects.slice(0, MAX_SUSPECTS);

    for (const [forcing, { core }] of chart.findings.stages) {
      const event = core.op === "rewrite" && rulesOf(gives({ forcing })).find(({ stage }) => stage.id === forcing);
      if (event) suspects.push({ fires: false, step: toRuleStep(this.tracer.tapes, event) });
      if (suspects.length === MAX_SUSPECTS) break;
    }
    return suspects;
  }
}
