// Finds the tags that a lemma takes, by walking the analysis side of a transducer, shortest sequences first.
import { looksLikeTag } from "../../dsl/tag-shapes.js";
import { anyIsFinal, read, type States, step } from "../../morphology/lemma-walk.js";
import type { Tables } from "../../runtime/tables.js";

/** The tags before and after a lemma in one of its analyses. */
export interface Reading {
  before: string[];
  after: string[];
}

interface Node {
  states: States;
  before: string[];
  /** Undefined until the lemma has been read. */
  after?: string[];
}

/** How many sequences of tags may be tried for each reading wanted. */
const PATIENCE = 100;
const MAX_PREFIXES = 50_000;

/**
 * The generated analyses that are a lemma with tags around it, and no tag twice. If they are too many, the largest
 * branches lose their longest first, so that tense and person stay while a voice that repeats them all is cut back.
 * A derived word has a paradigm of its own, so the walk stops at its first form.
 */
export function readingsOf(
  tables: Tables,
  lemma: string,
  limit: number,
  isDerived: (reading: Reading) => boolean = () => false,
): { readings: Reading[]; truncated: boolean } {
  // A branch is named by its first tag after the part of speech. Its readings come shortest first.
  const branches = new Map<string, Reading[]>();
  const branchOf = ({ before, after = [] }: Node): Reading[] => {
    const name = before[0] ?? after.slice(0, lemma.endsWith(">") ? 1 : 2).join("");
    return branches.get(name) ?? branches.set(name, []).get(name)!;
  };
  let truncated = false;
  const queue: Node[] = [{ states: new Set([0]), before: [] }];
  for (const node of queue) {
    const { states, before, after } = node;
    const moves = step(tables, states, looksLikeTag);
    const isWord = anyIsFinal(tables, states);
    if (after && isWord) branchOf(node).push({ before, after });
    if (after && isWord && isDerived({ before, after })) {
      truncated ||= moves.size > 0;
      continue;
    }
    // Tags that are a word by themselves, as a numeral's may be, begin a compound and not a prefix.
    if (!after && isWord && before.length > 0) continue;
    if (!after) queue.push({ states: read(tables, states, lemma), before, after: [] });
    for (const [tag, next] of moves) {
      const isRepeated = before.includes(tag) || after?.includes(tag);
      if (isRepeated || branchOf(node).length > limit || queue.length > PATIENCE * limit) truncated ||= !!after;
      else
        queue.push(
          after ? { states: next, before, after: [...after, tag] } : { states: next, before: [...before, tag] },
        );
    }
  }

  const lists = [...branches.values()];
  const length = ({ before, after }: Reading): number => before.length + after.length;
  for (let total = lists.flat().length; total > limit; truncated = true) {
    const largest = lists.reduce((a, b) => (b.length >= a.length ? b : a));
    const cut = largest.findIndex((reading) => length(reading) === length(largest.at(-1)!));
    total -= largest.splice(cut > 0 ? cut : -1).length;
  }
  return { readings: lists.flat(), truncated };
}

/** The lemma that is fewest edits away, if it is near enough to be what was meant. */
export function nearestLemma(tables: Tables, typed: string): string | undefined {
  const letters = [...typed];
  let best = { lemma: "", edits: letters.length > 4 ? 3 : 2 };
  let budget = MAX_PREFIXES;
  // `row` holds the edits between the prefix and each beginning of the typed lemma.
  const visit = (states: States, prefix: string, row: number[]): void => {
    const moves = [...step(tables, states, () => true)];
    if (row.at(-1)! < best.edits && moves.some(([name]) => looksLikeTag(name)))
      best = { lemma: prefix, edits: row.at(-1)! };
    for (const [name, next] of moves.filter(([symbol]) => !looksLikeTag(symbol))) {
      const below = [row[0] + 1];
      letters.forEach((letter, i) => below.push(Math.min(below[i] + 1, row[i + 1] + 1, row[i] + +(letter !== name))));
      if (Math.min(...below) < best.edits && budget-- > 0) visit(next, prefix + name, below);
    }
  };
  visit(new Set([0]), "", [...letters.keys(), letters.length]);
  return (best.edits > 0 && best.lemma) || undefined;
}
