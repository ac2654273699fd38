// Testing an edit runs many functions for a second or two. V8's optimiser, which is tuned for long runs, would spend
// longer on them than the tests take, and finish after they had ended.
import { setFlagsFromString } from "node:v8";

/** A flag that V8 does not know is reported on standard error, and a later one may drop these. */
const LAST_KNOWN_V8 = 13;

/** Has the optimiser make its code sooner, and a little slower. It is wrong for compiling a large grammar. */
export function favourQuickStart(): void {
  if (Number.parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setFlagsFromString("--no-turbo-loop-peeling");
}
