import { InputError, type Place } from "../errors.js";
import { decodeText } from "../text/decode.js";
import { readTable } from "../text/table.js";
import type { Language } from "./language.js";

/** The rows of one of a language's tables, without the header. A language that lacks the table has none. */
export function readRules(language: Language, file: string, columns: string[]): { cells: string[]; place: Place }[] {
  if (!language.hasResource(file)) return [];
  const rows = readTable(decodeText(language.resource(file), { file }).normalize("NFC"), file);
  const header = rows.findIndex(({ cells }) => columns.every((name, i) => cells[i]?.toLowerCase() === name));
  return rows.slice(header + 1).map(({ cells, line }) => {
    if (cells.length < columns.length || cells.slice(0, columns.length).includes(""))
      throw new InputError(`a row needs the columns ${columns.join(", ")}`, { file, line });
    return { cells, place: { file, line } };
  });
}

const CHOICE = /^(?:\*|[^<>*]+(?:<[^<>]+>)*|(?:<[^<>]+>)+)$/;

/** Choices with spaces between: `*` for anything, a lemma, some tags, or a lemma and its tags. */
export class AnalysisPattern {
  private readonly choices: string[];

  constructor(pattern: string, place: Place) {
    this.choices = pattern.split(/\s+/);
    const bad = this.choices.find((choice) => !CHOICE.test(choice));
    if (bad !== undefined) throw new InputError(`"${bad}" is not *, a lemma, tags, or a lemma and tags`, place);
  }

  /** Whether the first morpheme has the lemma, and begins with the tags. */
  begins(analysis: string): boolean {
    const tags = analysis.slice(Math.max(0, analysis.indexOf("<")));
    return this.choices.some(
      (choice) =>
        choice === "*" ||
        (choice[0] === "<" ? tags : analysis).startsWith(choice.endsWith(">") ? choice : `${choice}<`),
    );
  }

  /** Whether the last morpheme has the lemma, and ends with the tags. */
  ends(analysis: string): boolean {
    const lemma = analysis.split(/<[^<>]+>/).findLast(Boolean);
    return this.choices.some((choice) => {
      const [, wanted, tags] = /^([^<]*)(.*)$/.exec(choice)!;
      return choice === "*" || ((wanted === "" || wanted === lemma) && analysis.endsWith(tags));
    });
  }
}
