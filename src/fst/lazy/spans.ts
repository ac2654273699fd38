// Shows that a word has no analysis. Such a search must try everything, so this one keeps nothing that it need not:
// no arcs, no analyses, and none of the monitors outside the outermost composition. It may thus find a word possible
// that is not, but never the reverse.
import { TooLargeError } from "../fst.js";
import { EPSILON } from "../labels.js";
import { PairTable } from "../pair-table.js";
import { StatePairs } from "../state-pairs.js";
import { Composed } from "./composed.js";
import { Wrapper } from "./filtered.js";
import type { Machine } from "./machine.js";
import { Network, START } from "./network.js";
import { PART_LIMITS } from "./search.js";
import { SurfaceDfa } from "./surface-dfa.js";

/** False only if the machine never writes these symbols. */
export function mayWrite(machine: Machine, word: readonly number[]): boolean {
  const known = new Map<Machine, Set<number>[]>();
  /** Where the parts of the word that begin at `from` may end. */
  const endsOf = (part: Machine, from: number): Set<number> => {
    if (part instanceof Wrapper) return endsOf(part.inner, from);
    if (!known.has(part)) known.set(part, []);
    return (known.get(part)![from] ??=
      part instanceof Network ? throughNetwork(part, from, endsOf) : throughStates(part, word, from));
  };
  return endsOf(machine, 0).has(word.length);
}

function throughNetwork(
  network: Network,
  from: number,
  endsOf: (part: Machine, from: number) => Set<number>,
): Set<number> {
  const ends = new Set<number>();
  const reached = new StatePairs(4);
  reached.intern(START, from);
  for (let i = 0; i < reached.size; i++) {
    const at = reached.partner[i];
    const { edges, isFinal } = network.outlookFrom(reached.state[i]);
    if (isFinal) ends.add(at);
    for (const { machine, to } of edges) for (const end of endsOf(machine, at)) reached.intern(to, end);
  }
  return ends;
}

/** A composition is taken apart, which spares it a state for each of the many guesses that the next letter refutes. */
function throughStates(machine: Machine, word: readonly number[], from: number): Set<number> {
  const words = SurfaceDfa.of(machine instanceof Composed ? machine.words : machine);
  const feed = machine instanceof Composed ? machine.feed : undefined;
  const { shop } = machine;
  const { labels } = shop.ws;
  const ends = new Set<number>();
  // For this position and the next: the pairs of a state of the words and a state of the rules.
  let here = new PairTable();
  let next = new PairTable();
  let wanted = EPSILON;
  const write = (symbol: number, state: number, rule: number): void => {
    if (symbol === wanted && symbol !== EPSILON) next.intern(state, rule);
    else if (shop.isSilent(symbol)) here.intern(state, rule);
  };
  const feedTo = (state: number, rule: number, symbol: number): void => {
    const found = feed!.reading(rule, symbol);
    const { cells } = shop;
    const isCopied = feed!.readAs[symbol] !== symbol;
    for (let match = found + 1; match < cells[found]; match += 2)
      write(isCopied ? symbol : labels.surface(cells[match]), state, cells[match + 1]);
  };

  here.intern(0, 0);
  for (let at = from; here.size > 0; at++) {
    wanted = at < word.length ? word[at] : EPSILON;
    for (let i = 0; i < here.size; i++) {
      const state = here.left[i];
      const rule = here.right[i];
      if (i > PART_LIMITS.maxStates) throw new TooLargeError();
      if (!ends.has(at) && (!feed || feed.isFinal(rule)) && words.isFinal(state)) ends.add(at);
      const place = words.arcsOf(state);
      const arcs = shop.cells;
      for (let arc = place + 1; arc < arcs[place]; arc += 2) {
        if (feed) feedTo(arcs[arc + 1], rule, arcs[arc]);
        else write(arcs[arc], arcs[arc + 1], rule);
      }
      if (feed) feedTo(state, rule, EPSILON);
    }
    [here, next] = [next, here];
    next.clear();
  }
  return ends;
}
