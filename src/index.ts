// The public API. What is exported here keeps working in every later release; nothing else is promised.
// "#platform" is library/on-disk.ts under Node, and library/bundled.ts in a bundle.

export { InputError, type Place } from "./errors.js";

// Languages and transducers
export { loadLanguage, loadTransducer, shippedLanguages } from "#platform";
export { Language } from "./morphology/language.js";
export type { Analysis, Morpheme } from "./morphology/analysis.js";
export type { TagInfo } from "./morphology/manifest.js";
export type { Token } from "./text/tokenize.js";
export { type LookupOptions, type Result, Transducer } from "./runtime/transducer.js";
export type { Truncation } from "./runtime/lookup.js";

// Tools on a language
export { analyzeOrGuess, generateOrGuess, type GuessOptions } from "./morphology/guess/guess.js";
export { type AnalyzedWord, analyzeInContext, type ContextOptions } from "./morphology/context/context.js";
export { type Misspelling, Speller } from "./morphology/spell/spell.js";
export { type Split, type SplitOptions, Splitter } from "./morphology/split/split.js";
export { type Joined, joinWords } from "./morphology/split/join.js";
export { type Entity, EntityFinder, type EntityKind, type EntityOptions } from "./morphology/names/entities.js";
export { Numbers } from "./morphology/numbers/numbers.js";
export { Transliterator, type TranslitOptions } from "./morphology/translit/translit.js";

// The segmenter
export { compileSegmenter, loadSegmenter, trainSegmenter } from "#platform";
export type { TrainSegmenterOptions } from "./node/segmenter.js";
export { type SegmentedWord, segmentWord } from "./morphology/guess/segment.js";
export { type Boundary, type Segmentation, Segmenter, type SegmenterInfo } from "./segment/segmenter.js";

// The tagger
export { type LoadTaggerOptions, Tagger } from "./tagger/tagger.js";
export { trainTagger, type TrainTaggerOptions } from "./tagger/train.js";
export {
  crossValidateTagger,
  evaluateTagger,
  type EvaluateTaggerOptions,
  type TaggerEvaluation,
  type TaggerScore,
} from "./tagger/evaluate.js";
export type { Analyzer, Reading, TaggedSentence, TaggedWord, UntaggedWord } from "./tagger/types.js";
export { type ConlluRow, type ConlluSentence, formatConllu, parseConllu } from "./text/conllu.js";

// Compiling
export { compileFile } from "#platform";
export type { CompileFileOptions, FileCompilation } from "./node/compile.js";
export { compileSource, type CompileSourceOptions } from "./library/compile-source.js";
export { CompileError, type Diagnostic, formatDiagnostic } from "./dsl/diagnostics.js";
