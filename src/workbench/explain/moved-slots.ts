// Traces a word whose analysis is not in the order of its slots. A held slot may read any later stretch of the analysis
// and its place may skip any, and each leaves a receipt on the tape. The word's traces are those whose receipts agree.
import type { Tapes } from "./tape.js";
import { emptyTrace, type Trace } from "./trace.js";

const RECEIPT = /^\{@(held|shown) (.*)\}$/;

const receipt = (tapes: Tapes, role: string, slot: string, from: number, to: number): string =>
  from === to ? "" : tapes.fromSymbols([`{@${role} ${slot} ${from} ${to}}`]);

/** `reading` has the slot's traces from each place in the analysis, beginning with `from`. */
export function heldTraces(tapes: Tapes, slot: string, from: number, reading: Trace[][]): Trace[] {
  return reading.flatMap((traces, i) =>
    traces.map((trace) => ({
      ...trace,
      end: from,
      tape: trace.tape + receipt(tapes, "held", slot, from + i, trace.end),
    })),
  );
}

/** `reading` are the slot's traces from `from`. It may also have been left empty. */
export function releasedTraces(tapes: Tapes, slot: string, from: number, reading: Trace[]): Trace[] {
  return [from, ...reading.map(({ end }) => end)].map((end) => ({
    ...emptyTrace(end),
    tape: receipt(tapes, "shown", slot, from, end),
  }));
}

export function reordered(tapes: Tapes, trace: Trace): Trace[] {
  const symbols = tapes.symbols(trace.tape);
  const receipts = symbols.flatMap((symbol) => RECEIPT.exec(symbol)?.[2] ?? []);
  if (receipts.some((one) => receipts.indexOf(one) === receipts.lastIndexOf(one))) return [];
  return [{ ...trace, tape: tapes.fromSymbols(symbols.filter((symbol) => !RECEIPT.test(symbol))) }];
}
