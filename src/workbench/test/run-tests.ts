// `mlfst test` and its kin. cases.ts reads the cases, this file judges them and the round trips, exercise.ts finds the
// rules that none of them uses, and report.ts puts it all together: start at `runTests` there.
import { Random } from "../../random.js";
import { BLOCKED } from "../../runtime/flags.js";
import { Walk } from "../../runtime/walk.js";
import type { TestCase } from "./cases.js";
import { analyze, generate, isLazy, type Lookups, normalizeAnalysis, type Subject } from "../lookups.js";
import { type Pair, PathWalker } from "../sample.js";

/** One lookup that did not give what it should. */
export interface Mismatch {
  direction: "analyze" | "generate";
  input: string;
  /** Absent if there should be no result at all. */
  expected?: string;
  /** True if `expected` should not be among the results. */
  forbidden: boolean;
  actual: string[];
}

export interface Failure extends TestCase {
  mismatches: Mismatch[];
}

export interface RoundTripFailure extends Pair {
  /** What the surface is normalised to, if that differs. */
  normalized?: string;
  mismatches: Mismatch[];
}

export interface RoundTrip {
  seed: number;
  pairs: Pair[];
  failures: RoundTripFailure[];
}

/** The cases that fail, each with the lookups that went wrong. */
export function checkCases(subject: Subject, cases: TestCase[]): Failure[] {
  return cases.flatMap((testCase) => {
    const mismatches = [...mismatchesOf(subject, testCase), ...strayForms(subject, testCase)].filter(
      ({ direction }) => direction === (testCase.only ?? direction),
    );
    return mismatches.length > 0 ? { ...testCase, mismatches } : [];
  });
}

function strayForms(subject: Subject, { analysis = "", forms, surface, expect }: TestCase): Mismatch[] {
  if (!forms) return [];
  const listed = forms.flatMap((form) => [form, form.normalize("NFC"), subject.normalize?.(form) ?? form]);
  const actual = generate(subject, analysis).map((result) => result.output);
  const stray = actual.find((form) => !listed.includes(form) && (expect !== "never" || form !== surface));
  return stray === undefined
    ? []
    : [{ direction: "generate", input: analysis, expected: stray, forbidden: true, actual }];
}

/** Draws pairs from random paths, and checks that each is found again in both directions, as a user would type it. */
export function roundTrip(subject: Subject, count: number, seed: number): RoundTrip {
  const pairs = count > 0 ? samplePairs(subject.transducer, count, seed) : [];
  const failures = pairs.flatMap((pair) => {
    const mismatches = mismatchesOf(subject, { ...pair, expect: "both" });
    const normalized = subject.normalize?.(pair.surface) ?? pair.surface;
    return mismatches.length > 0 ? { ...pair, ...(normalized !== pair.surface && { normalized }), mismatches } : [];
  });
  return { seed, pairs, failures };
}

export function samplePairs(transducer: Lookups, count: number, seed: number): Pair[] {
  return (isLazy(transducer) ? transducer : new PathWalker(transducer.tables)).sample(count, new Random(seed));
}

function mismatchesOf(subject: Subject, { surface, analysis, expect }: Omit<TestCase, "file" | "line">): Mismatch[] {
  const written = subject.normalize ? surface.normalize("NFC") : surface;
  const typed = subject.normalize?.(surface) ?? surface;
  const reading = analysis && normalizeAnalysis(analysis, subject);
  const check = (
    direction: Mismatch["direction"],
    input: string,
    forbidden: boolean,
    expected?: string,
  ): Mismatch[] => {
    // A grammar may generate a joiner that its normaliser drops, or a test be typed in an older encoding.
    const spellings = direction === "analyze" ? [typed] : forbidden ? [written] : [written, typed];
    if (expected !== undefined && isKnownToBe(!forbidden, subject.transducer, direction, spellings, reading!))
      return [];
    let truncated = false;
    const lookUp = direction === "analyze" ? analyze : generate;
    const actual = lookUp(subject, input, { onTruncated: () => (truncated = true) }).map((result) => result.output);
    const isFound = (spelling: string): boolean =>
      actual.includes(direction === "analyze" ? reading! : spelling) ||
      (truncated && holds(subject.transducer, direction, spelling, reading!));
    const found = expected === undefined ? actual.length > 0 : spellings.some(isFound);
    return found === forbidden ? [{ direction, input, expected, forbidden, actual }] : [];
  };
  if (analysis === undefined) return check("analyze", surface, true);
  return [
    ...check("analyze", surface, expect === "never", reading),
    ...check("generate", analysis, expect !== "both", written),
  ];
}

/** Whether a lazy transducer can tell, without listing any results, that one of the pairs holds or that none does. */
function isKnownToBe(
  found: boolean,
  transducer: Lookups,
  direction: Mismatch["direction"],
  surfaces: string[],
  analysis: string,
): boolean {
  if (!isLazy(transducer)) return false;
  if (found && surfaces.some((surface) => transducer.rereads(surface, analysis))) return true;
  const agrees = (surface: string): boolean =>
    transducer.verdictOn(surface, analysis)?.[direction === "analyze" ? "analysed" : "generated"] === found;
  return found ? surfaces.some(agrees) : surfaces.every(agrees);
}

/** Whether some path spells the pair, for when there are too many results to list. */
function holds({ tables }: Lookups, direction: Mismatch["direction"], lower: string, upper: string): boolean {
  const { first, label, target, surface, analysis, oneWay } = tables;
  const walk = new Walk(tables, direction === "analyze" ? "surface" : "analysis");
  const seen = new Set(["0 0 0"]);
  for (const pending = [[0, 0, 0]]; pending.length > 0;) {
    const [node, i, j] = pending.pop()!;
    const state = walk.stateOf(node);
    if (walk.isFinal(node) && i === lower.length && j === upper.length) return true;
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      const [below, above] = [walk.texts[surface[label[arc]]], walk.texts[analysis[label[arc]]]];
      if (direction === "generate" && oneWay[label[arc]]) continue;
      if (!lower.startsWith(below, i) || !upper.startsWith(above, j)) continue;
      const next = [walk.follow(node, label[arc], target[arc]), i + below.length, j + above.length];
      if (next[0] !== BLOCKED && seen.size < seen.add(next.join(" ")).size) pending.push(next);
    }
  }
  return false;
}
