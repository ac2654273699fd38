// Cuts text into symbols as lookup does, longest first. Lookup knows which symbols the finished transducer has; a lazy
// machine knows only which it may have, so each cut says which of its symbols were a choice.
import { OTHER, type Symbols } from "../../runtime/symbols.js";

/** Stands for a character that no arc has. */
export const UNREADABLE = -1;

export interface Cut {
  symbols: number[];
  /** The symbols of several characters whose text could also be read in smaller pieces. */
  choices: number[];
}

export class Cutter {
  /** By their first two UTF-16 codes, longest first. */
  private readonly long = new Map<string, string[]>();
  /** OTHER if this side may have it, and otherwise UNREADABLE. */
  private readonly other: number;

  constructor(
    private readonly symbols: Symbols,
    private readonly mayOccur: (symbol: number) => boolean,
  ) {
    const other = symbols.find(OTHER);
    this.other = other !== undefined && mayOccur(other) ? other : UNREADABLE;
    const names = symbols.names.filter((name, symbol) => [...name].length > 1 && name !== OTHER && mayOccur(symbol));
    for (const name of names.sort((a, b) => b.length - a.length))
      this.long.set(name.slice(0, 2), [...(this.long.get(name.slice(0, 2)) ?? []), name]);
  }

  cut(text: string): Cut {
    const cut: Cut = { symbols: [], choices: [] };
    for (let at = 0; at < text.length;) {
      const character = String.fromCodePoint(text.codePointAt(at)!);
      const known = this.symbols.find(character);
      const single = known === undefined ? this.other : this.mayOccur(known) ? known : UNREADABLE;
      const fitting = this.long.get(text.slice(at, at + 2))?.filter((name) => text.startsWith(name, at)) ?? [];
      const symbol = fitting.length > 0 ? this.symbols.find(fitting[0])! : single;
      if (fitting.length > (single === UNREADABLE ? 1 : 0)) cut.choices.push(symbol);
      cut.symbols.push(symbol);
      at += (fitting[0] ?? character).length;
    }
    return cut;
  }
}
