// The operations of Xerox's regular expressions that the plan has no step for. `?` is spelt out over all of a grammar's
// symbols, with OTHER for the rest, so none of them needs to treat unknown symbols specially.
import { isMark } from "../../../dsl/marks.js";
import { InputError } from "../../../errors.js";
import { complement, difference, intersect } from "../../../fst/boolean.js";
import { crossProduct } from "../../../fst/cross-product.js";
import { type Fst, StateWriter } from "../../../fst/fst.js";
import { EPSILON, FREE, type Side } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { PairTable } from "../../../fst/pair-table.js";
import { chain, concat, insertFreely, star } from "../../../fst/rational.js";
import { project, relabel, removeCosts, substitute } from "../../../fst/relabel.js";
import { reverse } from "../../../fst/reverse.js";
import { type NamedWorkspace, UNKNOWN } from "../../../runtime/symbols.js";
import type { Family, Traits } from "../../plan/family.js";
import { Algebra } from "../algebra.js";

export function operation<Data = null>(
  name: string,
  perform: Family<Data>["perform"],
  traits: Traits = {},
): Family<Data> {
  return { name: `xerox ${name}`, traits: () => traits, perform };
}

/** The name of the internal symbol that `.#.` is. */
export const BOUNDARY = ".#.";

export const anySymbol: Family<null> = operation(
  "?",
  (_, __, { ws, alphabet }) => {
    const isText = (name: string): boolean => !isMark(name) && name !== UNKNOWN;
    return chain(ws, [alphabet().all.filter((label) => isText(ws.symbols.names[ws.labels.analysis(label)]))]);
  },
  { open: true },
);

/** Inputs: `?` and the language. */
export const negation: Family<null> = operation(
  "~",
  (_, [any, fst], { ws }) => complement(ws, new Algebra(ws).and(fst, star(ws, any)), any.usedLabels()),
  { isRule: true },
);

// Unlike the plan's own, these two leave the compositions inside them free to be done in the best order.
export const intersection: Family<null> = operation("&", (_, inputs, { ws }) =>
  inputs.reduce((a, b) => intersect(ws, a, b)),
);
export const subtraction: Family<null> = operation("-", (_, inputs, { ws }) =>
  inputs.reduce((a, b) => difference(ws, a, b)),
);

/** Changes nothing, but tells the evaluator that a cascade which holds it is still one of rules. */
export const asRule: Family<null> = operation("as rule", (_, [fst]) => fst, { isRule: true });

/** Stands for what could not be read, and is an error only if the result needs it. */
export const refusal: Family<{ reason: string }> = operation("refusal", ({ reason }) => {
  throw new InputError(reason);
});

export const unweighted: Family<null> = operation("unweighted", (_, [fst], { ws }) => removeCosts(ws, fst));

export const reversal: Family<null> = operation(".r", (_, [fst]) => reverse(fst));

/** One side of an operand that ought to be a language. */
export const language: Family<{ side: Side; role: string }> = operation(
  "language",
  ({ side, role }, [fst], { ws, warn }) => {
    const minimal = optimize(ws, fst);
    const projected = project(ws, minimal, side);
    if (projected !== minimal)
      warn(
        `${role} is a transducer, so only its ${side === "analysis" ? "upper" : "lower"} side counts`,
        "HFST refuses this; choose a side with .u or .l",
      );
    return projected;
  },
);

export function crossed(ws: NamedWorkspace, upper: Fst, lower: Fst): Fst {
  const { labels } = ws;
  if ([upper, lower].every((fst) => fst.usedLabels().every((label) => labels.cost(label) === FREE)))
    return crossProduct(ws, upper, lower);
  return concat(ws, [
    relabel(upper, (label) => labels.intern(labels.analysis(label), EPSILON, labels.cost(label))),
    relabel(lower, (label) => labels.intern(EPSILON, labels.surface(label), labels.cost(label))),
  ]);
}

export const cross: Family<null> = operation(".x.", (_, [upper, lower], { ws }) => crossed(ws, upper, lower));

export const repetition: Family<{ min: number; max?: number }> = operation("^", ({ min, max }, [fst], { ws }) => {
  const copy = optimize(ws, fst);
  const required = Array<Fst>(min).fill(copy);
  if (max === undefined) return concat(ws, [...required, star(ws, copy)]);
  // A run of optional copies would make subsets as long as itself, so any further copy may end the whole instead.
  const out = new StateWriter(ws);
  for (let i = 0; i < max - min; i++) {
    const next = (i + 1) * (copy.states + 1);
    out.arc(EPSILON, next - copy.states);
    out.endState(true);
    for (let state = 0; state < copy.states; state++) {
      out.copyArcs(copy, state, next - copy.states);
      if (copy.final[state]) out.arc(EPSILON, next);
      out.endState(false);
    }
  }
  out.endState(true);
  return concat(ws, [...required, out.build()]);
});

export const ignoring: Family<null> = operation("/", (_, [fst, noise], { ws }) => {
  const gap = new Algebra(ws).marker("gap");
  return substitute(ws, insertFreely(ws, optimize(ws, fst), [gap]), gap, optimize(ws, noise));
});

export const shuffle: Family<null> = operation("<>", (_, inputs, { ws }) => {
  const [a, b] = inputs.map((fst) => optimize(ws, fst));
  const out = new StateWriter(ws);
  const pairs = new PairTable();
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const [p, q] = [pairs.left[state], pairs.right[state]];
    for (let arc = a.first[p]; arc < a.first[p + 1]; arc++) out.arc(a.label[arc], pairs.intern(a.target[arc], q));
    for (let arc = b.first[q]; arc < b.first[q + 1]; arc++) out.arc(b.label[arc], pairs.intern(p, b.target[arc]));
    out.endState(a.final[p] & b.final[q]);
  }
  return out.build();
});

/** Inputs: a template, and the filler whose symbols take the places of the names of the lists that they are in. */
export const merge: Family<{ lists: [string, string[]][] }> = operation("merge", ({ lists }, inputs, { ws }) => {
  const [template, filler] = inputs.map((fst) => optimize(ws, fst));
  const nameOf = (label: number): string => ws.symbols.names[ws.labels.analysis(label)];
  const offered = filler.usedLabels().map(nameOf);
  const members = new Map(lists.filter(([, symbols]) => symbols.some((name) => offered.includes(name))));
  const out = new StateWriter(ws);
  const pairs = new PairTable();
  pairs.intern(0, 0);
  for (let state = 0; state < pairs.size; state++) {
    const [p, q] = [pairs.left[state], pairs.right[state]];
    for (let arc = template.first[p]; arc < template.first[p + 1]; arc++) {
      if (!members.has(nameOf(template.label[arc])))
        out.arc(template.label[arc], pairs.intern(template.target[arc], q));
      for (let fill = filler.first[q]; fill < filler.first[q + 1]; fill++) {
        if (!members.get(nameOf(template.label[arc]))?.includes(nameOf(filler.label[fill]))) continue;
        out.arc(filler.label[fill], pairs.intern(template.target[arc], filler.target[fill]));
      }
    }
    // A weight has an arc of its own.
    for (let fill = filler.first[q]; fill < filler.first[q + 1]; fill++)
      if (nameOf(filler.label[fill]) === "") out.arc(filler.label[fill], pairs.intern(p, filler.target[fill]));
    out.endState(template.final[p] & filler.final[q]);
  }
  return out.build();
});
