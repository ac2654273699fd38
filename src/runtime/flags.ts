// Flag diacritics: symbols such as @U.case.gen@ that read and write nothing, but set and test features along a path.
// To the compiler they are ordinary symbols. Lookup obeys those on the side that it reads, as HFST and foma do.

import { type Fst, TooLargeError } from "../fst/fst.js";
import { mix } from "../fst/int-vector.js";
import { relabel } from "../fst/relabel.js";
import { SequenceTable } from "../fst/sequence-table.js";
import { type NamedWorkspace, UNKNOWN } from "./symbols.js";

export interface Flag {
  /**
   * P sets the feature to the value, N to "anything but" it, and C clears it. R requires the value (without one, any)
   * and D disallows it. U sets it unless that contradicts what is set. E requires the feature to equal the one that
   * `value` names. d is foma's D, which also fails after "anything but" some other value.
   */
  operator: "P" | "N" | "C" | "R" | "D" | "U" | "E" | "d";
  feature: string;
  value?: string;
}

export function parseFlag(symbol: string): Flag | undefined {
  const [, operator, feature, value] = /^@([PNCRDUEd])\.([^.@]+)(?:\.([^@]+))?@$/.exec(symbol) ?? [];
  if (!operator || (value === undefined && !"CRD".includes(operator))) return undefined;
  return { operator: operator as Flag["operator"], feature, value };
}

export const isFlag = (symbol: string): boolean => symbol[0] === "@" && parseFlag(symbol) !== undefined;

/** The text that a symbol other than OTHER writes. */
export const writtenForm = (symbol: string): string => (symbol === UNKNOWN ? "?" : isFlag(symbol) ? "" : symbol);

/** A symbol as other tools spell it. */
export const standardSpelling = (symbol: string): string => (isFlag(symbol) ? symbol.replace(/^@d/, "@D") : symbol);

/** Gives a finished automaton's D flags foma's meaning, where an N flag makes that differ from HFST's. */
export function withFomaFlags({ labels, symbols }: NamedWorkspace, fst: Fst): Fst {
  const used = new Set(fst.usedLabels().flatMap((label) => [labels.analysis(label), labels.surface(label)]));
  const negations = [...used].map((id) => parseFlag(symbols.names[id])).filter((flag) => flag?.operator === "N");
  if (negations.length === 0) return fst;
  const respelt = (id: number): number => {
    const { operator, feature, value } = parseFlag(symbols.names[id]) ?? {};
    const differs = operator === "D" && value && negations.some((n) => n!.feature === feature && n!.value !== value);
    return differs ? symbols.intern(`@d.${feature}.${value}@`) : id;
  };
  return relabel(fst, (label) =>
    labels.intern(respelt(labels.analysis(label)), respelt(labels.surface(label)), labels.cost(label)),
  );
}

/** The setting in which no feature has a value. */
export const NEUTRAL = 0;
/** What follows a flag that fails. */
export const BLOCKED = -1;

/** How many values all the settings of one search may hold, at four bytes each. */
const MAX_VALUES = 1 << 23;
const CHANGE_SLOTS = 1 << 13;

const enum Operator {
  None,
  Set,
  Require,
  Disallow,
  DisallowStrictly,
  Unify,
  Equal,
}
const OPERATORS: Record<Flag["operator"], Operator> = {
  P: Operator.Set,
  N: Operator.Set,
  C: Operator.Set,
  R: Operator.Require,
  D: Operator.Disallow,
  d: Operator.DisallowStrictly,
  U: Operator.Unify,
  E: Operator.Equal,
};

/**
 * Numbers the settings of all features that paths reach, so that a search carries one integer, and can remember where
 * it has been by it. A feature's value is 0 for none, a value's number, or minus that for "anything but".
 */
export class FlagSettings {
  /** By symbol: its operator, feature and value. */
  private readonly flags: Int32Array;
  private readonly scratch: Int32Array;
  private settings = new SequenceTable();
  /** A cache of (setting, symbol, the setting that follows), as numbering one takes a pass over all features. */
  private readonly changes: Int32Array;

  constructor(symbols: readonly string[]) {
    const [features, values] = [new Map<string, number>(), new Map([["", 0]])];
    const numberOf = (names: Map<string, number>, name: string): number =>
      names.get(name) ?? names.set(name, names.size).size - 1;
    this.flags = new Int32Array(3 * symbols.length);
    symbols.forEach((name, symbol) => {
      if (!isFlag(name)) return;
      const { operator, feature, value = "" } = parseFlag(name)!;
      const operand = operator === "C" ? 0 : numberOf(operator === "E" ? features : values, value);
      const fields = [OPERATORS[operator], numberOf(features, feature), operator === "N" ? -operand : operand];
      this.flags.set(fields, 3 * symbol);
    });
    this.scratch = new Int32Array(features.size);
    this.changes = new Int32Array(features.size > 0 ? 3 * CHANGE_SLOTS : 0);
    this.settings.intern(this.scratch, 0, features.size);
  }

  /** Whether any symbol is a flag. */
  get any(): boolean {
    return this.scratch.length > 0;
  }

  /** The setting after a symbol, or BLOCKED. One that is no flag changes nothing. */
  after(setting: number, symbol: number): number {
    const { flags } = this;
    const operator: Operator = flags[3 * symbol];
    if (operator === Operator.None) return setting;
    const values = this.settings.items.data;
    const row = setting * this.scratch.length;
    const value = values[row + flags[3 * symbol + 1]];
    const operand = flags[3 * symbol + 2];
    switch (operator) {
      case Operator.Require:
        return (operand === 0 ? value !== 0 : value === operand) ? setting : BLOCKED;
      case Operator.Disallow:
        return (operand === 0 ? value !== 0 : value === operand) ? BLOCKED : setting;
      case Operator.DisallowStrictly:
        return value === operand || (value < 0 && value !== -operand) ? BLOCKED : setting;
      case Operator.Equal:
        return value === values[row + operand] ? setting : BLOCKED;
      case Operator.Unify:
        if (value > 0 ? value !== operand : value === -operand) return BLOCKED;
    }
    return value === operand ? setting : this.changed(setting, symbol);
  }

  /** Call between searches. True if many settings had gathered, and their numbers are now given out anew. */
  tidy(): boolean {
    if (this.settings.items.length < MAX_VALUES / 2) return false;
    this.settings = new SequenceTable();
    this.settings.intern(this.scratch.fill(0), 0, this.scratch.length);
    this.changes.fill(0);
    return true;
  }

  private changed(setting: number, symbol: number): number {
    const { changes, scratch, settings, flags } = this;
    const slot = 3 * (mix(setting << 12, symbol) & (CHANGE_SLOTS - 1));
    if (changes[slot] === setting && changes[slot + 1] === symbol) return changes[slot + 2];
    if (settings.items.length > MAX_VALUES) throw new TooLargeError();
    const values = settings.items.data;
    for (let feature = 0; feature < scratch.length; feature++)
      scratch[feature] = values[setting * scratch.length + feature];
    scratch[flags[3 * symbol + 1]] = flags[3 * symbol + 2];
    changes[slot] = setting;
    changes[slot + 1] = symbol;
    return (changes[slot + 2] = settings.intern(scratch, 0, scratch.length));
  }
}
