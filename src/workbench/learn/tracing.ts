// Which entries and rules the forms of an analysis pay, by the tracer of `explain`. A trace takes milliseconds, so only
// labelled words and one analysis of each shape get one.

import { type Grammar, readGrammar } from "../../compiler/compile.js";
import { formatChanges } from "../../compiler/read/learnt-weights.js";
import type { Transducer } from "../../runtime/transducer.js";
import type { Frequencies } from "../../text/count-list.js";
import { Inquiry } from "../explain/explain.js";
import type { Form } from "./forms.js";
import type { Parameters } from "./parameters.js";

/** Forms are compared for the analyses of this many frequent words, and for one of each shape, up to this many. */
const FREQUENT_WORDS = 40_000;
const MAX_SHAPES = 3000;
const READINGS_COMPARED = 2;

/** Each form by its best derivation. One that is generated in some way has that derivation too. */
export function formsOf(analysis: string, grammar: Grammar, parameters: Parameters, words: Frequencies): Form[] {
  const { traces } = new Inquiry(grammar, analysis, []).search();
  const forms: Form[] = [];
  for (const trace of traces) {
    const { text, ...option } = parameters.ofTrace(trace, grammar.session);
    const { oneWay } = trace;
    if (!forms.some((form) => form.text === text && (oneWay || !form.oneWay)))
      forms.push({ ...option, text, oneWay, count: words.get(text) ?? 0 });
  }
  return forms;
}

/** The grammar as it will be read once the present changes are in its table. */
export function withChanges({ session: { host, encoding }, end }: Grammar, parameters: Parameters): Grammar {
  const table = new TextEncoder().encode(`\ufeff${formatChanges(parameters.toChanges())}`);
  const read = (path: string): Uint8Array | undefined => (path === parameters.weights.path ? table : host.read(path));
  return readGrammar(end.source.path, { host: { ...host, read }, encoding });
}

/**
 * Analyses whose forms are worth comparing: one of each shape among frequent words, and the entries that hold an
 * inflected word whole, which vie with the regular forms of their stems.
 */
export function variedAnalyses(transducer: Transducer, words: Frequencies, entries: Iterable<string>): string[] {
  const byShape = new Map<string, string>();
  for (const [word] of [...words].sort((a, b) => b[1] - a[1]).slice(0, FREQUENT_WORDS)) {
    for (const { output: analysis } of transducer.analyze(word, { maxResults: READINGS_COMPARED })) {
      const forms = transducer.generate(analysis);
      if (forms.length === 1 && forms[0].output === word) continue;
      const ends = forms.map(({ output, weight }) => `${output.slice(-2)} ${(weight - forms[0].weight).toFixed(2)}`);
      const shape = `${analysis.replace(/(?<=^|>)[^<]*(?=[^<]<)/g, "").replace(/\d/g, "0")} ${ends}`;
      if (byShape.size < MAX_SHAPES && !byShape.has(shape)) byShape.set(shape, analysis);
    }
  }
  const inflected = [...entries].filter((entry) => /^[^<].*></.test(entry) && transducer.generate(entry).length > 1);
  return [...byShape.values(), ...inflected];
}
