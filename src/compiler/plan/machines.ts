// A plan as a lazy machine, for looking a few words up without compiling. Rules, lexicons and whatever is small are
// evaluated and cached as ever. Above them, each step whose machine is known stays lazy, so an edit costs only the rule
// or lexicon that it touches. Any other step is evaluated whole, which is slower and just as right.
import { conditionOf, isMark } from "../../dsl/marks.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { Composed } from "../../fst/lazy/composed.js";
import { Feed } from "../../fst/lazy/feed.js";
import { Expanded, Filtered, Passing } from "../../fst/lazy/filtered.js";
import { type Machine, READS, Workshop, WRITES } from "../../fst/lazy/machine.js";
import { Moves } from "../../fst/lazy/moves.js";
import { type Edge, END, Network, START } from "../../fst/lazy/network.js";
import { Stored } from "../../fst/lazy/stored.js";
import { optimize } from "../../fst/minimize.js";
import { chain } from "../../fst/rational.js";
import type { Sieve } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { conditionMonitor } from "../rules/conditions.js";
import { constraintMonitor } from "../rules/constraints.js";
import { tagSieve } from "../rules/mark-tags.js";
import { passingMarks } from "../rules/marks.js";
import type { Evaluator } from "./evaluator.js";
import { mergedRules } from "./merged-rules.js";
import { alternativesOf, operandsOf, type Plan } from "./plan.js";
import { coreOf } from "./stages.js";

/** With fewer words than this and no composition, a step is evaluated in about a millisecond. */
const SMALL = 200;
/** Machines call each other, so steps below this depth are evaluated. */
const MAX_DEPTH = 200;
/** A network takes in the steps below it until it has this many edges. */
const MAX_EDGES = 2000;
/** Four bytes each, and some three times that for the states. */
const MAX_CELLS = 30_000_000;

const RATIONAL: ReadonlySet<Plan["op"]> = new Set(["concat", "union", "star", "plus", "optional", "cost"]);
const LAZY: ReadonlySet<Plan["op"]> = new Set([...RATIONAL, "compose", "constraint", "mark-tags", "plain", "erase"]);

/** A star counts as a rule whatever it holds. */
const isPureRule = (plan: Plan): boolean => plan.isRule && plan.bulk === 0;
const isJoin = ({ op }: Plan): boolean => op === "concat" || op === "star" || op === "plus";

/** An evaluated operand of a composition, with the marks that pass it by. */
interface Rule {
  key: string;
  machine: Stored;
}

export class Machines {
  /** The operands of compositions that were evaluated. */
  readonly operands: Map<Machine, Plan> = new Map();
  /** The other steps that were evaluated. */
  readonly evaluated: Plan[] = [];
  /** The variables that were not, and so were never checked for being empty. */
  readonly variables: Set<Plan> = new Set();
  private readonly shop: Workshop;
  private readonly made = new Map<Plan, Machine>();
  private readonly rules = new Map<Plan, Rule & { readsMarks: boolean }>();
  /** By the conditions that they settle. */
  private readonly settlers = new Map<string, Moves | undefined>();
  /** Cascades of the same rules share what they remember. */
  private readonly feeds = new Map<string, Feed>();
  private readonly isMark: boolean[] = [];
  private depth = 0;

  constructor(
    private readonly ws: NamedWorkspace,
    private readonly evaluator: Evaluator,
    private readonly small: number = SMALL,
  ) {
    this.shop = new Workshop(ws, () => ws.symbols.names.length, MAX_CELLS);
  }

  /** What `finish` makes of the plan's value. */
  finished(plan: Plan): Machine {
    const machine = this.of(plan);
    return this.erasing(this.settled(machine, true), this.marks(machine, READS | WRITES));
  }

  of(plan: Plan): Machine {
    if (this.made.has(plan)) return this.made.get(plan)!;
    this.depth++;
    const lazy = this.isLazy(plan) ? this.lazily(plan) : undefined;
    this.depth--;
    if (!lazy) this.evaluated.push(plan);
    const machine = lazy ?? this.stored(this.evaluator.valueInAnyOrder(plan));
    this.made.set(plan, machine);
    return machine;
  }

  private isLazy(plan: Plan): boolean {
    if (this.depth > MAX_DEPTH || isPureRule(plan) || (plan.bulk < this.small && !plan.composes)) return false;
    const core = coreOf(plan);
    // SFST's "?" differs only where a path returns to the start, as none does in a union or a concatenation.
    if (core.op === "optional" && core.asSfst) return ["union", "concat"].includes(core.inputs[0].op);
    return core.op === "custom" ? core.family.sieve !== undefined : LAZY.has(core.op);
  }

  private lazily(plan: Plan): Machine | undefined {
    const { ws } = this;
    if (plan.op === "compose") return this.composition(operandsOf(plan));
    if (RATIONAL.has(plan.op)) return this.network(plan);
    const input = this.of(plan.inputs[0]);
    switch (plan.op) {
      case "named":
        if (plan.role === "variable") this.variables.add(plan);
        return input;
      case "constraint":
        return new Filtered(input, new Moves(constraintMonitor(ws, plan)));
      case "mark-tags":
        return this.sifted(input, tagSieve(ws, plan.tags));
      case "custom":
        return this.sifted(input, plan.family.sieve!(plan.data, ws, this.symbols(input, WRITES)));
      case "plain":
        if (this.marks(input, READS).length > 0) return undefined;
        return this.erasing(this.settled(input, true), this.marks(input, WRITES));
      case "erase": {
        const erased = plan.symbols.map((name) => ws.symbols.intern(name));
        return erased.some((symbol) => input.uses[symbol] & READS) || !plan.symbols.every(isMark)
          ? undefined
          : this.erasing(input, erased);
      }
      default:
        return undefined;
    }
  }

  /** The rules before the first lexicon are composed with it, and then those after it. */
  private composition(plans: Plan[]): Machine {
    const operands: (Rule | { machine: Machine })[] = [];
    for (const plan of plans) operands.push(this.operand(plan, operands.at(-1)?.machine));
    const followedBy = (words: Machine, rest: typeof operands): Machine => {
      const machines = rest.map(({ machine }) => machine);
      const feed = (): Feed => (rest.every((operand) => "key" in operand) ? this.feedOf(rest) : Feed.of(machines));
      return rest.length === 0 ? words : new Composed(words, machines, feed);
    };
    const afterAnchor =
      Math.max(
        0,
        plans.findIndex((plan) => !isPureRule(plan)),
      ) + 1;
    return followedBy(followedBy(operands[0].machine, operands.slice(1, afterAnchor)), operands.slice(afterAnchor));
  }

  /** As in `passingMarks`, the marks that come from `previous` pass an operand that reads none. */
  private operand(plan: Plan, previous?: Machine): Rule | { machine: Machine } {
    const incoming = (): number[] => (previous ? this.marks(previous, WRITES) : []);
    if (this.isLazy(plan)) {
      const [machine, marks] = [this.of(plan), incoming()];
      if (marks.length === 0) return { machine };
      // If it may read some, only its finished automaton can tell.
      if (this.marks(machine, READS).length === 0) return { machine: new Passing(machine, marks) };
    }
    const rule = this.rule(plan);
    const marks = rule.readsMarks ? [] : incoming();
    if (marks.length === 0) return rule;
    const machine = this.stored(optimize(this.ws, passingMarks(this.ws, rule.machine.fst, marks)));
    this.operands.set(machine, plan);
    return { machine, key: `${rule.key} ${marks.map((mark) => this.ws.symbols.names[mark])}` };
  }

  private rule(plan: Plan): Rule & { readsMarks: boolean } {
    if (!this.rules.has(plan)) {
      const machine = this.stored(this.evaluator.valueInAnyOrder(plan));
      this.operands.set(machine, plan);
      this.rules.set(plan, {
        machine,
        key: this.evaluator.keyOf(plan),
        readsMarks: this.marks(machine, READS).length > 0,
      });
    }
    return this.rules.get(plan)!;
  }

  private feedOf(rules: Rule[]): Feed {
    const key = rules.map((rule) => rule.key).join("\n");
    if (!this.feeds.has(key)) {
      const merged = mergedRules(
        this.ws,
        this.evaluator.cache,
        rules.map(({ key, machine }) => ({ key, fst: machine.fst })),
      );
      this.feeds.set(key, Feed.of(merged.map((fst) => this.stored(fst))));
    }
    return this.feeds.get(key)!;
  }

  /** Conditions that the outermost join settles need no settling in the joins inside it. */
  private network(root: Plan): Machine {
    const settles = isJoin(root) && root.conditional;
    const edges: Edge[] = [];
    let junctions = END + 1;
    const takesIn = (plan: Plan): boolean =>
      (plan.op === "named" || RATIONAL.has(plan.op)) &&
      (settles || !isJoin(plan) || !plan.conditional) &&
      edges.length < MAX_EDGES &&
      this.isLazy(plan);

    // No edge that it adds enters `from` or leaves `to`, so alternatives can share them.
    const link = (plan: Plan, from: number, to: number): void => {
      if (plan !== root && !takesIn(plan)) return void edges.push({ from, to, machine: this.of(plan) });
      this.depth++;
      if (plan.op === "named" && plan.role === "variable") this.variables.add(plan);
      if (plan.op === "optional" || plan.op === "star") edges.push({ from, to });
      if (plan.op === "concat") {
        plan.inputs.forEach((input, i) => link(input, from, (from = i + 1 < plan.inputs.length ? junctions++ : to)));
      } else if (plan.op === "star" || plan.op === "plus") {
        const [start, end] = [junctions++, junctions++];
        edges.push({ from, to: start }, { from: end, to: start }, { from: end, to });
        link(plan.inputs[0], start, end);
      } else if (plan.op === "cost") {
        const { labels } = this.ws;
        const toll = chain(this.ws, [[labels.intern(EPSILON, EPSILON, labels.internCost(plan.weight, plan.oneWay))]]);
        edges.push({ from: junctions, to, machine: this.stored(toll) });
        link(plan.inputs[0], from, junctions++);
      } else for (const input of plan.op === "union" ? alternativesOf(plan) : plan.inputs) link(input, from, to);
      this.depth--;
    };
    link(root, START, END);
    const network = new Network(this.shop, edges);
    return settles ? this.settled(network, false) : network;
  }

  private sifted(input: Machine, { monitor, offers, ending }: Sieve): Machine {
    const middle = END + 1;
    const extended = ending
      ? new Network(this.shop, [
          { from: START, to: middle, machine: input },
          { from: middle, to: END, machine: this.stored(ending) },
        ])
      : input;
    return new Filtered(offers ? new Expanded(extended, offers) : extended, new Moves(monitor));
  }

  private settled(machine: Machine, whole: boolean): Machine {
    const conditions = this.marks(machine, WRITES).filter((mark) => conditionOf(this.ws.symbols.names[mark]));
    const key = `${whole} ${conditions}`;
    if (!this.settlers.has(key)) {
      const monitor = conditionMonitor(this.ws, conditions, whole);
      this.settlers.set(key, monitor && new Moves(monitor));
    }
    const moves = this.settlers.get(key);
    return moves ? new Filtered(machine, moves) : machine;
  }

  /** Erases the symbols from the surface side, and drops the arcs that read them. */
  private erasing(machine: Machine, erased: number[]): Machine {
    const { labels } = this.ws;
    const replace = (label: number): number[] => {
      if (erased.includes(labels.analysis(label))) return [];
      if (!erased.includes(labels.surface(label))) return [label];
      return [labels.intern(labels.analysis(label), EPSILON, labels.cost(label))];
    };
    return erased.length === 0 ? machine : new Expanded(machine, replace, erased);
  }

  private stored(fst: Fst): Stored {
    return new Stored(this.shop, fst);
  }

  private symbols({ uses }: Machine, use: number): number[] {
    const symbols: number[] = [];
    for (let symbol = 1; symbol < uses.length; symbol++) if (uses[symbol] & use) symbols.push(symbol);
    return symbols;
  }

  private marks(machine: Machine, use: number): number[] {
    return this.symbols(machine, use).filter(
      (symbol) => (this.isMark[symbol] ??= isMark(this.ws.symbols.names[symbol])),
    );
  }
}
