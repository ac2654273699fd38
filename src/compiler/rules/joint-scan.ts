// Sandhi rules that are iterative, leftward or parallel. A plain rule finds its matches in its input alone (rewrite.ts),
// but here a context may look at the output. So the strings that are sifted are whole rewritings, made of symbol pairs
// with brackets around each match, and a context is lifted to them by the side that it looks at.
import { type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON, type Side } from "../../fst/labels.js";
import { relabel } from "../../fst/relabel.js";
import { reverse } from "../../fst/reverse.js";
import type { Algebra } from "./algebra.js";
import type { RewriteRule } from "./patterns.js";
import { type ContextPair, type Parts, sites } from "./sites.js";

/**
 * One scan for all the rules. At each place it makes at most one insertion, and then rewrites the longest match. Where
 * two rules tie, the first wins.
 */
export function jointScan(m: Algebra, rules: RewriteRule[], parts: Parts[]): Fst {
  if (!rules[0].leftward) return scanRightward(m, rules, parts);
  const mirror = (fst: Fst): Fst => m.seq(reverse(fst));
  const swapped = (pairs: ContextPair[]): ContextPair[] => pairs.map(([left, right]) => [mirror(right), mirror(left)]);
  const mirrored = parts.map((part) => ({
    ...part,
    mapping: mirror(part.mapping),
    target: mirror(part.target),
    contexts: swapped(part.contexts),
    exceptions: swapped(part.exceptions),
  }));
  return mirror(scanRightward(m, rules, mirrored));
}

function scanRightward(m: Algebra, rules: RewriteRule[], parts: Parts[]): Fst {
  const { labels } = m.ws;
  const [{ symbols, invisible }] = parts;
  const [focus, close] = [m.marker("focus"), m.marker("close")];
  const pairs = [...new Set([...symbols, ...parts.flatMap(({ mapping }) => mapping.usedLabels())])];
  // A match that an optional rule leaves alone has a bracket of its own, which costs nothing.
  const opens = rules.map((_, i) => [m.marker(`open ${i}`), m.marker(`leave ${i}`)]);
  const brackets = [...opens.flat(), close];
  const cases = parts.map((part, i) => {
    const [rewrite, leave] = opens[i];
    const ways = [m.seq(rewrite, part.mapping), ...(rules[i].optional ? [m.seq(leave, part.target)] : [])];
    return {
      inserts: part.target.final[0] === 1,
      open: m.one(opens[i]),
      match: m.seq(m.or(...ways), close),
      site: lifted(
        m,
        sites(m, part, focus, "all"),
        focus,
        pairs,
        brackets,
        rules[i].iterative ? "surface" : "analysis",
      ),
    };
  });

  const [one, inner, rest] = [m.one(symbols), m.any(pairs), m.any([...pairs, ...brackets])];
  const reading = m.one(pairs.filter((label) => labels.analysis(label) !== EPSILON));
  const [insertion, replacement] = [true, false].map((inserts) =>
    m.or(...cases.filter((each) => each.inserts === inserts).map(({ match }) => match)),
  );
  const step = m.or(one, replacement);
  const steps = m.star(m.seq(m.maybe(insertion), step));
  const whole = m.seq(steps, m.maybe(insertion));
  // A run of invisible marks takes one insertion.
  const justInserted = m.seq(rest, insertion, m.plus(m.one(invisible)));
  const matchedBy = (open: Fst): Fst => m.seq(rest, open, focus, inner, focus, close, rest);

  const faults = cases.flatMap(({ inserts, open, site }, i) => {
    const rivalsFrom = (first: number): Fst =>
      m.or(...cases.slice(first).flatMap((rival) => (rival.inserts === inserts ? rival.open : [])));
    const missed = inserts
      ? m.seq(m.minus(steps, justInserted), focus, focus, m.maybe(m.seq(step, rest)))
      : m.seq(whole, focus, one, rest, focus, rest);
    const cutShort = inserts ? [] : [m.seq(rest, rivalsFrom(0), focus, inner, close, rest, reading, rest, focus, rest)];
    const overlooked = [missed, ...cutShort, matchedBy(rivalsFrom(i + 1))].map((places) => m.and(site, places));
    return [m.minus(matchedBy(open), site), ...overlooked];
  });
  const once = m.minus(whole, m.seq(justInserted, insertion, rest));
  const rewritings = faults.reduce((kept, fault) => m.minus(kept, m.without(fault, focus)), once);

  const costs = new Map(brackets.map((bracket) => [bracket, EPSILON]));
  rules.forEach(({ weight, oneWay }, i) =>
    costs.set(opens[i][0], labels.intern(EPSILON, EPSILON, labels.internCost(weight, oneWay))),
  );
  return relabel(rewritings, (label) => costs.get(label) ?? label);
}

/** The rewritings that spell one of the strings `u ⋄ a ⋄ v`: `u` on the given side, and the rest on the input side. */
function lifted(m: Algebra, places: Fst, focus: number, pairs: number[], brackets: number[], behind: Side): Fst {
  const { labels } = m.ws;
  const passed = new Set([0]);
  for (const state of passed) {
    for (let arc = places.first[state]; arc < places.first[state + 1]; arc++)
      if (places.label[arc] !== focus) passed.add(places.target[arc]);
  }
  const out = new StateWriter(m.ws);
  for (let state = 0; state < places.states; state++) {
    const side = passed.has(state) ? behind : "analysis";
    const spelling = (symbol: number): number[] => pairs.filter((pair) => labels[side](pair) === symbol);
    for (const silent of [...brackets, ...spelling(EPSILON)]) out.arc(silent, state);
    for (let arc = places.first[state]; arc < places.first[state + 1]; arc++) {
      const label = places.label[arc];
      for (const pair of label === focus ? [focus] : spelling(labels.analysis(label)))
        out.arc(pair, places.target[arc]);
    }
    out.endState(places.final[state]);
  }
  return m.seq(out.build());
}
