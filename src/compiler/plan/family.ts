// How a source language adds its own kinds of plan step without touching the planner or the evaluator. A family is a
// constant in a file under rules/, and `planner.custom(family, data, inputs, span)` makes one of its steps.
import type { Fst } from "../../fst/fst.js";
import type { Sieve } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";

/** Every symbol of a grammar as an identity label, by what sandhi rules make of it. */
interface Alphabet {
  all: number[];
  letters: number[];
  boundaries: number[];
  invisible: number[];
}

/** What a step may use while it is evaluated. */
export interface Setting {
  ws: NamedWorkspace;
  /** Whether something later compares alignments, so that they must be SFST's. */
  aligned: boolean;
  /** Only for a step that is `open`: the key of any other does not cover the alphabet. */
  alphabet(): Alphabet;
  warn(message: string, hint?: string): void;
}

/** What the planner and the evaluator need to know of a step. Each is false unless given. */
export interface Traits {
  /** It has an arc for nearly every symbol, and is better applied to words than combined with them. */
  isRule?: boolean;
  /** Its value depends on the symbols of the whole grammar. */
  open?: boolean;
  /** Its value depends on how its inputs are aligned, so compositions inside them are done in SFST's order. */
  seesAlignment?: boolean;
  /** Its value is minimised, kept for its other uses, and cached between runs. Say so of whatever is slow. */
  remembered?: boolean;
  /** The words of its inputs are parts of its own, so that the lexicons and rules in them can be traced. */
  transparent?: boolean;
  /** It lists words, so a cascade is followed outwards from it. */
  isLexicon?: boolean;
}

/**
 * A kind of step. `Data` goes into the cache key as JSON, so it holds only strings, numbers, booleans, arrays and plain
 * objects, and gives symbols by name: their numbers differ from run to run. The reader interns each symbol that a step
 * can write, as open steps may be evaluated before it.
 */
export interface Family<Data> {
  /** Unique among families, and part of the key. */
  name: string;
  traits(data: Data): Traits;
  /** The step's value, from those of its inputs. None of them need be minimal. Throw an `InputError` to refuse. */
  perform(data: Data, inputs: Fst[], setting: Setting): Fst;
  /** For a step that only sifts its one input, whose surface may have these symbols: it lets tests run without it. */
  sieve?(data: Data, ws: NamedWorkspace, surface: readonly number[]): Sieve;
}
