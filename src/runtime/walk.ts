// For code that follows arcs itself, to list paradigms, draw samples or complete words: it makes such a walk obey flags.

import { InputError } from "../errors.js";
import { TooLargeError } from "../fst/fst.js";
import type { Side } from "../fst/labels.js";
import { BLOCKED, FlagSettings, writtenForm } from "./flags.js";
import type { Portable } from "./tables.js";

/**
 * A walk goes from node to node where it would go from state to state. A node is a state together with the setting of
 * the flags, as one number, which may pass 32 bits. The start is 0, and without flags each node is its state.
 */
export class Walk {
  /** By symbol: the text that it stands for, which for a flag is none. */
  readonly texts: readonly string[];
  readonly hasFlags: boolean;
  private readonly settings: FlagSettings;
  private readonly obeyed: Uint16Array;
  private readonly final: Uint8Array;

  /** The flags on `side` are obeyed: the surface's to walk as analysis does, and the analysis's as generation does. */
  constructor(tables: Portable, side: Side) {
    this.texts = tables.symbols.map(writtenForm);
    this.settings = new FlagSettings(tables.symbols);
    this.hasFlags = this.settings.any;
    this.obeyed = tables[side];
    this.final = tables.final;
  }

  /** The start, for a walker that is kept for long. It outdates the nodes of earlier walks, to bound their memory. */
  restart(): number {
    this.settings.tidy();
    return 0;
  }

  stateOf(node: number): number {
    return this.hasFlags ? node % this.final.length : node;
  }

  isFinal(node: number): boolean {
    return this.final[this.stateOf(node)] === 1;
  }

  /** Where an arc of the node's state leads, or BLOCKED if its flag fails. */
  follow(node: number, label: number, target: number): number {
    if (!this.hasFlags) return target;
    const states = this.final.length;
    try {
      const setting = this.settings.after(Math.floor(node / states), this.obeyed[label]);
      return setting === BLOCKED ? BLOCKED : setting * states + target;
    } catch (error) {
      throw error instanceof TooLargeError ? tooManySettings() : error;
    }
  }
}

export const tooManySettings = (): InputError =>
  new InputError("this transducer's flag diacritics combine in too many ways to follow them all");
