// What the workbench asks of a grammar, whether it is compiled or composed word by word.
import { didYouMean } from "../dsl/diagnostics.js";
import { InputError } from "../errors.js";
import { normalizeText } from "../morphology/language.js";
import { spellLemmas } from "../morphology/lemma-walk.js";
import { type LookupOptions, type Result, Transducer } from "../runtime/transducer.js";
import type { LazyTransducer } from "./lazy/lazy-transducer.js";

/** Reading the `tables` of a lazy one compiles it, so prefer the functions below, which need only a part. */
export type Lookups = Transducer | LazyTransducer;

export const isLazy = (transducer?: Lookups): transducer is LazyTransducer =>
  !!transducer && !(transducer instanceof Transducer);

/** At least the paths that generate from a lemma with any tags. */
export const withLemma = (transducer: Lookups, lemma: string): Transducer =>
  isLazy(transducer) ? transducer.withLemma(lemma) : transducer;

export const hasSymbol = (transducer: Lookups, name: string): boolean =>
  isLazy(transducer) ? transducer.hasSymbol(name) : transducer.tables.symbols.includes(name);

/** A transducer, and how typed text is brought to its spelling. By default text is looked up as it is. */
export interface Subject {
  transducer: Lookups;
  normalize?: (text: string) => string;
}

/** Normalises as a built language does, for a grammar that is not built. */
export function normalizerOf(rules?: Transducer): (text: string) => string {
  return (text) => normalizeText(text, rules);
}

/** Normalises the lemmas of an analysis, unless the grammar has them as they are typed, as it may a name. */
export function normalizeAnalysis(analysis: string, { transducer, normalize }: Partial<Subject>): string {
  if (!normalize) return analysis;
  const [typed, normalized] = [analysis.normalize("NFC"), spellLemmas(analysis, normalize)];
  if (normalized === typed || !transducer) return normalized;
  return spellLemmas(analysis, normalize, (isLazy(transducer) ? transducer.beginningLike(typed) : transducer).tables);
}

export function analyze({ transducer, normalize }: Subject, word: string, options?: LookupOptions): Result[] {
  return transducer.analyze(normalize?.(word) ?? word, options);
}

export function generate(subject: Subject, analysis: string, options?: LookupOptions): Result[] {
  return subject.transducer.generate(normalizeAnalysis(analysis, subject), options);
}

export const hasTags = (text: string): boolean => /<[^<>\s]+>/.test(text);

/** Says which tag of an analysis the transducer lacks, if any. */
export function unknownTagIn(transducer: Lookups, analysis: string): string | undefined {
  const tag = analysis.match(/<[^<>\s]+>/g)?.find((name) => !hasSymbol(transducer, name));
  const hint =
    tag &&
    didYouMean(
      tag,
      transducer.symbols.filter((name) => name !== tag && hasTags(name)),
    );
  return tag && `the grammar has no tag ${tag}${hint ? `; ${hint}` : ""}`;
}

export const MAX_QUERY_LENGTH = 500;

export function refuseLong(text: string = ""): void {
  if (text.length > MAX_QUERY_LENGTH)
    throw new InputError(`this is longer than the limit of ${MAX_QUERY_LENGTH} characters`);
}
