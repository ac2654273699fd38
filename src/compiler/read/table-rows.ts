// A table's rows without an object for each. Rows mostly differ only in their lemma, form and weight, so the rest is kept
// once for each kind of row. This is also the form in which a table is cached.
import type { Source } from "../../dsl/diagnostics.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { IntVector } from "../../fst/int-vector.js";
import { type Format, pack, unpack } from "../../runtime/container.js";

/** An entry without its place. A plain row's lemma goes before this analysis; any other row is a kind of its own. */
export type Kind = Omit<Entry, "span">;

const CACHED: Format = { magic: "MLTR", version: 1, name: "cache entry" };
const [KIND, START, END, LEMMA_END, FORM_END, ROW_SIZE] = [0, 1, 2, 3, 4, 5];

export class TableRows {
  constructor(
    readonly source: Source,
    readonly kinds: Kind[],
    /** The plain lemmas and forms, end to end. */
    readonly letters: string,
    private readonly numbers: Int32Array,
    readonly weights: Float64Array,
  ) {}

  /** Undefined for a damaged entry, which is only a miss. */
  static fromBytes(source: Source, bytes: Uint8Array): TableRows | undefined {
    try {
      type Arrays = { numbers: Int32Array; weights: Float64Array; letters: Uint16Array };
      const { header, arrays } = unpack<Kind[], Arrays>(CACHED, bytes, source.path);
      const letters = new TextDecoder("utf-16le", { ignoreBOM: true }).decode(arrays.letters);
      return new TableRows(source, header, letters, arrays.numbers, arrays.weights);
    } catch {
      return undefined;
    }
  }

  toBytes(): Uint8Array {
    const letters = new Uint16Array(this.letters.length);
    for (let i = 0; i < letters.length; i++) letters[i] = this.letters.charCodeAt(i);
    return pack(CACHED, this.kinds, { numbers: this.numbers, weights: this.weights, letters });
  }

  get length(): number {
    return this.weights.length;
  }

  kindOf(row: number): number {
    return this.numbers[ROW_SIZE * row + KIND];
  }

  /** Empty unless the row is plain. */
  lemma(row: number): string {
    const start = row === 0 ? 0 : this.numbers[ROW_SIZE * (row - 1) + FORM_END];
    return this.letters.slice(start, this.numbers[ROW_SIZE * row + LEMMA_END]);
  }

  /** Empty unless the row is plain and gives a form. */
  form(row: number): string {
    return this.letters.slice(this.numbers[ROW_SIZE * row + LEMMA_END], this.numbers[ROW_SIZE * row + FORM_END]);
  }

  entry(row: number): Entry {
    const [kind, form] = [this.kinds[this.kindOf(row)], this.form(row)];
    return {
      ...kind,
      analysis: [...this.lemma(row), ...kind.analysis],
      forms: form ? [[...form]] : kind.forms,
      weight: this.weights[row],
      span: {
        source: this.source,
        start: this.numbers[ROW_SIZE * row + START],
        end: this.numbers[ROW_SIZE * row + END],
      },
    };
  }

  withoutLast(): TableRows {
    return new TableRows(this.source, this.kinds, this.letters, this.numbers, this.weights.subarray(0, -1));
  }
}

export class TableRowsWriter {
  readonly kinds: Kind[] = [];
  private readonly numbers = new IntVector();
  private readonly weights: number[] = [];
  private readonly pieces: string[] = [];
  private letters = 0;

  add(kind: number, { start, end }: { start: number; end: number }, weight: number, lemma: string, form: string): void {
    const { numbers } = this;
    numbers.push(kind);
    numbers.push(start);
    numbers.push(end);
    numbers.push((this.letters += lemma.length));
    numbers.push((this.letters += form.length));
    this.weights.push(weight);
    this.pieces.push(lemma + form);
  }

  build(source: Source): TableRows {
    const weights = Float64Array.from(this.weights);
    return new TableRows(source, this.kinds, this.pieces.join(""), this.numbers.toArray(), weights);
  }
}
