import { WEIGHT_UNIT } from "../fst/labels.js";
import { ByteBuffer } from "./byte-buffer.js";
import type { ResultSet } from "./result-set.js";
import type { View } from "./view.js";

/** A label's fields: its output's place in `words`, its length in bytes and in characters, and its part in a hash. */
const START = 0;
const BYTES = 1;
const CHARACTERS = 2;
const HASH = 3;
const HASH_SHIFT = 4;
const FIELDS = 5;
const HASH_BASE = 31;

/** What each label writes, laid out so that a path is spelt four bytes at a time. */
export class LabelOutputs {
  /** By label: its weight, in whole units. */
  readonly units: Float64Array;
  private readonly fields: Int32Array;
  /** The symbols in UTF-8, each padded to a whole word. */
  private readonly words: Int32Array;
  private readonly longest: number;

  constructor({ symbols, output, weight }: View) {
    const text = new ByteBuffer();
    const ofSymbol = symbols.map((name) => {
      const start = text.length;
      text.text(name);
      const bytes = text.length - start;
      const { characters, hash, shift } = measure(text.bytes, start, text.length);
      while (text.length % 4 !== 0 || text.length === start) text.byte(0);
      return [start / 4, bytes, characters, hash, shift];
    });
    this.words = new Int32Array(text.bytes.buffer, 0, text.length / 4);
    this.fields = new Int32Array(FIELDS * output.length);
    output.forEach((symbol, label) => this.fields.set(ofSymbol[symbol], FIELDS * label));
    this.longest = ofSymbol.reduce((most, fields) => Math.max(most, fields[BYTES]), 0);
    this.units = weight.map((each) => Math.round(each * WEIGHT_UNIT));
  }

  /** Adds the output of the first `depth` labels of a path. */
  addPath(results: ResultSet, path: Int32Array, depth: number): void {
    const { fields, words, units: unitsOf } = this;
    const { text } = results;
    text.reserve(depth * this.longest + 4);
    const { data } = text;
    let at = text.length;
    let units = 0;
    let characters = 0;
    let hash = 0;
    for (let i = 0; i < depth; i++) {
      const row = FIELDS * path[i];
      const end = at + fields[row + BYTES];
      // Writing a word even for the empty symbol leaves a branch only for tags.
      let word = fields[row + START];
      do data.setInt32(at, words[word++], true);
      while ((at += 4) < end);
      at = end;
      units += unitsOf[path[i]];
      characters += fields[row + CHARACTERS];
      hash = (Math.imul(hash, fields[row + HASH_SHIFT]) + fields[row + HASH]) | 0;
    }
    text.length = at;
    results.add(units, characters, hash);
  }
}

export function addText(results: ResultSet, output: string, units: number): void {
  const { text } = results;
  const start = text.length;
  text.text(output);
  const { characters, hash } = measure(text.bytes, start, text.length);
  results.add(units, characters, hash);
}

/** The hash is a polynomial, so that of two joined strings is the first's times the second's `shift`, plus its own. */
function measure(bytes: Uint8Array, from: number, to: number): { characters: number; hash: number; shift: number } {
  let [characters, hash, shift] = [0, 0, 1];
  for (let at = from; at < to; at++) {
    hash = (Math.imul(hash, HASH_BASE) + bytes[at]) | 0;
    shift = Math.imul(shift, HASH_BASE);
    if ((bytes[at] & 0xc0) !== 0x80) characters++;
  }
  return { characters, hash, shift };
}
