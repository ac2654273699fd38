// What the paths of a machine can read first, so that a derivation tries only the few parts that may fit.
import { EPSILON } from "../labels.js";
import { Composed } from "./composed.js";
import { Passing, Wrapper } from "./filtered.js";
import type { Machine } from "./machine.js";
import { Network, type Outlook, START } from "./network.js";
import type { Stored } from "./stored.js";

const made = new WeakMap<Machine, Uint8Array>();

/** The edges whose machines may have a path here, if this symbol comes next. EPSILON is the end of the input. */
export function edgesBefore(outlook: Outlook, symbol: number): Outlook["edges"] {
  let edges = outlook.before.get(symbol);
  if (!edges) {
    edges = outlook.edges.filter(({ machine }) => {
      const openings = openingsOf(machine);
      return openings[EPSILON] === 1 || openings[symbol] === 1;
    });
    outlook.before.set(symbol, edges);
  }
  return edges;
}

/** By symbol: 1 if it may be read first, and for EPSILON, if a path may read nothing. It may claim too much. */
function openingsOf(machine: Machine): Uint8Array {
  return made.get(machine) ?? made.set(machine, workOut(machine)).get(machine)!;
}

function workOut(machine: Machine): Uint8Array {
  if (machine instanceof Composed) return openingsOf(machine.words);
  if (machine instanceof Wrapper && !(machine instanceof Passing)) return openingsOf(machine.inner);
  const openings = new Uint8Array(machine.uses.length);
  if (machine instanceof Network) throughNetwork(machine, openings);
  else if (machine instanceof Passing || (machine as Stored).narrow) openings.fill(1);
  else throughStates(machine as Stored, openings);
  return openings;
}

function throughNetwork(network: Network, openings: Uint8Array): void {
  const junctions = new Set([START]);
  for (const junction of junctions) {
    const { edges, isFinal } = network.outlookFrom(junction);
    if (isFinal) openings[EPSILON] = 1;
    for (const { machine, to } of edges) {
      const own = openingsOf(machine);
      for (let symbol = EPSILON + 1; symbol < own.length; symbol++) openings[symbol] |= own[symbol];
      if (own[EPSILON] === 1) junctions.add(to);
    }
  }
}

function throughStates({ fst, shop }: Stored, openings: Uint8Array): void {
  const states = new Set([0]);
  for (const state of states) {
    openings[EPSILON] |= fst.final[state];
    for (let arc = fst.first[state]; arc < fst.first[state + 1]; arc++) {
      const symbol = shop.ws.labels.analysis(fst.label[arc]);
      if (symbol === EPSILON) states.add(fst.target[arc]);
      else openings[symbol] = 1;
    }
  }
}
