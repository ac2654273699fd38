// Edit scripts, which turn a form into its lemma by changing its ends.

/** Replaces `drop` with `add` at one end of a word. */
export type Edit = readonly [drop: string, add: string];

const MIN_STEM = 3;
const MAX_PREFIX = 4;

export function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return splitsCharacter(a, length) ? length - 1 : length;
}

export function splitsCharacter(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

/** The edit script of the reversed word: "crying" to "cry" and "playing" to "play" are both ["ing", ""]. */
export function suffixEdit(form: string, lemma: string): Edit {
  const stem = commonPrefixLength(form, lemma);
  return [form.slice(stem), lemma.slice(stem)];
}

/** The change at the start that uncovers a stem, if the two begin differently: ["ge", ""] for "gesagt" and "sagen". */
export function prefixEdit(form: string, lemma: string): Edit | undefined {
  if (commonPrefixLength(form, lemma) > 1) return undefined;
  let best: Edit | undefined;
  let longest = MIN_STEM - 1;
  for (let drop = 0; drop <= MAX_PREFIX; drop++) {
    for (let add = 0; add <= MAX_PREFIX; add++) {
      if (splitsCharacter(form, drop)) continue;
      const stem = commonPrefixLength(form.slice(drop), lemma.slice(add));
      if (stem > longest) [best, longest] = [[form.slice(0, drop), lemma.slice(0, add)], stem];
    }
  }
  return best;
}

/** The most frequent edits among those that occur more than once. */
export function recurringEdits(edits: Iterable<Edit>, limit: number): Edit[] {
  const counts = new Map<string, { edit: Edit; count: number }>();
  for (const edit of edits) {
    const key = edit.join("\t");
    counts.set(key, { edit, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  const recurring = [...counts.values()].filter(({ count }) => count > 1).sort((a, b) => b.count - a.count);
  return recurring.slice(0, limit).map(({ edit }) => edit);
}
