// Merges a cascade into a few larger rules, for composing a state at a time. Rules that run side by side each guess at
// what comes next, and their guesses multiply; merging removes those that contradict each other. Halves are merged
// recursively and cached, so an edit merges only the groups that hold the changed rule.
import { compose } from "../../fst/compose.js";
import { TooLargeError } from "../../fst/fst.js";
import { overSymbolClasses } from "../../fst/symbol-classes.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Cache } from "../host.js";
import { namedByAll, type NarrowRule, overSameSymbols } from "../rules/narrow.js";
import { loadValue, storeValue } from "./cached-values.js";
import { Digest } from "./digest.js";
import type { Shelf } from "./shelf.js";

/** A larger group takes longer to merge and to load than it saves. */
const MAX_ARCS = 50_000;
/** Fewer rules than this are merged again sooner than loaded. */
const WORTH_CACHING = 5;

type Keyed = NarrowRule & { key: string };

/** The rules must be minimal but for the order of their arcs, and so are the groups. */
export function mergedRules(ws: NamedWorkspace, cache: Cache | undefined, shelf: Shelf, rules: Keyed[]): NarrowRule[] {
  if (rules.length === 1) return rules;
  const key = `merged-${new Digest().text(rules.map((rule) => rule.key).join("\n")).hex()}`;
  return shelf.get([key], () => merge(ws, cache, shelf, rules, key));
}

function merge(ws: NamedWorkspace, cache: Cache | undefined, shelf: Shelf, rules: Keyed[], key: string): NarrowRule[] {
  const own = rules.length >= WORTH_CACHING ? cache : undefined;
  const known = loadValue(ws, own, key);
  if (known) return [{ fst: known.fst, named: namedByAll(rules) }];
  const half = rules.length >> 1;
  const groups = [rules.slice(0, half), rules.slice(half)].flatMap((part) => mergedRules(ws, cache, shelf, part));
  if (groups.length > 2 || own?.get(`${key}-too-large`)) return groups;
  try {
    const limited = { ...ws, maxArcs: MAX_ARCS };
    const fst = overSymbolClasses(limited, overSameSymbols(ws, groups), ([left, right]) =>
      compose(limited, left, right),
    );
    storeValue(ws, own, key, fst);
    return [{ fst, named: namedByAll(rules) }];
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    own?.set(`${key}-too-large`, Uint8Array.of(1));
    return groups;
  }
}
