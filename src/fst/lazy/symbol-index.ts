// Finds a state's arcs by the symbol that they read. Unlike `ArcIndex` it sorts nothing, so that hundreds of rules are
// ready a few milliseconds after they are loaded.
import type { Fst } from "../fst.js";
import type { Labels } from "../labels.js";

export const NO_ARC = -1;
/** The column of the symbols that no arc reads. */
const UNREAD = 0;

export class SymbolIndex {
  /** By arc: the state's next arc that reads the same symbol. */
  readonly next: Int32Array;
  /** By symbol. Those that are read as one stand-in share its column. */
  readonly columnOf: Uint16Array;
  readonly width: number = UNREAD + 1;
  private readonly input: Int32Array;
  /** Only where the automaton is dense: by state and column, the first such arc plus one. */
  private readonly table: Int32Array | undefined;

  constructor(
    private readonly fst: Fst,
    private readonly labels: Labels,
    symbolCount: number,
    readAs?: Uint16Array,
  ) {
    const { first, label, states, arcs } = fst;
    const input = (this.input = labels.symbolsOn("analysis"));
    const columnOf = (this.columnOf = new Uint16Array(symbolCount));
    for (const used of fst.usedLabels()) columnOf[input[used]] ||= this.width++;
    if (readAs) for (let symbol = 0; symbol < readAs.length; symbol++) columnOf[symbol] = columnOf[readAs[symbol]];
    const { width } = this;
    const isDense = readAs !== undefined || width * states <= 8 * arcs;
    const table = new Int32Array(isDense ? width * states : width);
    this.table = isDense ? table : undefined;
    const next = (this.next = new Int32Array(arcs));
    for (let state = 0, row = 0; state < states; state++, row += isDense ? width : 0) {
      for (let arc = first[state + 1] - 1; arc >= first[state]; arc--) {
        const at = row + columnOf[input[label[arc]]];
        next[arc] = table[at] - 1 > arc ? table[at] - 1 : NO_ARC;
        table[at] = arc + 1;
      }
    }
  }

  first(state: number, symbol: number): number {
    if (symbol >= this.columnOf.length) return NO_ARC;
    if (this.table) return this.table[state * this.width + this.columnOf[symbol]] - 1;
    const { first, label } = this.fst;
    for (let arc = first[state]; arc < first[state + 1]; arc++) if (this.input[label[arc]] === symbol) return arc;
    return NO_ARC;
  }

  /** The label of an arc that was found for a symbol, with that symbol in place of its stand-in. */
  labelReading(arc: number, symbol: number): number {
    const label = this.fst.label[arc];
    return this.input[label] === symbol ? label : this.labels.identity(symbol);
  }
}
