// A sandhi rule as a transducer: bracket the matches that a left-to-right scan would find, then rewrite each.
import { isEmpty } from "../../fst/connect.js";
import { type Fst, StateWriter } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { relabel } from "../../fst/relabel.js";
import { overSymbolClasses } from "../../fst/symbol-classes.js";
import type { Algebra } from "./algebra.js";
import { jointScan } from "./joint-scan.js";
import type { OpenAlphabet } from "./marks.js";
import { casesOf, type RewriteRule } from "./patterns.js";
import { PatternReader, rewriteCenter } from "./rewrite-center.js";
import { type Parts, partsOf, sites } from "./sites.js";

export function rewriteRule(m: Algebra, rule: RewriteRule, alphabet: OpenAlphabet, inputs: readonly Fst[]): Fst {
  const reader = new PatternReader(m, alphabet, inputs);
  const rules = casesOf(rule);
  const own = rules.map((each) => [
    rewriteCenter(m, reader, each),
    ...[...each.contexts, ...each.exceptions].flat().map((side) => reader.read(side)),
  ]);
  const operands = [m.any(alphabet.all), m.any(alphabet.invisible), ...own.flat()];
  return overSymbolClasses(m.ws, operands, ([all, marks, ...reduced]) => {
    const [symbols, invisible] = [all.usedLabels(), marks.usedLabels()];
    const parts = rules.map((each, i) => partsOf(m, each, symbols, invisible, reduced.splice(0, own[i].length)));
    const single = asOneRule(m, rules, parts);
    if (!single) return jointScan(m, rules, parts);
    return rule.iterative || rule.leftward ? jointScan(m, [rule], [single]) : plainScan(m, rule, single);
  });
}

/** Changes that share their contexts and flags, and never compete for one string, are one rule, which is quicker to build. */
function asOneRule(m: Algebra, rules: RewriteRule[], [first, ...others]: Parts[]): Parts | undefined {
  const shared = rules.map((rule) => JSON.stringify({ ...rule, target: 0, replacement: 0, parallel: undefined }));
  if (shared.some((text) => text !== shared[0])) return undefined;
  let joined = first;
  for (const { mapping, target } of others) {
    if (target.final[0] || joined.target.final[0] || !isEmpty(m.and(joined.target, target))) return undefined;
    joined = { ...joined, mapping: m.or(joined.mapping, mapping), target: m.or(joined.target, target) };
  }
  return joined;
}

function plainScan(m: Algebra, rule: RewriteRule, parts: Parts): Fst {
  const { labels } = m.ws;
  const [open, close] = [m.marker("open"), m.marker("close")];
  const inserting = (label: number): number =>
    label === open || label === close ? labels.intern(EPSILON, labels.analysis(label)) : label;
  const deleting = (bracket: number): number => labels.intern(labels.analysis(bracket), EPSILON);
  const paid = withCostFirst(m, parts.mapping, labels.internCost(rule.weight, rule.oneWay));
  const rewritten = m.seq(deleting(open), rule.optional ? m.or(paid, parts.target) : paid, deleting(close));
  return m.compose(
    relabel(bracketedMatches(m, parts, open, close), inserting),
    m.star(m.or(m.one(parts.symbols), rewritten)),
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
