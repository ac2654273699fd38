import { classMark } from "../../dsl/marks.js";
import { type Monitor, REJECT } from "../../fst/filter.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { chain } from "../../fst/rational.js";
import { type Sieve, sift } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { internalSymbol } from "./algebra.js";

const [ABSENT, OWED, MARKED] = "-+=";

/** Ends each path with the marks of those of `tags` that its analysis has and its surface lacks. */
export function markTags(ws: NamedWorkspace, fst: Fst, tags: string[]): Fst {
  return sift(ws, fst, tagSieve(ws, tags));
}

export function tagSieve(ws: NamedWorkspace, tags: string[]): Sieve {
  const { labels, symbols } = ws;
  const marks = tags.map((tag) => symbols.intern(classMark(tag)));
  const end = labels.intern(EPSILON, internalSymbol(ws, "end of slot"));
  // Every choice of marks is put after the end, and the monitor keeps the right one.
  const offered = chain(ws, [[end], ...marks.map((mark) => [labels.intern(EPSILON, mark), EPSILON])]);
  // A state has a sign for each tag, and then one for having passed the end.
  const states = [ABSENT.repeat(tags.length + 1)];
  const ids = new Map([[states[0], 0]]);
  const placeOf = new Map(tags.map((tag, place) => [symbols.intern(tag), place]));
  marks.forEach((mark, place) => placeOf.set(mark, place));
  const monitor: Monitor = {
    next(state, label) {
      const [read, written] = [placeOf.get(labels.analysis(label)), placeOf.get(labels.surface(label))];
      if (read === undefined && written === undefined && label !== end) return state;
      const signs = [...states[state]];
      if (label === end) signs[tags.length] = MARKED;
      if (read !== undefined && signs[read] === ABSENT) signs[read] = OWED;
      if (written !== undefined && signs[tags.length] === MARKED && signs[written] !== OWED) return REJECT;
      if (written !== undefined) signs[written] = MARKED;
      const key = signs.join("");
      return ids.get(key) ?? ids.set(key, states.push(key) - 1).get(key)!;
    },
    output: (_state, label) => (label === end ? EPSILON : label),
    accepts: (state) => !states[state].includes(OWED),
  };
  return { ending: offered, monitor };
}
