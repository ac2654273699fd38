// Settles `after` and `before`. A condition is a mark on an entry's surface side. Wherever parts of words are joined,
// the paths that break a condition are cut and its mark is removed; one that depends on what is not there yet stays.
import { type Condition, conditionOf, isLetter } from "../../dsl/marks.js";
import { type Monitor, REJECT } from "../../fst/filter.js";
import type { Fst } from "../../fst/fst.js";
import { EPSILON } from "../../fst/labels.js";
import { expand, symbolsOf } from "../../fst/relabel.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";
import type { Family } from "../plan/family.js";
import { AfterMonitor } from "./after-monitor.js";
import { internalSymbol, isInternal } from "./algebra.js";
import { bothMonitors, filterByAll, jointMonitor, type KindOf } from "./monitors.js";
import { CLOSING, foundAhead, isMet, lookAhead, OPEN, type Sight, sightOf, WAITING } from "./sights.js";

/** Each condition among some symbols, with its symbol. */
export function conditionsAmong({ symbols }: NamedWorkspace, ids: readonly number[]): [number, Condition][] {
  return ids.flatMap((id): [number, Condition][] => {
    const condition = conditionOf(symbols.names[id]);
    return condition ? [[id, condition]] : [];
  });
}

/** Settles each `after` that can be settled. If the words are `whole` that is all of them, and each `before` too. */
export function settleConditions(ws: NamedWorkspace, fst: Fst, whole: boolean): Fst {
  const surface = symbolsOf(ws, fst, "surface");
  const watcher = new Watcher(ws);
  const joint = watcher.of(surface, whole);
  const each = (): Monitor[] => surface.flatMap((symbol) => watcher.of([symbol], whole) ?? []);
  return joint ? filterByAll(ws, fst, joint, each) : fst;
}

/** What `settleConditions` does, to paths that have only these symbols on their surface side. */
export function conditionMonitor(ws: NamedWorkspace, surface: readonly number[], whole: boolean): Monitor | undefined {
  return new Watcher(ws).of(surface, whole);
}

/**
 * Settles each `before` that the next morpheme follows. Whether it does is not known when its mark is met, so each
 * path is offered with the mark and without it, and the monitor keeps the one that was right.
 */
export const lookingAhead: Family<null> = {
  name: "look-ahead",
  traits: () => ({ transparent: true }),
  perform(_data, [fst], { ws }) {
    const { offers, monitors, kindOf } = choicesAhead(ws, symbolsOf(ws, fst, "surface"));
    if (monitors.length === 0) return fst;
    return filterByAll(ws, expand(ws, fst, offers), jointMonitor(monitors, kindOf), () => monitors);
  },
  sieve(_data, ws, surface) {
    const { offers, monitors, kindOf } = choicesAhead(ws, surface);
    return { offers, monitor: jointMonitor(monitors, kindOf) };
  },
};

function choicesAhead(
  ws: NamedWorkspace,
  surface: readonly number[],
): { offers: (label: number) => number[]; monitors: Monitor[]; kindOf: KindOf } {
  const { labels, symbols } = ws;
  const conditions = conditionsAmong(ws, surface).filter(([, { ahead }]) => ahead);
  const twins = new Map(conditions.map(([mark]) => [mark, internalSymbol(ws, `settled ${symbols.names[mark]}`)]));
  const offers = (label: number): number[] => {
    const twin = twins.get(labels.surface(label));
    return twin ? [label, labels.intern(labels.analysis(label), twin, labels.cost(label))] : [label];
  };
  const watcher = new Watcher(ws);
  const monitors = conditions.map(([mark, condition]) => watcher.before(condition, twins.get(mark)!, mark));
  return { offers, monitors, kindOf: watcher.kindOf };
}

/** Makes the monitors of conditions, which share their view of the labels. */
class Watcher {
  /** By symbol, and by twice the surface symbol plus one if it stands opposite a letter. */
  private readonly areLetters: boolean[] = [];
  private readonly sights: Sight[] = [];
  private readonly distinct = new Map<string, Sight>();

  constructor(private readonly ws: NamedWorkspace) {}

  readonly kindOf: KindOf = (label) => {
    const { kind, inLemma } = this.see(label);
    return kind !== "letter" ? label : inLemma ? -1 : -2;
  };

  /** Undefined if there is nothing to settle among these symbols. */
  of(surface: readonly number[], whole: boolean): Monitor | undefined {
    const conditions = conditionsAmong(this.ws, surface);
    const behind = conditions.filter(([, { ahead }]) => !ahead);
    const ahead = conditions.flatMap(([mark, condition]) =>
      whole && condition.ahead ? this.before(condition, mark) : [],
    );
    const after = behind.length > 0 ? new AfterMonitor(this.ws.labels, behind, whole, (l) => this.see(l)) : undefined;
    const before = ahead.length > 0 ? jointMonitor(ahead, this.kindOf) : undefined;
    return after && before ? bothMonitors(after, before) : (after ?? before);
  }

  /**
   * The mark `settled` must be met, and `kept` must turn out open; without one, the words are whole. A state has a bit
   * for each of the two at each stage, since a word may have the condition again before it is decided.
   */
  before(condition: Condition, settled: number, kept?: number): Monitor {
    const bitOf = (stage: number, isKept: boolean): number => 1 << (2 * (stage - WAITING) + Number(isKept));
    const pending = (state: number): [stage: number, isKept: boolean][] =>
      Array.from({ length: 2 * (CLOSING - WAITING + 1) }, (_, i): [number, boolean] => [
        WAITING + (i >> 1),
        i % 2 === 1,
      ]).filter(([stage, isKept]) => state & bitOf(stage, isKept));
    const wasRight = (found: number, isKept: boolean): boolean =>
      found === OPEN && kept !== undefined ? isKept : !isKept && isMet(condition, found);
    return {
      next: (state, label) => {
        const symbol = this.ws.labels.surface(label);
        let next = symbol === settled || symbol === kept ? bitOf(WAITING, symbol === kept) : 0;
        for (const [stage, isKept] of state === 0 ? [] : pending(state)) {
          const reached = lookAhead(condition, stage, this.see(label));
          if (reached >= WAITING) next |= bitOf(reached, isKept);
          else if (!wasRight(reached, isKept)) return REJECT;
        }
        return next;
      },
      output: (_state, label) => (this.ws.labels.surface(label) === settled ? this.erased(label) : label),
      accepts: (state) => pending(state).every(([stage, isKept]) => wasRight(foundAhead(stage), isKept)),
    };
  }

  private see(label: number): Sight {
    const { labels, symbols } = this.ws;
    const [analysis, surface] = [labels.analysis(label), labels.surface(label)];
    const name = symbols.names[analysis];
    const inLemma = (this.areLetters[analysis] ??= name !== "" && isLetter(name) && !isInternal(name));
    return (this.sights[2 * surface + Number(inLemma)] ??= this.shared(sightOf(symbols.names[surface], inLemma)));
  }

  private shared(sight: Sight): Sight {
    const key = `${sight.kind} ${sight.name} ${sight.inLemma}`;
    return this.distinct.get(key) ?? this.distinct.set(key, sight).get(key)!;
  }

  private erased(label: number): number {
    const { labels } = this.ws;
    return labels.intern(labels.analysis(label), EPSILON, labels.cost(label));
  }
}
