import { EPSILON } from "../fst/labels.js";
import { isTag } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";

// Walks the analyses that a transducer generates from, a symbol at a time.

export type States = Set<number>;

/** Normalises the lemmas of an analysis, unless the transducer has them as they are typed, as it may a name. */
export function spellLemmas(analysis: string, normalize: (text: string) => string, tables?: Tables): string {
  const typed = analysis.normalize("NFC");
  const pieces = typed.split(/(<[^<>]+>)/);
  const normalized = pieces.map((piece, i) => (i % 2 === 1 ? piece : normalize(piece))).join("");
  if (normalized === typed || !tables) return normalized;
  const lastLemma = pieces.findLastIndex((piece, i) => i % 2 === 0 && piece !== "");
  const states = read(tables, new Set([0]), pieces.slice(0, lastLemma + 1).join(""));
  const endsLemma = step(tables, states, isTag).size > 0 || [...states].some((state) => tables.final[state]);
  return endsLemma ? typed : normalized;
}

/** Adds to `states` those that follow without an analysis symbol, and gives where each symbol that fits leads. */
export function step(tables: Tables, states: States, fits: (symbol: string) => boolean): Map<string, States> {
  const { first, label, target, symbols, analysis, oneWay } = tables;
  const moves = new Map<string, States>();
  for (const state of states) {
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      if (oneWay[label[arc]]) continue;
      const name = symbols[analysis[label[arc]]];
      if (analysis[label[arc]] === EPSILON) states.add(target[arc]);
      else if (fits(name)) moves.set(name, (moves.get(name) ?? new Set()).add(target[arc]));
    }
  }
  return moves;
}

/** The states after `text`, which is cut into the longest symbols that fit. */
export function read(tables: Tables, states: States, text: string): States {
  for (let at = 0; at < text.length;) {
    const moves = step(tables, states, (name) => text.startsWith(name, at));
    const [longest] = [...moves].sort(([a], [b]) => b.length - a.length);
    if (!longest) return new Set();
    [at, states] = [at + longest[0].length, longest[1]];
  }
  return states;
}
