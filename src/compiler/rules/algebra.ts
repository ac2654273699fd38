import { complement, difference, intersect } from "../../fst/boolean.js";
import { compose } from "../../fst/compose.js";
import type { Fst } from "../../fst/fst.js";
import { optimize } from "../../fst/minimize.js";
import { chain, concat, insertFreely, optional, plus, star, union, universal } from "../../fst/rational.js";
import { erase } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";

/** A symbol that no source can spell, for the brackets and placeholders of a construction. */
export function internalSymbol(ws: NamedWorkspace, name: string): number {
  return ws.symbols.intern(`\0${name}`);
}

export const isInternal = (name: string): boolean => name.startsWith("\0");

/** A label stands for the automaton that has it as its only path. */
type Term = Fst | number;

/** The calculus that rules are defined in, so that their code reads like their formulas. Every result is minimal. */
export class Algebra {
  constructor(readonly ws: NamedWorkspace) {}

  /** The identity label of an internal symbol. */
  marker(name: string): number {
    return this.ws.labels.identity(internalSymbol(this.ws, name));
  }

  /** Any one of the labels. */
  one(labels: readonly number[]): Fst {
    return this.tidy(chain(this.ws, [labels]));
  }

  /** Any sequence of the labels. */
  any(labels: readonly number[]): Fst {
    return this.tidy(universal(this.ws, labels));
  }

  seq(...terms: Term[]): Fst {
    return this.tidy(concat(this.ws, terms.map(this.fst)));
  }

  or(...terms: Term[]): Fst {
    return this.tidy(union(this.ws, terms.map(this.fst)));
  }

  star(term: Term): Fst {
    return this.tidy(star(this.ws, this.fst(term)));
  }

  plus(term: Term): Fst {
    return this.tidy(plus(this.ws, this.fst(term)));
  }

  maybe(term: Term): Fst {
    return this.tidy(optional(this.ws, this.fst(term)));
  }

  and(a: Fst, b: Fst): Fst {
    return this.tidy(intersect(this.ws, a, b));
  }

  minus(a: Fst, b: Fst): Fst {
    return this.tidy(difference(this.ws, a, b));
  }

  not(fst: Fst, alphabet: readonly number[]): Fst {
    return this.tidy(complement(this.ws, fst, alphabet));
  }

  /** Composes from left to right, keeping every alignment. */
  compose(...steps: Fst[]): Fst {
    return steps.reduce((left, right) => this.tidy(compose(this.ws, left, right, "all")));
  }

  /** Lets the labels occur anywhere. */
  ignoring(fst: Fst, labels: readonly number[]): Fst {
    return this.tidy(insertFreely(this.ws, fst, labels));
  }

  /** Removes a marker. */
  without(fst: Fst, marker: number): Fst {
    return this.tidy(erase(this.ws, fst, [this.ws.labels.analysis(marker)]));
  }

  private readonly fst = (term: Term): Fst => (typeof term === "number" ? chain(this.ws, [[term]]) : term);

  private tidy(fst: Fst): Fst {
    return optimize(this.ws, fst);
  }
}
