// Counts as weights, for harvested stems and for the written tables that `--reweigh` rewrites.
import { InputError } from "../../errors.js";
import { separatorOf } from "../../text/separator.js";
import { formatRow, readTable } from "../../text/table.js";
import type { Frequencies } from "../../text/count-list.js";

/** Gives a word's analyses, best first. */
export type Analyzer = (word: string) => readonly { output: string; weight: number }[];

/** The negative log of a relative frequency. Whole numbers let a transducer share the ends of its stems. */
export function weightOf(count: number, total: number): number {
  return Math.max(0, Math.round(Math.log(total / (count + 1))));
}

/** How often each lemma occurs, when a word's count is shared among its analyses as their weights suggest. */
export function countLemmas(list: Frequencies, analyze: Analyzer): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [word, count] of list) {
    const readings = analyze(word);
    const odds = readings.map(({ weight }) => Math.exp(readings[0]!.weight - weight));
    const sum = odds.reduce((a, b) => a + b, 0);
    readings.forEach(({ output }, at) => {
      for (const lemma of output.split(/(?:<[^<>]*>)+/)) {
        if (lemma) counts.set(lemma, (counts.get(lemma) ?? 0) + (count * odds[at]!) / sum);
      }
    });
  }
  return counts;
}

/** A lexicon table with its weight column rewritten, or added. All else stays as it is. */
export function reweighTable(text: string, file: string, weigh: (lemma: string) => number): string {
  const isNamed = (name: string) => (cell: string) => cell.toLowerCase() === name;
  const rows = readTable(text, file);
  const headerAt = rows.findIndex(({ cells }) => cells.some(isNamed("lemma")));
  if (headerAt < 0) throw new InputError('to be reweighed, a table needs a header row with a "lemma" column', { file });
  const header = rows[headerAt].cells;
  const lemmaAt = header.findIndex(isNamed("lemma"));
  const weightAt = header.some(isNamed("weight")) ? header.findIndex(isNamed("weight")) : header.length;
  const delimiter = separatorOf(text, file);
  let result = "";
  let copied = 0;
  for (const { cells, start, end } of rows.slice(headerAt)) {
    const lemma = cells[lemmaAt]?.normalize("NFC");
    if (!lemma) continue;
    const row = Array.from({ length: Math.max(cells.length, weightAt + 1) }, (_, i) => cells[i] ?? "");
    row[weightAt] = isNamed("lemma")(lemma) ? row[weightAt] || "weight" : String(weigh(lemma));
    result += text.slice(copied, start) + formatRow(row, delimiter);
    copied = text[end] === "\n" ? end : end + 1;
  }
  return result + text.slice(copied);
}
