// Finds a state's arcs by the symbol that they read. Unlike `ArcIndex` it sorts nothing, so that hundreds of rules are
// ready a few milliseconds after they are loaded.
import type { Fst } from "../fst.js";

export const NO_ARC = -1;

export class SymbolIndex {
  /** By arc: the state's next arc that reads the same symbol. */
  readonly next: Int32Array;
  /** Only where the automaton is dense: by state and symbol, the first such arc plus one. */
  private readonly table: Int32Array | undefined;

  /** `input` gives each label's symbol, which is below `width`. */
  constructor(
    private readonly fst: Fst,
    private readonly input: Int32Array,
    private readonly width: number,
  ) {
    const { first, label, states, arcs } = fst;
    const isDense = width * states <= 8 * arcs;
    const table = new Int32Array(isDense ? width * states : width);
    const next = (this.next = new Int32Array(arcs));
    for (let state = 0, row = 0; state < states; state++, row += isDense ? width : 0) {
      for (let arc = first[state + 1] - 1; arc >= first[state]; arc--) {
        const later = table[row + input[label[arc]]] - 1;
        next[arc] = later > arc ? later : NO_ARC;
        table[row + input[label[arc]]] = arc + 1;
      }
    }
    this.table = isDense ? table : undefined;
  }

  first(state: number, symbol: number): number {
    if (this.table) return symbol < this.width ? this.table[state * this.width + symbol] - 1 : NO_ARC;
    const { first, label } = this.fst;
    for (let arc = first[state]; arc < first[state + 1]; arc++) if (this.input[label[arc]] === symbol) return arc;
    return NO_ARC;
  }
}
