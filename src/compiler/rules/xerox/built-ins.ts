// foma's built-in functions and commands that look at a network's states and arcs.
import { EMPTY, EMPTY_STRING, Fst, StateWriter } from "../../../fst/fst.js";
import { EPSILON, FREE } from "../../../fst/labels.js";
import { optimize } from "../../../fst/minimize.js";
import { chain } from "../../../fst/rational.js";
import { keepLabels, symbolsOf } from "../../../fst/relabel.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import type { Naming } from "../../foreign/named-symbols.js";
import type { Family } from "../../plan/family.js";
import { operation } from "./calculus.js";

export const allFinal: Family<null> = operation("_allfinal", (_, [input], { ws }) => {
  const { first, label, target, final } = optimize(ws, input);
  return label.length === 0
    ? input
    : new Fst(
        first,
        label,
        target,
        final.map(() => 1),
      );
});

/** Lets the labels of the second input repeat at the final states of the first, at the others, or at all. */
export const addingLoops: Family<{ final?: boolean }> = operation("_addloop", ({ final }, inputs, { ws }) => {
  const [fst, loops] = inputs.map((input) => optimize(ws, input));
  const out = new StateWriter(ws, fst.arcs);
  for (let state = 0; state < fst.states; state++) {
    out.copyArcs(fst, state, 0);
    if (final === undefined || final === Boolean(fst.final[state]))
      for (const label of loops.usedLabels()) out.arc(label, state);
    out.endState(fst.final[state]);
  }
  return out.build();
});

/** Removes the arcs that have any other symbol than these. */
export const closing: Family<Naming> = operation("_close", ({ names }, [fst], { ws }) => within(ws, fst, names));

function within(ws: NamedWorkspace, fst: Fst, names: string[]): Fst {
  const known = new Set([EPSILON, ...names.map((name) => ws.symbols.intern(name))]);
  return keepLabels(ws, fst, (label) => known.has(ws.labels.analysis(label)) && known.has(ws.labels.surface(label)));
}

export const labelsOf: Family<null> = operation("label net", (_, [fst], { ws }) => {
  const pairs = optimize(ws, fst)
    .usedLabels()
    .map((label) => ws.labels.withCost(label, FREE));
  return chain(ws, [pairs.filter((label) => label !== EPSILON)]);
});

export const symbolsOnArcs: Family<{ among?: string[] }> = operation("sigma net", ({ among }, [input], { ws }) => {
  const fst = optimize(ws, input);
  const found = [...symbolsOf(ws, fst, "analysis"), ...symbolsOf(ws, fst, "surface")];
  return chain(ws, [
    found
      .filter((symbol) => among?.includes(ws.symbols.names[symbol]) ?? true)
      .map((symbol) => ws.labels.identity(symbol)),
  ]);
});

/** Puts a sequence of labels in the place of each label for which `spell` gives one. */
function respelt(
  ws: NamedWorkspace,
  input: Fst,
  spell: (upper: string, lower: string) => [string, string][] | undefined,
): Fst {
  const { labels, symbols } = ws;
  const minimal = optimize(ws, input);
  const out = new StateWriter(ws, minimal.arcs);
  const spellings = new Map(
    minimal.usedLabels().map((label) => {
      const pairs = spell(symbols.names[labels.analysis(label)], symbols.names[labels.surface(label)]);
      const cost = (i: number): number => (i === 0 ? labels.cost(label) : FREE);
      return [
        label,
        pairs?.map(([a, b], i) => labels.intern(symbols.intern(a), symbols.intern(b), cost(i))) ?? [label],
      ];
    }),
  );
  const tails: [label: number, target: number][] = [];
  for (let state = 0; state < minimal.states; state++) {
    for (let arc = minimal.first[state]; arc < minimal.first[state + 1]; arc++) {
      const [head, ...rest] = spellings.get(minimal.label[arc])!;
      out.arc(
        head,
        rest.reduceRight((next, label) => minimal.states + tails.push([label, next]) - 1, minimal.target[arc]),
      );
    }
    out.endState(minimal.final[state]);
  }
  for (const [label, target] of tails) {
    out.arc(label, target);
    out.endState(false);
  }
  return out.build();
}

/** Spells out the multi-character symbols in `spellings`, whose letters are `names`. */
export const letterMachine: Family<Naming & { spellings: [string, string[]][] }> = operation(
  "_lm",
  ({ spellings }, [fst], { ws }) => {
    const letters = new Map(spellings);
    return respelt(ws, fst, (upper, lower) => {
      const [a, b] = [upper, lower].map((name) => letters.get(name) ?? [name]);
      return (a.length > b.length ? a : b).map((_, i) => [a[i] ?? "", b[i] ?? ""]);
    });
  },
);

/** Writes each pair as two symbols, with the first of `names` for the empty string. */
export const flattening: Family<Naming> = operation("_flatten", ({ names: [empty] }, [fst], { ws }) =>
  respelt(ws, fst, (upper, lower) =>
    upper || lower ? [upper || empty, lower || empty].map((name) => [name, name]) : undefined,
  ),
);

/** The empty string if every path spells the same on both sides, and otherwise nothing. */
export const identityTest: Family<null> = operation("_isidentity", (_, [input], { ws }) => {
  const { labels } = ws;
  const fst = optimize(ws, input);
  const text = (symbol: number): string => (symbol === EPSILON ? "" : String.fromCharCode(symbol));
  // What each side is ahead by. In an identity it is the same however a state is reached.
  const leads = new Map<number, [string, string]>([[0, ["", ""]]]);
  for (const [state, lead] of leads) {
    if (fst.final[state] && lead[0] !== lead[1]) return EMPTY;
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      const [upper, lower] = [
        lead[0] + text(labels.analysis(fst.label[arc])),
        lead[1] + text(labels.surface(fst.label[arc])),
      ];
      const shared = Math.min(upper.length, lower.length);
      const next: [string, string] = [upper.slice(shared), lower.slice(shared)];
      const known = leads.get(fst.target[arc]) ?? leads.set(fst.target[arc], next).get(fst.target[arc])!;
      if (upper.slice(0, shared) !== lower.slice(0, shared) || known[0] !== next[0] || known[1] !== next[1])
        return EMPTY;
    }
  }
  return EMPTY_STRING;
});
