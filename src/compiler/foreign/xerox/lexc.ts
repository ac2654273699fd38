// Plans lexc files as one step, whose inputs are the entries that are regular expressions.
import { fail, type Source } from "../../../dsl/diagnostics.js";
import { parseLexc } from "../../../dsl/lexc/parser.js";
import { END_OF_WORD, type Entry } from "../../../dsl/lexc/syntax.js";
import { EPSILON, FREE } from "../../../fst/labels.js";
import { Digest } from "../../plan/digest.js";
import type { Plan } from "../../plan/plan.js";
import { onlyFlags } from "../../rules/xerox/flags.js";
import { type Lexicons, lexiconNetwork, type LinkedEntry, WORD_ENDS } from "../../rules/xerox/lexicons.js";
import { GENERATED_ONLY } from "../symbols.js";
import type { Expressions } from "./expressions.js";
import { LexcChecks } from "./lexc-checks.js";
import { Speller } from "./spelling.js";

export function planLexc(sources: Source[], expressions: Expressions): Plan {
  const { ws, dialect, scope } = expressions.steps;
  const { labels, symbols } = ws;
  const { reporter } = scope.session;
  const tree = parseLexc(sources, dialect, reporter);
  const root = tree.lexicons.find(({ name }) => name.text === "Root") ?? tree.lexicons[0];
  if (!root) fail({ source: sources[0], start: 0, end: 0 }, "this file has no LEXICON");
  const steps = expressions.steps.at(root.name.span);
  const speller = new Speller(
    tree.multicharSymbols.map(({ text }) => text),
    dialect,
    (text) => steps.symbol(text),
  );
  const checks = new LexcChecks(tree, speller.declared, ws, reporter);
  for (const symbol of speller.declared) expressions.meant.add(symbol);
  for (const { name, value } of tree.definitions)
    expressions.define(name, reporter.attempt(value.span, () => expressions.plan(value)) ?? steps.string([]));

  const numbers = new Map([[END_OF_WORD, WORD_ENDS]]);
  const lexicons: Lexicons["lexicons"] = [];
  for (const { name } of [root, ...tree.lexicons])
    if (!numbers.has(name.text)) numbers.set(name.text, lexicons.push({ name: name.text, entries: [] }) - 1);

  const inputs: Plan[] = [];
  const pairsOf = (entry: Entry): number[] => {
    const upper = speller.symbolsOf(entry.upper);
    const lower = entry.lower === undefined ? upper : speller.symbolsOf(entry.lower);
    checks.spelling(entry, upper, lower);
    const pairs: number[] = [];
    for (let i = 0; i < upper.length || i < lower.length; i++) {
      const label = labels.intern(upper[i] ?? EPSILON, lower[i] ?? EPSILON);
      if (label !== EPSILON) pairs.push(label);
    }
    if (entry.only === "generated") pairs.push(labels.intern(symbols.intern(GENERATED_ONLY), EPSILON));
    return pairs;
  };
  const linked = (entry: Entry, next: number): LinkedEntry => {
    const { regex, weight, only, span } = entry;
    if (regex) {
      const plan = expressions.plan(regex);
      inputs.push(dialect === "hfst" && plan.open ? steps.custom(onlyFlags, { own: steps.flagsOf(plan) }, plan) : plan);
    }
    const cost = weight === 0 && only !== "analysed" ? FREE : labels.internCost(weight, only === "analysed");
    return { labels: pairsOf(entry), cost, input: regex ? inputs.length - 1 : -1, next, span };
  };
  for (const { name, entries } of tree.lexicons) {
    const lexicon = lexicons[numbers.get(name.text)!];
    for (const entry of lexicon ? entries : []) {
      if (!numbers.has(entry.next)) checks.undefinedContinuation(entry, dialect);
      const next = numbers.get(entry.next) ?? (dialect === "foma" ? WORD_ENDS : undefined);
      const found = next !== undefined && reporter.attempt(entry.span, () => linked(entry, next));
      if (found) lexicon.entries.push(found);
    }
  }
  checks.lexicons(root);

  const names = [...speller.used]
    .map((symbol) => symbols.names[symbol])
    .concat(symbols.find(GENERATED_ONLY) ? GENERATED_ONLY : []);
  const digest = sources.reduce((sum, { text }) => sum.text(text), new Digest().text(dialect)).hex();
  return steps.planner.custom(lexiconNetwork, { names, lexicons, toJSON: () => digest }, inputs, steps.span);
}
