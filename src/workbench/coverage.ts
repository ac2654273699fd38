import { InputError } from "../errors.js";
import { EntryFinder } from "../morphology/entries.js";
import { Transducer } from "../runtime/transducer.js";
import type { Token } from "../text/tokenize.js";
import { alignColumns } from "../text/columns.js";
import type { Subject } from "./lookups.js";
import { indent, PLAIN, type Style } from "./style.js";

export interface Coverage {
  tokens: { total: number; analyzed: number };
  /** Spellings that normalise alike are one type. */
  types: { total: number; analyzed: number };
  /** Most frequent first. */
  misses: { word: string; count: number }[];
}

export const MAX_TYPES = 10_000_000;

/** Counts words as they stream past, and looks each type up once. */
export class CoverageCounter {
  private readonly counts = new Map<string, number>();

  add(word: string, count: number = 1): void {
    if (this.counts.set(word, (this.counts.get(word) ?? 0) + count).size > MAX_TYPES)
      throw new InputError(`the text has more than the limit of ${MAX_TYPES.toLocaleString("en")} different words`);
  }

  measure({ transducer, normalize }: Subject, top: number): Coverage {
    const types = new Map<string, number>();
    for (const [typed, count] of this.counts) {
      const word = normalize?.(typed) ?? typed;
      types.set(word, (types.get(word) ?? 0) + count);
    }
    const tokens = { total: 0, analyzed: 0 };
    const misses: Coverage["misses"] = [];
    for (const [word, count] of types) {
      tokens.total += count;
      if (transducer.analyze(word, { maxResults: 1 }).length > 0) tokens.analyzed += count;
      else misses.push({ word, count });
    }
    misses.sort((a, b) => b.count - a.count);
    return { tokens, types: { total: types.size, analyzed: types.size - misses.length }, misses: misses.slice(0, top) };
  }
}

export function coverageText({ tokens, types, misses }: Coverage, style: Style = PLAIN): string {
  const number = (count: number): string => count.toLocaleString("en");
  // Rounded down, so that 100% means every word.
  const row = (name: string, { total, analyzed }: Coverage["tokens"]): string[] => [
    name,
    total === 0 ? "-" : `${(Math.floor((1000 * analyzed) / total) / 10).toFixed(1)}%`,
    `${number(analyzed)} of ${number(total)}`,
  ];
  const lines = alignColumns([row("tokens", tokens), row("types", types)], (cell, i) =>
    i === 1 ? style.bold(cell) : cell,
  );
  const listed = misses.map(({ word, count }) => `${number(count).padStart(number(misses[0].count).length)}  ${word}`);
  if (listed.length > 0) lines.push("", "Most frequent misses:", ...indent(listed));
  return `${lines.join("\n")}\n`;
}

/** Cuts a line as `analyze -l` would with one of these grammars: the one whose entries make the fewest words of it. */
export function tokenizerOf(...subjects: Subject[]): (line: string) => Token[] {
  const finders = subjects.map(({ transducer, normalize }) => {
    const whole = transducer instanceof Transducer ? transducer : new Transducer(transducer.tables);
    return new EntryFinder(whole, normalize ?? ((text) => text));
  });
  return (line) => finders.map((finder) => finder.tokenize(line)).reduce((a, b) => (b.length < a.length ? b : a));
}
