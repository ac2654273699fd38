import { EPSILON } from "../../fst/labels.js";
import { BLOCKED } from "../../runtime/flags.js";
import { END_BIT } from "../../runtime/lookahead.js";
import { OTHER } from "../../runtime/symbols.js";
import type { Transducer } from "../../runtime/transducer.js";
import { canContinue, seekInput } from "../../runtime/view.js";
import { Walk } from "../../runtime/walk.js";

/** A place where sandhi may have joined two words: `word.slice(0, end) + tail` to `head + word.slice(start)`. */
export interface Cut {
  end: number;
  tail: string;
  head: string;
  start: number;
  weight: number;
}

const PLUS = "+";
/** Sandhi is local: it changes at most this many characters on each side of a junction. */
const REACH = 8;
/** Bounds the work at one position, whatever the rules. */
const MAX_READINGS = 5000;
const walks = new WeakMap<Transducer, Walk>();

type Left = Pick<Cut, "end" | "tail" | "weight"> & { state: number };
type Right = Pick<Cut, "head" | "start" | "weight">;

/**
 * The analyses of a word by the sandhi transducer that have exactly one `+`. Each side is kept as its difference from
 * the word, so that paths merge and the time is linear in the word's length.
 */
export function cutsOf(sandhi: Transducer, word: string): Cut[] {
  const view = sandhi.view("analyze");
  const { symbols, first, label, target, input, output, bits, other } = view;
  if (!walks.has(sandhi)) walks.set(sandhi, new Walk(sandhi.tables, "surface"));
  const walk = walks.get(sandhi)!;
  const wanted = word.split("").map((unit) => (symbols.includes(unit) ? symbols.indexOf(unit) : other));
  if (wanted.includes(-1)) return [];

  const forEachArc = (
    node: number,
    at: number,
    visit: (to: number, at: number, text: string, weight: number) => void,
  ) => {
    const state = walk.stateOf(node);
    const end = first[state + 1];
    for (let next = at; next <= at + 1 && next <= word.length; next++) {
      const symbol = next === at ? EPSILON : wanted[at];
      for (let arc = seekInput(view, first[state], end, symbol); arc < end && input[label[arc]] === symbol; arc++) {
        if (!canContinue(view, target[arc], next < word.length ? bits[wanted[next]] : END_BIT)) continue;
        const written = output[label[arc]];
        const to = walk.follow(node, label[arc], target[arc]);
        if (to !== BLOCKED)
          visit(to, next, symbols[written] === OTHER ? word[next - 1] : walk.texts[written], view.weight[label[arc]]);
      }
    }
  };

  const known = new Map<number, Right[]>();
  const rightsFrom = (state: number, at: number): Right[] => {
    const key = state * (word.length + 1) + at;
    if (known.has(key)) return known.get(key)!;
    const rights: Right[] = at === word.length && walk.isFinal(state) ? [{ head: "", start: at, weight: 0 }] : [];
    known.set(key, []);
    forEachArc(state, at, (to, next, text, cost) => {
      if (text === PLUS) return;
      for (const right of rightsFrom(to, next)) {
        const kept = right.head === "" && text === word[right.start - 1];
        const [head, start] = kept ? ["", right.start - 1] : [text + right.head, right.start];
        const same = rights.find((seen) => seen.start === start && seen.head === head);
        if (same) same.weight = Math.min(same.weight, right.weight + cost);
        else if (head.length <= REACH && rights.length < MAX_READINGS)
          rights.push({ head, start, weight: right.weight + cost });
      }
    });
    return known.set(key, rights).get(key)!;
  };

  const crossings: { left: Left; at: number }[] = [];
  let here: Left[] = [{ state: walk.restart(), end: 0, tail: "", weight: 0 }];
  for (let at = 0; at <= word.length; at++) {
    const ahead: Left[] = [];
    const lightest = new Map<string, number>();
    for (let i = 0; i < here.length && i < MAX_READINGS; i++) {
      const { state, end, tail, weight } = here[i];
      const key = `${state} ${end} ${tail}`;
      if (tail.length > REACH || weight >= (lightest.get(key) ?? Infinity)) continue;
      lightest.set(key, weight);
      forEachArc(state, at, (to, next, text, cost) => {
        const left = { state: to, end, tail, weight: weight + cost };
        if (text === PLUS) return void crossings.push({ left, at: next });
        if (tail === "" && text === word[end]) left.end++;
        else left.tail += text;
        (next === at ? here : ahead).push(left);
      });
    }
    here = ahead;
  }

  const cuts = new Map<string, Cut>();
  // From the right, so that the recursion soon meets what it knows.
  for (const { left, at } of crossings.reverse()) {
    for (const right of rightsFrom(left.state, at)) {
      const start = Math.max(right.start, left.end);
      const head = right.head + word.slice(right.start, start);
      const key = `${left.end} ${left.tail} ${head} ${start}`;
      const weight = Math.min(left.weight + right.weight, cuts.get(key)?.weight ?? Infinity);
      cuts.set(key, { end: left.end, tail: left.tail, head, start, weight });
    }
  }
  return [...cuts.values()];
}
