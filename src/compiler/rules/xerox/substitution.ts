// Replacing symbols and labels in a finished network, and fitting a stored network to a grammar's symbols.
import { ArcList, type Fst } from "../../../fst/fst.js";
import { EPSILON, FREE } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { chain, concat } from "../../../fst/rational.js";
import { expand, project, substitute } from "../../../fst/relabel.js";
import { OTHER, UNKNOWN } from "../../../runtime/symbols.js";
import type { Naming } from "../../foreign/named-symbols.js";
import type { Family } from "../../plan/family.js";
import { widened } from "../marks.js";
import { crossed, operation } from "./calculus.js";

/** Replaces a symbol on either side by each of `names`, where "" is the empty string. `?` then matches it again, and no longer matches those that were `unknown`. */
export const symbolSubstitution: Family<Naming & { from: string; unknown: string[] }> = operation(
  "substitute symbol",
  ({ from, names, unknown }, [fst], { ws }) => {
    const { labels, symbols } = ws;
    const old = symbols.intern(from);
    const replaced = expand(ws, fst, (label) => {
      const sides = [labels.analysis(label), labels.surface(label)];
      if (sides.some((symbol) => unknown.includes(symbols.names[symbol]))) return [];
      if (!sides.includes(old)) return [label];
      return names.map((name) => {
        const [upper, lower] = sides.map((symbol) => (symbol === old ? symbols.intern(name) : symbol));
        return labels.intern(upper, lower, labels.cost(label));
      });
    });
    return widened(ws, replaced, new Set(), {
      all: [],
      letters: [labels.identity(old)],
      boundaries: [],
      invisible: [],
    });
  },
  { transparent: true },
);

/** Inputs: a network, and what takes the place of each arc with the pair. `eitherSide` says what becomes of an arc that has its symbol on one side only. */
export const networkSubstitution: Family<{ pair: [string, string]; eitherSide: "crossed" | "refused" | "left" }> =
  operation(
    "substitute network",
    ({ pair, eitherSide }, inputs, { ws, warn }) => {
      const { labels, symbols } = ws;
      const [upper, lower] = pair.map((name) => symbols.intern(name));
      const [host, network] = inputs.map((fst) => optimize(ws, fst));
      const only = (symbol: number): Fst => chain(ws, [[labels.identity(symbol)]]);
      const insertFor = (a: number, b: number): Fst | undefined => {
        if (a === upper && b === lower) return network;
        if (eitherSide !== "crossed") return undefined;
        if (a === upper) return crossed(ws, project(ws, network, "analysis"), only(b));
        return b === lower ? crossed(ws, only(a), project(ws, network, "surface")) : undefined;
      };
      if (
        eitherSide === "refused" &&
        host.usedLabels().some((label) => (labels.analysis(label) === upper) !== (labels.surface(label) === upper))
      ) {
        warn(
          `as in HFST, nothing is substituted, since ${pair[0]} is paired with another symbol`,
          "foma crosses the network with that symbol",
        );
        return host;
      }
      // Arcs are set aside first, since the network may hold the pair itself.
      const aside = new Map<number, Fst>();
      const marked = expand(ws, host, (label) => {
        const insert = insertFor(labels.analysis(label), labels.surface(label));
        if (!insert) return [label];
        const placeholder = labels.identity(symbols.intern(`\0placeholder ${aside.size}`));
        const cost = chain(ws, [[labels.intern(EPSILON, EPSILON, labels.cost(label))]]);
        aside.set(placeholder, labels.cost(label) === FREE ? insert : concat(ws, [cost, insert]));
        return [placeholder];
      });
      return [...aside].reduce((fst, [placeholder, insert]) => substitute(ws, fst, placeholder, insert), marked);
    },
    { transparent: true },
  );

/** Inputs: a network with Xerox's two unknown symbols, whose alphabet is `names`, and `?`. `part` tells a file's networks apart. */
export const spellingOut: Family<Naming & { part: number }> = operation(
  "spell out",
  ({ names }, [fst, any], { ws }) => {
    const { labels, symbols } = ws;
    if (!any) return fst;
    const known = new Set(names);
    const unknown = any
      .usedLabels()
      .map((label) => labels.analysis(label))
      .filter((symbol) => !known.has(symbols.names[symbol]));
    const options = (symbol: number): number[] =>
      [OTHER, UNKNOWN].includes(symbols.names[symbol]) ? unknown : [symbol];
    return expand(ws, fst, (label) => {
      const [upper, lower, cost] = [labels.analysis(label), labels.surface(label), labels.cost(label)];
      if (upper === lower && symbols.names[upper] !== UNKNOWN)
        return options(upper).map((symbol) => labels.intern(symbol, symbol, cost));
      return options(upper).flatMap((a) => options(lower).flatMap((b) => (a === b ? [] : labels.intern(a, b, cost))));
    });
  },
);

/** Inputs: a network, and the networks to put between the pairs of its states in `ends`. */
export const splicing: Family<{ ends: [number, number][] }> = operation("splice", ({ ends }, [frame, ...inserts]) => {
  const out = new ArcList();
  copyInto(out, frame, 0, (state) => out.setFinal(state));
  let offset = frame.states;
  inserts.forEach((insert, i) => {
    out.arc(ends[i][0], EPSILON, offset);
    copyInto(out, insert, offset, (state) => out.arc(state, EPSILON, ends[i][1]));
    offset += insert.states;
  });
  return out.build();
});

/** Numbers the states of `fst` from `offset`, and tells of the final ones. */
export function copyInto(out: ArcList, fst: Fst, offset: number, onFinal: (state: number) => void): void {
  for (let state = 0; state < fst.states; state++) {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++)
      out.arc(offset + state, fst.label[arc], offset + fst.target[arc]);
    if (fst.final[state]) onFinal(offset + state);
  }
}
