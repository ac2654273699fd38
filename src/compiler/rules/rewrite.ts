import { InputError } from "../../errors.js";
import { EMPTY_STRING, type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { project, relabel } from "../../fst/relabel.js";
import { overSymbolClasses } from "../../fst/symbol-classes.js";
import type { Algebra } from "./algebra.js";
import type { OpenAlphabet } from "./marks.js";
import type { RewriteRule } from "./patterns.js";
import { PatternReader, rewriteCenter } from "./rewrite-center.js";

type ContextPair = [left: Fst, right: Fst];

interface Parts {
  symbols: number[];
  /** The tags and classes, which patterns skip. */
  invisible: number[];
  /** What A matches. */
  target: Fst;
  contexts: ContextPair[];
  exceptions: ContextPair[];
}

/** A sandhi rule as a transducer: bracket the matches that a left-to-right scan would find, then rewrite each. */
export function rewriteRule(m: Algebra, rule: RewriteRule, alphabet: OpenAlphabet, inputs: readonly Fst[]): Fst {
  const { labels } = m.ws;
  const reader = new PatternReader(m, alphabet, inputs);
  const sides = [...rule.contexts, ...rule.exceptions].flat().map((side) => reader.read(side));
  const operands = [m.any(alphabet.all), m.any(alphabet.invisible), rewriteCenter(m, reader, rule), ...sides];

  return overSymbolClasses(m.ws, operands, ([all, marks, center, ...reduced]) => {
    const [symbols, invisible] = [all.usedLabels(), marks.usedLabels()];
    const pairs = Array.from({ length: reduced.length / 2 }, (_, i): ContextPair => [
      reduced[2 * i],
      reduced[2 * i + 1],
    ]);
    const mapping = skippingMarks(m, center, invisible);
    const target = m.seq(project(m.ws, mapping, "analysis"));
    if (target.final[0] && target.arcs > 0)
      throw new InputError("what is before the arrow must be <> alone, or never empty");
    const contexts: ContextPair[] =
      rule.contexts.length > 0 ? pairs.slice(0, rule.contexts.length) : [[EMPTY_STRING, EMPTY_STRING]];
    const parts = { symbols, invisible, target, contexts, exceptions: pairs.slice(rule.contexts.length) };

    const [open, close] = [m.marker("open"), m.marker("close")];
    const inserting = (label: number): number =>
      label === open || label === close ? labels.intern(EPSILON, labels.analysis(label)) : label;
    const deleting = (bracket: number): number => labels.intern(labels.analysis(bracket), EPSILON);
    const paid = withCostFirst(m, mapping, labels.internCost(rule.weight, rule.oneWay));
    const rewritten = m.seq(deleting(open), rule.optional ? m.or(paid, target) : paid, deleting(close));
    return m.compose(
      relabel(bracketedMatches(m, parts, open, close), inserting),
      m.star(m.or(m.one(symbols), rewritten)),
    );
  });
}

/** The strings u ⋄ a ⋄ v in which `a` matches A and stands in one of the contexts and none of the exceptions. */
function sites(m: Algebra, { symbols, invisible, target, contexts, exceptions }: Parts, focus: number): Fst {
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

  // The places in one run of invisible marks count as one: an exception at any bars them all, and the first is used.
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
    m.or(moved(allowed, old, focus), barred, moved(barred, old, focus), moved(barred, focus, old)),
  );
}

/** Each string with brackets around its leftmost longest matches. */
function bracketedMatches(m: Algebra, parts: Parts, open: number, close: number): Fst {
  const focus = m.marker("focus");
  const [one, any, rest] = [m.one(parts.symbols), m.any(parts.symbols), m.any([...parts.symbols, open, close])];
  const site = m.ignoring(sites(m, parts, focus), [open, close]);
  const match = m.seq(open, parts.target, close);
  const forbid = (strings: Fst, ...faults: Fst[]): Fst =>
    faults.reduce((kept, fault) => m.minus(kept, m.without(fault, focus)), strings);

  const unlicensed = m.minus(m.seq(rest, open, focus, parts.target, focus, close, rest), site);
  if (parts.target.final[0]) {
    const missed = m.and(site, m.seq(m.maybe(m.seq(rest, one)), focus, focus, m.maybe(m.seq(one, rest))));
    return forbid(m.seq(m.maybe(match), m.star(m.seq(one, m.maybe(match)))), unlicensed, missed);
  }
  const bracketed = m.star(m.or(one, match));
  const missed = m.and(site, m.seq(bracketed, focus, one, rest, focus, rest));
  const cutShort = m.and(site, m.seq(rest, open, focus, any, close, rest, one, focus, rest));
  return forbid(bracketed, unlicensed, missed, cutShort);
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

/** Adds a cost to the first arc of each path, which spares lookup an empty arc. */
function withCostFirst(m: Algebra, fst: Fst, cost: number): Fst {
  const { labels } = m.ws;
  const out = new StateWriter(m.ws);
  for (let arc = 0; arc < fst.first[1]; arc++) out.arc(labels.withCost(fst.label[arc], cost), fst.target[arc] + 1);
  if (fst.final[0]) out.arc(labels.withCost(EPSILON, cost), 1);
  out.endState(false);
  for (let state = 0; state < fst.states; state++) {
    out.copyArcs(fst, state, 1);
    out.endState(fst.final[state]);
  }
  return out.build();
}
