// Gets a grammar ready for lookups as soon as it can be: a small one is compiled, and a large one is composed word by
// word. Start here; lazy-transducer.ts does the looking up, with the machines of fst/lazy.
import {
  checkGrammar,
  type Compilation,
  compileGrammar,
  findingsOf,
  type Grammar,
  transducerOf,
} from "../../compiler/compile.js";
import { isStandIn } from "../../compiler/foreign/symbols.js";
import { factAbout } from "../../compiler/plan/facts.js";
import { stepsUnder } from "../../compiler/plan/stages.js";
import type { RuleExample } from "../../compiler/read/session.js";
import { foreignLanguageOf } from "../../dsl/endings.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import { isArchiphoneme } from "../../dsl/mlfst/letters.js";
import { isFlag } from "../../runtime/flags.js";
import { UNKNOWN } from "../../runtime/symbols.js";
import { hasSymbol, type Lookups } from "../lookups.js";
import { LazyTransducer } from "./lazy-transducer.js";

/** A compilation in all but the transducer. Its survey's tags are those that the transducer may have. */
export type Prepared = Omit<Compilation, "transducer"> & { transducer: Lookups };

/** With fewer words and rules than these, compiling takes no longer than running the tests lazily. */
const MANY_WORDS = 1000;
const MANY_RULES = 40;

export function isWorthLaziness(grammar: Grammar): boolean {
  const steps = stepsUnder(grammar.result ? [grammar.result] : []);
  const words = steps.reduce((sum, step) => sum + (step.op === "words" ? step.bulk : 0), 0);
  const rules = steps.filter(({ op }) => op === "rewrite").length;
  return (words >= MANY_WORDS || rules >= MANY_RULES) && canBeLazy(grammar);
}

/**
 * Flags and other tools' symbols take their meaning only in a finished transducer. An SFST grammar inserts and deletes
 * its tags with rules, which gives one word endlessly many derivations on the way.
 */
function canBeLazy({ session, end }: Grammar): boolean {
  const isSpecial = (name: string): boolean => isFlag(name) || isStandIn(name) || name === UNKNOWN;
  const isForeign = dialectOf(end.source.path) !== "mlfst" || [...session.sources.keys()].some(foreignLanguageOf);
  return !isForeign && !session.ws.symbols.names.some(isSpecial);
}

/** Makes every check of `compileGrammar`, and throws as it does. */
export function prepare(grammar: Grammar): Prepared {
  if (!isWorthLaziness(grammar)) return compileGrammar(grammar);
  let made: LazyTransducer | undefined;
  const lazy = (): LazyTransducer => (made ??= new LazyTransducer(grammar));
  const used = new Set(stepsUnder([grammar.result!]));
  const holds = (example: RuleExample): boolean => {
    const { input, output, rules, never } = example;
    const turns = (): boolean | undefined => lazy().verdictOnExample(example)?.analysed;
    // Only its examples can draw a warning from a block that the result does not use.
    if (!rules.every((rule) => used.has(rule))) return turns() === !never;
    return factAbout(grammar.session.evaluator, rules, `turns ${JSON.stringify([input, output])}`, turns) === !never;
  };
  const transducer = checkGrammar(grammar, () => checked(lazy()), holds);
  return { transducer, ...findingsOf(grammar, lintedSymbols(transducer)) };
}

/** As `prepare`, without the examples and the linter. The grammar must have a result. */
export function lookupsOf(grammar: Grammar): Lookups {
  return isWorthLaziness(grammar)
    ? checked(new LazyTransducer(grammar))
    : transducerOf(grammar.session, grammar.result!);
}

/** The linter warns of an archiphoneme that reaches the surface, so it must be told only of those that do. */
export function lintedSymbols(transducer: Lookups): string[] {
  return transducer.symbols.filter((name) => !isArchiphoneme(name) || hasSymbol(transducer, name));
}

function checked(lazy: LazyTransducer): LazyTransducer {
  lazy.warnOfEmptiness();
  return lazy;
}
