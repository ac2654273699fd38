// The Bayesian segmenter. A `Training` runs a sampler (adaptor/ or nested/) over a word list, and gives a `Segmenter`
// (segmenter.ts), which is all that applying a model needs. draft/ induces a whole grammar.

import { InputError } from "../errors.js";
import { Random } from "../random.js";
import { type Format, pack, type StoredArray, unpack } from "../runtime/container.js";
import { scriptAt } from "../text/iso15919.js";
import { buildGrammar, type SeededTemplate } from "./adaptor/grammar.js";
import { Ensemble } from "./adaptor/ensemble.js";
import { AdaptorSampler } from "./adaptor/sampler.js";
import { Corpus } from "./corpus.js";
import { NestedSampler } from "./nested/sampler.js";
import { addTo, type Sampler, type SweepReport, type Tally } from "./sampler.js";
import { Segmenter } from "./segmenter.js";
import { MAX_WORD_UNITS, type UnitKind } from "./units.js";

export const DEFAULT_SWEEPS = 100;
export const MAX_TRAINING_WORDS = 500_000;
/** A supervised word counts as this many words, so that a few can outweigh what the list suggests. */
export const DEFAULT_SUPERVISION_WEIGHT = 3;
const SWEEPS_PER_SAMPLE = 5;

/** A template learns from a longer list in parts of about this many words. */
const WORDS_IN_A_PART = 10_000;

const CHECKPOINT: Format = { magic: "MLSC", version: 2, name: "segmenter checkpoint" };

export interface TrainingOptions {
  /** Without one, the method is nested Pitman-Yor. */
  template?: SeededTemplate;
  units: UnitKind;
  languages?: string[];
  /** Words whose boundaries are known, as their slices. */
  segmented?: string[][];
  supervisionWeight?: number;
  wordsInAPart?: number;
  seed: number;
}

interface CheckpointHeader {
  /** What must be the same to resume, by the name that an error gives it. */
  setup: Record<string, string | number>;
  /** Version 1 has none, and one part. */
  parts?: number;
  trace: SweepReport[];
  unparsed: string[];
  tally: [string, number][];
  tallied: number;
}

/**
 * One run of a sampler, which can be stopped, saved and resumed at any sweep.
 *
 * The model is a weighted mean of samples. A sample's weight is the cube of its sweep's number, so the burn-in fades
 * whenever the run ends, and a run that is resumed and extended gives the same model as one that was never stopped.
 */
export class Training {
  readonly corpus: Corpus;
  readonly sampler: Sampler;
  /** A report for each sweep so far. */
  trace: SweepReport[] = [];
  /** The words that the template cannot produce. */
  unparsed: string[] = [];
  private tally: Tally = new Map();
  private tallied = 0;
  private readonly parts: number;

  constructor(
    words: Iterable<string>,
    private readonly options: TrainingOptions,
    checkpoint?: { bytes: Uint8Array; file: string },
  ) {
    const { template, units, segmented = [], supervisionWeight = DEFAULT_SUPERVISION_WEIGHT, seed } = options;
    const repeated = segmented.flatMap((slices) => Array.from({ length: supervisionWeight }, () => slices));
    // Sorted, so that the order of a list makes no difference.
    this.corpus = new Corpus(units, [...words].sort(), repeated);
    const { length } = this.corpus.words;
    if (length === 0) throw new InputError(`there is no word of 1 to ${MAX_WORD_UNITS} ${units} to learn from`);
    if (length > MAX_TRAINING_WORDS)
      throw new InputError(`${length} words are more than the limit of ${MAX_TRAINING_WORDS}`);
    const random = new Random(seed);
    const saved =
      checkpoint &&
      unpack<CheckpointHeader, Record<string, StoredArray>>(CHECKPOINT, checkpoint.bytes, checkpoint.file);
    const wanted = Math.max(1, Math.round((length - repeated.length) / (options.wordsInAPart ?? WORDS_IN_A_PART)));
    this.parts = saved ? (saved.header.parts ?? 1) : wanted;
    if (!template) this.sampler = new NestedSampler(this.corpus, random);
    else if (this.parts === 1) this.sampler = new AdaptorSampler(buildGrammar(template), this.corpus, random);
    else this.sampler = new Ensemble(buildGrammar(template), this.corpus, random, this.parts);
    if (saved) this.resume(saved.header, saved.arrays, checkpoint.file);
    else this.unparsed = this.sampler.initialize();
    if (this.unparsed.length === length) {
      throw new InputError(
        `this template matches none of the words, such as "${this.unparsed[0]}"`,
        template?.template.place,
      );
    }
  }

  sweep(): SweepReport {
    this.trace.push(this.sampler.sweep());
    if (this.trace.length % SWEEPS_PER_SAMPLE === 0) this.tallied += this.addSample(this.tally);
    return this.trace.at(-1)!;
  }

  /** The model of the sweeps so far. */
  segmenter(): Segmenter {
    const { corpus, options, trace } = this;
    const means = new Map(this.tally);
    const isTallied = trace.length > 0 && trace.length % SWEEPS_PER_SAMPLE === 0;
    const total = this.tallied + (isTallied ? 0 : this.addSample(means));
    for (const [name, sum] of means) means.set(name, sum / total);
    const scripts = new Set(corpus.words.flatMap(({ text }) => scriptAt(text, 0) ?? []));
    const info = {
      method: options.template ? ("adaptor" as const) : ("nested" as const),
      grammar: options.template?.template.name,
      units: options.units,
      languages: options.languages ?? [],
      words: corpus.words.length,
      sweeps: trace.length,
      seed: options.seed,
    };
    return new Segmenter({ info, alphabet: corpus.alphabet.names, scripts: [...scripts] }, this.sampler.network(means));
  }

  checkpoint(): Uint8Array {
    const { parts, trace, unparsed, tallied } = this;
    const header: CheckpointHeader = { setup: this.setup(), parts, trace, unparsed, tally: [...this.tally], tallied };
    return pack(CHECKPOINT, header, this.sampler.save());
  }

  private addSample(tally: Tally): number {
    const weight = Math.max(1, this.trace.length) ** 3;
    this.sampler.tally((name, amount) => addTo(tally, name, weight * amount));
    return weight;
  }

  private resume(header: CheckpointHeader, arrays: Record<string, StoredArray>, file: string): void {
    const changed = Object.entries(this.setup()).find(([name, value]) => header.setup[name] !== value);
    if (changed) {
      throw new InputError(
        `this checkpoint is from a run with another ${changed[0]}; resume with the same files and options`,
        { file },
      );
    }
    this.sampler.restore(arrays);
    this.trace = header.trace;
    this.unparsed = header.unparsed;
    this.tally = new Map(header.tally);
    this.tallied = header.tallied;
  }

  private setup(): CheckpointHeader["setup"] {
    const { template, units, seed } = this.options;
    return {
      method: template ? "adaptor" : "nested",
      "kind of unit (-l)": units,
      seed,
      "template or seed list": hash(
        JSON.stringify(template ?? "", (key, value) => (key === "place" ? undefined : value)),
      ),
      "word list": hash(JSON.stringify(this.corpus.words.map(({ text, cuts }) => [text, cuts]))),
    };
  }
}

/** FNV-1a. */
function hash(text: string): number {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return sum;
}
