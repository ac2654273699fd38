// Completion of names, tags and keywords.
import type { Grammar } from "../compiler/compile.js";
import { isTag } from "../dsl/marks.js";
import type { TagInfo } from "../morphology/manifest.js";
import { KEYWORDS } from "./keywords.js";

export interface Suggestion {
  text: string;
  kind: "variable" | "class" | "macro" | "tag" | "keyword";
  detail?: string;
}

/** Suggestions that replace the stretch of the line from `start` up to `end`. */
export interface Completion {
  start: number;
  end: number;
  suggestions: Suggestion[];
}

const LETTERS = String.raw`[\p{L}\p{M}\p{N}_.\-]*`;
// Whole names are matched too, so that the sign that closes one is never taken to open the next.
const NAMES = new RegExp(String.raw`%.*|\$${LETTERS}\$|#${LETTERS}#|<${LETTERS}>|([$#<@]${LETTERS})`, "gu");
const AFTER = new RegExp(String.raw`(?<=\s(?:after|before)\s+(?:\.\.\.)?!?(?:\S*\|)?)(?!\.)${LETTERS}$`, "u");
const CLOSERS: Record<string, string> = { $: "$", "#": "#", "<": ">" };

/** Everything that can be completed in a grammar. It is plain data, so that a worker can send it. */
export function vocabularyOf({ session, scope }: Grammar, tags: Record<string, TagInfo> = {}): Suggestion[] {
  const found = new Map<string, Suggestion>();
  const add = (text: string, kind: Suggestion["kind"], detail?: string): unknown =>
    found.set(text, { text, kind, ...(detail && { detail }) });
  for (const { name, span } of session.definitions.filter((definition) => scope.defines(definition.name))) {
    const kind = name[0] === "$" ? "variable" : name[0] === "#" ? "class" : "macro";
    add(kind === "macro" ? `${name}(` : name, kind, span.source.path.split("/").at(-1));
  }
  const symbols = session.ws.symbols.names;
  for (const name of symbols) if (/^\{.+\}$/.test(name)) add(`<${name.slice(1, -1)}>`, "tag", "class");
  for (const name of symbols.filter(isTag)) add(name, "tag");
  for (const [name, { description }] of Object.entries(tags)) add(`<${name}>`, "tag", description);
  if (scope.dialect === "mlfst") for (const [text, detail] of Object.entries(KEYWORDS)) add(text, "keyword", detail);
  return [...found.values()];
}

/** What may stand at a column of a line. Undefined if no name is being typed there. */
export function complete(line: string, column: number, vocabulary: Suggestion[]): Completion | undefined {
  const before = line.slice(0, column);
  const last = [...before.matchAll(NAMES)].at(-1);
  if (last?.[1] && last.index + last[1].length === column) {
    const sign = last[1][0];
    const rest = new RegExp(`^${LETTERS}[${CLOSERS[sign] ?? "("}]`, "u").exec(line.slice(column))?.[0] ?? "";
    const suggestions = vocabulary.filter(({ text }) => text[0] === sign);
    return { start: last.index, end: column + rest.length, suggestions };
  }
  const condition = before.includes("%") ? null : AFTER.exec(before);
  if (!condition) return undefined;
  const tags = vocabulary.filter(({ kind }) => kind === "tag");
  return {
    start: condition.index,
    end: column,
    suggestions: tags.map((tag) => ({ ...tag, text: tag.text.slice(1, -1) })),
  };
}
