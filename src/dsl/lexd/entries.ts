// The columns of a lexd entry, each of which is text or a regular expression between slashes.
import { fail } from "../diagnostics.js";
import { isBlank, MAX_NESTING, type Scanner } from "./scanner.js";
import type { Choice, Regex, Repetition, Run, Segment } from "./syntax.js";

const MAX_CLASS = 5000;
const MAX_CLASS_PAIRS = 100_000;

export function segmentsOf(scanner: Scanner, defaultTags: string[]): Segment[] {
  const segments: Segment[] = [];
  for (scanner.skipBlanks(); scanner.next !== ""; scanner.skipBlanks())
    segments.push(scanner.next === "/" ? regexSegment(scanner, defaultTags) : scanner.segment(defaultTags));
  return segments;
}

function regexSegment(scanner: Scanner, defaultTags: string[]): Segment {
  const start = scanner.at++;
  const regex = choice(scanner, 0);
  if (scanner.next === ")") fail(scanner.span(), 'this ")" closes nothing', "write \\) for the symbol");
  if (!scanner.take("/"))
    fail(scanner.span(start), "this regular expression is never closed", "write \\/ for the symbol");
  const tags = scanner.next === "[" ? scanner.tags(defaultTags) : defaultTags;
  if (scanner.next !== "" && !isBlank(scanner.next)) fail(scanner.span(), "only tags can follow a regular expression");
  return { analysis: [], surface: [], regex, tags };
}

function choice(scanner: Scanner, depth: number): Choice {
  const alternatives: Regex[][] = [[]];
  while (!["", "/", ")"].includes(scanner.next)) {
    if (scanner.take("|")) alternatives.push([]);
    else alternatives.at(-1)!.push(scanner.next === "(" ? group(scanner, depth + 1) : run(scanner));
  }
  return { kind: "choice", alternatives };
}

function group(scanner: Scanner, depth: number): Choice {
  const opener = scanner.span(scanner.at++);
  if (depth > MAX_NESTING) fail(opener, `brackets nest deeper than the limit of ${MAX_NESTING}`);
  const inner = choice(scanner, depth);
  if (!scanner.take(")")) fail(opener, 'this "(" is never closed', "write \\( for the symbol");
  return { ...inner, repetition: (["?", "*", "+"] as Repetition[]).find((mark) => scanner.take(mark)) };
}

function run(scanner: Scanner): Run {
  const start = scanner.at;
  const analysis = places(scanner);
  const surface = scanner.take(":") ? places(scanner) : undefined;
  const { next } = scanner;
  if (next === ":") fail(scanner.span(), "a stretch has only one colon", "write \\: for the symbol");
  if (next !== "" && "?*+".includes(next))
    fail(
      scanner.span(),
      `${next} can follow only a group in round brackets`,
      `write (x)${next}, or \\${next} for the symbol`,
    );
  if (surface?.some((symbols, i) => symbols.length * (analysis[i]?.length ?? 1) > MAX_CLASS_PAIRS))
    fail(scanner.span(start, scanner.at), `two classes give more than the limit of ${MAX_CLASS_PAIRS} pairs`);
  return { kind: "run", analysis, surface };
}

function places(scanner: Scanner): string[][] {
  let found: string[][] = [];
  for (;;) {
    found = found.concat(scanner.symbols((character) => "/|():?*+[".includes(character)).map((symbol) => [symbol]));
    if (scanner.next !== "[") return found;
    found.push(symbolClass(scanner));
  }
}

function symbolClass(scanner: Scanner): string[] {
  const start = scanner.at++;
  const listed = (): string[] => scanner.symbols((character) => character === "-" || character === "]");
  let members = listed();
  while (scanner.next === "-") {
    const dash = scanner.span(scanner.at++);
    const later = listed();
    const ends = [members.at(-1), later[0]];
    if (ends.includes(undefined)) members.push("-");
    else if (ends.some((end) => [...end!].length > 1)) fail(dash, "a range is between two single characters");
    else {
      const [low, high] = ends.map((end) => end!.codePointAt(0)!);
      if (low > high) fail(dash, `this range is backwards: ${ends[0]} comes after ${ends[1]}`);
      for (let code = low + 1; code < high && members.length <= MAX_CLASS; code++)
        members.push(String.fromCodePoint(code));
    }
    members = members.concat(later);
  }
  if (!scanner.take("]")) fail(scanner.span(start), 'this "[" is never closed', "write \\[ for the symbol");
  if (members.length > MAX_CLASS)
    fail(scanner.span(start, scanner.at), `this class has more than the limit of ${MAX_CLASS} symbols`);
  return members;
}
