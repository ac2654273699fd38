// The tagger's model and its file.

import { type Format, pack, type StoredArray, unpack } from "../runtime/container.js";
import type { Edit } from "./edits.js";
import { Lexicon } from "./lexicon.js";
import { TagSet } from "./tags.js";
import { type ChainWeights, KeyIndex } from "./weights.js";

const FORMAT: Format = { magic: "MLTG", version: 1, name: "tagger model" };

/** All that training learns. */
export interface Model {
  tags: TagSet;
  lexicon: Lexicon;
  /** The treebank's spelling of the lemmas that it does not write in NFC. */
  spellings: Map<string, string>;
  uposWeights: ChainWeights;
  tagWeights: ChainWeights;
  lemmaWeights: Float32Array;
  /** Present if an analyser took part in training. */
  analyzer?: { name: string; respellings: Edit[] };
}

interface Header {
  tags: [upos: string, feats: string][];
  forms: string[];
  lemmas: string[];
  spellings: [string, string][];
  analyzer?: Model["analyzer"];
}

/** The parts of speech of a tag set, as tags without features. */
export function uposTagsOf(tags: TagSet): TagSet {
  return new TagSet([...tags.byUpos.keys()].map((upos) => [upos, "_"]));
}

export function encodeModel(model: Model): Uint8Array {
  const { entries } = model.lexicon;
  const ids = new Map(model.tags.trained.map((tag, id) => [tag, id]));
  const header: Header = {
    tags: model.tags.trained.map(({ upos, column }) => [upos, column]),
    forms: entries.map(({ form }) => form),
    lemmas: entries.map(({ lemma }) => lemma),
    spellings: [...model.spellings],
    analyzer: model.analyzer,
  };
  return pack(FORMAT, header, {
    entryTags: Uint16Array.from(entries, ({ tag }) => ids.get(tag)!),
    entryCounts: Int32Array.from(entries, ({ count }) => count),
    ...chainArrays("upos", model.uposWeights),
    ...chainArrays("tag", model.tagWeights),
    lemmaWeights: model.lemmaWeights,
  });
}

export function decodeModel(bytes: Uint8Array, file: string): Model {
  const { header, arrays } = unpack<Header, Record<string, StoredArray>>(FORMAT, bytes, file);
  const tags = new TagSet(header.tags);
  const { entryTags, entryCounts } = arrays;
  const entries = header.forms.map((form, i) => ({
    form,
    lemma: header.lemmas[i],
    tag: tags.trained[entryTags[i]],
    count: entryCounts[i],
  }));
  return {
    tags,
    lexicon: new Lexicon(entries),
    spellings: new Map(header.spellings),
    uposWeights: chainWeights("upos", arrays),
    tagWeights: chainWeights("tag", arrays),
    lemmaWeights: arrays.lemmaWeights as Float32Array,
    analyzer: header.analyzer,
  };
}

function chainArrays(name: string, weights: ChainWeights): Record<string, StoredArray> {
  return {
    [`${name}Index`]: weights.index.slots,
    [`${name}RowStarts`]: weights.rowStarts,
    [`${name}Parts`]: weights.parts,
    [`${name}Values`]: weights.values,
    [`${name}Hashed`]: weights.hashed,
  };
}

function chainWeights(name: string, arrays: Record<string, StoredArray>): ChainWeights {
  return {
    index: new KeyIndex(arrays[`${name}Index`] as Int32Array),
    rowStarts: arrays[`${name}RowStarts`] as Int32Array,
    parts: arrays[`${name}Parts`] as Uint16Array,
    values: arrays[`${name}Values`] as Float32Array,
    hashed: arrays[`${name}Hashed`] as Float32Array,
  };
}
