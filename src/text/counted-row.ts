const PLAIN = /^\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i;
/** Western or Indian grouping. */
const GROUPED = /^[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3}(?:\.\d+)?$/;
/** Where a comma is the decimal mark, a point groups digits. */
const CONTINENTAL = /^(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d{1,2})?$/;

/** The cells of a line of a word list, which tabs, semicolons, commas or spaces may part. */
export function cellsOf(line: string): string[] {
  const unquoted = line.replace(/"[^"]*"/g, "x");
  // A comma between digits parts cells only if spaces do not.
  const commas = /\D,|,\D/.test(unquoted);
  const cell = unquoted.includes("\t")
    ? /[^\t]+/g
    : unquoted.includes(";")
      ? /(?:"[^"]*"|[^;])+/g
      : commas
        ? /(?:"[^"]*"|[^,])+/g
        : /"[^"]*"|\S+/g;
  return (line.match(cell) ?? [])
    .map((text) =>
      text
        .trim()
        .replace(/^"(.*)"$/, "$1")
        .trim(),
    )
    .filter(Boolean);
}

function numberIn(cell: string, isContinental: boolean): number | undefined {
  const text = /^\p{Nd}/u.test(cell) ? cell.normalize("NFKC") : "";
  if (isContinental && CONTINENTAL.test(text)) return Number(text.replaceAll(".", "").replace(",", "."));
  const number = PLAIN.test(text) || GROUPED.test(text) ? Number(text.replace(/[,' ]/g, "")) : Infinity;
  return number < Infinity ? number : undefined;
}

/**
 * The word and the count of a line in a frequency list. The word is the first cell that is no number, and the count is
 * the next number, or else the one before. Cells that spaces part may hold only one word, or they are running text.
 */
export function countedRow(line: string): { word: string; count: number } | undefined {
  const cells = cellsOf(line);
  const numbers = cells.map((cell) => numberIn(cell, line.includes(";")));
  const at = Math.max(0, numbers.indexOf(undefined));
  const count = numbers.slice(at + 1).find((number) => number !== undefined) ?? numbers[at - 1];
  const isText = !/[\t;,]/.test(line) && numbers.lastIndexOf(undefined) > at;
  return count === undefined || isText ? undefined : { word: cells[at], count };
}

/** Whether this is the row in which a spreadsheet adds up those above it. */
export function isTotalRow({ word, count }: { word: string; count: number }, sumAbove: number): boolean {
  return Math.abs(count - sumAbove) < 1e-6 && /^(?:grand )?total$/i.test(word);
}
