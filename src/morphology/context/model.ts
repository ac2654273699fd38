// The context model that a language ships: the tagger's chain weights, pruned and rounded to a byte each.

import { type Format, pack, unpack } from "../../runtime/container.js";
import { TagSet } from "../../tagger/tags.js";
import { type ChainWeights, fromSteps, KeyIndex, toSteps } from "../../tagger/weights.js";
import { type Language, resourceFile } from "../language.js";

const FORMAT: Format = { magic: "MLCX", version: 1, name: "context model" };
export const CONTEXT_RESOURCE = "context.model";

export interface ContextModel {
  /** Enough of the classes that training met to number their features. */
  tags: TagSet;
  weights: ChainWeights;
}

interface Header {
  tags: [start: string, features: string][];
}

type Arrays = { keys: Int32Array; rowLengths: Uint16Array; parts: Uint16Array; values: Int8Array; hashed: Int8Array };

export function encodeContextModel({ tags, weights }: ContextModel): Uint8Array {
  const { index, rowStarts, parts, values, hashed } = weights;
  const header: Header = { tags: tags.trained.map(({ upos, column }) => [upos, column]) };
  const rowLengths = Uint16Array.from(rowStarts.subarray(1), (end, row) => end - rowStarts[row]);
  const arrays: Arrays = { keys: index.keys(), rowLengths, parts, values: toSteps(values), hashed: toSteps(hashed) };
  return pack(FORMAT, header, arrays);
}

export function decodeContextModel(bytes: Uint8Array, file: string): ContextModel {
  const { header, arrays } = unpack<Header, Arrays>(FORMAT, bytes, file);
  const { keys, rowLengths, parts, values, hashed } = arrays;
  const index = new KeyIndex(new Int32Array(2 ** Math.ceil(Math.log2(4 * keys.length + 16))));
  const rowStarts = new Int32Array(keys.length + 1);
  for (let row = 0; row < keys.length; row++) {
    index.add(keys[row]);
    rowStarts[row + 1] = rowStarts[row] + rowLengths[row];
  }
  return {
    tags: new TagSet(header.tags),
    weights: { index, rowStarts, parts, values: fromSteps(values), hashed: fromSteps(hashed) },
  };
}

const loaded = new WeakMap<Language, ContextModel>();

/** The model that a language ships, if it has one. */
export function contextModelOf(language: Language): ContextModel | undefined {
  if (!loaded.has(language) && language.hasResource(CONTEXT_RESOURCE))
    loaded.set(language, decodeContextModel(language.resource(CONTEXT_RESOURCE), resourceFile(CONTEXT_RESOURCE)));
  return loaded.get(language);
}
