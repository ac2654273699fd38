// What a process that reads one grammar again and again keeps between readings: its sources, and its machines with all the states that
// they have worked out. After an edit, only those above the changed rule or lexicon are made anew.
import type { Source } from "../../dsl/diagnostics.js";
import { isMark } from "../../dsl/marks.js";
import { Labels } from "../../fst/labels.js";
import { Workshop } from "../../fst/lazy/machine.js";
import type { NamedWorkspace, Symbols } from "../../runtime/symbols.js";
import { isInternal } from "../rules/algebra.js";

/** Four bytes each, and some three times that for the states. */
const MAX_CELLS = 20_000_000;
/** Working out this many takes as long as compiling a large language. */
const CELLS_PER_READING = 8_000_000;
/** What an edit outdates is not removed by itself, so now and then everything is. */
const MAX_READINGS = 30;

export class Shelf {
  /** Every reading must intern its labels here. */
  readonly labels: Labels = new Labels();
  private kept?: { shop: Workshop; symbols: Symbols; read: string; readings: number };
  private readonly sources = new Map<string, { bytes: Uint8Array; source: Source }>();
  private readonly items = new Map<string, unknown>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  /** The source that these bytes were decoded to last time, so that its tree or its rows are not loaded again. */
  source(name: string, bytes: Uint8Array, decode: () => Source): Source {
    const known = this.sources.get(name);
    if (known && areSame(known.bytes, bytes)) return known.source;
    return this.sources.set(name, { bytes, source: decode() }).get(name)!.source;
  }

  /** Begins a reading's use of the shelf. Its things hold only while the symbols have the same numbers. */
  open(ws: NamedWorkspace): Workshop {
    const read = ws.symbols.names.join("\n");
    const { kept } = this;
    if (kept?.read === read && ++kept.readings < MAX_READINGS && kept.shop.size < MAX_CELLS && !kept.shop.isSpent) {
      // The older table also has the symbols that evaluation has added.
      Object.assign(ws, { symbols: kept.symbols });
    } else {
      const { symbols } = ws;
      this.items.clear();
      const silent = [true];
      const isSilent = (symbol: number): boolean =>
        (silent[symbol] ??= isMark(symbols.names[symbol]) || isInternal(symbols.names[symbol]));
      this.kept = { shop: new Workshop(ws, () => symbols.names.length, isSilent), symbols, read, readings: 0 };
    }
    const { shop } = this.kept!;
    shop.allow(CELLS_PER_READING);
    return shop;
  }

  /** The thing made of these parts, which are told apart by identity unless they are text. */
  get<T>(
    parts: readonly (string | number | object | undefined)[],
    make: () => T,
    keeps: () => boolean = () => true,
  ): T {
    const key = parts.map((part) => (typeof part === "object" ? `#${this.idOf(part)}` : part)).join(" ");
    if (this.items.has(key)) return this.items.get(key) as T;
    const made = make();
    if (keeps()) this.items.set(key, made);
    return made;
  }

  private idOf(part: object): number {
    return this.ids.get(part) ?? this.ids.set(part, ++this.lastId).get(part)!;
  }
}

function areSame(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
