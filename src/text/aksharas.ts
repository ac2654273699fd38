import { letterAt, letterUnit } from "./iso15919.js";

/**
 * The written syllables of `text`: a cluster of consonants with its vowel and marks, as in സ്ത്രീ. A joiner after a
 * virama closes the cluster. Outside the Brahmic scripts, each character with its combining marks is one.
 */
export function aksharas(text: string): string[] {
  const found: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    do end = letterUnit(text, end).end;
    while (continuesCluster(text, end));
    found.push(text.slice(start, end));
  }
  return found;
}

function continuesCluster(text: string, at: number): boolean {
  return letterAt(text, at - 1)?.kind === "virama" && letterAt(text, at)?.kind === "consonant";
}

/** False if a vowel sign or a virama has no consonant to stand on, as sandhi rules over any letters can leave them. */
export function isSpellable(text: string): boolean {
  return text.split("").every((_, at) => {
    const [before, kind] = [letterAt(text, at - 1)?.kind, letterAt(text, at)?.kind];
    if (kind !== "sign" && kind !== "virama") return at > 0 || !/^\p{M}/u.test(text);
    return before === "consonant" || before === "nukta";
  });
}
