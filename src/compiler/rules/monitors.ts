// Applies many independent checks to the paths of an automaton. One pass with all of them is the quickest way while
// they keep out of one another's way, but its states can double with each check even where the minimal result is small.
// So the pass has a budget, and past that the checks are applied in turn, with the automaton minimised after each.
import { filter, type Monitor, REJECT } from "../../fst/filter.js";
import { type Fst, TooLargeError, type Workspace } from "../../fst/fst.js";
import { optimize } from "../../fst/minimize.js";

/** Labels of one kind move every monitor alike. A label that some monitor changes must be a kind of its own. */
export type KindOf = (label: number) => number;

const ONE_PASS_GROWTH = 8;
const SMALL = 10_000;
/** Growth that is left for a later step to take out. */
const TOLERATED_GROWTH = 1.25;

/** Runs the monitors side by side. Its moves are worked out when they are first needed. */
export function jointMonitor(monitors: readonly Monitor[], kindOf: KindOf = (label) => label): Monitor {
  type Move = { next: number; output?: number };
  const states = [monitors.map(() => 0)];
  const ids = new Map([[states[0].join(), 0]]);
  const moves: Map<number, Move>[] = [];
  const accepted: boolean[] = [];
  const workOut = (state: number, label: number): Move => {
    const parts = monitors.map((monitor, i) => monitor.next(states[state][i], label));
    if (parts.includes(REJECT)) return { next: REJECT };
    const key = parts.join();
    if (!ids.has(key)) ids.set(key, states.push(parts) - 1);
    const outputs = monitors.map((monitor, i) => monitor.output?.(states[state][i], label) ?? label);
    return { next: ids.get(key)!, output: outputs.find((output) => output !== label) };
  };
  const move = (state: number, label: number): Move => {
    const [known, kind] = [(moves[state] ??= new Map()), kindOf(label)];
    return known.get(kind) ?? known.set(kind, workOut(state, label)).get(kind)!;
  };
  return {
    next: (state, label) => move(state, label).next,
    output: (state, label) => move(state, label).output ?? label,
    accepts: (state) => (accepted[state] ??= monitors.every((monitor, i) => monitor.accepts(states[state][i]))),
  };
}

/** The paths that all the monitors accept. */
export function filterByAll(ws: Workspace, fst: Fst, monitors: readonly Monitor[], kindOf?: KindOf): Fst {
  if (monitors.length === 0) return fst;
  let kept: Fst;
  try {
    const maxStates = Math.min(ws.maxStates, ONE_PASS_GROWTH * fst.states + SMALL);
    kept = filter({ ...ws, maxStates }, fst, jointMonitor(monitors, kindOf));
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    return filterInTurn(ws, optimize(ws, fst), monitors);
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
