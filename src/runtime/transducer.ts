// The public face of a .mlt file: strings in and lists out, over the byte engine of lookup.ts.

import { ByteBuffer } from "./byte-buffer.js";
import { Lookup, type Truncation } from "./lookup.js";
import type { Result } from "./result-set.js";
import { MAX_WORD_BYTES } from "./search/limits.js";
import { decodeTables, encodeTables, type Tables } from "./tables.js";
import { createView, type Direction, type View } from "./view.js";

export type { Result };

export interface LookupOptions {
  /** The default is 10,000, or 100 where the results are endless. */
  maxResults?: number;
  /** Called if some results were left out. */
  onTruncated?: (why: Truncation) => void;
}

/** A compiled transducer. It analyses surface forms and generates them, with results best first and never repeated. */
export class Transducer {
  private readonly lookups: Partial<Record<Direction, Lookup>> = {};
  private readonly input = new ByteBuffer();

  /** @internal */
  readonly tables: Tables;

  /** @internal */
  constructor(tables: Tables) {
    this.tables = tables;
  }

  /** Opens the contents of a .mlt file, without copying them. `file` is the name that errors give. */
  static fromBytes(bytes: Uint8Array, file: string = "transducer"): Transducer {
    return new Transducer(decodeTables(bytes, file));
  }

  /** The contents of a .mlt file. */
  toBytes(): Uint8Array {
    return encodeTables(this.tables);
  }

  get states(): number {
    return this.tables.final.length;
  }

  get arcs(): number {
    return this.tables.label.length;
  }

  /** The characters and tags, in order. */
  get symbols(): string[] {
    return this.tables.symbols.slice(1);
  }

  analyze(surface: string, options?: LookupOptions): Result[] {
    return this.lookUp("analyze", surface, options);
  }

  generate(analysis: string, options?: LookupOptions): Result[] {
    return this.lookUp("generate", analysis, options);
  }

  /** @internal The arcs in order of input, for searches of other kinds. */
  view(direction: Direction): View {
    return this.engine(direction).sortedView;
  }

  /** @internal Lookup on bytes. */
  engine(direction: Direction): Lookup {
    return (this.lookups[direction] ??= new Lookup(createView(this.tables, direction)));
  }

  /** @internal Looks text up, and leaves the results as bytes in the engine. */
  lookUpBytes(direction: Direction, text: string, maxResults?: number): Lookup {
    const engine = this.engine(direction);
    const { bytes, length } = this.encoded(text);
    engine.run(bytes, 0, length, maxResults);
    return engine;
  }

  /** @internal False if no word begins with this text. */
  mayBegin(surface: string): boolean {
    const { bytes, length } = this.encoded(surface);
    return this.engine("analyze").mayBegin(bytes, 0, length);
  }

  private encoded(text: string): ByteBuffer {
    this.input.length = 0;
    // What is past the limit is refused whatever it holds.
    this.input.text(text.length > MAX_WORD_BYTES ? text.slice(0, MAX_WORD_BYTES + 1) : text);
    return this.input;
  }

  private lookUp(direction: Direction, text: string, options?: LookupOptions): Result[] {
    const engine = this.lookUpBytes(direction, text, options?.maxResults);
    const results = engine.results.toList();
    if (engine.truncated) options?.onTruncated?.(engine.truncated);
    return results;
  }
}
