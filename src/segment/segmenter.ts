import { type Format, pack, unpack } from "../runtime/container.js";
import type { Network } from "./network.js";
import { Alphabet, cutOffsets, isOverlong, readUnits, sliceAt, type UnitKind, UNSEEN } from "./units.js";
import { NetworkIndex, Posterior } from "./word-graph.js";

const MODEL: Format = { magic: "MLSG", version: 1, name: "segmenter model" };

export type SegmentMethod = "adaptor" | "nested";

/** How a model was made. */
export interface SegmenterInfo {
  method: SegmentMethod;
  /** The template's name. */
  grammar?: string;
  units: UnitKind;
  /** The languages whose sandhi its morphs follow, as `-l` names them. */
  languages: string[];
  words: number;
  sweeps: number;
  seed: number;
}

/** @internal */
export interface ModelHeader {
  info: SegmenterInfo;
  alphabet: string[];
  /** The first code point of each Brahmic block in the training words. */
  scripts: number[];
}

export interface Segmentation {
  /** Slices that add up to the word. */
  surface: string[];
  /** Among all the segmentations of the word. */
  probability: number;
}

export interface Boundary {
  /** In UTF-16 units. */
  offset: number;
  probability: number;
}

/** A trained model of either method. */
export class Segmenter {
  /** @internal */
  readonly header: ModelHeader;
  /** @internal */
  readonly network: Network;
  private readonly alphabet: Alphabet;
  private index: NetworkIndex | undefined;

  /** @internal */
  constructor(header: ModelHeader, network: Network) {
    this.header = header;
    this.network = network;
    this.alphabet = new Alphabet(header.alphabet);
  }

  /** Opens the contents of a model file. `file` is the name that errors give. */
  static fromBytes(bytes: Uint8Array, file: string = "model"): Segmenter {
    const { header, arrays } = unpack<ModelHeader, Network>(MODEL, bytes, file);
    return new Segmenter(header, arrays);
  }

  toBytes(): Uint8Array {
    return pack(MODEL, this.header, { ...this.network });
  }

  get info(): SegmenterInfo {
    return this.header.info;
  }

  /** The likeliest segmentations, best first. A word that is overlong, or that the template rules out, comes back whole. */
  segment(word: string, maxResults: number = 1): Segmentation[] {
    const best = this.posteriorOf(word)?.best(maxResults) ?? [{ offsets: [], probability: 1 }];
    return word === ""
      ? []
      : best.map(({ offsets, probability }) => ({ surface: sliceAt(word, offsets), probability }));
  }

  /** Each place where the word may be cut, in order, with the probability that it is. */
  boundaries(word: string): Boundary[] {
    return Array.from(this.posteriorOf(word)?.boundaries() ?? [], ([offset, probability]) => ({ offset, probability }));
  }

  private posteriorOf(word: string): Posterior | undefined {
    if (isOverlong(word, this.info.units)) return undefined;
    const units = readUnits(word, this.info.units);
    this.index ??= new NetworkIndex(this.network, this.alphabet.names.length);
    const graph = this.index.graphOf(
      units.map(({ name }) => this.alphabet.find(name) ?? UNSEEN),
      cutOffsets(word, units),
    );
    return graph && Posterior.of(graph);
  }
}
