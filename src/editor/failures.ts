import type { Diagnostic } from "../dsl/diagnostics.js";
import type { Failure, Mismatch } from "../workbench/test/run-tests.js";
import { some } from "../workbench/style.js";

const RESULTS_SHOWN = 5;

/** What went wrong in a lookup, as one sentence. */
export function describeMismatch({ direction, input, expected, forbidden, actual }: Mismatch): string {
  const verb = direction === "analyze" ? "is analysed as" : "generates";
  const shown = some(actual, RESULTS_SHOWN);
  if (forbidden) return `${input} ${verb} ${expected ?? shown}, which it never should`;
  if (actual.length > 0) return `${input} ${verb} ${shown}, not ${expected}`;
  return `${input} ${direction === "analyze" ? "has no analysis" : "generates nothing"}`;
}

export function failureDiagnostic({ file, line, mismatches }: Failure): Diagnostic {
  return { file, line, severity: "error", message: `this test fails: ${mismatches.map(describeMismatch).join("; ")}` };
}
