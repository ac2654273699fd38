// Runs every check of `mlfst test`, and writes the outcome for people.
import type { Grammar } from "../../compiler/compile.js";
import { alignColumns } from "../../text/columns.js";
import type { TestCase } from "./cases.js";
import { type Exercise, exerciseRules, type IdleRule } from "./exercise.js";
import { explain, type Explanation } from "../explain/explain.js";
import { causeLines, citationLines } from "../explain/text.js";
import { hasTags, MAX_QUERY_LENGTH, normalizeAnalysis, type Subject, unknownTagIn } from "../lookups.js";
import { checkCases, type Failure, type Mismatch, roundTrip, type RoundTripFailure } from "./run-tests.js";
import { counted, grouped, indent, placeIn, PLAIN, some, type Style } from "../style.js";

export interface TestOptions {
  /** To say why a test fails, and which rules no test exercises. */
  grammar?: Grammar;
  /** False to leave the rules alone; "exact" to find those that never fire however large the grammar is. */
  rules?: boolean | "exact";
  /** How many random paths to round-trip. The default is 200. */
  samples?: number;
  seed?: number;
}

export interface TestReport {
  passed: boolean;
  tests: number;
  failures: (Failure & { explanation?: Explanation })[];
  /** Negative cases that can never fail, for a tag that the grammar lacks. */
  vacuous: (TestCase & { reason: string })[];
  roundTrip: { paths: number; seed: number; failures: RoundTripFailure[] };
  exercise?: Exercise;
}

export const DEFAULT_SAMPLES = 200;
const MAX_EXPLAINED = 20;
const MAX_FAILURES_SHOWN = 100;
const MAX_TRIPS_SHOWN = 5;
const MAX_RESULTS_SHOWN = 5;

export function runTests(subject: Subject, cases: TestCase[], options: TestOptions = {}): TestReport {
  const { grammar, rules = true, samples = DEFAULT_SAMPLES, seed = 1 } = options;
  const failures = checkCases(subject, cases).map((failure, i) => {
    const { surface, analysis, expect } = failure;
    const isExplained = i < MAX_EXPLAINED && expect !== "never" && (surface + analysis).length <= MAX_QUERY_LENGTH;
    return grammar && isExplained
      ? { ...failure, explanation: explain(grammar, { surface, analysis }, subject) }
      : failure;
  });
  const vacuous = cases.flatMap((testCase) => {
    const { analysis = "", expect } = testCase;
    const reason = expect === "never" && unknownTagIn(subject.transducer, normalizeAnalysis(analysis, subject));
    return reason ? { ...testCase, reason } : [];
  });
  const trip = roundTrip(subject, samples, seed);
  return {
    passed: failures.length + trip.failures.length === 0,
    tests: cases.length,
    failures,
    vacuous,
    roundTrip: { paths: trip.pairs.length, seed, failures: trip.failures },
    exercise: grammar && rules ? exerciseRules(grammar, cases, { ...subject, exact: rules === "exact" }) : undefined,
  };
}

export function testReportText(
  { tests, failures, vacuous, roundTrip: trip, exercise }: TestReport,
  style: Style = PLAIN,
): string {
  const cross = style.red("✗");
  const paragraphs = failures.slice(0, MAX_FAILURES_SHOWN).map((failure) => {
    const { surface, analysis, mismatches, explanation } = failure;
    const pair = style.bold(analysis === undefined ? surface : `${surface} = ${analysis}`);
    const lines = [...mismatchLines(mismatches, style), ...(explanation ? whyLines(explanation, style) : [])];
    if (hasTags(surface) && !hasTags(analysis ?? "<>")) lines.push("The sides look swapped: the surface comes first.");
    return [`${cross} ${placeIn(style, failure)}  ${pair}`, ...indent(lines)];
  });
  if (failures.length > MAX_FAILURES_SHOWN)
    paragraphs.push([`and ${counted(failures.length - MAX_FAILURES_SHOWN, "more failure")}`]);
  for (const { surface, analysis, normalized, mismatches } of trip.failures.slice(0, MAX_TRIPS_SHOWN)) {
    const cause = normalized === undefined ? [] : [whyRespelt(surface, normalized)];
    const lines = [...mismatchLines(mismatches, style), ...cause];
    paragraphs.push([`${cross} round trip  ${style.bold(`${surface} = ${analysis}`)}`, ...indent(lines)]);
  }
  if (vacuous.length > 0) {
    const lines = vacuous.slice(0, MAX_FAILURES_SHOWN).map((one) => `${placeIn(style, one)}  ${one.reason}`);
    paragraphs.push([style.yellow("These negative tests can never fail:"), ...indent(lines)]);
  }
  const idleRules = (title: string, fits: (rule: IdleRule) => boolean): void => {
    const lines = citationLines((exercise?.idle ?? []).filter(fits), style);
    if (lines.length > 0) paragraphs.push([style.yellow(title), ...indent(lines)]);
  };
  idleRules("These rules can never fire, on any word of the grammar:", (rule) => rule.canFire === false);
  if (exercise?.idle.some(({ canFire, source }) => canFire === false && /__\s*#(?!\S)/.test(source.text)))
    paragraphs.at(-1)!.push("  A zero affix leaves a boundary at the end of a word. To allow for one, write __ +* #");
  idleRules("No test or example exercises these rules:", (rule) => rule.canFire !== false);

  const tally = (bad: number, total: number, noun: string, verb: string, sign: string = cross): string =>
    `${bad > 0 ? `${sign} ${grouped(total - bad)} of` : style.green("✓")} ${counted(total, noun)} ${verb}`;
  const summary = [tests > 0 ? tally(failures.length, tests, "test", "passed") : `${style.yellow("!")} no tests`];
  if (trip.paths > 0)
    summary.push(tally(trip.failures.length, trip.paths, "random path", `round-tripped (seed ${trip.seed})`));
  if (exercise?.rules) {
    const unexercised = exercise.idle.filter((rule) => !rule.exercised).length;
    summary.push(tally(unexercised, exercise.rules, "rule", "exercised", style.yellow("!")));
  }
  return `${[...paragraphs, summary].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function whyRespelt(surface: string, normalized: string): string {
  return normalized === surface.normalize("NFC")
    ? "The grammar generates a letter and a sign that typed text has as one character (NFC). Join them with a last rule."
    : `The grammar generates a form that is normalised to ${normalized}.`;
}

function mismatchLines(mismatches: Mismatch[], style: Style): string[] {
  const rows = mismatches.map(({ direction, expected, forbidden, actual }) => [
    direction,
    `expected ${expected === undefined ? "nothing" : forbidden ? `anything but ${expected}` : expected}`,
    `got ${some(actual, MAX_RESULTS_SHOWN) || "nothing"}`,
  ]);
  return alignColumns(rows, (cell, column) => [style.dim, style.green, style.red][column](cell));
}

function whyLines(explanation: Explanation, style: Style): string[] {
  if (explanation.derivations.length === 0) return causeLines(explanation, style);
  const step = explanation.derivations[0].steps.find((one) => "oneWay" in one && one.oneWay);
  return step ? [`It is analysed but never generated, by the @oneway at ${placeIn(style, step.source)}.`] : [];
}
