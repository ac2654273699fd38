// Parses a lexd file. It is made of lines, and a heading says whether those under it are entries or patterns, so a
// faulty line costs one error and the rest is still read.
import { didYouMean, fail, type Reporter, type Source, type Span, textOf } from "../diagnostics.js";
import { segmentsOf } from "./entries.js";
import { NAME, parseLine } from "./line-parser.js";
import { AS_MANUAL, type LexdFile, Scanner } from "./scanner.js";
import type { Direction, LexdOptions, LexdTree, Lexicon } from "./syntax.js";

const MAX_LINE = 100_000;
/** The line's indent, and its text before any comment or trailing space. */
const CONTENT = /(\s*)((?:\s*(?:\\.|[^\s#]))*)/y;
const LEXICON_HEADING = new RegExp(String.raw`^(LEXICON\s+)(${NAME})(?:\((\d+)\))?`);
const OPTIONS: ReadonlyMap<string, Partial<LexdOptions>> = new Map([
  ["-U", { combines: false }],
  ["--no-combine", { combines: false }],
  ["--manual", { asManual: true }],
]);

interface Option {
  name: string;
  span: Span;
}

/** Takes a line under a heading. */
type Section = (span: Span, only: Direction | undefined) => void;

export function parseLexd(source: Source, given: Option[], reporter: Reporter): LexdTree {
  const options = optionsOf(source, given, reporter);
  const tree: LexdTree = { options, words: [], patterns: new Map(), lexicons: new Map() };
  const file: LexdFile = { source, options, hidden: [] };
  let section: Section = (span) => fail(span, "this line is under no heading", "begin with PATTERNS or LEXICON Name");
  for (const { 0: line, index } of source.text.matchAll(/[^\n]+/g)) {
    if (line.length > MAX_LINE)
      fail({ source, start: index, end: index }, `this line is longer than the limit of ${MAX_LINE} characters`);
    CONTENT.lastIndex = 0;
    const [{ length }, indent, content] = CONTENT.exec(line)!;
    if (content === "") continue;
    const span = { source, start: index + indent.length, end: index + length };
    reporter.attempt(span, () => {
      if (!/^(?:PATTERNS$|(?:PATTERN|LEXICON|ALIAS)\s)/.test(content))
        return section(span, directionOf(line.slice(length)));
      // The lines under a faulty heading are passed over.
      section = () => {};
      section = sectionUnder(span, file, tree);
    });
  }
  if (file.hidden.length > 0) {
    const places = file.hidden.length > 1 ? `, here and in ${file.hidden.length - 1} more places` : "";
    const message = `as in lexd 1.3.1, a colon or backslash before a combining mark is taken for a letter${places}`;
    reporter.warn(file.hidden[0], message, AS_MANUAL);
  }
  for (const { name, entries, span } of tree.lexicons.values())
    if (entries.length === 0 && !reporter.failed) reporter.error(span, `the lexicon ${name} has no entries`);
  return tree;
}

const directionOf = (comment: string): Direction | undefined =>
  comment.includes("Dir/LR") ? "analysed" : comment.includes("Dir/RL") ? "generated" : undefined;

/** Those that are given, and those in comments such as `# lexd -U`. */
function optionsOf(source: Source, given: Option[], reporter: Reporter): LexdOptions {
  const written = [...source.text.matchAll(/^#+ *lexd +(-.*)/gm)].flatMap(({ 0: comment, 1: list, index: start }) =>
    list.match(/\S+/g)!.map((name) => ({ name, span: { source, start, end: start + comment.length } })),
  );
  const options = { combines: true, asManual: false };
  for (const { name, span } of [...given, ...written]) {
    if (!OPTIONS.has(name)) reporter.warn(span, `lexd has no option ${name} here`, didYouMean(name, OPTIONS.keys()));
    Object.assign(options, OPTIONS.get(name));
  }
  return options;
}

function sectionUnder(heading: Span, file: LexdFile, tree: LexdTree): Section {
  const [keyword, ...names] = textOf(heading).split(/\s+/);
  if (keyword === "LEXICON") return lexiconSection(heading, file, tree);
  const wanted = ["PATTERNS", "PATTERN", "ALIAS"].indexOf(keyword);
  if (names.length !== wanted || !names.every((name) => new RegExp(`^${NAME}$`).test(name)))
    fail(heading, `${keyword} takes ${wanted === 1 ? "one name" : "two names"}, without any of : ? * + | < > ( ) [ ]`);
  const [name, alias] = names;
  if (keyword === "ALIAS") {
    const lexicon =
      tree.lexicons.get(name) ??
      fail(heading, `no lexicon ${name} comes before this`, didYouMean(name, tree.lexicons.keys()));
    tree.lexicons.set(alias, { ...lexicon, name: alias, entries: [...lexicon.entries], span: heading });
    return (span) => fail(span, "this line is under no heading", "after an ALIAS, begin a new LEXICON or PATTERN");
  }
  if (name !== undefined && !tree.patterns.has(name)) tree.patterns.set(name, { name, lines: [], span: heading });
  const lines = name === undefined ? tree.words : tree.patterns.get(name)!.lines;
  return (span, only) => lines.push({ ...parseLine(file, span), only });
}

function lexiconSection(heading: Span, file: LexdFile, tree: LexdTree): Section {
  const form = "a lexicon's heading reads LEXICON Name, LEXICON Name(columns) or LEXICON Name[tags]";
  const [{ length }, , name, count = "1"] = LEXICON_HEADING.exec(textOf(heading)) ?? fail(heading, form);
  const scanner = new Scanner(file, heading.start + length, heading.end);
  let tags: string[] = [];
  while (scanner.next === "[" || scanner.take(":")) if (scanner.next === "[") tags = scanner.tags(tags);
  if (scanner.next !== "") fail(scanner.span(), form);
  const columns = Number(count);
  const lexicon: Lexicon = tree.lexicons.get(name) ?? { name, columns, entries: [], span: heading };
  if (lexicon.columns !== columns)
    fail(heading, `${name} has ${columnCount(lexicon.columns)} where it is first defined`);
  tree.lexicons.set(name, lexicon);
  return (span, only) => {
    const segments = segmentsOf(new Scanner(file, span.start, span.end), tags);
    const hint = segments.length > columns ? "write \\ before a space that is a symbol" : "write : for an empty column";
    if (segments.length !== columns)
      fail(span, `${name} has ${columnCount(columns)}, but this entry has ${segments.length}`, hint);
    lexicon.entries.push({ segments, only, span });
  };
}

export const columnCount = (count: number): string => `${count} column${count === 1 ? "" : "s"}`;
