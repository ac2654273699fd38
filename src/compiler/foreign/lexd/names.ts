// Checks the names, columns and tags in lexd's patterns before any is planned, so that one run reports every fault.
// lexd never looks at a pattern that nothing uses, so there a fault is only a warning.
import { didYouMean, type Reporter } from "../../../dsl/diagnostics.js";
import { columnCount } from "../../../dsl/lexd/parser.js";
import type { LexdTree, Line, Part, Pattern } from "../../../dsl/lexd/syntax.js";
import { columnsOf } from "./variants.js";

type Reference = Part & { kind: "reference" };

const partsOf = (line: Line): Part[] => line.stretches.flat(2);

/** With the lines in round brackets inside it. */
const linesIn = (line: Line): Line[] => [
  line,
  ...partsOf(line).flatMap((part) => (part.kind === "pattern" ? linesIn(part.line) : [])),
];

export function checkNames(tree: LexdTree, reporter: Reporter): void {
  const used = namesInUse(tree, reporter);
  const tags = tagsOf(tree);
  const check = (lines: Line[], report: Reporter["error"]): void => {
    for (const parts of lines.flatMap(linesIn).map(partsOf)) {
      for (const part of parts) {
        const fault = part.kind === "reference" && faultOf(tree, part, parts);
        if (fault) report(part.span, ...fault);
        for (const tag of new Set(part.filters.flatMap(({ wanted, unwanted }) => [...wanted, ...unwanted])))
          if (!tags.has(tag)) reporter.warn(part.span, `no entry has the tag ${tag}`, didYouMean(tag, tags));
      }
    }
  };
  check(tree.words, reporter.error.bind(reporter));
  for (const { name, lines, span } of tree.patterns.values()) {
    if (tree.lexicons.has(name)) reporter.warn(span, `${name} is a lexicon too, and that hides this pattern`);
    else check(lines, (used.has(name) ? reporter.error : reporter.warn).bind(reporter));
  }
  const aliased = new Set([...used].map((name) => tree.lexicons.get(name)?.entries[0]));
  for (const { name, span } of [...tree.patterns.values(), ...tree.lexicons.values()]) {
    const isAliased = tree.lexicons.has(name) && aliased.has(tree.lexicons.get(name)!.entries[0]);
    if (!used.has(name) && !isAliased) reporter.warn(span, `${name} is in no word: nothing under PATTERNS leads to it`);
  }
}

/** Those that the words lead to. It reports a pattern that is part of itself. */
function namesInUse(tree: LexdTree, reporter: Reporter): Set<string> {
  const [used, open] = [new Set<string>(), new Set<Pattern>()];
  const partsUnder = (lines: Line[]): Part[] => lines.flatMap(linesIn).flatMap(partsOf).reverse();
  const stack: { pattern?: Pattern; parts: Part[] }[] = [{ parts: partsUnder(tree.words) }];
  while (stack.length > 0) {
    const part = stack.at(-1)!.parts.pop();
    if (!part) open.delete(stack.pop()!.pattern!);
    for (const name of new Set(part && columnsOf(part).map((column) => column.name))) {
      const pattern = tree.lexicons.has(name) ? undefined : tree.patterns.get(name);
      if (pattern && open.has(pattern))
        reporter.error(part!.span, `${name} is part of itself`, "to repeat, write * or +");
      else if (pattern && !used.has(name)) {
        open.add(pattern);
        stack.push({ pattern, parts: partsUnder(pattern.lines) });
      }
      used.add(name);
    }
  }
  return used;
}

function tagsOf({ words, patterns, lexicons }: LexdTree): Set<string> {
  const lines = [...words, ...[...patterns.values()].flatMap((pattern) => pattern.lines)];
  const anonymous = lines
    .flatMap(linesIn)
    .flatMap(partsOf)
    .flatMap((part) => (part.kind === "lexicon" ? part.segment : []));
  const named = [...lexicons.values()].flatMap(({ entries }) => entries.flatMap(({ segments }) => segments));
  return new Set([...anonymous, ...named].flatMap(({ tags }) => tags));
}

function faultOf({ lexicons, patterns }: LexdTree, part: Reference, line: Part[]): [string, string?] | undefined {
  const columns = columnsOf(part);
  for (const { name, column, allOrNone } of columns) {
    const lexicon = lexicons.get(name);
    if (!lexicon && !patterns.get(name)?.lines.length) {
      if (patterns.has(name)) return [`the pattern ${name} has no lines`];
      return [`${name} is not defined`, didYouMean(name, [...lexicons.keys(), ...patterns.keys()])];
    }
    if (!lexicon && (column > 0 || part.analysis?.name !== part.surface?.name))
      return [`${name} is a pattern, and only a lexicon has sides and columns`];
    if (lexicon && column >= lexicon.columns) return [`${name} has only ${columnCount(lexicon.columns)}`];
    if (allOrNone && line.flatMap(columnsOf).some((other) => other.name === name && !other.allOrNone))
      return [`${name} is optional here, but not elsewhere in the line`, `write ${name}?(…) each time`];
  }
  const [upper, lower] = columns.map(({ name }) => lexicons.get(name));
  if (upper && lower && upper.entries.length !== lower.entries.length) {
    const counts = [upper, lower].map(({ name, entries }) => `${name} has ${entries.length}`).join(" and ");
    return [`lexicons that are paired need the same number of entries, but ${counts}`];
  }
  return undefined;
}
