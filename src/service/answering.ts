// Runs a task on a whole text: at once, or a turn at a time where it shares a thread with other people's work.

import type { Language } from "../morphology/language.js";
import { isWordOrNumber } from "../text/tokenize.js";
import { LIMITS, quoted, tooLarge } from "./limits.js";
import type { Item, Task } from "./task.js";

/** An item that was cut from a text. */
export type Placed = Required<Item>;

export const itemLimit = ({ cutting }: Task): number =>
  cutting === "passages" ? LIMITS.textLength : LIMITS.itemLength;

export function itemsOf({ cutting }: Pick<Task, "cutting">, language: Language, text: string): Placed[] {
  const item = (input: string, start: number): Placed => ({ input, start, end: start + input.length });
  if (cutting === "passages") return [item(text, 0)];
  if (cutting === "tokens") {
    const words = language.tokenize(text).filter(isWordOrNumber);
    return words.map((word) => item(word.text, word.start));
  }
  if (cutting === "spaces") return language.analysesIn(text).map((analysis) => item(analysis.text, analysis.start));
  return Array.from(text.matchAll(/\S(?:.*\S)?/g), (match) => item(match[0], match.index));
}

/** Each item of a text with its answer. An item that comes twice is answered once. */
export function answerText<Options, Answer>(
  task: Task<Options, Answer>,
  language: Language,
  text: string,
  options: Options,
): (Placed & Answer)[] {
  const together = task.answerTogether?.(language, text, options);
  if (together) return together as (Placed & Answer)[];
  const answers = new Map<string, Answer>();
  return itemsOf(task, language, text).map((item) => {
    if (!answers.has(item.input)) answers.set(item.input, task.answer(language, item.input, options));
    return { ...item, ...answers.get(item.input)! };
  });
}

/**
 * Answers items until `isOver`, and at least one; the rest are for a later turn. A text is cut into items first, which
 * are held to the limits of a request.
 */
export function answerForATurn(
  task: Task,
  language: Language,
  input: string | Item[],
  options: object,
  isOver: () => boolean,
): { answers: Item[]; rest: Item[] } {
  const items = typeof input === "string" ? itemsOf(task, language, input) : input;
  if (items.length > LIMITS.items) throw tooLarge('"text"', LIMITS.items, "items");
  const long = items.find((item) => item.input.length > itemLimit(task));
  if (long) throw tooLarge(`the item ${quoted(long.input)}`, itemLimit(task), "characters");

  const together = typeof input === "string" && task.answerTogether?.(language, input, options);
  if (together) return { answers: together, rest: [] };
  const answers: Item[] = [];
  for (const item of items) {
    if (answers.length > 0 && isOver()) break;
    answers.push({ ...item, ...task.answer(language, item.input, options) });
  }
  return { answers, rest: items.slice(answers.length) };
}
