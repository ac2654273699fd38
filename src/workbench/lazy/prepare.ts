// Gets a grammar ready for lookups as soon as it can be: a small one is compiled, and a large one is composed word by
// word. Start here; lazy-transducer.ts does the looking up, with the machines of fst/lazy.
import { checkGrammar, type Compilation, findingsOf, type Grammar, transducerOf } from "../../compiler/compile.js";
import type { Lookups } from "../lookups.js";
import { canBeLazy, LazyTransducer } from "./lazy-transducer.js";

/** A compilation in all but the transducer. Its survey's tags are those that the transducer may have. */
export type Prepared = Omit<Compilation, "transducer"> & { transducer: Lookups };

/** With fewer words than this, compiling takes no longer than running the tests lazily. */
const LARGE = 1000;

export const isWorthLaziness = (grammar: Grammar): boolean =>
  (grammar.result?.bulk ?? 0) >= LARGE && canBeLazy(grammar);

/** Makes every check of `compileGrammar`, and throws as it does. */
export function prepare(grammar: Grammar): Prepared {
  const transducer = checkGrammar(grammar, () => lookupsOf(grammar));
  return { transducer, ...findingsOf(grammar, transducer.symbols) };
}

/** The grammar must have a result. */
export function lookupsOf(grammar: Grammar): Lookups {
  if (!isWorthLaziness(grammar)) return transducerOf(grammar.session, grammar.result!);
  const lazy = new LazyTransducer(grammar);
  lazy.warnOfEmptiness();
  return lazy;
}
