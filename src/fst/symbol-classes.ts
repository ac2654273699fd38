// Builds rules over a few symbols instead of the whole alphabet.
import { type Fst, StateWriter, type Workspace } from "./fst.js";
import { knownMinimal, optimize } from "./minimize.js";
import { PairTable } from "./pair-table.js";
import { expand, keepLabels } from "./relabel.js";

const MAX_SPARSITY = 8;

/**
 * Runs a construction on one symbol from each class of symbols that no operand tells apart, and then puts the others
 * back. A rule over 200 symbols usually has about ten classes. `build` must treat symbols alike, and take any alphabet
 * that it needs from an operand.
 */
export function overSymbolClasses(ws: Workspace, operands: readonly Fst[], build: (reduced: Fst[]) => Fst): Fst {
  const { labels } = ws;
  const minimal = operands.map((fst) => optimize(ws, fst));
  const members = symbolClasses(ws, minimal);
  const isKept = (label: number): boolean => members.get(labels.analysis(label))?.length !== 0;
  const built = optimize(ws, build(minimal.map((fst) => keepLabels(ws, fst, isKept))));
  return expandMinimal(ws, built, (label) => {
    return (
      members.get(labels.analysis(label))?.map((symbol) => labels.intern(symbol, symbol, labels.cost(label))) ?? [label]
    );
  });
}

/** As `expand`, for a minimal automaton in which each label becomes some of its own. The result is minimal too. */
function expandMinimal(ws: Workspace, fst: Fst, replace: (label: number) => readonly number[]): Fst {
  const used = fst.usedLabels();
  const pairs = used.flatMap((old) => replace(old).map((label) => [label, old])).sort((a, b) => a[0] - b[0]);
  const [labels, olds] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]));
  // Trying every label in each state spares a sort, which pays where the states have most of them, as a rule's do.
  if (fst.states * used.length > MAX_SPARSITY * fst.arcs) return knownMinimal(ws, expand(ws, fst, replace));
  const targetOf = new Int32Array((used.at(-1) ?? 0) + 1).fill(-1);
  const out = new StateWriter(ws, Math.min(fst.states * labels.length, ws.maxArcs));
  for (let state = 0; state < fst.states; state++) {
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) targetOf[fst.label[arc]] = fst.target[arc];
    for (let i = 0; i < labels.length; i++) if (targetOf[olds[i]] >= 0) out.arc(labels[i], targetOf[olds[i]]);
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) targetOf[fst.label[arc]] = -1;
    out.endState(fst.final[state]);
  }
  return out.build("minimal");
}

/** For the first symbol of a class, all its members; for the rest, none. A symbol that is ever rewritten has no entry. */
function symbolClasses({ labels }: Workspace, operands: readonly Fst[]): Map<number, number[]> {
  // A label's signature numbers the list of (source, target) pairs of its arcs.
  const signature = new Int32Array(labels.size);
  const [lists, moves] = [new PairTable(), new PairTable()];
  let offset = 0;
  for (const fst of operands) {
    for (let state = 0; state < fst.states; state++) {
      for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
        const label = fst.label[arc];
        signature[label] = 1 + lists.intern(signature[label], moves.intern(offset + state, fst.target[arc]));
      }
    }
    offset += fst.states;
  }

  const used = [...new Set(operands.flatMap((fst) => fst.usedLabels()))];
  const rewritten = new Set(
    used
      .filter((label) => !labels.isTransparent(label))
      .flatMap((label) => [labels.analysis(label), labels.surface(label)]),
  );
  const classes = new Map<number, number[]>();
  const members = new Map<number, number[]>();
  for (const label of used) {
    const symbol = labels.analysis(label);
    if (rewritten.has(symbol)) continue;
    const known = classes.get(signature[label]);
    known?.push(symbol);
    members.set(symbol, known ? [] : [symbol]);
    if (!known) classes.set(signature[label], members.get(symbol)!);
  }
  return members;
}
