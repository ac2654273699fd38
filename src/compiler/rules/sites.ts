// Where a sandhi rule could apply, before a scan chooses among those places.
import { InputError } from "../../errors.js";
import { EMPTY_STRING, type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { project, relabel } from "../../fst/relabel.js";
import type { Algebra } from "./algebra.js";
import type { RewriteRule } from "./patterns.js";

export type ContextPair = [left: Fst, right: Fst];

export interface Parts {
  symbols: number[];
  /** The tags and classes, which patterns skip. */
  invisible: number[];
  /** From A to B. */
  mapping: Fst;
  /** What A matches. */
  target: Fst;
  contexts: ContextPair[];
  exceptions: ContextPair[];
}

/** `operands` are the rule's centre, and then the two sides of each context and each exception. */
export function partsOf(m: Algebra, rule: RewriteRule, symbols: number[], invisible: number[], operands: Fst[]): Parts {
  const [center, ...sides] = operands;
  const pairs = Array.from({ length: sides.length / 2 }, (_, i): ContextPair => [sides[2 * i], sides[2 * i + 1]]);
  const mapping = skippingMarks(m, center, invisible);
  const target = m.seq(project(m.ws, mapping, "analysis"));
  if (target.final[0] && target.arcs > 0)
    throw new InputError("what is before the arrow must be <> alone, or never empty");
  const contexts: ContextPair[] =
    rule.contexts.length > 0 ? pairs.slice(0, rule.contexts.length) : [[EMPTY_STRING, EMPTY_STRING]];
  return { symbols, invisible, mapping, target, contexts, exceptions: pairs.slice(rule.contexts.length) };
}

/** The strings u ⋄ a ⋄ v in which `a` matches A and stands in one of the contexts and none of the exceptions. */
export function sites(
  m: Algebra,
  { symbols, invisible, target, contexts, exceptions }: Parts,
  focus: number,
  inRun: "first" | "all" = "first",
): Fst {
  const edge = m.marker("edge");
  const [any, anyOrEdge] = [m.any(symbols), m.any([...symbols, edge])];
  const word = m.seq(edge, any, focus, target, focus, any, edge);
  const within = (pairs: ContextPair[]): Fst => {
    const each = pairs.map(([left, right]) =>
      m.seq(anyOrEdge, m.ignoring(left, invisible), focus, any, focus, m.ignoring(right, invisible), anyOrEdge),
    );
    return m.without(m.and(word, m.or(...each)), edge);
  };
  if (!target.final[0]) return exceptions.length > 0 ? m.minus(within(contexts), within(exceptions)) : within(contexts);

  // The places in one run of invisible marks count as one: an exception at any bars them all.
  const old = m.marker("old focus");
  const run = m.plus(m.one(invisible));
  const moved = (places: Fst, from: number, to: number): Fst => {
    const both = m.ignoring(
      relabel(places, (label) => (label === focus ? old : label)),
      [focus],
    );
    return m.without(m.and(both, m.seq(any, from, from, run, to, to, any)), old);
  };
  const [allowed, barred] = [within(contexts), within(exceptions)];
  return m.minus(
    allowed,
    m.or(
      ...(inRun === "first" ? [moved(allowed, old, focus)] : []),
      barred,
      moved(barred, old, focus),
      moved(barred, focus, old),
    ),
  );
}

/** Lets marks pass just before each symbol of the match but the first, so that what B adds comes ahead of them. */
function skippingMarks(m: Algebra, center: Fst, invisible: number[]): Fst {
  const [UNBEGUN, BEGUN, SKIPPING, PHASES] = [0, 1, 2, 3];
  const out = new StateWriter(m.ws);
  for (let state = 0; state < center.states; state++) {
    for (const phase of [UNBEGUN, BEGUN, SKIPPING]) {
      for (let arc = center.first[state]; arc < center.first[state + 1]; arc++) {
        const reads = m.ws.labels.analysis(center.label[arc]) !== EPSILON;
        if (reads || phase !== SKIPPING)
          out.arc(center.label[arc], PHASES * center.target[arc] + (reads ? BEGUN : phase));
      }
      if (phase !== UNBEGUN) for (const mark of invisible) out.arc(mark, PHASES * state + SKIPPING);
      out.endState(phase !== SKIPPING && center.final[state]);
    }
  }
  return m.seq(out.build());
}
