import { InputError } from "../errors.js";
import { readTable } from "../text/table.js";
import { offsetsOf } from "./units.js";

const MAX_TITLE_ROWS = 3;

/** A word with the segmentations that count as right, each as slices that add up to it. */
export interface GoldWord {
  word: string;
  alternatives: string[][];
}

export interface Gold {
  words: GoldWord[];
  /** Lines whose morphs do not add up to their word. */
  skippedLines: number[];
}

/**
 * Reads segmented words. A line is a word and its morphs, with commas between alternatives, as in the Morpho Challenge
 * gold files; a morph may be `surface:label`, and `~` is an empty one. Morphs may also be joined by `+` or ` @@`, and
 * the word before them may be left out.
 */
export function readGold(text: string, file: string): Gold {
  const gold: Gold = { words: [], skippedLines: [] };
  const rows = rowsOf(text.normalize("NFC"), file);
  // In a table, a lone cell above the first full row is a title.
  const start = rows.slice(0, MAX_TITLE_ROWS + 1).findIndex(({ cells }) => cells.length > 1);
  for (const { cells, line } of rows.slice(Math.max(0, start))) {
    const [, first, rest] = /^(\S+)\s*(.*)$/s.exec(cells[0])!;
    const candidates: [word: string, analyses: string][] =
      cells.length > 1
        ? [[cells[0], cells.slice(1).join(",")]]
        : [
            [first, rest],
            [morphsOf(cells[0]).join(""), cells[0]],
          ];
    const found = candidates
      .map(([word, analyses]) => ({
        word,
        alternatives: analyses
          .split(/(?<!\\),/)
          .map(morphsOf)
          .filter((morphs) => morphs.join("").toLowerCase() === word.toLowerCase()),
      }))
      .find(({ word, alternatives }) => word !== "" && alternatives.length > 0);
    if (found) gold.words.push(found);
    else gold.skippedLines.push(line);
  }
  if (gold.words.length > 0) return gold;
  const cause =
    gold.skippedLines.length > 0 ? "the morphs never add up to their word" : "there are no words in this file";
  throw new InputError(`${cause}; a line is a word, a tab, and its slices with spaces between`, {
    file,
    line: gold.skippedLines[0],
  });
}

/** Only a .csv file is read as one: elsewhere a comma stands between alternatives, and a quote may be part of a word. */
function rowsOf(text: string, file: string): { cells: string[]; line: number }[] {
  if (/\.csv$/i.test(file)) return readTable(text, file);
  const cellsOf = (line: string): string[] =>
    line
      .split(line.includes("\t") ? "\t" : /(?<!\\);/)
      .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"))
      .filter(Boolean);
  return text
    .split("\n")
    .map((line, i) => ({ cells: cellsOf(line), line: i + 1 }))
    .filter(({ cells }) => cells.length > 0 && !/^[%#]/.test(cells[0]));
}

function morphsOf(analysis: string): string[] {
  return analysis
    .split(/\s+/)
    .flatMap((morph) => morph.replace(/(?<!\\):.*|^@@|^~(?=:|$)/g, "").split(/(?<!\\)\+/))
    .map((morph) => morph.replace(/\\(.)/g, "$1"))
    .filter(Boolean);
}

export interface BoundaryScore {
  words: number;
  /** Counts of boundaries. */
  correct: number;
  proposed: number;
  gold: number;
  /** Percentages. */
  precision: number;
  recall: number;
  f: number;
}

/**
 * Scores boundaries over all words, each word against its alternative with the fewest errors. A boundary may be
 * `slack` UTF-16 units off, and matches at most once.
 */
export function scoreBoundaries(
  words: GoldWord[],
  segment: (word: string) => string[],
  slack: number = 0,
): BoundaryScore {
  let [correct, proposed, gold] = [0, 0, 0];
  for (const { word, alternatives } of words) {
    const ours = offsetsOf(segment(word));
    const [best] = alternatives
      .map(offsetsOf)
      .map((theirs) => ({ wanted: theirs.length, hits: countMatches(ours, theirs, slack) }))
      .sort((a, b) => a.wanted - 2 * a.hits - (b.wanted - 2 * b.hits));
    correct += best.hits;
    proposed += ours.length;
    gold += best.wanted;
  }
  const percent = (part: number, whole: number): number => (whole === 0 ? 100 : (100 * part) / whole);
  const [precision, recall, f] = [
    percent(correct, proposed),
    percent(correct, gold),
    percent(2 * correct, proposed + gold),
  ];
  return { words: words.length, correct, proposed, gold, precision, recall, f };
}

function countMatches(ours: number[], theirs: number[], slack: number): number {
  let [hits, next] = [0, 0];
  for (const cut of theirs) {
    while (ours[next] < cut - slack) next++;
    if (!(ours[next] <= cut + slack)) continue;
    hits++;
    next++;
  }
  return hits;
}
