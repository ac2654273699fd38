// Finds the word and the count on each line of a word list. The separator and the two columns are chosen once, from the
// file's opening lines: by itself, the line "1 1947" could be read either way.

import { InputError, type Place } from "../errors.js";
import { unguarded } from "./csv.js";
import { separatorOf } from "./separator.js";

export interface ListLine {
  text: string;
  place: Place;
  cells: string[];
  /** Absent if the list has no counts, or this line has none. */
  counted?: { word: string; count: number };
}

interface Layout {
  separator: string;
  /** Absent if the list has no counts. */
  columns?: { word: number; count: number };
  /** The column that numbers the lines of a list without counts. */
  rank?: number;
}

const OPENING_LINES = 1000;
/** A sorted list may open with this many numbers that are words. */
const MAX_OPENING_LINES = 200_000;
const HEADING_LINES = 10;
/** No list has this many counts that run 1, 2, 3. */
const NUMBERED_LINES = 10;
const COUNT_HEADING = /^(?:counts?|freq|frequency|n|tokens|occurrences)$/i;
const WORD_HEADING = /^(?:words?|token|type|form|lemma)$/i;

const PLAIN = /^\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i;
/** Western or Indian grouping. */
const GROUPED = /^[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3}(?:\.\d+)?$/;
/** Where a comma is the decimal mark, a point groups digits. */
const CONTINENTAL = /^(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d{1,2})?$/;

/** Takes one file's lines in order, and hands on all but its comments, titles, header and total. */
export class CountedLines {
  private opening: { text: string; place: Place }[] = [];
  private openingHasWord = false;
  private layout: Layout | undefined;
  private linesBeforeCounts: number | undefined = 0;
  private sum = 0;
  /** A "total" in small letters, which is a word if the list goes on. */
  private total: ListLine | undefined;
  private perhapsGrouped: Place | undefined;
  private hasWhole = false;
  private hasDecimals = false;

  constructor(private readonly visit: (line: ListLine) => void) {}

  /** Known by the time of the first visit. */
  get hasCounts(): boolean {
    return this.layout?.columns !== undefined;
  }

  add(text: string, place: Place): void {
    if (this.layout) return this.read(text, place, this.layout);
    this.opening.push({ text, place });
    this.openingHasWord ||= this.opening.length > HEADING_LINES && /\p{L}/u.test(text);
    if (this.opening.length >= (this.openingHasWord ? OPENING_LINES : MAX_OPENING_LINES)) this.settle();
  }

  finish(): void {
    this.settle();
    if (this.perhapsGrouped && this.hasWhole && !this.hasDecimals) {
      const reason = "the point in this count may group thousands or mark decimals; write the counts without grouping";
      throw new InputError(reason, this.perhapsGrouped);
    }
  }

  private settle(): void {
    if (this.layout || this.opening.length === 0) return;
    const lines = this.opening.map(({ text }) => text);
    const layout = (this.layout = layoutOf(lines, this.opening[0].place.file));
    for (const { text, place } of this.opening.splice(0)) this.read(text, place, layout);
  }

  private read(text: string, place: Place, layout: Layout): void {
    const cells = cellsOf(text, layout.separator);
    if (cells.length === 0 || /^(?:"?sep=|```)/.test(text)) return;
    if (layout.rank !== undefined && cells.length > 1 && /^\d+\.?$/.test(cells[layout.rank] ?? ""))
      cells.splice(layout.rank, 1);
    const found = layout.columns && (countIn(cells, layout) ?? countInOddLine(text));
    // The signs themselves are tokens of a text, and have their counts.
    if (/^\s*"?[#%]/.test(text) && !(found?.word.length === 1 && cells.length === 2)) return;
    if (!found) {
      if (!layout.columns || !this.isHeading(cells)) this.visit({ text, place, cells });
      return;
    }
    this.linesBeforeCounts = undefined;
    const { word, count, typed } = found;
    if (this.total) this.visit(this.total);
    const isTotal = isTotalRow(found, this.sum);
    this.total = isTotal && word === "total" ? { text, place, cells, counted: { word, count } } : undefined;
    if (isTotal) return;
    this.sum += count;
    // 1.200 is a fraction only if other counts show that the list has them.
    if (/^[1-9]\d{0,2}\.\d{3}$/.test(typed) && Number(typed) === count) this.perhapsGrouped ??= place;
    else if (Number.isInteger(count)) this.hasWhole = true;
    else this.hasDecimals = true;
    // `uniq -c` counts empty lines too.
    if (word !== "") this.visit({ text, place, cells, counted: { word, count } });
  }

  /** A title or a header stands above the counts; lists that were joined repeat the header. */
  private isHeading(cells: string[]): boolean {
    if (isHeader(cells)) {
      this.linesBeforeCounts = this.total = undefined;
      return true;
    }
    if (this.linesBeforeCounts === undefined || ++this.linesBeforeCounts > HEADING_LINES) return false;
    return /\s/.test(cells.join(" ")) && !(cells.length === 2 && /^[-+.]?\p{Nd}/u.test(cells[1]));
  }
}

/** Whether this is the row in which a spreadsheet adds up those above it. */
export function isTotalRow({ word, count }: { word: string; count: number }, sumAbove: number): boolean {
  return Math.abs(count - sumAbove) < 1e-6 && /^(?:grand )?total$/i.test(word);
}

const isHeader = (cells: string[]): boolean =>
  cells.length > 1 && cells.some((cell) => COUNT_HEADING.test(cell)) && cells.some((cell) => WORD_HEADING.test(cell));

function layoutOf(lines: string[], file: string): Layout {
  const separator = separatorOf(`${lines.join("\n")}\n`, file, true);
  const rows = lines.filter((line) => /^\s*[^\s#%]/.test(line)).map((line) => cellsOf(line, separator));
  const isNumber = (cell: string | undefined): boolean => numberIn(cell ?? "", separator) !== undefined;
  const headings = rows.slice(0, HEADING_LINES);
  const first = headings.findIndex((cells) => cells.length > 1 && cells.some(isNumber));
  const header = headings.findLast((cells, i) => (first < 0 || i < first) && isHeader(cells));
  if (header) {
    const [word, count] = [WORD_HEADING, COUNT_HEADING].map((name) => header.findIndex((cell) => name.test(cell)));
    if (separator !== " " || header.length === 2) return { separator, columns: { word, count } };
  }

  const body = rows.slice(Math.max(0, first));
  // Where spaces part the cells, a line of several words is running text.
  const tabular = body.filter((cells) => separator !== " " || cells.filter((cell) => !isNumber(cell)).length <= 1);
  const width = tabular.reduce((most, cells) => Math.min(20, Math.max(most, cells.length)), 0);
  const places = Array.from({ length: width }, (_, at) => at);
  const numbers = places.map((at) => tabular.filter((cells) => cells.length > 1 && isNumber(cells[at])).length);
  const words = places.map((at) => tabular.filter((cells) => cells[at] && !isNumber(cells[at])).length);
  // With nothing but numbers, padding shows that `uniq -c` put the count first.
  const wordiest = Math.max(...words);
  const word = wordiest > 0 ? words.findIndex((found) => 2 * found > wordiest) : Number(/^ /.test(lines[0]));
  const nearestFirst = [...places.slice(word + 1), ...places.slice(0, word).reverse()];
  const numeric = nearestFirst.filter((at) => numbers[at] > 0 && 2 * numbers[at] >= body.length);
  const isRank = (at: number): boolean => body.length > 2 && body.every((cells, i) => Number(cells[at]) === i + 1);
  const count = numeric.find((at) => !isRank(at)) ?? numeric[0];
  if (count !== undefined && isRank(count) && body.length >= NUMBERED_LINES) return { separator, rank: count };
  // A list that only begins with a word and a number is mostly without counts.
  const isCounted = count !== undefined && (first === 0 || 2 * numbers[count] > body.length);
  return isCounted ? { separator, columns: { word, count } } : { separator };
}

function countIn(cells: string[], { separator, columns }: Layout): Counted | undefined {
  const typed = cells[columns!.count] ?? "";
  const count = numberIn(typed, separator);
  if (count === undefined) return undefined;
  // After a count, spaces belong to the word.
  const takesRest = separator === " " && columns!.word === 1 && columns!.count === 0;
  return { word: takesRest ? cells.slice(1).join(" ") : (cells[columns!.word] ?? ""), count, typed };
}

type Counted = { word: string; count: number; typed: string };

/** A line that was added in another layout still counts, if it plainly has a word and then a count, or the reverse. */
function countInOddLine(text: string): Counted | undefined {
  const separator = separatorOf(text, "", true);
  const cells = cellsOf(text, separator);
  const numbers = cells.map((cell) => numberIn(cell, separator));
  const word = numbers.indexOf(undefined);
  const at = numbers[word + 1] === undefined && cells.length === 2 ? word - 1 : word + 1;
  const isText = separator === " " && numbers.lastIndexOf(undefined) > word;
  if (!cells[word] || numbers[at] === undefined || isText) return undefined;
  return { word: cells[word], count: numbers[at], typed: cells[at] };
}

function cellsOf(line: string, separator: string): string[] {
  let cells: string[];
  if (!line.includes('"')) cells = separator === " " ? line.trim().split(/\s+/) : line.split(separator);
  else {
    const mark = separator === " " ? String.raw`\s` : `\\u{${separator.codePointAt(0)!.toString(16)}}`;
    const cell = new RegExp(`(?:^|${mark})(?: *"((?:[^"]|""){1,1000})" *(?=$|${mark})|([^${mark}]*))`, "gu");
    cells = Array.from(line.matchAll(cell), ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain);
    if (separator === " ") cells = cells.filter(Boolean);
  }
  cells = cells.map((cell) => (/[,;]/.test(separator) ? unguarded(cell.trim()) : cell.trim()));
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function numberIn(cell: string, separator: string): number | undefined {
  const text = cell.length < 40 && /^\p{Nd}/u.test(cell) ? cell.normalize("NFKC") : "";
  if (separator === ";" && CONTINENTAL.test(text)) return Number(text.replaceAll(".", "").replace(",", "."));
  const number = PLAIN.test(text) || GROUPED.test(text) ? Number(text.replace(/[,' ]/g, "")) : Infinity;
  return number < Infinity ? number : undefined;
}
