import { didYouMean } from "../dsl/diagnostics.js";
import { InputError } from "../errors.js";
import { normalizeText } from "../morphology/language.js";
import { spellLemmas } from "../morphology/lemma-walk.js";
import type { LookupOptions, Result, Transducer } from "../runtime/transducer.js";

/** A transducer, and how typed text is brought to its spelling. By default text is looked up as it is. */
export interface Subject {
  transducer: Transducer;
  normalize?: (text: string) => string;
}

/** Normalises as a built language does, for a grammar that is not built. */
export function normalizerOf(rules?: Transducer): (text: string) => string {
  return (text) => normalizeText(text, rules);
}

/** Normalises the lemmas of an analysis, unless the grammar has them as they are typed, as it may a name. */
export function normalizeAnalysis(analysis: string, { transducer, normalize }: Partial<Subject>): string {
  return normalize ? spellLemmas(analysis, normalize, transducer?.tables) : analysis;
}

export function analyze({ transducer, normalize }: Subject, word: string, options?: LookupOptions): Result[] {
  return transducer.analyze(normalize?.(word) ?? word, options);
}

export function generate(subject: Subject, analysis: string, options?: LookupOptions): Result[] {
  return subject.transducer.generate(normalizeAnalysis(analysis, subject), options);
}

export const hasTags = (text: string): boolean => /<[^<>\s]+>/.test(text);

/** Says which tag of an analysis the transducer lacks, if any. */
export function unknownTagIn({ tables: { symbols } }: Transducer, analysis: string): string | undefined {
  const tag = analysis.match(/<[^<>\s]+>/g)?.find((name) => !symbols.includes(name));
  const hint = tag && didYouMean(tag, symbols.filter(hasTags));
  return tag && `the grammar has no tag ${tag}${hint ? `; ${hint}` : ""}`;
}

export const MAX_QUERY_LENGTH = 500;

export function refuseLong(text: string = ""): void {
  if (text.length > MAX_QUERY_LENGTH)
    throw new InputError(`this is longer than the limit of ${MAX_QUERY_LENGTH} characters`);
}
