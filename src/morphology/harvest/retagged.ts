// Reads the corrections that a reviewer made to harvested stems. They live in a table of their own, since a new
// harvest writes the harvested tables afresh.
import { InputError } from "../../errors.js";
import { readTable } from "../../text/table.js";

/** For each lemma, the rows that stand in place of what a harvest would propose. */
export type Retagged = ReadonlyMap<string, readonly { tags: string; class: string }[]>;

const TAGS = /^(?:<[^<>\s]+>)+$/;

export function readRetagged(text: string, file: string, normalize: (lemma: string) => string): Retagged {
  const table = readTable(text, file);
  // As in a lexicon's table, titles and notes may stand above the header.
  const headerAt = table.findIndex(({ cells }) => cells.some((cell) => cell.toLowerCase() === "lemma"));
  const [header, ...rows] = table.slice(Math.max(headerAt, 0));
  const retagged = new Map<string, { tags: string; class: string }[]>();
  if (!header) return retagged;
  const headings = header.cells.map((cell) => cell.toLowerCase());
  const [lemmaAt, tagsAt, classAt] = ["lemma", "tags", "class"].map((name) => headings.indexOf(name));
  if (lemmaAt < 0 || tagsAt < 0)
    throw new InputError('a header must name the columns "lemma", "tags" and, if you need it, "class"', {
      file,
      line: header.line,
    });

  for (const { cells, line } of rows) {
    const [lemma, tags, classes] = [lemmaAt, tagsAt, classAt].map((at) => (cells[at] ?? "").normalize("NFC"));
    if (!lemma) throw new InputError("this row has no lemma", { file, line });
    if (!TAGS.test(tags))
      throw new InputError(`${lemma} needs tags such as <n>${tags && `, not "${tags}"`}`, { file, line });
    const key = normalize(lemma);
    const others = (retagged.get(key) ?? []).filter((row) => row.tags !== tags || row.class !== classes);
    retagged.set(key, [...others, { tags, class: classes }]);
  }
  return retagged;
}
