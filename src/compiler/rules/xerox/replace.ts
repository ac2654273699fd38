// Xerox's replace rules: parallel, optional, directed, and with contexts on either side.
//
// A way to rewrite a word is one string of labels: its edges, the symbols that stay, and each replacement between
// brackets that say which clause made it. The rule is all such strings, less those that break a condition, with the
// brackets erased (after Hulden, "Finite-State Machine Construction Methods", 2009). Each condition is one subtraction.
import { follow } from "../../../fst/boolean.js";
import { EMPTY, EMPTY_STRING, type Fst, StateWriter } from "../../../fst/fst.js";
import { EPSILON, FREE, type Side } from "../../../fst/labels.js";
import { erase, invert, keepLabels, removeCosts } from "../../../fst/relabel.js";
import { reverse } from "../../../fst/reverse.js";
import { overSymbolClasses } from "../../../fst/symbol-classes.js";
import type { Family } from "../../plan/family.js";
import { Algebra } from "../algebra.js";
import { BOUNDARY, operation } from "./calculus.js";

/** One replacement in one context. */
export interface Clause {
  /** Which of the matches that begin at one place is taken. Unless it is "any", the leftmost match is taken too. */
  choice: "any" | "longest" | "shortest";
  /** Clauses with the same number compete for those choices. */
  contest: number;
  optional: boolean;
  /** Whether the empty string is matched once at each place, or as often as one likes. */
  empty: "once" | "freely";
  /** The sides on which the two contexts are matched. */
  left: Side;
  right: Side;
}

export interface Replacement {
  clauses: Clause[];
  /** Matches are chosen from the end of the word. */
  backwards: boolean;
  /** The rule reads its lower side: the clauses describe its inverse. */
  inverted: boolean;
  /** Where a replacement ends by inserting, the empty string is not matched after it. */
  asFoma?: boolean;
}

/** Inputs: `?`, and for each clause its transducer, the strings that it must not leave alone, and its left and right context. */
export const replacement: Family<Replacement> = operation(
  "->",
  ({ clauses, backwards, inverted, asFoma = false }, inputs, { ws }) =>
    overSymbolClasses(ws, inputs, ([any, ...operands]) => {
      const m = new Algebra(ws);
      const parts = clauses.map((clause, i): Part => {
        const [center, pattern, before, after] = operands
          .slice(4 * i, 4 * i + 4)
          .map((fst) => (backwards ? reverse(fst) : fst));
        if (!backwards) return { ...clause, center, pattern, before, after };
        return { ...clause, center, pattern, before: after, after: before, left: clause.right, right: clause.left };
      });
      const rule = new Rewritings(m, any.usedLabels(), parts, asFoma).allowed();
      const forwards = backwards ? reverse(rule) : rule;
      return inverted ? invert(ws, forwards) : forwards;
    }),
  { isRule: true, remembered: true },
);

interface Part extends Clause {
  center: Fst;
  pattern: Fst;
  before: Fst;
  after: Fst;
}

class Rewritings {
  private readonly edge: number;
  /** A match of the empty string has brackets of its own. The opening ones are by clause. */
  private readonly opens: number[];
  private readonly emptyOpens: number[];
  private readonly close: number;
  private readonly emptyClose: number;
  private readonly brackets: Set<number>;
  /** The labels that are not brackets, and then all. */
  private readonly plain: number[];
  private readonly all: number[];
  private readonly anything: Fst;
  /** The strings that end outside brackets. */
  private readonly outside: Fst;

  constructor(
    private readonly m: Algebra,
    private readonly sigma: number[],
    private readonly parts: Part[],
    private readonly asFoma: boolean,
  ) {
    const { labels } = m.ws;
    this.edge = m.marker(BOUNDARY);
    this.opens = parts.map((_, i) => m.marker(`open ${i}`));
    this.emptyOpens = parts.map((_, i) => m.marker(`open empty ${i}`));
    [this.close, this.emptyClose] = [m.marker("close"), m.marker("close empty")];
    this.brackets = new Set([...this.opens, ...this.emptyOpens, this.close, this.emptyClose]);
    const pairs = parts.flatMap(({ center }) => center.usedLabels().map((label) => labels.withCost(label, FREE)));
    this.plain = [...new Set([...sigma, this.edge, ...pairs])].filter((label) => label !== EPSILON);
    this.all = [...this.plain, ...this.brackets];
    this.anything = m.any(this.all);
    const bracketed = m.seq(
      m.one([...this.opens, ...this.emptyOpens]),
      m.any(this.plain),
      m.one([this.close, this.emptyClose]),
    );
    this.outside = m.star(m.or(m.one(this.plain), bracketed));
  }

  allowed(): Fst {
    const { m } = this;
    let allowed = this.candidates();
    this.parts.forEach((part, i) => {
      for (const broken of this.violations(part, i)) allowed = m.minus(allowed, broken);
    });
    return erase(
      m.ws,
      allowed,
      [this.edge, ...this.brackets].map((label) => m.ws.labels.analysis(label)),
    );
  }

  private candidates(): Fst {
    const { m, edge } = this;
    const { labels } = m.ws;
    const matches: Record<"full" | Clause["empty"], Fst[]> = { full: [], once: [], freely: [] };
    this.parts.forEach(({ center: written, empty }, i) => {
      const center = keepLabels(
        m.ws,
        written,
        (l) => ![labels.analysis(l), labels.surface(l)].includes(labels.analysis(edge)),
      );
      const insertion = keepLabels(m.ws, center, (label) => labels.analysis(label) === EPSILON);
      matches.full.push(m.seq(this.opens[i], m.minus(center, insertion), this.close));
      matches[empty].push(m.seq(this.emptyOpens[i], insertion, this.emptyClose));
    });
    const gap = m.seq(m.star(m.or(...matches.freely)), m.maybe(m.or(...matches.once)));
    return m.seq(edge, gap, m.star(m.seq(m.or(m.one(this.sigma), ...matches.full), gap)), edge);
  }

  private *violations(part: Part, i: number): Generator<Fst> {
    const { m, anything, sigma, edge } = this;
    const around = m.any([...sigma, edge]);
    const left = this.seenOn(part.left, m.seq(around, part.before));
    const right = this.seenOn(part.right, m.seq(part.after, around));
    const own = m.one([this.opens[i], this.emptyOpens[i]]);
    if (!left.final[0]) yield m.seq(m.not(left, this.all), own, anything);
    if (!right.final[0])
      yield m.seq(anything, own, m.any(this.plain), m.one([this.close, this.emptyClose]), m.not(right, this.all));

    if (this.asFoma && part.empty === "once" && part.pattern.final[0])
      yield m.seq(this.afterInsertion(), this.emptyOpens[i], anything);

    const written = m.and(removeCosts(m.ws, part.pattern), m.any(sigma));
    const pattern = m.minus(written, EMPTY_STRING);
    const unmatched = m.and(this.outside, left);
    if (!part.optional) yield m.seq(unmatched, pattern, right);
    if (!part.optional && written.final[0] && part.empty === "once") {
      const exempt = this.asFoma ? this.afterInsertion() : EMPTY;
      const before = m.minus(m.and(unmatched, m.seq(anything, m.one([edge, ...sigma, this.close]))), exempt);
      yield m.seq(before, m.and(right, m.seq(m.one([edge, ...sigma, ...this.opens]), anything)));
    }
    if (part.choice !== "any") yield* this.betterMatches(part, this.seenOn("analysis", pattern), unmatched, right);
  }

  /** The strings in which this clause could have matched earlier than a rival did, or longer or shorter. */
  private *betterMatches({ choice, contest, right: side }: Part, match: Fst, left: Fst, right: Fst): Generator<Fst> {
    const { m, anything } = this;
    const rival = m.one(this.opens.filter((_, i) => this.parts[i].contest === contest));
    const others = this.opens.filter((_, i) => this.parts[i].contest !== contest);
    const pastNoOther = keepLabels(m.ws, match, (label) => !others.includes(label));
    const reading = m.one(this.plain.filter((label) => m.ws.labels.analysis(label) !== EPSILON));
    const inside = m.any(this.plain);
    const readsOn = m.seq(anything, reading, anything);
    // Part of the way through a replacement, the lower side has no place to look on from.
    const midway = m.seq(inside, reading, inside, this.close, anything);
    const beyond = side === "surface" ? m.minus(right, midway) : right;
    yield m.seq(left, m.and(pastNoOther, m.seq(m.one(this.sigma), anything, rival, readsOn)), beyond);
    if (choice === "longest") yield m.seq(left, m.and(match, m.seq(rival, inside, this.close, readsOn)), beyond);
    else yield m.seq(left, m.and(match, m.seq(rival, inside)), m.and(right, m.seq(inside, reading, anything)));
  }

  private afterInsertion(): Fst {
    const { m } = this;
    return m.seq(
      this.anything,
      m.one(this.plain.filter((label) => m.ws.labels.analysis(label) === EPSILON)),
      this.close,
    );
  }

  /** The strings of labels that spell a string of `language` on one side. */
  private seenOn(side: Side, language: Fst): Fst {
    const { ws } = this.m;
    const dfa = this.m.seq(removeCosts(ws, language));
    const shown = this.all.map((label) =>
      this.brackets.has(label) ? EPSILON : ws.labels.identity(ws.labels[side](label)),
    );
    const out = new StateWriter(ws);
    for (let state = 0; state < dfa.states; state++) {
      this.all.forEach((label, i) => {
        const next = shown[i] === EPSILON ? state : follow(dfa, state, shown[i]);
        if (next >= 0) out.arc(label, next);
      });
      out.endState(dfa.final[state]);
    }
    return out.build();
  }
}
