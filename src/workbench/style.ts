// The tools for writing a grammar, as functions from sources to plain reports; cli/ and playground/ only print them.
// Each tool is a folder or a file: test/, explain/, paradigm/, draw/, coverage.ts and difference.ts. lookups.ts is how
// they all look words up, and this file is how their reports are dressed.
import type { Citation } from "./explain/derivation.js";

type Paint = (text: string) => string;

/** How reports are dressed. The colours have the names that picocolors gives them. */
export interface Style extends Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", Paint> {
  /** How a file's path is shown. */
  path: Paint;
}

const same: Paint = (text) => text;

export const PLAIN: Style = { bold: same, dim: same, red: same, green: same, yellow: same, cyan: same, path: same };

export const placeIn = (style: Style, { file, line }: Pick<Citation, "file" | "line">): string =>
  `${style.path(file)}:${line}`;

export const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

/** Loading the locale takes as long as fifty tests, so a small number does without it. */
export const grouped = (count: number): string => (count < 1000 ? `${count}` : count.toLocaleString("en"));

export const counted = (count: number, one: string, many: string = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

/** The first few of a list. */
export function some(items: string[], limit: number): string {
  const shown = items.slice(0, limit).join(", ");
  return items.length > limit ? `${shown} and ${grouped(items.length - limit)} more` : shown;
}
