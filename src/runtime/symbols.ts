// Symbols by name, and the two that stand for characters which a transducer does not name.

import { InputError } from "../errors.js";
import type { Workspace } from "../fst/fst.js";
import { Labels, MAX_SYMBOLS } from "../fst/labels.js";

/** Stands for any character that a transducer has no symbol for. As output, it repeats the last one read. */
export const OTHER = "@_IDENTITY_SYMBOL_@";
/** Xerox's unknown symbol. It reads what OTHER reads, but as output it is any such character, and is written "?". */
export const UNKNOWN = "@_UNKNOWN_SYMBOL_@";

/** Which of a transducer's symbols a character that it does not name is read as, or −1. */
export function otherAmong(symbols: readonly string[]): number {
  return symbols.includes(OTHER) ? symbols.indexOf(OTHER) : symbols.indexOf(UNKNOWN);
}

export const DEFAULT_MAX_STATES = 4_000_000;
/** The limit on arcs, as a multiple of the limit on states. */
export const ARCS_PER_STATE = 10;

/** Numbers the symbols: single characters and longer names such as tags. Symbol 0 is the empty string. */
export class Symbols {
  readonly names: string[] = [""];
  private readonly ids = new Map<string, number>([["", 0]]);

  intern(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) {
      if (this.names.length > MAX_SYMBOLS)
        throw new InputError(`more than the limit of ${MAX_SYMBOLS} distinct symbols`);
      this.ids.set(name, (id = this.names.push(name) - 1));
    }
    return id;
  }

  find(name: string): number | undefined {
    return this.ids.get(name);
  }
}

/** A workspace whose symbols have names. */
export interface NamedWorkspace extends Workspace {
  readonly symbols: Symbols;
}

export function createWorkspace(maxStates: number = DEFAULT_MAX_STATES): NamedWorkspace {
  return { labels: new Labels(), symbols: new Symbols(), maxStates, maxArcs: ARCS_PER_STATE * maxStates };
}

export const isTag = (symbol: string): boolean => symbol.length > 2 && symbol.startsWith("<") && symbol.endsWith(">");
