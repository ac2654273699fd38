// Sends traces through the rules of a cascade, one stage at a time.
import { isStepOf } from "../../compiler/plan/plan.js";
import type { Stage } from "../../compiler/plan/stages.js";
import { spelling } from "../../compiler/rules/digraphs.js";
import { showSymbols } from "../../dsl/marks.js";
import type { Output } from "./runner.js";
import { obstructed, type StemKind, type Trace } from "./trace.js";
import type { Lexicon, Tracer } from "./tracer.js";

export interface Supposition {
  /** How many obstacles a derivation may pass. */
  obstacles?: number;
  /** The id of a stage to leave out. */
  without?: string;
  /** The id of a sandhi rule to apply once, out of context. */
  forcing?: string;
  /** The spellings that are asked for: two-level rules have too many ways to fail to list them all. */
  wanted?: string[];
  /** A lemma that each lexicon is taken to have, as each kind of its stems. */
  stem?: { lemma: string; kinds: Map<Lexicon, StemKind[]> };
}

/** What one stage makes of a trace. */
export function applyStage(
  tracer: Tracer,
  stages: Stage[],
  index: number,
  trace: Trace,
  suppose: Supposition,
  findings: { truncated: boolean },
): Trace[] {
  const { tapes } = tracer;
  const stage = stages[index];
  const input = tapes.withoutLemmas(trace.tape);
  const { outputs, truncated } = tracer.apply(stages, index, input);
  findings.truncated ||= truncated;
  if (stage.id === suppose.forcing) outputs.push(...tracer.force(stage, input));
  if (outputs.length === 0) return suppose.obstacles ? [rejected(tracer, { ...trace, tape: input }, stage)] : [];
  // The cut into the fewest letters is likeliest to be the lexicon's, and the first to be tried is the one reported.
  if (isStepOf(spelling, stage.core))
    return outputs.map(({ tape }) => ({ ...trace, tape })).sort((a, b) => a.tape.length - b.tape.length);
  return outputs.map((output) => {
    const next = rewritten({ ...trace, tape: input }, stage, output);
    return input === trace.tape ? next : { ...next, tape: tapes.withLemmasOf(trace.tape, next.tape) };
  });
}

function rejected(tracer: Tracer, trace: Trace, { plan, core, block }: Stage): Trace {
  const unread = tracer.runner(plan).unreadable(trace.tape);
  const subject = plan.op === "named" ? block : "this stage";
  const message = `${subject} does not accept ${showSymbols(tracer.tapes.symbols(trace.tape))}`;
  return obstructed(trace, core.span, unread ? `${message}: its alphabet has no ${unread}` : message);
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
