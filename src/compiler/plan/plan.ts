// A grammar as a graph of steps, each named by a hash of what it is made from, so that it can be cached. Start here;
// evaluator.ts works a plan out whole, with operations.ts, and machines.ts runs it on one word at a time. A source
// language adds kinds of step through family.ts, and stages.ts takes cascades apart for those who trace them.
import type { Span } from "../../dsl/diagnostics.js";
import type { Arrow, Entry, ReplaceArrow } from "../../dsl/mlfst/syntax.js";
import type { Fst } from "../../fst/fst.js";
import { IntVector } from "../../fst/int-vector.js";
import type { Side } from "../../fst/labels.js";
import { type Word, WordList } from "../../fst/word-list.js";
import { type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import { Digest } from "./digest.js";
import type { Family, Traits } from "./family.js";
import type { RewriteRule } from "../rules/patterns.js";

/** One side of a constraint: some of these tags or classes occur or, if negated, none does. */
export interface Presence {
  names: string[];
  negated: boolean;
}

/** The operations that are described by a few plain values. Symbols are given by name. */
export type PlainOperation =
  | {
      op:
        | "concat"
        | "union"
        | "compose"
        | "intersect"
        | "difference"
        | "priority"
        | "star"
        | "plus"
        | "invert"
        | "plain"
        | "identity";
    }
  | { op: "optional"; asSfst: boolean }
  | { op: "project"; side: Side }
  | { op: "insert"; analysis: string; surface: string }
  | { op: "erase"; symbols: string[] }
  | { op: "mark-tags"; tags: string[] }
  | { op: "cost"; weight: number; oneWay: boolean }
  | { op: "constraint"; premise: Presence; conclusion: Presence }
  // Inputs: the expression, then the value of a variable. A class's members are in `symbols`.
  | { op: "agree"; name: string; symbols?: string[] }
  // The first input of these four is the alphabet.
  | { op: "complement" }
  // Then the pairs that the rule names, the pairs that it rules out, and the left and right context.
  | { op: "two-level"; arrow: Arrow; inserts: boolean }
  // Then the centre, and each context's left and right.
  | { op: "restriction"; arrow: Arrow; side?: Side }
  | { op: "replace"; arrow: ReplaceArrow; optional: boolean; asSfst: boolean }
  // Inputs: the variables that the rule names.
  | { op: "rewrite"; rule: RewriteRule };

export type Role = "variable" | "module" | "slot" | "argument" | "alphabet";

export type Operation =
  | PlainOperation
  | { op: "chain"; steps: number[][] }
  // Of the rows of a table, `entries` has only the first of each kind and those that may be duplicates.
  | { op: "words"; words: WordList; entries: Entry[]; spanOf?: (word: number) => Span }
  // `known` are the symbols that its OTHER does not stand for, if it has one.
  | { op: "stored"; fst: Fst; known?: ReadonlySet<number> }
  | { op: "custom"; family: Family<unknown>; data: unknown; traits: Traits }
  // A value that is minimised, and evaluated once however often it is used.
  | { op: "named"; name: string; role: Role };

/**
 * A step of a grammar's plan, with names resolved and nothing evaluated. Equal keys mean equal values, in any run, so a
 * key serves as the name of a cache entry.
 */
export type Plan = Operation & {
  inputs: Plan[];
  span: Span;
  key: string;
  /** A rule or a combination of rules: large by itself, and better applied than evaluated. */
  isRule: boolean;
  /** How many words its lexicons have, counting each as often as it is used. */
  bulk: number;
  /** It holds a composition, so it has an alignment to choose. */
  composes: boolean;
  /** It holds a sandhi rule, or a transducer that takes any letter, so it depends on the symbols of the whole grammar. */
  open: boolean;
  /** It may hold `after` conditions. */
  conditional: boolean;
  /** The macro calls that it is the expansion of, outermost first. */
  calls?: Span[];
};

const RULES = new Set(["rewrite", "identity", "replace", "two-level", "restriction", "complement", "star"]);
const RULE_COMBINATIONS = new Set(["named", "compose", "union", "intersect"]);

/** Makes the steps of a plan, and their keys. */
export class Planner {
  /** All zero between calls of `addLabels`. */
  private ranks = new Int32Array(0);

  constructor(private readonly ws: NamedWorkspace) {}

  step(operation: PlainOperation, inputs: Plan[], span: Span): Plan {
    return plan(operation, inputs, span, new Digest().text(JSON.stringify(operation)));
  }

  /** A step of a family that is defined elsewhere. */
  custom<Data>(family: Family<Data>, data: Data, inputs: Plan[], span: Span): Plan {
    const digest = new Digest().text(JSON.stringify(["custom", family.name, data]));
    return plan({ op: "custom", family, data, traits: family.traits(data) }, inputs, span, digest);
  }

  /** As `step`, but one input stands for itself. */
  list(op: "concat" | "union" | "compose", inputs: Plan[], span: Span): Plan {
    return inputs.length === 1 ? inputs[0] : this.step({ op }, inputs, span);
  }

  named(name: string, role: Role, input: Plan): Plan {
    return plan({ op: "named", name, role }, [input], input.span, new Digest().text("named"));
  }

  /** The same step on other inputs. */
  withInputs(step: Plan, inputs: Plan[]): Plan {
    const digest = new Digest().text("with inputs").text(step.key);
    return plan(step, inputs, step.span, digest);
  }

  chain(steps: number[][], span: Span): Plan {
    const digest = new Digest().text("chain");
    for (const labels of steps) this.addLabels(digest, labels);
    return plan({ op: "chain", steps }, [], span, digest);
  }

  /** One symbol on the surface side alone. */
  mark(name: string, span: Span): Plan {
    return this.chain([[this.ws.labels.intern(0, this.ws.symbols.intern(name))]], span);
  }

  /** Without `spanOf`, the words are the forms of `entries` in order. */
  words(list: WordList | Word[], entries: Entry[], span: Span, spanOf?: (word: number) => Span): Plan {
    const words = list instanceof WordList ? list : new WordList(list);
    const costs = new IntVector(words.length);
    for (let word = 0; word < words.length; word++) costs.push(this.ws.labels.intern(0, 0, words.costs.data[word]));
    const digest = new Digest().text("words").ints(words.starts.data.subarray(0, words.length + 1));
    this.addLabels(digest, words.labels.data.subarray(0, words.labels.length));
    this.addLabels(digest, costs.data);
    return this.keyedWords(digest.hex(), words, entries, span, spanOf);
  }

  /** As `words`, without a look at them: `key` must differ whenever they do. */
  keyedWords(key: string, words: WordList, entries: Entry[], span: Span, spanOf?: (word: number) => Span): Plan {
    const step = plan({ op: "words", words, entries, spanOf }, [], span, new Digest().text(key));
    return { ...step, conditional: entries.some((entry) => entry.conditions.length > 0) };
  }

  stored(fst: Fst, symbols: readonly number[], bytes: Uint8Array, span: Span): Plan {
    const known = symbols.includes(this.ws.symbols.find(OTHER) ?? -1) ? new Set(symbols) : undefined;
    return { ...plan({ op: "stored", fst, known }, [], span, new Digest().text("stored").bytes(bytes)), open: !!known };
  }

  /** Hashes the names of each label where it first occurs, and after that only which label it is. */
  private addLabels(digest: Digest, list: ArrayLike<number>): void {
    const { labels, symbols } = this.ws;
    if (this.ranks.length < labels.size) this.ranks = new Int32Array(2 * labels.size);
    const { ranks } = this;
    const met: number[] = [];
    const ranked = new Int32Array(list.length);
    for (let i = 0; i < list.length; i++) ranked[i] = ranks[list[i]] ||= met.push(list[i]);
    for (const label of met) {
      ranks[label] = 0;
      digest.text(symbols.names[labels.analysis(label)]).text(symbols.names[labels.surface(label)]);
      digest.text(`${labels.weight(label)} ${labels.isOneWay(label)}`);
    }
    digest.ints(ranked);
  }
}

function plan(operation: Operation, inputs: Plan[], span: Span, digest: Digest): Plan {
  const { op } = operation;
  const traits = operation.op === "custom" ? operation.traits : {};
  for (const input of inputs) digest.text(input.key);
  return {
    ...operation,
    inputs,
    span,
    key: digest.hex(),
    isRule:
      traits.isRule ||
      RULES.has(op) ||
      (RULE_COMBINATIONS.has(op) && inputs.length > 0 && inputs.every((input) => input.isRule)),
    bulk: operation.op === "words" ? operation.words.length : inputs.reduce((sum, input) => sum + input.bulk, 0),
    composes: op === "compose" || inputs.some((input) => input.composes),
    open: traits.open || op === "rewrite" || op === "identity" || inputs.some((input) => input.open),
    conditional: inputs.some((input) => input.conditional),
  };
}

/** Whether a step belongs to the family, which gives its data a type. */
export function isStepOf<Data>(family: Family<Data>, step: Plan): step is Plan & { op: "custom"; data: Data } {
  return step.op === "custom" && step.family === family;
}

/** A star counts as a rule whatever it holds. */
export const isPureRule = (plan: Plan): boolean => plan.isRule && plan.bulk === 0;

const MAX_OPERANDS = 5000;
const LONG_UNION = 10;

/** The operands of a chain of `||`, with those of the chains and named cascades of rules inside it. */
export function operandsOf(composition: Plan): Plan[] {
  const operands: Plan[] = [];
  for (const pending = composition.inputs.toReversed(); pending.length > 0;) {
    const next = pending.pop()!;
    let inner = next;
    while (inner.op === "named" && inner.isRule) inner = inner.inputs[0];
    if (inner.op === "compose" && operands.length + pending.length < MAX_OPERANDS)
      pending.push(...inner.inputs.toReversed());
    else operands.push(next);
  }
  return operands;
}

/**
 * The inputs of a union. One that a variable adds to itself line by line, as in `$x$ = $x$ | word`, is taken whole:
 * minimising after each line would be quadratic.
 */
export function alternativesOf(union: Plan): Plan[] {
  const groups = [union.inputs];
  for (
    let [first] = union.inputs;
    first.op === "named" && first.inputs[0].op === "union";
    [first] = first.inputs[0].inputs
  ) {
    groups.push(first.inputs[0].inputs);
  }
  if (groups.length < LONG_UNION) return union.inputs;
  return groups.reverse().flatMap((inputs, i) => (i === 0 ? inputs : inputs.slice(1)));
}
