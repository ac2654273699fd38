// Decides what parts the cells of a table or a word list. It is decided once for a file, from many of its lines,
// because any one line may hold a comma or a semicolon as a word.

const NUMBER = String.raw`\p{Nd}[\p{Nd}.,']*`;
const SPACED_COUNT = new RegExp(String.raw`^ *${NUMBER}(?<!,) +\S|(?:^ *\S|[^\s,]) +${NUMBER} *$`, "u");

/** The file and the sheet of a name such as `nouns.xlsx` or `lexicon.xlsx#Nouns`. Undefined if it is no workbook. */
export function workbookPath(name: string): { file: string; sheet?: string } | undefined {
  const [, file, sheet] = /^(.*?\.(?:xls[xm]|ods))(?:#(.+))?$/is.exec(name) ?? [];
  return file === undefined ? undefined : { file, sheet };
}

/**
 * The declared separator, or that on the most lines. A comma in a .tsv or .txt file must be on most lines to count: it
 * may be in a word. With `allowsSpaces`, a list that has no other separator is parted by spaces.
 */
export function separatorOf(text: string, file: string, allowsSpaces: boolean = false): string {
  if (workbookPath(file)) return "\t";
  const declared = /^"?sep=(.)"?\n/.exec(text);
  if (declared) return declared[1];
  const lines = text
    .slice(0, 1 << 20)
    .split("\n")
    .filter((line) => /^\s*[^\s%#]/.test(line))
    .map((line) => line.replace(/"[^"\t]*"/g, "x"));
  const [tabs, semicolons, commas] = ["\t", ";", ","].map((mark) => lines.filter((line) => line.includes(mark)).length);
  const most = Math.max(semicolons, commas);
  const isCsv = /\.csv$/i.test(file);
  const isSpaced = (line: string): boolean => allowsSpaces && line.length < 1000 && SPACED_COUNT.test(line);
  const spaced = lines.filter((line) => !line.includes("\t") && isSpaced(line)).length;
  if (isCsv ? tabs > most : tabs > 0) return spaced > tabs ? " " : "\t";
  if (most === 0 && allowsSpaces) return " ";
  if (!isCsv && 2 * most <= lines.length) return allowsSpaces ? " " : "\t";
  // Beside a count that spaces set apart, commas group its digits.
  if (2 * spaced > lines.length && 2 * semicolons <= lines.length) return " ";
  // Where commas part the cells, nothing quotes a semicolon; where semicolons do, the first row has one.
  if (commas > semicolons && !lines.find((line) => /[;,]/.test(line))!.includes(";")) return ",";
  return semicolons > 0 && 2 * semicolons >= commas ? ";" : ",";
}
