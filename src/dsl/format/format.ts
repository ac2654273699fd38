// `mlfst fmt` and the Prettier plugin: start here. Only white space changes. lines.ts cuts a file into the lines that
// were written, spacing.ts sets the spaces within one, and this file lines up their columns.
import { alignColumns, displayWidth } from "../../text/columns.js";
import { Reporter, type Source } from "../diagnostics.js";
import { blockOpenedBy, signatureOf, type SourceLine, sourceLines } from "./lines.js";
import { asWritten, expressionText, fieldsOf, modifiersText, opensCondition } from "./spacing.js";
import { type Conventions, conventionsOf } from "../mlfst/conventions.js";
import { hintAtOurNotation } from "../mlfst/foreign-notation.js";
import { isArchiphoneme, Letters } from "../mlfst/letters.js";
import * as t from "../mlfst/lexer.js";
import { parse } from "../mlfst/parser.js";

/** A grammar's lines, checked for syntax. SFST sources have none: they are left as they are. */
export interface Formattable {
  text: string;
  lines?: SourceLine[];
}

/** A line cut into the columns that it shares with its neighbours. */
interface Row {
  line: SourceLine;
  cells: string[];
  isAligned: boolean;
}

/** A lemma or a form that is wider than this does not push its neighbours' columns out. */
const MAX_ALIGNED_WIDTH = 48;
const IGNORE = /^%\s*prettier-ignore$/;

/** The text of a `.mlfst` file, laid out. Throws a `CompileError` if it has faults of syntax. */
export function format(source: Source): string {
  return layOut(readForFormat(source));
}

export function readForFormat({ path, text }: Source): Formattable {
  if (/\.fst$/i.test(path)) return { text };
  const source = { path, text: text.endsWith("\n") ? text : `${text}\n` };
  const faults = faultsOf(source, conventionsOf());
  // Another file of the grammar may declare archiphonemes, or a class named "before".
  const letters = new Letters();
  for (const [braced] of source.text.normalize("NFC").matchAll(/(?<!\+)\{[^{}\s]+\}/g))
    if (isArchiphoneme(braced)) letters.declare(braced);
  if (faults.failed && [false, true].every((isClass) => faultsOf(source, conventionsOf(letters, isClass)).failed)) {
    hintAtOurNotation(faults.diagnostics);
    faults.throwIfFailed();
  }
  return { text: source.text, lines: sourceLines(source) };
}

function faultsOf({ path, text }: Source, conventions: Conventions): Reporter {
  const reporter = new Reporter();
  // What an #include in the middle of a statement brings in does not matter here.
  const include = (): Source => ({ path, text: "<>\n" });
  parse({ path, text: text.normalize("NFC") }, reporter, { dialect: "mlfst", include, conventions });
  return reporter;
}

/** Only white space changes. In the rare text where a space makes a token, less is changed, or nothing. */
export function layOut({ text, lines }: Formattable, indent: string = "  "): string {
  if (!lines) return text;
  const signature = signatureOf(text);
  for (const careful of [false, true]) {
    const laidOut = print(withBlankLines(lines), indent, careful);
    if (laidOut === text || signatureOf(laidOut) === signature) return laidOut;
  }
  return text;
}

const isBlank = ({ tokens, tail, isContinuation }: SourceLine): boolean =>
  tokens.length === 0 && tail === "" && !isContinuation;
const endsBlock = ({ head, isContinued }: SourceLine): boolean =>
  !isContinued && (head?.tokenType === t.End || head?.tokenType === t.Adaptor);

/** One blank line where there were any and after each block; none at the ends of a file or a block. */
function withBlankLines(lines: SourceLine[]): SourceLine[] {
  const kept: SourceLine[] = [];
  lines.forEach((line, i) => {
    if (isBlank(line)) return;
    const last = kept.at(-1);
    const isAtEdge = !last || blockOpenedBy(last.head) || line.head?.tokenType === t.End || last.text.trim() === "";
    if (!isAtEdge && (isBlank(lines[i - 1]) || endsBlock(last)))
      kept.push({ tokens: [], tail: "", block: line.block, isContinuation: false, isContinued: false, text: "" });
    kept.push(line);
  });
  return kept;
}

function print(lines: SourceLine[], indent: string, careful: boolean): string {
  // Columns are shared by the lines of a table, and elsewhere by those between blank lines.
  const groups: SourceLine[][] = [];
  lines.forEach((line, i) => {
    if (i === 0 || line.block !== lines[i - 1].block || (isBlank(line) && line.block !== "table")) groups.push([]);
    groups.at(-1)!.push(line);
  });
  const ignored = ignoredLines(lines);
  const printed = groups.flatMap((group) => {
    const texts = aligned(rowsOf(group, careful)).map((text, i) => {
      const { block, isContinuation, tail } = group[i];
      return text || tail ? indent.repeat(Number(block !== undefined) + Number(isContinuation)) + text : "";
    });
    return withTails(group, texts).map((text, i) => (ignored.has(group[i]) ? group[i].text : text));
  });
  return printed.map((line) => `${line}\n`).join("");
}

/** The statement or block after a `% prettier-ignore`. */
function ignoredLines(lines: SourceLine[]): Set<SourceLine> {
  const ignored = new Set<SourceLine>();
  lines.forEach(({ tokens, tail, block }, i) => {
    if (tokens.length > 0 || !IGNORE.test(tail)) return;
    for (let j = i + 1; j < lines.length; j++) {
      const line = lines[j];
      ignored.add(line);
      if (!line.isContinued && line.block === block && !blockOpenedBy(line.head)) break;
    }
  });
  return ignored;
}

function rowsOf(group: SourceLine[], careful: boolean): Row[] {
  const isItem = ({ tokens, isContinued, isContinuation }: SourceLine): boolean =>
    tokens.length > 0 && tokens[0].tokenType !== t.Directive && !isContinued && !isContinuation && !careful;
  const expression = careful ? asWritten : expressionText;
  const lemmas = group.filter((line) => isItem(line) && line.tokens[1]?.tokenType === t.Equals);
  const lemmaWidth = widest(lemmas.map(({ tokens }) => tokens[0].image));
  const header = group.find(({ head }) => head && head.tokenType !== t.Directive);
  const widths = group.flatMap((line) => (isItem(line) && line !== header ? cellCount(line) : []));
  const headings = header && isItem(header) ? headingsOf(header, widths) : undefined;

  return group.map((line): Row => {
    const { tokens, block, head } = line;
    const alone = (text: string): Row => ({ line, cells: [text], isAligned: false });
    const row = (...cells: string[]): Row => ({ line, cells, isAligned: true });
    if (tokens[0]?.tokenType === t.SlotName)
      return line.isContinuation ? alone(expression(tokens)) : row(tokens[0].image, expression(tokens.slice(1)));
    const isWords =
      block === "lexicon" || block === "table" || head?.tokenType === t.Directive || head?.tokenType === t.LexiconStart;
    if (!isWords) return alone(expression(tokens));
    if (careful || line.isContinued || line.isContinuation) return alone(asWritten(tokens));

    const fields = fieldsOf(tokens);
    const cells = fields.map((field) => field.join("|"));
    if (!block || !isItem(line)) return alone(cells.join(" "));
    if (block === "table") {
      if (!headings) return alone(cells.join("  "));
      return line === header
        ? row(...headings, "")
        : row(...cells.slice(0, headings.length), modifiersText(fields.slice(headings.length)));
    }
    const hasForms = tokens[1]?.tokenType === t.Equals;
    const padding = " ".repeat(Math.max(0, lemmaWidth - displayWidth(cells[0])));
    const entry = hasForms ? `${cells[0]}${padding} = ${fields[2].join(" | ")}` : cells[0];
    const modifiers = fields.slice(hasForms ? 3 : 1);
    const classes = [...modifiers, ["@"]].findIndex(
      ([word], i) => opensCondition(modifiers, i) || word.startsWith("@"),
    );
    const parts = [entry, modifiersText(modifiers.slice(0, classes)), modifiersText(modifiers.slice(classes))];
    if (displayWidth(entry) > MAX_ALIGNED_WIDTH) return alone(parts.filter(Boolean).join("  "));
    return row(...parts.slice(0, parts.findLastIndex(Boolean) + 1));
  });
}

/** The words after a row's label, up to its first flag. */
const cellCount = ({ tokens }: SourceLine): number =>
  [...fieldsOf(tokens), ["@"]].findIndex(([word], i) => i > 0 && word.startsWith("@")) - 1;

/** What stands above the labels, and above each column. "before" heads a column only if every row has a cell for it. */
function headingsOf({ tokens }: SourceLine, widths: number[]): string[] {
  const words = fieldsOf(tokens).map((field) => field.join("|"));
  if (widths.every((width) => width >= words.length)) return ["", ...words];
  const headings = words
    .join("\n")
    .replace(/^(before|after)\n/gm, "$1 ")
    .split("\n");
  const hasCorner = /^(?:before|after)$/.test(words[0]) && headings.length === words.length - 1;
  return hasCorner ? words : ["", ...headings];
}

function widest(texts: string[], limit: number = MAX_ALIGNED_WIDTH): number {
  return texts.map(displayWidth).reduce((most, width) => (width <= limit ? Math.max(most, width) : most), 0);
}

function aligned(rows: Row[]): string[] {
  const texts = alignColumns(rows.map(({ cells, isAligned }) => (isAligned ? cells : [])));
  return rows.map(({ cells, isAligned }, i) => (isAligned ? texts[i] : cells[0]));
}

/** Puts back backslashes and comments. The comments after neighbouring lines begin in one column. */
function withTails(group: SourceLine[], texts: string[]): string[] {
  const hasComment = ({ tokens, tail }: SourceLine): boolean => tokens.length > 0 && tail.startsWith("%");
  const column = widest(
    texts.filter((_, i) => hasComment(group[i])),
    80,
  );
  return group.map((line, i) => {
    if (hasComment(line)) return `${texts[i]}${" ".repeat(Math.max(0, column - displayWidth(texts[i])))}  ${line.tail}`;
    const tail = line.tail.replace(/^\\\s+/, "\\  ");
    return line.tokens.length > 0 && tail ? `${texts[i]} ${tail}` : texts[i] + tail;
  });
}
