import { classMark, type Condition, conditionOf, isMark, isTag } from "../../dsl/marks.js";
import { EPSILON, MAX_SYMBOLS } from "../../fst/labels.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";

/** A sequence of symbols as a string with one UTF-16 unit for each, which is cheap to cut, join and compare. */
export type Tape = string;

export const tapeOf = (symbol: number): Tape => (symbol === EPSILON ? "" : String.fromCharCode(symbol));

/** Turns text into tapes and back. It adds nothing to the grammar's symbols, on which the compiled rules depend. */
export class Tapes {
  /** Symbols that the grammar lacks, numbered from the top down. */
  private readonly foreign: string[] = [];
  private readonly marks: boolean[] = [];
  private readonly conditions: (Condition | false)[] = [];

  constructor(private readonly ws: NamedWorkspace) {}

  fromSymbols(names: readonly string[]): Tape {
    return names.map((name) => tapeOf(this.ws.symbols.find(name) ?? this.foreignSymbol(name))).join("");
  }

  fromText(text: string): Tape {
    const knows = (name: string): boolean => this.ws.symbols.find(name) !== undefined;
    const pieces = text.match(/<[^<>\s]+>|./gsu) ?? [];
    return this.fromSymbols(pieces.flatMap((piece) => (!knows(piece) && knows("<") ? [...piece] : piece)));
  }

  fromLabels(labels: readonly number[], side: "analysis" | "surface"): Tape {
    let tape = "";
    for (const label of labels) tape += tapeOf(this.ws.labels[side](label));
    return tape;
  }

  isForeign(symbol: number): boolean {
    return symbol > MAX_SYMBOLS - this.foreign.length;
  }

  nameOf(symbol: number): string {
    return this.isForeign(symbol) ? this.foreign[MAX_SYMBOLS - symbol] : this.ws.symbols.names[symbol];
  }

  symbols(tape: Tape): string[] {
    return Array.from({ length: tape.length }, (_, i) => this.nameOf(tape.charCodeAt(i)));
  }

  /** The tape without its marks. */
  text(tape: Tape): string {
    return this.symbols(tape)
      .filter((_, i) => !this.isMark(tape.charCodeAt(i)))
      .join("");
  }

  isMark(symbol: number): boolean {
    return (this.marks[symbol] ??= isMark(this.nameOf(symbol)));
  }

  has(tape: Tape, name: string): boolean {
    const symbol = this.ws.symbols.find(name);
    return symbol !== undefined && tape.includes(tapeOf(symbol));
  }

  /**
   * Checks the `after` conditions on a tape as the compiler does, and removes those that it can decide. Each that fails
   * is given with what stood before it.
   */
  settle(tape: Tape, whole: boolean): { tape: Tape; unmet: { mark: string; before: Tape }[] } {
    const unmet: { mark: string; before: Tape }[] = [];
    let settled = "";
    let copied = 0;
    for (let at = 0; at < tape.length; at++) {
      const symbol = tape.charCodeAt(at);
      const condition = (this.conditions[symbol] ??= conditionOf(this.nameOf(symbol)) ?? false);
      if (!condition) continue;
      const recent: string[] = [];
      let back = at - 1;
      for (; back >= 0; back--) {
        const name = this.nameOf(tape.charCodeAt(back));
        if (!this.isMark(tape.charCodeAt(back)) && !isTag(name)) break;
        recent.push(isTag(name) ? classMark(name) : name);
      }
      const seen = condition.names.some((name) => recent.includes(classMark(name)));
      if (!seen && back < 0 && !whole) continue;
      settled += tape.slice(copied, at);
      copied = at + 1;
      if (seen === condition.negated) unmet.push({ mark: this.nameOf(symbol), before: settled });
    }
    return { tape: settled + tape.slice(copied), unmet };
  }

  private foreignSymbol(name: string): number {
    const known = this.foreign.indexOf(name);
    return MAX_SYMBOLS - (known >= 0 ? known : this.foreign.push(name) - 1);
  }
}
