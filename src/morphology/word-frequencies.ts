import { type Format, pack, unpack } from "../runtime/container.js";
import { type Frequencies, totalCount } from "../text/count-list.js";
import type { Language } from "./language.js";

const FORMAT: Format = { magic: "MLFQ", version: 1, name: "frequency model" };
export const FREQUENCIES_RESOURCE = "frequencies.bin";

const COST_BITS = 7;
const COST_MASK = (1 << COST_BITS) - 1;
const STEPS_PER_NAT = 5;
const WORDS_PER_BUCKET = 16;
const PRINTS_PER_CELL = 5;

interface Header {
  /** The sum of all counts, those of the words left out included. */
  tokens: number;
  minCount: number;
}

interface Arrays extends Record<string, Uint32Array> {
  /** Where each bucket's entries begin, and then their number. */
  starts: Uint32Array;
  /** A fingerprint, with the word's cost in the low bits. */
  entries: Uint32Array;
}

// Two independent hashes that take a code point at a time, so that a search can share the work on a prefix.
// Stored models hold their values, so they stay apart from the engine's, which may change.
export const BUCKET_SEED = 0x243f6a88;
export const PRINT_SEED = 0x13198a2e;

export function bucketHash(hash: number, code: number): number {
  hash = Math.imul(hash ^ code, 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

export function printHash(hash: number, code: number): number {
  hash = Math.imul(hash ^ code, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

const cellOf = (filter: Int32Array, print: number): number => (print >>> COST_BITS) & (filter.length - 1);
const bitsOf = (print: number): number => (1 << (print >>> 27)) | (1 << (print >>> 22));

/** False for most unseen strings, and never for a word. */
export function mayHold(fingerprints: Int32Array, print: number): boolean {
  return (~fingerprints[cellOf(fingerprints, print)] & bitsOf(print)) === 0;
}

function hashesOf(word: string): [bucket: number, print: number] {
  let [bucket, print] = [BUCKET_SEED, PRINT_SEED];
  for (const character of word) {
    bucket = bucketHash(bucket, character.codePointAt(0)!);
    print = printHash(print, character.codePointAt(0)!);
  }
  return [bucket, print];
}

/**
 * A unigram model. A word's cost is −ln of its share of the corpus, to a tenth. The model holds fingerprints and not
 * words, at 4.25 bytes a word; about one unseen string in two million passes for a word.
 */
export class WordFrequencies {
  private filter: Int32Array | undefined;

  private constructor(
    private readonly header: Header,
    private readonly arrays: Arrays,
  ) {}

  static learn(list: Frequencies, minCount: number): WordFrequencies {
    const tokens = Math.max(1, totalCount(list));
    const kept = [...list].filter(([, count]) => count >= minCount);
    const buckets: number[][] = Array.from({ length: Math.ceil((kept.length + 1) / WORDS_PER_BUCKET) }, () => []);
    for (const [word, count] of kept) {
      const [bucket, print] = hashesOf(word);
      const cost = Math.min(COST_MASK, Math.round(STEPS_PER_NAT * Math.log(tokens / count)));
      buckets[(bucket >>> 0) % buckets.length].push(((print & ~COST_MASK) | cost) >>> 0);
    }
    const starts = new Uint32Array(buckets.length + 1);
    buckets.forEach((bucket, i) => (starts[i + 1] = starts[i] + bucket.sort((a, b) => a - b).length));
    return new WordFrequencies({ tokens, minCount }, { starts, entries: Uint32Array.from(buckets.flat()) });
  }

  static fromBytes(bytes: Uint8Array, file: string): WordFrequencies {
    const { header, arrays } = unpack<Header, Arrays>(FORMAT, bytes, file);
    return new WordFrequencies(header, arrays);
  }

  toBytes(): Uint8Array {
    return pack(FORMAT, this.header, this.arrays);
  }

  get size(): number {
    return this.arrays.entries.length;
  }

  /** The cost of a word seen this many times. */
  costOfCount(count: number): number {
    return Math.log(this.header.tokens / count);
  }

  /** The cost of the rarest words kept. */
  get highestCost(): number {
    return this.costOfCount(this.header.minCount);
  }

  /** Infinity for an unseen word. */
  cost(word: string): number {
    return this.costByHash(...hashesOf(word));
  }

  costByHash(bucket: number, print: number): number {
    const { starts, entries } = this.arrays;
    const place = (bucket >>> 0) % (starts.length - 1);
    for (let i = starts[place], end = starts[place + 1]; i < end; i++)
      if ((entries[i] ^ print) >>> COST_BITS === 0) return (entries[i] & COST_MASK) / STEPS_PER_NAT;
    return Infinity;
  }

  /** A Bloom filter of the fingerprints, for `mayHold`. It fits the processor's cache, which the entries do not. */
  get fingerprints(): Int32Array {
    if (this.filter) return this.filter;
    const { entries } = this.arrays;
    const filter = new Int32Array(2 ** Math.ceil(Math.log2(entries.length / PRINTS_PER_CELL + 1)));
    for (let i = 0; i < entries.length; i++) filter[cellOf(filter, entries[i])] |= bitsOf(entries[i]);
    return (this.filter = filter);
  }

  /** A word's cost, which for an unseen word grows with its weight in the grammar. */
  estimate(word: string, weight: number): number {
    return Math.min(this.cost(word), this.highestCost + UNSEEN_SHARE * Math.max(0, weight));
  }
}

/** Being unseen already tells most of what a grammar's weight does, so only part of the weight is added. */
const UNSEEN_SHARE = 0.4;

const loaded = new WeakMap<Language, WordFrequencies>();

/** The language's model, or an empty one: then the grammar's weights alone rank words. */
export function frequenciesOf(language: Language): WordFrequencies {
  let model = loaded.get(language);
  if (!model) {
    model = language.hasResource(FREQUENCIES_RESOURCE)
      ? WordFrequencies.fromBytes(language.resource(FREQUENCIES_RESOURCE), FREQUENCIES_RESOURCE)
      : WordFrequencies.learn(new Map(), 1);
    loaded.set(language, model);
  }
  return model;
}
