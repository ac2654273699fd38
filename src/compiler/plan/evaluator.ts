// Works out the automaton of a plan, and remembers the steps that are worth it, in this run and in the cache.
import { fail, type Reporter } from "../../dsl/diagnostics.js";
import { InputError } from "../../errors.js";
import { type Fst, TooLargeError } from "../../fst/fst.js";
import { knownMinimal, optimize } from "../../fst/minimize.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { loadValue, storeValue } from "./cached-values.js";
import { Digest } from "./digest.js";
import type { Cache } from "../host.js";
import { checksOf } from "../rules/constraints.js";
import { type OpenAlphabet, openAlphabet } from "../rules/marks.js";
import { widenRule } from "../rules/narrow.js";
import { type NarrowStep, narrowStep } from "./narrow-step.js";
import { perform, seesAlignment } from "./operations.js";
import { alternativesOf, operandsOf, type Plan } from "./plan.js";
import { coreOf } from "./stages.js";

/** These are remembered, and minimised unless they are large lexicons; other values are used once and dropped. */
const REMEMBERED: ReadonlySet<Plan["op"]> = new Set(["named", "rewrite", "replace", "two-level", "restriction"]);

export interface EvaluatorOptions {
  cache?: Cache;
  /** Told each variable and module as work on it begins. */
  onProgress?: (name: string) => void;
}

interface Task {
  plan: Plan;
  aligned: boolean;
  /** Undefined if the value is not remembered. */
  key?: string;
  needs: Plan[];
  inputs: Fst[];
  warningsBefore: number;
}

/** What follows from the grammar's symbols, once there are this many. */
interface Opened {
  symbols: number;
  alphabet: OpenAlphabet;
  key: string;
  narrow: Map<Plan, NarrowStep>;
}

/** Evaluates plans on demand. It keeps its own stack, as a grammar may build on one variable thousands of times. */
export class Evaluator {
  private readonly values = new Map<string, Fst>();
  /** Values that warned, and those built on them, stay out of the cache so that the next run warns too. */
  private readonly warned = new Set<string>();
  private warnings = 0;
  private open?: Opened;

  constructor(
    private readonly ws: NamedWorkspace,
    private readonly reporter: Reporter,
    private readonly options: EvaluatorOptions = {},
  ) {}

  get cache(): Cache | undefined {
    return this.options.cache;
  }

  get alphabet(): OpenAlphabet {
    return this.opened().alphabet;
  }

  /** It rises whenever a value is given that warned, or was built on one that did. */
  get warningCount(): number {
    return this.warnings;
  }

  /** Equal keys mean equal values, in any run. */
  keyOf(plan: Plan, aligned: boolean = false): string {
    return `${plan.key}${aligned ? "-aligned" : ""}${plan.open ? this.opened().key : ""}`;
  }

  /** Undefined unless the plan is a sandhi rule that can be built narrow. */
  narrowStepOf(plan: Plan): NarrowStep | undefined {
    if (plan.op !== "rewrite" || plan.inputs.length > 0) return undefined;
    const { alphabet, narrow } = this.opened();
    return narrow.get(plan) ?? narrow.set(plan, narrowStep(this.ws, plan, alphabet)).get(plan);
  }

  /** The minimal automaton of a plan, marks and all. `aligned` asks for SFST's alignment. */
  value(plan: Plan, aligned: boolean = false): Fst {
    const stack: Task[] = [];
    let value = this.begin(plan, aligned, stack);
    while (stack.length > 0) {
      const task = stack.at(-1)!;
      if (value) task.inputs.push(value);
      const next = task.needs[task.inputs.length];
      value = next ? this.begin(next, task.aligned || seesAlignment(task.plan), stack) : this.complete(stack.pop()!);
    }
    return this.blaming(plan, () => optimize(this.ws, value!));
  }

  /**
   * As `value`, for a part of a lazy machine. A cached one is left with its arcs out of order, as sorting them is most of
   * the cost of loading. No module holds such a part, so it is cached if it has conditions, which are slow to settle.
   */
  valueOfPart(plan: Plan): Fst {
    const key = this.keyOf(plan);
    const isCached = isRemembered(plan) && worthCaching(plan);
    const isSlow = !isCached && plan.conditional && coreOf(plan).op !== "words";
    const loaded = (isCached || isSlow) && !this.values.has(key) && loadValue(this.ws, this.cache, key);
    if (loaded && loaded.shape === "minimal") return loaded.fst;
    const { warnings } = this;
    const value = this.value(plan);
    if ((isSlow || loaded) && this.warnings === warnings) storeValue(this.ws, this.cache, key, value);
    return value;
  }

  /** Runs work on behalf of a plan, so that an error in it names that expression. */
  blaming<T>(plan: Plan, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError && !error.place && error.name === "InputError") fail(plan.span, error.reason);
      if (!(error instanceof TooLargeError)) throw error;
      const [states, arcs] = [this.ws.maxStates, this.ws.maxArcs].map((limit) => limit.toLocaleString("en"));
      const subject = plan.op === "named" ? plan.name : "this expression";
      fail(
        plan.span,
        `${subject} grows past the limit of ${states} states or ${arcs} arcs`,
        "simplify it, or raise the limit with --max-states",
      );
    }
  }

  /** Returns the value if it is known, and otherwise schedules it. */
  private begin(plan: Plan, wantsAligned: boolean, stack: Task[]): Fst | undefined {
    const aligned = wantsAligned && plan.composes;
    const key = isRemembered(plan) ? this.keyOf(plan, aligned) : undefined;
    const known = key && (this.values.get(key) ?? this.load(plan, key));
    if (known) {
      if (this.warned.has(key)) this.warnings++;
      return known;
    }
    if (plan.op === "named" && (plan.role === "module" || plan.role === "variable"))
      this.options.onProgress?.(plan.name);
    const narrow = this.narrowStepOf(plan);
    stack.push({
      plan,
      aligned,
      key,
      needs: narrow ? [narrow] : needsOf(plan, aligned),
      inputs: [],
      warningsBefore: this.warnings,
    });
    return undefined;
  }

  private complete({ plan, aligned, key, inputs, warningsBefore }: Task): Fst {
    const { ws } = this;
    const warn = (message: string, hint?: string): void => {
      this.warnings++;
      this.reporter.warn(plan.span, message, hint);
    };
    const value = this.blaming(plan, () => {
      const narrow = this.narrowStepOf(plan);
      if (narrow) return widenRule(ws, { fst: inputs[0], named: narrow.data.named }, this.alphabet);
      const result = perform(plan, inputs, { ws, aligned, alphabet: () => this.alphabet, warn });
      return key && worthCaching(plan) && (plan.isRule || plan.op !== "named") ? optimize(ws, result) : result;
    });
    if (!key) return value;
    this.values.set(key, value);
    if (this.warnings > warningsBefore) this.warned.add(key);
    else if (worthCaching(plan)) storeValue(ws, this.cache, key, value);
    return value;
  }

  private load(plan: Plan, key: string): Fst | undefined {
    const loaded = worthCaching(plan) ? loadValue(this.ws, this.cache, key) : undefined;
    const value = loaded && knownMinimal(this.ws, loaded.fst, loaded.shape);
    if (value) this.values.set(key, value);
    return value;
  }

  private opened(): Opened {
    const { labels, symbols } = this.ws;
    if (this.open?.symbols !== symbols.names.length) {
      const alphabet = openAlphabet(this.ws);
      const names = alphabet.all.map((label) => symbols.names[labels.analysis(label)]).sort();
      const key = `-${new Digest().text(names.join("\n")).hex()}`;
      const narrow = key === this.open?.key ? this.open.narrow : new Map();
      this.open = { symbols: symbols.names.length, alphabet, key, narrow };
    }
    return this.open;
  }
}

/** The values that a step is worked out from. A chain of one operation is taken as a whole. */
function needsOf(plan: Plan, aligned: boolean): Plan[] {
  if (plan.op === "compose" && !aligned) return operandsOf(plan);
  if (plan.op === "constraint") return [checksOf(plan).words];
  return plan.op === "union" ? alternativesOf(plan) : plan.inputs;
}

const isRemembered = (plan: Plan): boolean =>
  plan.op === "custom" ? !!plan.traits.remembered : REMEMBERED.has(plan.op);

const LARGE_LEXICON = 200;

/** Modules, rules, compositions and large lexicons. Other variables are quicker to rebuild from those than to store. */
function worthCaching(plan: Plan): boolean {
  // What is cached of a sandhi rule is its narrow step.
  if (plan.op !== "named") return plan.op !== "rewrite" || plan.inputs.length > 0;
  const [input] = plan.inputs;
  return (
    plan.role === "module" || input.op === "compose" || (input.op === "words" && input.words.length >= LARGE_LEXICON)
  );
}
