// Where the right path depends on what comes later, every choice is offered and a monitor keeps the right one.
import { filter, type Monitor } from "./filter.js";
import type { Fst, Workspace } from "./fst.js";
import { concat } from "./rational.js";
import { expand } from "./relabel.js";

/** No part of it may change the analysis side. */
export interface Sieve {
  /** Follows each path. */
  ending?: Fst;
  /** The labels that stand in place of each. */
  offers?: (label: number) => readonly number[];
  monitor: Monitor;
}

export function sift(ws: Workspace, fst: Fst, { ending, offers, monitor }: Sieve): Fst {
  const extended = ending ? concat(ws, [fst, ending]) : fst;
  return filter(ws, offers ? expand(ws, extended, offers) : extended, monitor);
}
