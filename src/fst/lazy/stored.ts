// A finished automaton as a machine. It needs no index, so it is ready as soon as it is loaded.
import type { Fst } from "../fst.js";
import { EPSILON } from "../labels.js";
import {
  EVERY_ARC,
  isReading,
  Machine,
  MAKES,
  NO_NOTE,
  READS,
  SILENT_ARCS,
  TAKES,
  type Workshop,
  WRITES,
} from "./machine.js";

/** How many states to look through for the next symbol, before an arc that reads nothing is taken on trust. */
const LOOKAHEAD = 100;

export class Stored extends Machine {
  private budget = 0;

  /** The arcs that change or cost something carry `note`. */
  constructor(
    shop: Workshop,
    private readonly fst: Fst,
    private readonly note: number = NO_NOTE,
  ) {
    super(shop);
    const { labels } = shop.ws;
    for (const label of fst.usedLabels()) {
      const isCopy = labels.analysis(label) === labels.surface(label);
      this.uses[labels.analysis(label)] |= isCopy ? READS : READS | TAKES;
      this.uses[labels.surface(label)] |= isCopy ? WRITES : WRITES | MAKES;
    }
  }

  isFinal(state: number): boolean {
    return this.fst.final[state] === 1;
  }

  protected answer(state: number, query: number): void {
    const { first, label, target } = this.fst;
    const { labels } = this.shop.ws;
    const input = labels.symbolsOn("analysis");
    const wanted = query === SILENT_ARCS ? EPSILON : query >> 1;
    const looksAhead = query >= 0 && !isReading(query);
    const found: number[] = [];
    for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
      const symbol = input[label[arc]];
      if (symbol === EPSILON && looksAhead) {
        this.budget = LOOKAHEAD;
        if (this.leadsTo(target[arc], wanted, input)) found.push(arc);
      } else if (symbol === wanted || query === EVERY_ARC) found.push(arc);
    }
    // The numbers of labels depend on what was in the cache, and a random walk must not.
    if (found.length > 1) found.sort((a, b) => labels.compare(label[a], label[b]));
    for (const arc of found) this.add(label[arc], target[arc], labels.isTransparent(label[arc]) ? NO_NOTE : this.note);
  }

  /** False only if neither the symbol nor an end can come next. */
  private leadsTo(state: number, symbol: number, input: Int32Array): boolean {
    const { first, label, target, final } = this.fst;
    if (final[state] === 1 || --this.budget < 0) return true;
    for (let arc = first[state], end = first[state + 1]; arc < end; arc++) {
      const read = input[label[arc]];
      if (read === EPSILON ? this.leadsTo(target[arc], symbol, input) : read === symbol) return true;
    }
    return false;
  }
}
