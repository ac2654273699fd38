// A transducer's words as a trie of characters, for searches that try many beginnings, such as the speller's.

import { EPSILON } from "../fst/labels.js";
import { BLOCKED } from "../runtime/flags.js";
import { END_BIT } from "../runtime/lookahead.js";
import { spelledOut } from "../runtime/spelled-out.js";
import type { Transducer } from "../runtime/transducer.js";
import { canContinue, seekInput, type View } from "../runtime/view.js";
import { Walk } from "../runtime/walk.js";

/** The beginning of some word: every place in the transducer that it can reach. */
export interface Prefix {
  /** Triples of a node of the `Walk`, lemma node and weight. */
  readonly places: number[];
  /** The lightest of those weights. */
  readonly weight: number;
  readonly length: number;
  /** The union of the places' lookahead sets. */
  readonly ahead: number[];
  /** By code point; null where no word goes on that way. */
  longer: Map<number, Prefix | null> | undefined;
  asWord: number | undefined;
}

/** The lemma node of a path that is past its first lemma, or whose lemma is not restricted. */
const ANY_LEMMA = 0;
const MAX_REMEMBERED = 200_000;
/** Longer prefixes seldom come again, and keeping them costs the garbage collector more than it saves. */
const MAX_REMEMBERED_LENGTH = 4;
/** Ends a walk over empty arcs in a grammar whose cycles lose weight. */
const MAX_VISITS = 100_000;

/**
 * Walks the surface side of a transducer a character at a time, as if it were a trie. This is the subset construction,
 * done lazily and remembered up to a bound.
 */
export class Prefixes {
  /** Counts steps and their places, remembered or not, so that a search bounded by it always gives the same. */
  work = 0;

  private readonly view: View;
  private readonly nodes: Walk;
  /** By code point; EPSILON for one that is no symbol. */
  private readonly symbolOf: Uint16Array;
  private readonly setWidth: number;
  /** A trie over the permitted first lemmas, by symbol, from node 1. */
  private readonly lemmaTrie: { next: Map<number, number>; whole: boolean }[] = [];
  private readonly visitedAt: Int32Array;
  private readonly visitedNode: Float64Array;
  private readonly visitedWeight: Float64Array;
  private walk = 0;
  private remembered = 0;
  private empty: Prefix | undefined;

  /** With `lemmas`, only the words whose analysis begins with one of them and a tag. */
  constructor(analyzer: Transducer, lemmas?: Iterable<string>) {
    const transducer = spelledOut(analyzer);
    this.nodes = new Walk(transducer.tables, "surface");
    this.view = transducer.view("analyze");
    const codes = this.view.symbols.map((name) => ([...name].length === 1 ? name.codePointAt(0)! : 0));
    this.symbolOf = new Uint16Array(codes.reduce((a, b) => Math.max(a, b)) + 1);
    codes.forEach((code, symbol) => (this.symbolOf[code] = code > 0 ? symbol : EPSILON));
    this.setWidth = (this.view.bits.reduce((a, b) => Math.max(a, b)) >> 5) + 1;
    this.visitedAt = new Int32Array(transducer.states);
    this.visitedNode = new Float64Array(transducer.states);
    this.visitedWeight = new Float64Array(transducer.states);
    if (!lemmas) return;
    this.lemmaTrie.push({ next: new Map(), whole: false }, { next: new Map(), whole: false });
    for (const lemma of lemmas) this.addLemma(lemma);
  }

  addLemma(lemma: string): void {
    let node = this.lemmaTrie[1];
    for (const character of lemma) {
      const symbol = this.symbolOf[character.codePointAt(0)!] || -1;
      if (!node.next.has(symbol)) node.next.set(symbol, this.lemmaTrie.push({ next: new Map(), whole: false }) - 1);
      node = this.lemmaTrie[node.next.get(symbol)!];
    }
    node.whole = true;
    this.empty = undefined;
  }

  /** The empty prefix. */
  start(): Prefix {
    if (this.empty && this.remembered < MAX_REMEMBERED) return this.empty;
    this.remembered = 0;
    return (this.empty = this.prefixOf([0, this.lemmaTrie.length > 0 ? 1 : ANY_LEMMA, 0], 0, 0));
  }

  step(prefix: Prefix, code: number): Prefix | null {
    this.work++;
    const symbol = code < this.symbolOf.length ? this.symbolOf[code] : EPSILON;
    if (symbol === EPSILON || !mayRead(prefix, this.view.bits[symbol])) return null;
    this.work += prefix.places.length;
    if (prefix.length >= MAX_REMEMBERED_LENGTH) return this.read(prefix, symbol);
    let next = prefix.longer?.get(code);
    if (next === undefined) {
      (prefix.longer ??= new Map()).set(code, (next = this.read(prefix, symbol)));
      this.remembered++;
    }
    return next;
  }

  steps(from: Prefix, text: string): Prefix | null {
    let prefix: Prefix | null = from;
    for (const character of text) if (!(prefix = this.step(prefix, character.codePointAt(0)!))) break;
    return prefix;
  }

  /** The weight of the prefix as a whole word, or Infinity if it is none. */
  weightAsWord(prefix: Prefix): number {
    return mayRead(prefix, END_BIT) ? (prefix.asWord ??= this.read(prefix, EPSILON)?.weight ?? Infinity) : Infinity;
  }

  private prefixOf(places: number[], weight: number, length: number): Prefix {
    const { sets, setOf } = this.view;
    const ahead: number[] = [];
    for (let word = 0; word < this.setWidth; word++) {
      let union = 0;
      for (let i = 0; i < places.length; i += 3) union |= sets[setOf[this.nodes.stateOf(places[i])] + word];
      ahead.push(union);
    }
    return { places, weight, length, ahead, longer: undefined, asWord: undefined };
  }

  /** Follows empty arcs and then `symbol`. For EPSILON, follows them to the final states. */
  private read(prefix: Prefix, symbol: number): Prefix | null {
    const { view, nodes, visitedAt, visitedNode, visitedWeight } = this;
    const { first, label, target, input } = view;
    const bit = view.bits[symbol];
    const pending = prefix.places.slice();
    const places: number[] = [];
    let lightest = Infinity;
    this.walk++;
    for (let visits = 0; pending.length > 0 && visits < MAX_VISITS; visits++) {
      const weight = pending.pop()!;
      const node = pending.pop()!;
      const place = pending.pop()!;
      const state = nodes.stateOf(place);
      if (!canContinue(view, state, bit)) continue;
      if (node === ANY_LEMMA) {
        if (visitedAt[state] === this.walk && visitedNode[state] === place && visitedWeight[state] <= weight) continue;
        visitedAt[state] = this.walk;
        visitedNode[state] = place;
        visitedWeight[state] = weight;
        if (symbol === EPSILON && view.final[state]) lightest = Math.min(lightest, weight);
      }
      const end = first[state + 1];
      let arc = first[state];
      for (; arc < end && input[label[arc]] === EPSILON; arc++) {
        if (!canContinue(view, target[arc], bit)) continue;
        const next = this.lemmaAfter(node, label[arc]);
        const reached = nodes.follow(place, label[arc], target[arc]);
        if (next >= 0 && reached !== BLOCKED) pending.push(reached, next, weight + view.weight[label[arc]]);
      }
      if (symbol === EPSILON) continue;
      for (arc = seekInput(view, arc, end, symbol); arc < end && input[label[arc]] === symbol; arc++) {
        const next = this.lemmaAfter(node, label[arc]);
        if (next < 0) continue;
        places.push(nodes.follow(place, label[arc], target[arc]), next, weight + view.weight[label[arc]]);
        lightest = Math.min(lightest, weight + view.weight[label[arc]]);
      }
    }
    return lightest < Infinity ? this.prefixOf(places, lightest, prefix.length + 1) : null;
  }

  /** −1 if the label's output leaves the permitted lemmas. */
  private lemmaAfter(node: number, label: number): number {
    const symbol = this.view.output[label];
    if (node === ANY_LEMMA || symbol === EPSILON) return node;
    const { next, whole } = this.lemmaTrie[node];
    return next.get(symbol) ?? (whole && this.view.symbols[symbol].startsWith("<") ? ANY_LEMMA : -1);
  }
}

function mayRead({ ahead }: Prefix, bit: number): boolean {
  return (ahead[bit >> 5] & (1 << bit)) !== 0;
}
