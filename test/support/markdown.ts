export interface Fence {
  language: string;
  /** From `title="…"` after the language. */
  title?: string;
  text: string;
  line: number;
}

/** The fenced code blocks of a Markdown page. */
export function fencesOf(page: string): Fence[] {
  return Array.from(page.matchAll(/^( *)```(\w*)(?: title="(.+)")?\n([^]*?)^\1```$/gm), (match) => ({
    language: match[2],
    title: match[3],
    text: match[4].replace(new RegExp(`^${match[1]}`, "gm"), ""),
    line: page.slice(0, match.index).split("\n").length,
  }));
}
