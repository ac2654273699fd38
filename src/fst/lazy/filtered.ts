// Machines that change another's arcs one by one: the counterparts of `filter`, `expand` and `insertFreely`.
import { type Monitor, REJECT } from "../filter.js";
import { StatePairs } from "../state-pairs.js";
import { ARC, EVERY_ARC, Machine, NO_NOTE, READS, WRITES } from "./machine.js";

/** The paths that a monitor accepts. It may erase surface symbols, but must leave the analysis side alone. */
export class Filtered extends Machine {
  private readonly states = new StatePairs(4);

  constructor(
    private readonly inner: Machine,
    private readonly monitor: Monitor,
  ) {
    super(inner.shop);
    this.uses.set(inner.uses);
    this.states.intern(0, 0);
  }

  isFinal(state: number): boolean {
    return this.inner.isFinal(this.states.state[state]) && this.monitor.accepts(this.states.partner[state]);
  }

  protected answer(state: number, query: number): void {
    const { inner, monitor, states } = this;
    const watched = states.partner[state];
    const place = inner.ask(states.state[state], query);
    const arcs = inner.arcs.data;
    for (let at = place + 1; at < arcs[place]; at += ARC) {
      const next = monitor.next(watched, arcs[at]);
      if (next !== REJECT)
        this.add(monitor.output?.(watched, arcs[at]) ?? arcs[at], states.intern(arcs[at + 1], next), arcs[at + 2]);
    }
  }
}

/** Replaces each label by any number of others, which read the same symbol. */
export class Expanded extends Machine {
  private readonly replacements: (readonly number[])[] = [];

  /** `erased` are symbols that no replacement has. */
  constructor(
    private readonly inner: Machine,
    private readonly replace: (label: number) => readonly number[],
    erased: readonly number[] = [],
  ) {
    super(inner.shop);
    this.uses.set(inner.uses);
    for (const symbol of erased) this.uses[symbol] = 0;
  }

  isFinal(state: number): boolean {
    return this.inner.isFinal(state);
  }

  protected answer(state: number, query: number): void {
    const place = this.inner.ask(state, query);
    const arcs = this.inner.arcs.data;
    for (let at = place + 1; at < arcs[place]; at += ARC) {
      const labels = (this.replacements[arcs[at]] ??= this.replace(arcs[at]));
      for (let i = 0; i < labels.length; i++) this.add(labels[i], arcs[at + 1], arcs[at + 2]);
    }
  }
}

/** Lets some symbols pass unchanged anywhere. */
export class Passing extends Machine {
  constructor(
    private readonly inner: Machine,
    private readonly passed: readonly number[],
  ) {
    super(inner.shop);
    this.uses.set(inner.uses);
    for (const symbol of passed) this.uses[symbol] |= READS | WRITES;
  }

  isFinal(state: number): boolean {
    return this.inner.isFinal(state);
  }

  protected answer(state: number, query: number): void {
    const place = this.inner.ask(state, query);
    const arcs = this.inner.arcs.data;
    for (let at = place + 1; at < arcs[place]; at += ARC) this.add(arcs[at], arcs[at + 1], arcs[at + 2]);
    for (const symbol of this.passed)
      if (query === EVERY_ARC || query >> 1 === symbol) this.add(this.shop.ws.labels.identity(symbol), state, NO_NOTE);
  }
}
