// Sends a trace through a twolc file. Its rules hold all at once, so a change is put down to the rule that would fail
// without it, and a form that is blocked to the rules that its best alignment breaks.
import { FIRST_PAIR } from "../../../compiler/rules/twolc/rule-set.js";
import type { Plan } from "../../../compiler/plan/plan.js";
import { spanId } from "../../../compiler/plan/stages.js";
import { EPSILON } from "../../../fst/labels.js";
import type { Supposition } from "../applying.js";
import { type Tape, tapeOf } from "../tape.js";
import { obstructed, type Trace, type TraceEvent } from "../trace.js";
import type { Tracer } from "../tracer.js";
import { Aligner, type Alignment, type Place, type RuleSetPlan } from "./alignments.js";

/** One wrong pair often breaks two constraints: that which wanted another, and that which allows it elsewhere. */
const MAX_BROKEN = { wanted: 6, any: 2 };

/** However many rules a form breaks, they count as one obstacle. */
export function throughTwoLevel(
  tracer: Tracer,
  plan: RuleSetPlan,
  trace: Trace,
  { obstacles = 0, wanted = [] }: Supposition,
  findings: { truncated: boolean },
): Trace[] {
  const aligner = Aligner.of(tracer, plan);
  const { tape } = trace;
  const mayBreak = trace.obstacles < obstacles;
  const lost = tracer.tapes.symbols(tape).findIndex((_, i) => aligner.realise(tape.charCodeAt(i))?.length === 0);
  if (lost >= 0) {
    const message = `the Alphabet has no pair with ${tracer.tapes.text(tape[lost])} on its lexical side`;
    return mayBreak ? [obstructed(trace, plan.span, message)] : [];
  }
  const { found, truncated } = aligner.search(tape, 0);
  findings.truncated ||= truncated;
  const spelling = wanted.flatMap((form) => aligner.search(tape, mayBreak ? MAX_BROKEN.wanted : 0, form).found);
  const others = mayBreak && spelling.length === 0 ? aligner.search(tape, MAX_BROKEN.any).found : [];
  const writer = new EventWriter(tracer, plan, aligner);
  return [...found, ...spelling, ...others].map((alignment) => ({
    ...trace,
    tape: tapeWith(alignment.places, () => true),
    events: [...trace.events, ...writer.eventsOf(alignment)],
    obstacles: trace.obstacles + Math.min(1, alignment.broken.length),
  }));
}

/** The word with the changes that are `done`, and the lexical symbol elsewhere. */
function tapeWith(places: Place[], done: (at: number) => boolean): Tape {
  return places.map(({ lexical, surface }, at) => tapeOf(done(at) ? surface : lexical)).join("");
}

class EventWriter {
  constructor(
    private readonly tracer: Tracer,
    private readonly plan: RuleSetPlan,
    private readonly aligner: Aligner,
  ) {}

  eventsOf({ places, broken }: Alignment): TraceEvent[] {
    if (broken.length > 0) return broken.map((constraint) => this.obstacle(constraint, places));
    const causes = places.map((place, at) => (place.lexical === place.surface ? undefined : this.causeOf(places, at)));
    const done = new Set<Plan | undefined>();
    // What no rule asks for is the Alphabet's doing, and is shown last.
    const order = [...new Set(causes)].filter((cause) => cause !== undefined);
    return order
      .toSorted((a, b) => Number(a === this.plan) - Number(b === this.plan))
      .map((core) => {
        const before = tapeWith(places, (at) => done.has(causes[at]));
        done.add(core);
        const after = tapeWith(places, (at) => done.has(causes[at]));
        const stage = { plan: core, core, calls: [], id: spanId(core.span) };
        return { kind: "rule", stage, before, after, weight: 0, oneWay: false };
      });
  }

  /** The step of the rule that requires the pair at this place, or else allows it, or else that of the whole file. */
  private causeOf(places: Place[], at: number): Plan {
    const { lexical, letter } = places[at];
    const { constraints } = this.plan.data;
    const rival = lexical === EPSILON ? undefined : this.aligner.realise(lexical)!.find((way) => way.letter !== letter);
    const otherwise = places.with(at, { lexical, surface: EPSILON, ...rival });
    const required = constraints.findIndex(
      ({ demand, centre = letter }, i) =>
        demand === "always" && centre === letter && !this.aligner.accepts(i, otherwise),
    );
    const allowed = constraints.findIndex(({ demand, centre }) => demand === "only" && centre === letter);
    const cause = required >= 0 ? required : allowed;
    return cause >= 0 ? this.plan.inputs[1 + cause] : this.plan;
  }

  private obstacle(constraint: number, places: Place[]): TraceEvent {
    const { pairs, constraints } = this.plan.data;
    const { rules, demand, centre } = constraints[constraint];
    const { symbols } = this.tracer.session.ws;
    const [lexical, surface] = pairs[(centre ?? -1) - FIRST_PAIR]?.map((name) => symbols.intern(name)) ?? [];
    const subject = lexical === undefined ? "its centre" : this.show({ lexical, surface });
    const word = places.flatMap((place) => (place.letter === undefined ? [] : this.show(place))).join(" ");
    const names = rules.map((name) => `"${name}"`).join(" or ");
    const message = {
      always: `${names} requires ${subject}, and so blocks ${word}`,
      only: `${subject} needs a context of ${names}, and lacks one in ${word}`,
      never: `${names} forbids ${subject} in ${word}`,
    }[demand];
    return { kind: "obstacle", message, span: this.plan.inputs[1 + constraint].span };
  }

  private show({ lexical, surface }: Place): string {
    return [...new Set([lexical, surface])].map((symbol) => this.tracer.tapes.text(tapeOf(symbol)) || "0").join(":");
  }
}
