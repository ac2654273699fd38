// Applies many independent checks to the paths of an automaton. One pass with all of them is the quickest way while
// they keep out of one another's way, but its states can double with each check even where the minimal result is small.
// So the pass has a budget, and past that the checks are applied in turn, with the automaton minimised after each.
import { filter, type Monitor, REJECT } from "../../fst/filter.js";
import { type Fst, TooLargeError, type Workspace } from "../../fst/fst.js";
import { IntVector } from "../../fst/int-vector.js";
import { optimize } from "../../fst/minimize.js";
import { PairTable } from "../../fst/pair-table.js";
import { SequenceTable } from "../../fst/sequence-table.js";
import { StatePairs } from "../../fst/state-pairs.js";

/** Labels of one kind move every monitor alike. A label that some monitor changes must be a kind of its own. */
export type KindOf = (label: number) => number;

const [UNCHANGED, UNKNOWN] = [-1, -2];

/** More monitors than this are joined in groups first. Most moves leave most groups in states that they have been in. */
const GROUP = 12;
const ONE_PASS_GROWTH = 8;
const SMALL = 10_000;
/** Growth that is left for a later step to take out. */
const TOLERATED_GROWTH = 1.25;

/** Runs the monitors side by side. Its moves, and those of each of them, are worked out when they are first needed. */
export function jointMonitor(monitors: readonly Monitor[], kindOf: KindOf = (label) => label): Monitor {
  if (monitors.length > 2 * GROUP) {
    const starts = monitors.flatMap((_, i) => (i % GROUP === 0 ? i : []));
    return jointMonitor(
      starts.map((start) => jointMonitor(monitors.slice(start, start + GROUP), kindOf)),
      kindOf,
    );
  }
  // A cell is a monitor and one of its states. A joint state is a cell for each monitor.
  const [cells, states, questions] = [new PairTable(), new SequenceTable(), new PairTable()];
  const parts = Int32Array.from(monitors, (_, i) => cells.intern(i, 0));
  states.intern(parts, 0, parts.length);
  // By kind and then by cell, and by question: where it leads, and its output or else UNCHANGED.
  const columns = new Map<number, number[]>();
  const answers = new IntVector();
  const accepted: boolean[] = [];

  const workOut = (state: number, label: number, kind: number): void => {
    const column = columns.get(kind) ?? columns.set(kind, []).get(kind)!;
    const [items, start] = [states.items.data, states.starts.data[state]];
    let output = UNCHANGED;
    let i = 0;
    for (; i < parts.length; i++) {
      const cell = items[start + i];
      while (column.length <= 2 * cell) column.push(UNKNOWN, UNCHANGED);
      if (column[2 * cell] === UNKNOWN) {
        const next = monitors[i].next(cells.right[cell], label);
        const own = next === REJECT ? label : (monitors[i].output?.(cells.right[cell], label) ?? label);
        column[2 * cell] = next === REJECT ? REJECT : cells.intern(i, next);
        column[2 * cell + 1] = own === label ? UNCHANGED : own;
      }
      if ((parts[i] = column[2 * cell]) === REJECT) break;
      if (output === UNCHANGED) output = column[2 * cell + 1];
    }
    answers.push(i < parts.length ? REJECT : states.intern(parts, 0, parts.length));
    answers.push(output);
  };
  const placeOf = (state: number, label: number): number => {
    const kind = kindOf(label);
    const place = 2 * questions.intern(state, kind);
    if (place === answers.length) workOut(state, label, kind);
    return place;
  };
  return {
    next(state, label) {
      const place = placeOf(state, label);
      return answers.data[place];
    },
    output(state, label) {
      const place = placeOf(state, label);
      return answers.data[place + 1] === UNCHANGED ? label : answers.data[place + 1];
    },
    accepts: (state) =>
      (accepted[state] ??= states.get(state).every((cell, i) => monitors[i].accepts(cells.right[cell]))),
  };
}

/** As `jointMonitor`, for two that are quick already. No label may be changed by both. */
export function bothMonitors(first: Monitor, second: Monitor): Monitor {
  const pairs = new StatePairs(16);
  pairs.intern(0, 0);
  return {
    next(state, label) {
      const own = first.next(pairs.state[state], label);
      const other = own === REJECT ? REJECT : second.next(pairs.partner[state], label);
      return other === REJECT ? REJECT : pairs.intern(own, other);
    },
    output(state, label) {
      const own = first.output?.(pairs.state[state], label) ?? label;
      return own === label ? (second.output?.(pairs.partner[state], label) ?? label) : own;
    },
    accepts: (state) => first.accepts(pairs.state[state]) && second.accepts(pairs.partner[state]),
  };
}

/** The paths that `joint` accepts. `each` gives the monitors whose work it does, which are seldom needed. */
export function filterByAll(ws: Workspace, fst: Fst, joint: Monitor, each: () => readonly Monitor[]): Fst {
  let kept: Fst;
  try {
    const maxStates = Math.min(ws.maxStates, ONE_PASS_GROWTH * fst.states + SMALL);
    kept = filter({ ...ws, maxStates }, fst, joint);
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    return filterInTurn(ws, optimize(ws, fst), each());
  }
  // Filters nest, and their growth would multiply.
  return kept.states > TOLERATED_GROWTH * fst.states ? optimize(ws, kept) : kept;
}

/** Whenever the automaton has grown fourfold, the checks that shrink it go ahead of their turn. */
function filterInTurn(ws: Workspace, fst: Fst, monitors: readonly Monitor[]): Fst {
  const applying = (monitor: Monitor): Fst => optimize(ws, filter(ws, fst, jointMonitor([monitor])));
  let reviewed = Math.max(fst.states, SMALL / 10);
  for (let waiting = [...monitors]; waiting.length > 0;) {
    fst = applying(waiting.shift()!);
    if (fst.states < 4 * reviewed) continue;
    waiting = waiting.filter((monitor) => {
      const tried = applying(monitor);
      if (tried.states > fst.states) return true;
      fst = tried;
      return false;
    });
    reviewed = fst.states;
  }
  return fst;
}
