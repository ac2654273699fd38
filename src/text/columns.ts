const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/u;

/** The cells that text takes in a terminal, where a virama or a vowel sign above or below its letter takes none. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text)
    width += character < "\u00a0" ? 1 : NO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

/**
 * Lays rows out in columns two spaces apart. A row's last cell widens no column, and a column that is empty throughout
 * takes no room. `paint` may colour a cell once it is measured.
 */
export function alignColumns(
  rows: readonly (readonly string[])[],
  paint: (cell: string, column: number, row: number) => string = (cell) => cell,
): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, i) => {
      if (cell !== "") widths[i] = Math.max(widths[i] ?? 0, displayWidth(cell) + 2);
    });
  }
  const trimmed = rows.map((row) => row.slice(0, row.findLastIndex((cell) => cell !== "") + 1));
  const gap = (cell: string, i: number): string => " ".repeat((widths[i] ?? 0) - displayWidth(cell));
  return trimmed.map((row, r) =>
    row.map((cell, i) => (cell && paint(cell, i, r)) + (i < row.length - 1 ? gap(cell, i) : "")).join(""),
  );
}
