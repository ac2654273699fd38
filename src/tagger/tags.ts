// Tags, and the parts of them that weights attach to.

import { type Feats, formatFeats, parseFeats } from "../text/conllu.js";
import { hashText, mix } from "./hash.js";

/** The features in which words agree, and which SMA++ reports. */
export const CORE_FEATURES: readonly string[] = ["Gender", "Number", "Person", "Case"];

/** A part of speech with all its features. */
export interface Tag {
  upos: string;
  feats: Feats;
  /** The FEATS column. */
  column: string;
  hash: number;
  uposHash: number;
  /** The hash of the part of speech and the core features together. */
  core: number;
  /** The hash of each core feature's value, or 0. */
  values: number[];
  /**
   * What weights attach to, so that a rare tag learns from the tags that resemble it: first `atoms` single feature
   * values (an absence is a value too), then the core features together, then the whole tag.
   */
  parts: number[];
  atoms: number;
}

/** The tags of a treebank, and those made later from an analyser's readings. */
export class TagSet {
  readonly trained: Tag[];
  readonly byUpos: Map<string, Tag[]> = new Map();
  readonly featureNames: Set<string> = new Set();
  private readonly namesByUpos = new Map<string, Set<string>>();
  private readonly partIds = new Map<string, number>();
  private readonly tags = new Map<string, Tag>();

  /** Takes distinct pairs of UPOS and FEATS. Their order decides the numbers of the parts. */
  constructor(pairs: readonly (readonly [string, string])[]) {
    for (const [upos, column] of pairs) {
      if (!this.byUpos.has(upos)) {
        this.byUpos.set(upos, []);
        this.namesByUpos.set(upos, new Set());
      }
      for (const name of Object.keys(parseFeats(column))) {
        this.namesByUpos.get(upos)!.add(name);
        this.featureNames.add(name);
      }
    }
    this.trained = pairs.map(([upos, column]) => {
      const tag = this.create(upos, column, true);
      this.byUpos.get(upos)!.push(tag);
      return tag;
    });
  }

  get partCount(): number {
    return this.partIds.size;
  }

  /** A tag that training never saw has only the parts that it did see. */
  get(upos: string, feats: Feats): Tag {
    const column = formatFeats(feats);
    return this.tags.get(`${upos}\t${column}`) ?? this.create(upos, column, false);
  }

  private create(upos: string, column: string, isTrained: boolean): Tag {
    const feats = parseFeats(column);
    const numbered = (names: string[]): number[] => {
      if (isTrained) for (const name of names) if (!this.partIds.has(name)) this.partIds.set(name, this.partIds.size);
      return names.map((name) => this.partIds.get(name)).filter((id) => id !== undefined);
    };
    const key = `${upos}\t${column}`;
    const atoms = numbered([...this.namesByUpos.get(upos)!].map((name) => `${name}=${feats[name] ?? ""}`));
    const values = CORE_FEATURES.map((name) => (name in feats ? hashText(`${name}=${feats[name]}`) : 0));
    const uposHash = hashText(upos);
    const core = values.reduce(mix, uposHash);
    const parts = [...atoms, ...numbered(this.featureNames.size > 0 ? [`core ${core}`, key] : [key])];
    const tag = {
      upos,
      feats,
      column,
      hash: hashText(key),
      uposHash,
      core,
      values,
      parts,
      atoms: atoms.length,
    };
    this.tags.set(key, tag);
    return tag;
  }
}
