import { Heap } from "../../fst/heap.js";
import type { Prefix, Prefixes } from "../prefixes.js";
import type { TypedWord } from "./edits.js";
import { BUCKET_SEED, bucketHash, mayHold, PRINT_SEED, printHash, type WordFrequencies } from "../word-frequencies.js";

/** Told each word that a search finds, with the cost of the edits that lead to it. */
export type Found = (meant: string, editCost: number) => void;

const SPACE = 32;
/** How much a prefix's weight in the grammar holds it back. Much more would starve the ends of long words. */
const WEIGHT_SHARE = 0.25;
/** The search goes on until edits cost this much more than those of the first word found. */
const BEAM = 7;
const MAX_EDIT_COST = 26;
const MAX_WORK = 100_000;
const MAX_PROBES = 30_000;

/** A corrected beginning, and the cheapest edit at its end that is yet to be tried. */
interface Attempt {
  position: number;
  prefix: Prefix;
  text: string;
  cost: number;
  edit: number;
  priority: number;
}

/** Finds the words of a transducer that are near a typed word, best first, within a fixed amount of work. */
export function searchGrammar(prefixes: Prefixes, { characters, codes, edits }: TypedWord, found: Found): void {
  const heap = new Heap<Attempt>((a, b) => a.priority - b.priority);
  const start = prefixes.start();
  const lastWork = prefixes.work + MAX_WORK;
  let limit = MAX_EDIT_COST;

  const offer = (position: number, prefix: Prefix, text: string, cost: number, edit: number): void => {
    const total = cost + (edits[position][edit]?.cost ?? Infinity);
    if (total <= limit)
      heap.push({ position, prefix, text, cost, edit, priority: total + WEIGHT_SHARE * prefix.weight });
  };
  const copyRest = (position: number, from: Prefix, text: string, cost: number): void => {
    for (let prefix: Prefix | null = from; prefix; prefix = prefixes.step(prefix, codes[position++])) {
      offer(position, prefix, text, cost, 0);
      if (position < codes.length) text += characters[position];
      else if (cost === 0 || prefixes.weightAsWord(prefix) === Infinity) return;
      else {
        // Nearly anything can be cut into short words, so those do not narrow the search.
        if (!text.includes(" ")) limit = Math.min(limit, cost + BEAM);
        return found(text, cost);
      }
    }
  };
  const step = (prefix: Prefix, code: number): Prefix | null =>
    code !== SPACE ? prefixes.step(prefix, code) : prefixes.weightAsWord(prefix) < Infinity ? start : null;

  copyRest(0, start, "", 0);
  for (let attempt; prefixes.work < lastWork && (attempt = heap.pop());) {
    const { position, prefix, text, cost } = attempt;
    const here = edits[position];
    const tier = here[attempt.edit].cost;
    if (cost + tier > limit) continue;
    let next = attempt.edit;
    for (; next < here.length && here[next].cost === tier; next++) {
      const edit = here[next];
      let reached: Prefix | null = prefix;
      for (let i = 0; reached && i < edit.codes.length; i++) reached = step(reached, edit.codes[i]);
      if (reached) copyRest(position + edit.length, reached, text + edit.meant, cost + tier);
    }
    offer(position, prefix, text, cost, next);
  }
}

/** A beginning that ends with an edit, and its hashes. */
interface Corrected {
  before: Corrected | undefined;
  /** The edit, which covers the typed characters from `at` up to `rest`. */
  meant: string;
  at: number;
  rest: number;
  bucket: number;
  print: number;
  cost: number;
}

/** Finds the words of the corpus whose edits cost at most `budget`. */
export function searchCorpus(model: WordFrequencies, word: TypedWord, budget: number, found: Found): void {
  const { characters, codes, edits } = word;
  const { fingerprints } = model;
  const textOf = (start: Corrected | undefined, end: number): string =>
    start ? textOf(start.before, start.at) + start.meant + characters.slice(start.rest, end).join("") : "";
  const cheapest = Math.min(...edits.map((here) => here[0]?.cost ?? Infinity));
  let probes = 0;
  // The longest searches are cut short, so those with fewer edits go first.
  const starts: Corrected[] = [
    { before: undefined, meant: "", at: 0, rest: 0, bucket: BUCKET_SEED, print: PRINT_SEED, cost: 0 },
  ];
  for (const start of starts) {
    let { bucket, print } = start;
    for (let at = start.rest; at <= codes.length; at++) {
      for (const edit of edits[at]) {
        const cost = start.cost + edit.cost;
        if (cost > budget) break;
        if (++probes > MAX_PROBES) return;
        const rest = at + edit.length;
        const edited = printFrom(print, edit.codes, 0);
        const whole = printFrom(edited, codes, rest);
        const goesOn = cost + cheapest <= budget;
        if (!goesOn && !mayHold(fingerprints, whole)) continue;
        const { meant } = edit;
        const next = { before: start, meant, at, rest, bucket: bucketFrom(bucket, edit.codes, 0), print: edited, cost };
        if (goesOn) starts.push(next);
        if (mayHold(fingerprints, whole) && model.costByHash(bucketFrom(next.bucket, codes, rest), whole) < Infinity)
          found(textOf(next, codes.length), cost);
      }
      if (at === codes.length) break;
      bucket = bucketHash(bucket, codes[at]);
      print = printHash(print, codes[at]);
    }
  }
}

function printFrom(hash: number, codes: number[], from: number): number {
  for (let i = from; i < codes.length; i++) hash = printHash(hash, codes[i]);
  return hash;
}

function bucketFrom(hash: number, codes: number[], from: number): number {
  for (let i = from; i < codes.length; i++) hash = bucketHash(hash, codes[i]);
  return hash;
}
