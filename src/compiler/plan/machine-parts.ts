// Makes each kind of machine, or takes the same one from the shelf, and knows what marks mean to them.
import { conditionOf, isMark } from "../../dsl/marks.js";
import type { Monitor } from "../../fst/filter.js";
import { isEmpty } from "../../fst/connect.js";
import { EPSILON } from "../../fst/labels.js";
import { Composed } from "../../fst/lazy/composed.js";
import { Feed } from "../../fst/lazy/feed.js";
import { Expanded, Filtered, Passing } from "../../fst/lazy/filtered.js";
import { type Machine, READS, type Workshop, WRITES } from "../../fst/lazy/machine.js";
import { type Edge, END, Network, START } from "../../fst/lazy/network.js";
import { Stored } from "../../fst/lazy/stored.js";
import { optimize } from "../../fst/minimize.js";
import { chain } from "../../fst/rational.js";
import type { Sieve } from "../../fst/sieve.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import { conditionMonitor } from "../rules/conditions.js";
import { passingMarks } from "../rules/marks.js";
import { jointMonitor } from "../rules/monitors.js";
import { type NarrowRule, standInsOf } from "../rules/narrow.js";
import type { Evaluator } from "./evaluator.js";
import { mergedRules } from "./merged-rules.js";
import { symbolsNeededBy } from "./narrow-step.js";
import type { Plan } from "./plan.js";
import type { Shelf } from "./shelf.js";
import { coreOf } from "./stages.js";

/** An operand of a composition. One that was evaluated has the key of its value. */
export interface Operand {
  machine: Machine;
  key?: string;
  /** The symbols of a narrow rule. */
  named?: readonly number[];
}

export class MachineParts {
  private readonly shop: Workshop;

  constructor(
    private readonly ws: NamedWorkspace,
    private readonly evaluator: Evaluator,
    private readonly shelf: Shelf,
  ) {
    this.shop = shelf.open(ws);
  }

  /** Different `copy` numbers give different machines. A step that warns is evaluated in every reading. */
  evaluated(plan: Plan, copy: number = 0): Stored {
    const { evaluator } = this;
    const warnings = evaluator.warningCount;
    const make = (): Stored => new Stored(this.shop, evaluator.valueOfPart(plan));
    return this.shelf.get(["value", evaluator.keyOf(plan), copy], make, () => evaluator.warningCount === warnings);
  }

  /** As `evaluated`, with the key of its value. A sandhi rule is left narrow, so no edit of another line changes that. */
  rule(plan: Plan, copy: number): Operand {
    const { ws, evaluator } = this;
    const core = coreOf(plan);
    const step = evaluator.narrowStepOf(core);
    const make = (): Stored => {
      const fst = evaluator.valueOfPart(step!);
      return new Stored(this.shop, fst, {
        readAs: this.readingAs(step!.data.named),
        needs: symbolsNeededBy(ws, step!.data.rule),
      });
    };
    const machine = step && this.shelf.get(["value", step.key, copy], make);
    // Only the variable that holds an empty rule can warn of it.
    if (machine && (machine.isFinal(0) || !isEmpty(machine.fst)))
      return { machine, key: step.key, named: step.data.named };
    return { machine: this.evaluated(plan, copy), key: evaluator.keyOf(plan) };
  }

  cost(weight: number, oneWay: boolean): Machine {
    const label = this.ws.labels.intern(EPSILON, EPSILON, this.ws.labels.internCost(weight, oneWay));
    return this.shelf.get(["cost", label], () => new Stored(this.shop, chain(this.ws, [[label]])));
  }

  network(edges: Edge[]): Machine {
    const parts = edges.flatMap(({ from, to, machine }) => [from, to, machine]);
    return this.shelf.get(["network", ...parts], () => new Network(this.shop, edges));
  }

  composed(words: Machine, rules: Operand[]): Machine {
    const machines = rules.map(({ machine }) => machine);
    const feed = (): Feed => this.shelf.get(["feed", ...machines], () => Feed.of(this.merged(rules)));
    return rules.length === 0
      ? words
      : this.shelf.get([words, "||", ...machines], () => new Composed(words, machines, feed));
  }

  /** The operand with these marks let through. */
  passing({ machine, key }: Operand, marks: number[]): Operand {
    const { ws } = this;
    const make = (): Machine =>
      machine instanceof Stored
        ? new Stored(this.shop, optimize(ws, passingMarks(ws, machine.fst, marks)))
        : new Passing(machine, marks);
    const names = marks.map((mark) => ws.symbols.names[mark]);
    return { machine: this.shelf.get([machine, "passing", `${marks}`], make), key: key && `${key} ${names}` };
  }

  /** `name` tells the monitor from any other. */
  filtered(machine: Machine, name: string, monitor: () => Monitor | undefined): Machine {
    const made = this.shelf.get(["monitor", name], monitor);
    return made ? this.shelf.get([machine, "filtered", made], () => new Filtered(machine, made)) : machine;
  }

  sifted(input: Machine, plan: Plan, sieve: (surface: number[]) => Sieve): Machine {
    return this.shelf.get([input, "sifted", plan.key], () => {
      const { monitor, offers, ending } = sieve(this.symbols(input, WRITES));
      const middle = END + 1;
      const extended = ending
        ? this.network([
            { from: START, to: middle, machine: input },
            { from: middle, to: END, machine: this.stored({ fst: ending }) },
          ])
        : input;
      return new Filtered(offers ? new Expanded(extended, offers) : extended, jointMonitor([monitor]));
    });
  }

  settled(machine: Machine, whole: boolean): Machine {
    const conditions = this.marks(machine, WRITES).filter((mark) => conditionOf(this.ws.symbols.names[mark]));
    return this.filtered(machine, `${whole} ${conditions}`, () => conditionMonitor(this.ws, conditions, whole));
  }

  /** Erases the symbols from the surface side, and drops the arcs that read them. */
  erasing(machine: Machine, erased: number[]): Machine {
    const { labels } = this.ws;
    const replace = (label: number): number[] => {
      if (erased.includes(labels.analysis(label))) return [];
      if (!erased.includes(labels.surface(label))) return [label];
      return [labels.intern(labels.analysis(label), EPSILON, labels.cost(label))];
    };
    if (erased.length === 0) return machine;
    return this.shelf.get([machine, "erasing", `${erased}`], () => new Expanded(machine, replace, erased));
  }

  readsMarks(machine: Machine): boolean {
    return this.shelf.get([machine, "reads marks"], () => this.marks(machine, READS).length > 0);
  }

  marks(machine: Machine, use: number): number[] {
    const known = this.shelf.get(["marks"], (): boolean[] => []);
    return this.symbols(machine, use).filter((symbol) => (known[symbol] ??= isMark(this.ws.symbols.names[symbol])));
  }

  private symbols({ uses }: Machine, use: number): number[] {
    const symbols: number[] = [];
    for (let symbol = 1; symbol < uses.length; symbol++) if (uses[symbol] & use) symbols.push(symbol);
    return symbols;
  }

  private merged(rules: Operand[]): Machine[] {
    if (!rules.every(({ key }) => key)) return rules.map(({ machine }) => machine);
    const values = rules.map(({ key, machine, named }) => ({ key: key!, fst: (machine as Stored).fst, named }));
    return mergedRules(this.ws, this.evaluator.cache, this.shelf, values).map((group) => this.stored(group));
  }

  private stored({ fst, named }: NarrowRule): Stored {
    const make = (): Stored => new Stored(this.shop, fst, named && { readAs: this.readingAs(named), needs: [] });
    return this.shelf.get(["stored", fst], make);
  }

  private readingAs(named: readonly number[]): Uint16Array {
    const readAs = this.shelf.get(["stand-ins"], () => standInsOf(this.ws, this.evaluator.alphabet)).slice();
    for (const symbol of named) readAs[symbol] = symbol;
    return readAs;
  }
}
