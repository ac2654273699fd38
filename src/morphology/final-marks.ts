// Which marks can end an entry. Many grammars allow a stop after any word, as a morpheme of its own, and few have entries
// that end in one; knowing that spares running text a second lookup of every word before a stop.

import { writtenForm } from "../runtime/flags.js";
import { END_BIT } from "../runtime/lookahead.js";
import { isTag, OTHER, UNKNOWN } from "../runtime/symbols.js";
import type { Tables } from "../runtime/tables.js";

/** The test is false only for a mark that, at the end of any word, stands for itself between tags. */
export function finalMarks(tables: Tables): (mark: string) => boolean {
  const { first, label, target, symbols, analysis, surface, surfaceSets, surfaceSetOf } = tables;
  const texts = symbols.map(writtenForm);
  const insideLemma = statesInsideLemmas(tables, texts);
  const goesOnToTags = (state: number): boolean =>
    label.subarray(first[state], first[state + 1]).every((l) => texts[surface[l]] !== "" || isTag(texts[analysis[l]]));
  const ends = new Uint8Array(symbols.length);
  for (let state = 0; state < insideLemma.length; state++) {
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      const symbol = surface[label[arc]];
      if (ends[symbol] || !(surfaceSets[surfaceSetOf[target[arc]]] & (1 << END_BIT))) continue;
      const isAlone = !insideLemma[state] && analysis[label[arc]] === symbol && texts[symbol].length === 1;
      if (!isAlone || !goesOnToTags(target[arc])) ends[symbol] = 1;
    }
  }
  const endings = symbols.filter((_, symbol) => ends[symbol]);
  const marks = new Set(endings.map((name) => name.at(-1)));
  const takesAny = endings.includes(OTHER) || endings.includes(UNKNOWN);
  return (mark) => takesAny || marks.has(mark);
}

/** Flags the states that a path can reach with a lemma's letter as the last thing that it wrote. */
function statesInsideLemmas({ first, label, target, final, analysis }: Tables, texts: string[]): Uint8Array {
  const isLetter = Uint8Array.from(analysis, (symbol) => Number(texts[symbol] !== "" && !isTag(texts[symbol])));
  const isSilent = Uint8Array.from(analysis, (symbol) => Number(texts[symbol] === ""));
  const inside = new Uint8Array(final.length);
  for (let arc = 0; arc < label.length; arc++) inside[target[arc]] |= isLetter[label[arc]];
  const pending: number[] = [];
  for (let state = 0; state < inside.length; state++) if (inside[state]) pending.push(state);
  for (let state; (state = pending.pop()) !== undefined;) {
    for (let arc = first[state]; arc < first[state + 1]; arc++) {
      if (!isSilent[label[arc]] || inside[target[arc]]) continue;
      inside[target[arc]] = 1;
      pending.push(target[arc]);
    }
  }
  return inside;
}
