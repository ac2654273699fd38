// @hide-zeros: a word has boundaries only between slots that have letters. Whether a slot has any is not known at the
// boundary before it, so each path is offered with that boundary and without, and a monitor keeps the right one.
import { classMark } from "../../dsl/marks.js";
import { filter, REJECT } from "../../fst/filter.js";
import { EPSILON } from "../../fst/labels.js";
import { expand } from "../../fst/relabel.js";
import type { Family } from "../plan/family.js";
import { sightOf } from "./sights.js";

/** Stands just before each boundary that the word puts between its slots. */
export const JOINT: string = classMark("@+");

const isOvert = (symbol: string): boolean => ["letter", "unknown"].includes(sightOf(symbol).kind);

const [UNBEGUN, FREE, OWES_LETTER, SILENT, DROPPING, DROPPING_FIRST] = [0, 1, 2, 3, 4, 5];

export const hidingZeros: Family<null> = {
  name: "hide-zeros",
  traits: () => ({ transparent: true }),
  perform(_data, [word], { ws }) {
    const { labels, symbols } = ws;
    const [keep, drop] = [JOINT, `\0${JOINT}`].map((name) => labels.intern(EPSILON, symbols.intern(name)));
    const overt: boolean[] = [];
    const isDropping = (state: number, label: number): boolean => state >= DROPPING && label !== EPSILON;
    const offered = expand(ws, word, (label) => (label === keep ? [keep, drop] : [label]));
    return filter(ws, offered, {
      next(state, label) {
        if (isDropping(state, label)) return state === DROPPING ? SILENT : UNBEGUN;
        if (label === keep) return state === FREE || state === SILENT ? OWES_LETTER : REJECT;
        if (label === drop) return state === OWES_LETTER ? REJECT : state === UNBEGUN ? DROPPING_FIRST : DROPPING;
        if (!(overt[label] ??= isOvert(symbols.names[labels.surface(label)]))) return state;
        return state === SILENT ? REJECT : FREE;
      },
      output: (state, label) => (label === keep || label === drop || isDropping(state, label) ? EPSILON : label),
      accepts: (state) => state !== OWES_LETTER,
    });
  },
};

/** What `hidingZeros` does, to one word. */
export function withZerosHidden(symbols: string[]): string[] {
  const slots: string[][] = [[]];
  for (const symbol of symbols) {
    if (symbol === JOINT) slots.push([]);
    else slots.at(-1)!.push(symbol);
  }
  const first = slots.findIndex((slot) => slot.some(isOvert));
  return slots.flatMap((slot, i) => (i === 0 || (i > first && slot.some(isOvert)) ? slot : slot.slice(1)));
}
