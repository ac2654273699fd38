// A finished automaton as a machine. Its arcs may be in any order.
import type { Fst } from "../fst.js";
import { CopyCheck } from "./copy-check.js";
import { Machine, MAKES, READS, TAKES, type Workshop, WRITES } from "./machine.js";
import { Runner } from "./runner.js";
import { SymbolIndex } from "./symbol-index.js";

export class Stored extends Machine {
  private indexed?: SymbolIndex;
  private check?: CopyCheck;
  private running?: Runner;

  constructor(
    shop: Workshop,
    readonly fst: Fst,
  ) {
    super(shop);
    const { labels } = shop.ws;
    for (const label of fst.usedLabels()) {
      const isCopy = labels.analysis(label) === labels.surface(label);
      this.uses[labels.analysis(label)] |= isCopy ? READS : READS | TAKES;
      this.uses[labels.surface(label)] |= isCopy ? WRITES : WRITES | MAKES;
    }
  }

  get index(): SymbolIndex {
    return (this.indexed ??= new SymbolIndex(this.fst, this.shop.ws.labels.symbolsOn("analysis"), this.uses.length));
  }

  get runner(): Runner {
    return (this.running ??= new Runner(this.fst, this.index));
  }

  onlyCopies(word: readonly number[]): boolean {
    return (this.check ??= new CopyCheck(this.fst, this.index, this.shop.ws.labels, this.uses.length)).onlyCopies(word);
  }

  isFinal(state: number): boolean {
    return this.fst.final[state] === 1;
  }

  protected listArcs(state: number): number {
    const { first, label, target } = this.fst;
    const begun = this.shop.beginList();
    for (let arc = first[state]; arc < first[state + 1]; arc++) this.shop.add(label[arc], target[arc]);
    return this.shop.endSortedList(begun);
  }
}
