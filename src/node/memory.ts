// How large an automaton this machine can build.
import { freemem } from "node:os";
import { DEFAULT_MAX_STATES } from "../runtime/symbols.js";

/** With its ten arcs, in the operands, the result and the working tables of one step. */
const BYTES_PER_STATE = 1000;
/** Ten arcs for each of these, and room to grow, still fit a typed array. */
const MOST_STATES = 50_000_000;

/** The limit on states where none is given: a million for each gigabyte that is free, within a container's own limit. */
export function stateLimit(available: number = Math.min(freemem(), process.constrainedMemory() || Infinity)): number {
  const millions = Math.floor(available / BYTES_PER_STATE / 1e6);
  return Math.max(DEFAULT_MAX_STATES, Math.min(MOST_STATES, millions * 1e6));
}
