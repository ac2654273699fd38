// A plan as a lazy machine, for looking a few words up without compiling. Rules, lexicons and whatever is small are
// evaluated and cached as ever. Above them, each step whose machine is known stays lazy, so an edit costs only the rule
// or lexicon that it touches. Any other step is evaluated whole, which is slower and just as right.
import { isMark } from "../../dsl/marks.js";
import { type Machine, READS, WRITES } from "../../fst/lazy/machine.js";
import { type Edge, END, START } from "../../fst/lazy/network.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { constraintMonitor } from "../rules/constraints.js";
import { tagSieve } from "../rules/mark-tags.js";
import type { Evaluator } from "./evaluator.js";
import { MachineParts, type Operand } from "./machine-parts.js";
import { alternativesOf, isPureRule, operandsOf, type Plan } from "./plan.js";
import type { Shelf } from "./shelf.js";
import { coreOf } from "./stages.js";

/** With fewer words than this and no composition, a step is evaluated in about a millisecond. */
const SMALL = 200;
/** Machines call each other, so steps below this depth are evaluated. */
const MAX_DEPTH = 200;
/** A network takes in the steps below it until it has this many edges. */
const MAX_EDGES = 2000;

const RATIONAL: ReadonlySet<Plan["op"]> = new Set(["concat", "union", "star", "plus", "optional", "cost"]);
const LAZY: ReadonlySet<Plan["op"]> = new Set([...RATIONAL, "compose", "constraint", "mark-tags", "plain", "erase"]);

const isJoin = ({ op }: Plan): boolean => op === "concat" || op === "star" || op === "plus";

export class Machines {
  /** The operands of compositions that were evaluated. */
  readonly operands: Map<Machine, Plan> = new Map();
  /** The other steps that were evaluated. */
  readonly evaluated: Plan[] = [];
  /** The variables that were not, and so were never checked for being empty. */
  readonly variables: Set<Plan> = new Set();
  private readonly parts: MachineParts;
  private readonly made = new Map<Plan, Machine>();
  private readonly rules = new Map<Plan, Operand>();
  /** By key: how many rules have that value. Each has a machine of its own, so that one can tell which fired. */
  private readonly copies = new Map<string, number>();
  private depth = 0;

  /** Steps with fewer words than `small` are evaluated, unless they hold a composition. */
  constructor(
    private readonly ws: NamedWorkspace,
    evaluator: Evaluator,
    shelf: Shelf,
    private readonly small: number = SMALL,
  ) {
    this.parts = new MachineParts(ws, evaluator, shelf);
  }

  /** What `finish` makes of the plan's value. */
  finished(plan: Plan): Machine {
    // Rules alone are one operand wherever else they stand, but as the result they are the whole cascade.
    const core = coreOf(plan);
    const machine = isPureRule(plan) && core.op === "compose" ? this.composition(operandsOf(core)) : this.of(plan);
    const { parts } = this;
    return parts.erasing(parts.settled(machine, true), parts.marks(machine, READS | WRITES));
  }

  of(plan: Plan): Machine {
    if (this.made.has(plan)) return this.made.get(plan)!;
    this.depth++;
    const lazy = this.isLazy(plan) ? this.lazily(plan) : undefined;
    this.depth--;
    if (!lazy) this.evaluated.push(plan);
    const machine = lazy ?? this.parts.evaluated(plan);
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
    const { ws, parts } = this;
    if (plan.op === "compose") return this.composition(operandsOf(plan));
    if (RATIONAL.has(plan.op)) return this.network(plan);
    const input = this.of(plan.inputs[0]);
    switch (plan.op) {
      case "named":
        if (plan.role === "variable") this.variables.add(plan);
        return input;
      case "constraint":
        return parts.filtered(input, JSON.stringify([plan.premise, plan.conclusion]), () =>
          constraintMonitor(ws, plan),
        );
      case "mark-tags":
        return parts.sifted(input, plan, () => tagSieve(ws, plan.tags));
      case "custom":
        return parts.sifted(input, plan, (surface) => plan.family.sieve!(plan.data, ws, surface));
      case "plain":
        if (parts.readsMarks(input)) return undefined;
        return parts.erasing(parts.settled(input, true), parts.marks(input, WRITES));
      case "erase": {
        const erased = plan.symbols.map((name) => ws.symbols.intern(name));
        return erased.some((symbol) => input.uses[symbol] & READS) || !plan.symbols.every(isMark)
          ? undefined
          : parts.erasing(input, erased);
      }
      default:
        return undefined;
    }
  }

  /** The rules before the first lexicon are composed with it, and then those after it. */
  private composition(plans: Plan[]): Machine {
    const operands: Operand[] = [];
    for (const plan of plans) operands.push(this.operand(plan, operands.at(-1)?.machine));
    const afterLexicon = plans.findIndex((plan) => !isPureRule(plan)) + 1 || 1;
    const words = this.parts.composed(operands[0].machine, operands.slice(1, afterLexicon));
    return this.parts.composed(words, operands.slice(afterLexicon));
  }

  /** As in `passingMarks`, the marks that come from `previous` pass an operand that reads none. */
  private operand(plan: Plan, previous?: Machine): Operand {
    const { parts } = this;
    const incoming = (): number[] => (previous ? parts.marks(previous, WRITES) : []);
    const lazy = this.isLazy(plan) ? this.of(plan) : undefined;
    // Whether a lazy one that may read marks really does, only its finished automaton can tell.
    const operand = lazy && !(parts.readsMarks(lazy) && incoming().length > 0) ? { machine: lazy } : this.rule(plan);
    const marks = parts.readsMarks(operand.machine) ? [] : incoming();
    const passing = marks.length > 0 ? parts.passing(operand, marks) : operand;
    if (passing.key) this.operands.set(passing.machine, plan);
    return passing;
  }

  private rule(plan: Plan): Operand {
    if (!this.rules.has(plan)) {
      const { key } = coreOf(plan);
      this.copies.set(key, (this.copies.get(key) ?? 0) + 1);
      this.rules.set(plan, this.parts.rule(plan, this.copies.get(key)!));
    }
    return this.rules.get(plan)!;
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
        edges.push({ from: junctions, to, machine: this.parts.cost(plan.weight, plan.oneWay) });
        link(plan.inputs[0], from, junctions++);
      } else for (const input of plan.op === "union" ? alternativesOf(plan) : plan.inputs) link(input, from, to);
      this.depth--;
    };
    link(root, START, END);
    const network = this.parts.network(edges);
    return settles ? this.parts.settled(network, false) : network;
  }
}
