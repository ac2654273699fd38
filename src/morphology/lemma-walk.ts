// Walks the analyses that a transducer generates from, a symbol at a time, obeying its flags.

import { BLOCKED } from "../runtime/flags.js";
import { MAX_WORD_BYTES } from "../runtime/search/limits.js";
import { isTag } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";
import { tooManySettings, Walk } from "../runtime/walk.js";
import { composed } from "./normalizer.js";

/** Nodes of a `Walk`. The start is 0. */
export type States = Set<number>;

const MAX_NODES_WITH_FLAGS = 1_000_000;
/** A longer analysis is no typed name, and is not walked. */
const MAX_TYPED_LENGTH = 1000;
const walks = new WeakMap<Tables, Walk>();

function walkOf(tables: Tables): Walk {
  if (!walks.has(tables)) walks.set(tables, new Walk(tables, "analysis"));
  return walks.get(tables)!;
}

export function anyIsFinal(tables: Tables, states: States): boolean {
  const walk = walkOf(tables);
  return [...states].some((node) => walk.isFinal(node));
}

/** Normalises the lemmas of an analysis, unless the transducer has them as they are typed, as it may a name. */
export function spellLemmas(analysis: string, normalize: (text: string) => string, tables?: Tables): string {
  if (analysis.length > MAX_WORD_BYTES) return analysis;
  const typed = composed(analysis);
  const pieces = typed.split(/(<[^<>]+>)/);
  const normalized = pieces.map((piece, i) => (i % 2 === 1 ? piece : normalize(piece))).join("");
  if (normalized === typed || !tables || typed.length > MAX_TYPED_LENGTH) return normalized;
  const lastLemma = pieces.findLastIndex((piece, i) => i % 2 === 0 && piece !== "");
  const states = read(tables, new Set([walkOf(tables).restart()]), pieces.slice(0, lastLemma + 1).join(""));
  const endsLemma = step(tables, states, isTag).size > 0 || anyIsFinal(tables, states);
  return endsLemma ? typed : normalized;
}

/** Adds to `states` those that follow without an analysis symbol, and gives where each symbol that fits leads. */
export function step(tables: Tables, states: States, fits: (symbol: string) => boolean): Map<string, States> {
  const { first, label, target, analysis, oneWay } = tables;
  const walk = walkOf(tables);
  const moves = new Map<string, States>();
  for (const node of states) {
    if (walk.hasFlags && states.size > MAX_NODES_WITH_FLAGS) throw tooManySettings();
    const state = walk.stateOf(node);
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      const next = oneWay[label[arc]] ? BLOCKED : walk.follow(node, label[arc], target[arc]);
      if (next === BLOCKED) continue;
      const name = walk.texts[analysis[label[arc]]];
      if (name === "") states.add(next);
      else if (fits(name)) moves.set(name, (moves.get(name) ?? new Set()).add(next));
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
