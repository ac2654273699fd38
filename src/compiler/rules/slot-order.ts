// @analysis: a slot whose analysis is given later than its form, as when a prefix's tag follows the lemma. The slot is
// bracketed on the analysis side, a marker stands where its analysis belongs, and one pass carries it there.
import { InputError } from "../../errors.js";
import { hasCycle } from "../../fst/components.js";
import { ArcList, type Fst, TooLargeError } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { optimize } from "../../fst/minimize.js";
import { PairTable } from "../../fst/pair-table.js";
import { paths } from "../../fst/paths.js";
import { chain, concat } from "../../fst/rational.js";
import { project, removeCosts } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Family } from "../plan/family.js";
import { internalSymbol } from "./algebra.js";

/** All that follows a held slot is copied for each of its analyses. */
const MAX_HELD_ANALYSES = 1000;

const markerOf = (ws: NamedWorkspace, role: string, slot: string): number =>
  ws.labels.intern(internalSymbol(ws, `${role} ${slot}`), EPSILON);

/** A slot whose analysis is held back. */
export const holding: Family<{ slot: string }> = {
  name: "hold",
  traits: () => ({ transparent: true }),
  perform({ slot }, [filler], { ws }) {
    if (hasMore(optimize(ws, removeCosts(ws, project(ws, filler, "analysis"))), MAX_HELD_ANALYSES)) {
      throw new InputError(
        `the slot ${slot} has more than the limit of ${MAX_HELD_ANALYSES} analyses for one that @analysis moves to the right`,
      );
    }
    const [open, close] = ["hold", "held"].map((role) => chain(ws, [[markerOf(ws, role, slot)]]));
    return concat(ws, [open, filler, close]);
  },
};

/** The place of a held slot's analysis. Its input is the slot, for those who trace a word. */
export const releasing: Family<{ slot: string }> = {
  name: "release",
  traits: () => ({ transparent: true }),
  perform: ({ slot }, _inputs, { ws }) => chain(ws, [[markerOf(ws, "release", slot)]]),
};

/** A word with the analyses of these slots moved to their places. */
export const reordering: Family<{ slots: string[] }> = {
  name: "reorder",
  traits: () => ({ transparent: true, remembered: true }),
  perform: ({ slots }, [word], { ws }) => reorder(ws, optimize(ws, word), slots),
};

function hasMore(strings: Fst, limit: number): boolean {
  if (hasCycle(strings)) return true;
  let count = 0;
  for (const _ of paths(strings)) if (++count > limit) return true;
  return false;
}

/** What is being carried. `moving` is the slot that is being read, or else written out. */
interface Load {
  held: number[][];
  moving?: number;
  writing?: boolean;
}

function reorder(ws: NamedWorkspace, fst: Fst, slots: string[]): Fst {
  const { labels } = ws;
  const [holds, helds, releases] = ["hold", "held", "release"].map((role) => slots.map((s) => markerOf(ws, role, s)));
  const loads: Load[] = [];
  const ids = new Map<string, number>();
  const idOf = (load: Load): number => {
    const key = JSON.stringify(load);
    return ids.get(key) ?? ids.set(key, loads.push(load) - 1).get(key)!;
  };
  const move = (load: number, label: number): [output: number, load: number] => {
    const { held, moving } = loads[load];
    if (holds.includes(label)) return [EPSILON, idOf({ held, moving: holds.indexOf(label) })];
    if (helds.includes(label)) return [EPSILON, idOf({ held })];
    if (releases.includes(label)) return [EPSILON, idOf({ held, moving: releases.indexOf(label), writing: true })];
    if (moving === undefined || labels.analysis(label) === EPSILON) return [label, load];
    return [
      labels.intern(EPSILON, labels.surface(label), labels.cost(label)),
      idOf({ held: held.with(moving, [...held[moving], labels.analysis(label)]), moving }),
    ];
  };

  const out = new ArcList();
  const states = new PairTable();
  states.intern(0, idOf({ held: slots.map(() => []) }));
  for (let state = 0; state < states.size; state++) {
    if (states.size > ws.maxStates) throw new TooLargeError();
    const [source, load] = [states.left[state], states.right[state]];
    const { held, moving, writing } = loads[load];
    if (writing) {
      const [symbol = EPSILON, ...rest] = held[moving!];
      const next = { held: held.with(moving!, rest), ...(rest.length > 0 && { moving, writing }) };
      out.arc(state, labels.intern(symbol, EPSILON), states.intern(source, idOf(next)));
      continue;
    }
    if (fst.final[source]) out.setFinal(state);
    for (let arc = fst.first[source]; arc < fst.first[source + 1]; arc++) {
      const [output, next] = move(load, fst.label[arc]);
      out.arc(state, output, states.intern(fst.target[arc], next));
    }
  }
  return out.build();
}
