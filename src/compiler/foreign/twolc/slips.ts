// Warnings for what hfst-twolc accepts in silence although it is rarely meant.
import { didYouMean, type Reporter } from "../../../dsl/diagnostics.js";
import { shown } from "../../../dsl/twolc/lexer.js";
import { ANY, HASH, type Name, NOTHING, type Pair, type Rule, type TwolcTree } from "../../../dsl/twolc/syntax.js";
import { centrePairs, contextPairs, pairsIn } from "./expressions.js";

/** Looks like a name, and not like a symbol such as a2 or {A}. */
const WORD = /^\p{L}[\p{L}\d]{2,}$/u;

const sidesOf = ({ lexical, surface, span }: Pair): Name[] => [lexical, surface].map((name) => ({ name, span }));

export function warnOfSlips(tree: TwolcTree, reporter: Reporter): void {
  const written = [
    ...tree.alphabet,
    ...tree.definitions.flatMap(({ value }) => pairsIn(value)),
    ...tree.rules.flatMap((rule) => [...centrePairs(rule), ...contextPairs(rule)]),
  ];
  for (const { lexical, surface, span } of written) {
    if (lexical === NOTHING && surface === NOTHING) {
      const message = "0 by itself is the empty string, and with one in the file hfst-twolc enforces no <= or /<= rule";
      reporter.warn(span, message, "remove it, or write %0 for the digit");
    } else if (![NOTHING, ANY, lexical].includes(surface) && tree.diacritics.some(({ name }) => name === lexical))
      reporter.warn(span, `${shown(lexical)} is a diacritic, so it is always realised as 0`);
  }
  for (const { name, span } of tree.sets.flatMap(({ members }) => members))
    if (name === HASH) reporter.warn(span, "in a set # matches nothing", "write .#. for the word's edge, or %#");
  const defined = new Set<string>();
  for (const { name, span } of [...tree.sets, ...tree.definitions]) {
    if (defined.has(name)) reporter.warn(span, `${name} is defined again, and the rules see only this one`);
    defined.add(name);
  }
  warnOfUndefinedNames(tree, defined, reporter);
  for (const rule of tree.rules) warnOfUnusedVariables(rule, reporter);
}

/** A misspelt set is taken for a symbol, which no word has. */
function warnOfUndefinedNames(tree: TwolcTree, defined: ReadonlySet<string>, reporter: Reporter): void {
  const declared = [...tree.alphabet, ...tree.rules.flatMap(centrePairs)].flatMap(sidesOf);
  const known = new Set([...declared, ...tree.diacritics].map(({ name }) => name));
  const check = (names: Name[], variables: string[] = []): void => {
    for (const { name, span } of names) {
      if (!WORD.test(name) || known.has(name) || defined.has(name) || variables.includes(name)) continue;
      known.add(name);
      const hint = didYouMean(name, [...defined, ...variables]) ?? "if it is a symbol, add it to the Alphabet";
      reporter.warn(span, `${name} is not a set, a definition or in the Alphabet, so it is taken for a symbol`, hint);
    }
  };
  for (const { members } of tree.sets) check(members);
  for (const { value } of tree.definitions) check(pairsIn(value).flatMap(sidesOf));
  for (const rule of tree.rules) {
    const variables = rule.where.flatMap((group) => group.variables);
    const names = variables.map(({ name }) => name);
    check([...contextPairs(rule).flatMap(sidesOf), ...variables.flatMap(({ values }) => values)], names);
  }
}

function warnOfUnusedVariables(rule: Rule, reporter: Reporter): void {
  const used = new Set([...centrePairs(rule), ...contextPairs(rule)].flatMap(sidesOf).map(({ name }) => name));
  for (const { name, span } of rule.where.flatMap((group) => group.variables))
    if (!used.has(name)) reporter.warn(span, `the rule does not use its variable ${name}`);
}
