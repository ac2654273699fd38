// Machines that change another's arcs one by one: the counterparts of `filter`, `expand` and `insertFreely`. The first
// two must leave the analysis side alone, and the letters of the surface side too.
import { type Monitor, REJECT } from "../filter.js";
import { StatePairs } from "../state-pairs.js";
import { Machine, READS, WRITES } from "./machine.js";

export abstract class Wrapper extends Machine {
  constructor(readonly inner: Machine) {
    super(inner.shop);
    this.uses.set(inner.uses);
  }

  isFinal(state: number): boolean {
    return this.inner.isFinal(state);
  }

  override below(state: number): [Machine, number] {
    return [this.inner, state];
  }

  /** The same wrapper around another machine. */
  abstract around(inner: Machine): Machine;
}

/** The paths that a monitor accepts. */
export class Filtered extends Wrapper {
  private readonly states = new StatePairs(4);

  constructor(
    inner: Machine,
    readonly monitor: Monitor,
  ) {
    super(inner);
    this.states.intern(0, 0);
  }

  override isFinal(state: number): boolean {
    return this.inner.isFinal(this.states.state[state]) && this.monitor.accepts(this.states.partner[state]);
  }

  override below(state: number): [Machine, number] {
    return [this.inner, this.states.state[state]];
  }

  around(inner: Machine): Machine {
    return new Filtered(inner, this.monitor);
  }

  protected listArcs(state: number): number {
    const { shop, monitor, states } = this;
    const watched = states.partner[state];
    const place = this.inner.arcsOf(states.state[state]);
    const { cells } = shop;
    const begun = shop.beginList();
    for (let at = place + 1; at < cells[place]; at += 2) {
      const label = cells[at];
      const next = monitor.next(watched, label);
      if (next !== REJECT) shop.add(monitor.output?.(watched, label) ?? label, states.intern(cells[at + 1], next));
    }
    return shop.endList(begun);
  }
}

/** Replaces each label by any number of others. */
export class Expanded extends Wrapper {
  private readonly replacements = new Map<number, readonly number[]>();

  /** `erased` are symbols that no replacement has. */
  constructor(
    inner: Machine,
    private readonly replace: (label: number) => readonly number[],
    erased: readonly number[] = [],
  ) {
    super(inner);
    for (const symbol of erased) this.uses[symbol] = 0;
  }

  replacementsOf(label: number): readonly number[] {
    return this.replacements.get(label) ?? this.replacements.set(label, this.replace(label)).get(label)!;
  }

  around(inner: Machine): Machine {
    return new Expanded(inner, this.replace);
  }

  protected listArcs(state: number): number {
    const { shop } = this;
    const place = this.inner.arcsOf(state);
    const { cells } = shop;
    const begun = shop.beginList();
    for (let at = place + 1; at < cells[place]; at += 2)
      for (const label of this.replacementsOf(cells[at])) shop.add(label, cells[at + 1]);
    return shop.endList(begun);
  }
}

/** Lets some symbols pass unchanged anywhere. */
export class Passing extends Wrapper {
  constructor(
    inner: Machine,
    readonly passed: readonly number[],
  ) {
    super(inner);
    for (const symbol of passed) this.uses[symbol] |= READS | WRITES;
  }

  around(inner: Machine): Machine {
    return new Passing(inner, this.passed);
  }

  protected listArcs(state: number): number {
    const { shop } = this;
    const place = this.inner.arcsOf(state);
    const { cells } = shop;
    const begun = shop.beginList();
    for (let at = place + 1; at < cells[place]; at += 2) shop.add(cells[at], cells[at + 1]);
    for (const symbol of this.passed) shop.add(shop.ws.labels.identity(symbol), state);
    return shop.endList(begun);
  }
}
