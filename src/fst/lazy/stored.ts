// A finished automaton as a machine. Its arcs may be in any order.
import type { Fst } from "../fst.js";
import { EPSILON } from "../labels.js";
import { CopyCheck } from "./copy-check.js";
import { Machine, MAKES, READS, TAKES, type Workshop, WRITES } from "./machine.js";
import { Runner } from "./runner.js";
import { SymbolIndex } from "./symbol-index.js";

/** What is known of a rule that accepts any word, and has arcs only for the symbols that it names. */
export interface Narrow {
  /** By symbol: itself, or the stand-in whose arcs copy it. */
  readAs: Uint16Array;
  /** The rule only copies a word unless that has a symbol from each of these sets. */
  needs: number[][];
}

export class Stored extends Machine {
  private indexed?: SymbolIndex;
  private check?: CopyCheck;
  private running?: Runner;

  constructor(
    shop: Workshop,
    readonly fst: Fst,
    readonly narrow?: Narrow,
  ) {
    super(shop);
    const { labels } = shop.ws;
    const { uses } = this;
    for (const label of fst.usedLabels()) {
      const isCopy = labels.analysis(label) === labels.surface(label);
      uses[labels.analysis(label)] |= isCopy ? READS : READS | TAKES;
      uses[labels.surface(label)] |= isCopy ? WRITES : WRITES | MAKES;
    }
    const readAs = narrow?.readAs ?? [];
    for (let symbol = 0; symbol < readAs.length; symbol++) uses[symbol] = uses[readAs[symbol]];
  }

  get index(): SymbolIndex {
    return (this.indexed ??= new SymbolIndex(this.fst, this.shop.ws.labels, this.uses.length, this.narrow?.readAs));
  }

  get runner(): Runner {
    return (this.running ??= new Runner(this.fst, this.index));
  }

  onlyCopies(word: readonly number[]): boolean {
    return (this.check ??= new CopyCheck(this.fst, this.index, this.shop.ws.labels)).onlyCopies(word);
  }

  isFinal(state: number): boolean {
    return this.fst.final[state] === 1;
  }

  protected listArcs(state: number): number {
    const { shop } = this;
    const { first, label, target } = this.fst;
    const begun = shop.beginList();
    if (this.narrow) {
      const { index } = this;
      const standIns = new Set(this.narrow.readAs.filter((standIn, symbol) => standIn !== symbol));
      for (let symbol = EPSILON; symbol < this.uses.length; symbol++)
        for (let arc = index.first(state, symbol); arc >= 0 && !standIns.has(symbol); arc = index.next[arc])
          shop.add(index.labelReading(arc, symbol), target[arc]);
    } else for (let arc = first[state]; arc < first[state + 1]; arc++) shop.add(label[arc], target[arc]);
    return shop.endSortedList(begun);
  }
}
