// A word's results while they are found and printed: bytes in buffers that are reused, as objects would cost more.

import { grown } from "../fst/int-vector.js";
import { WEIGHT_UNIT } from "../fst/labels.js";
import { ByteBuffer } from "./byte-buffer.js";

export interface Result {
  output: string;
  weight: number;
}

const FEW = 64;
const SORTED_BY_INSERTION = 200;
const HASH_BASE = 31;

/**
 * The distinct outputs for one input, as UTF-8 in one reused buffer. Result `r` is `text.bytes[starts[r] … starts[r + 1])`.
 * After `sort`, `order` lists them by weight, then length in characters, then code point.
 */
export class ResultSet {
  readonly text: ByteBuffer = new ByteBuffer();
  count = 0;
  /** False if a result may have a byte that some format escapes. */
  isPlain = true;
  starts: Int32Array = new Int32Array(65);
  order: Int32Array = new Int32Array(64);
  private readonly units: number[] = [];
  private lengths: Int32Array = new Int32Array(64);
  private hashes: Int32Array = new Int32Array(64);
  /** Chains of results by hash: the first is `heads[hash & mask]`, plus one, and `chain` gives the next. */
  private heads: Int32Array = new Int32Array(FEW);
  /** It widens with the results, as a word that has few should touch little memory. */
  private mask = FEW - 1;
  private chain: Int32Array = new Int32Array(64);
  private size = 0;

  clear(): void {
    for (let result = 0; result < this.size; result++) this.heads[this.hashes[result] & this.mask] = 0;
    this.mask = FEW - 1;
    this.isPlain = true;
    this.size = this.count = this.text.length = 0;
  }

  /** Takes what was written to `text` since the last result. Equal text must come with an equal hash. */
  add(weightInUnits: number, characters: number, hash: number): void {
    const slot = hash & this.mask;
    const added = this.size;
    this.starts[added + 1] = this.text.length;
    for (let result = this.heads[slot] - 1; result >= 0; result = this.chain[result] - 1) {
      if (this.hashes[result] !== hash || this.compareText(result, added) !== 0) continue;
      this.units[result] = Math.min(this.units[result], weightInUnits);
      this.text.length = this.starts[added];
      return;
    }
    this.units[added] = weightInUnits;
    this.lengths[added] = characters;
    this.hashes[added] = hash;
    this.order[added] = added;
    this.chain[added] = this.heads[slot];
    this.heads[slot] = this.count = ++this.size;
    if (this.size === this.order.length) this.grow();
    if (this.size > this.mask) this.widen();
  }

  addText(output: string, weightInUnits: number): void {
    const { text } = this;
    const start = text.length;
    text.text(output);
    const { characters, hash } = measure(text.bytes, start, text.length);
    this.isPlain = false;
    this.add(weightInUnits, characters, hash);
  }

  sort(): void {
    const { order, count } = this;
    if (count > SORTED_BY_INSERTION) return void order.subarray(0, count).sort((a, b) => this.compare(a, b));
    for (let i = 1; i < count; i++) {
      const result = order[i];
      let low = 0;
      for (let high = i; low < high;) {
        const middle = (low + high) >> 1;
        if (this.compare(order[middle], result) > 0) high = middle;
        else low = middle + 1;
      }
      for (let j = i; j > low; j--) order[j] = order[j - 1];
      order[low] = result;
    }
  }

  weight(result: number): number {
    return this.units[result] / WEIGHT_UNIT;
  }

  toList(): Result[] {
    const list: Result[] = [];
    for (let i = 0; i < this.count; i++) {
      const result = this.order[i];
      const output = this.text.toText(this.starts[result], this.starts[result + 1]);
      list.push({ output, weight: this.weight(result) });
    }
    return list;
  }

  private compare(a: number, b: number): number {
    return this.units[a] - this.units[b] || this.lengths[a] - this.lengths[b] || this.compareText(a, b);
  }

  private compareText(a: number, b: number): number {
    const { bytes, data } = this.text;
    const endA = this.starts[a + 1];
    const endB = this.starts[b + 1];
    let i = this.starts[a];
    let j = this.starts[b];
    for (; i + 4 <= endA && j + 4 <= endB && data.getInt32(i, true) === data.getInt32(j, true); i += 4) j += 4;
    for (; i < endA && j < endB; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
    return endA - i - (endB - j);
  }

  private widen(): void {
    this.mask = 8 * this.size - 1;
    if (this.heads.length <= this.mask) this.heads = new Int32Array(this.mask + 1);
    else this.heads.fill(0, 0, this.size);
    for (let result = 0; result < this.size; result++) {
      const slot = this.hashes[result] & this.mask;
      this.chain[result] = this.heads[slot];
      this.heads[slot] = result + 1;
    }
  }

  private grow(): void {
    const length = 2 * this.size;
    this.starts = grown(this.starts, length + 1);
    this.order = grown(this.order, length);
    this.lengths = grown(this.lengths, length);
    this.hashes = grown(this.hashes, length);
    this.chain = grown(this.chain, length);
  }
}

/** A colon, a backslash or a control character. */
export const mayNeedEscape = (byte: number): boolean => byte < 32 || byte === 58 || byte === 92;

/** The hash is a polynomial, so that of two joined strings is the first's times the second's `shift`, plus its own. */
export function measure(
  bytes: Uint8Array,
  from: number,
  to: number,
): { characters: number; hash: number; shift: number } {
  let [characters, hash, shift] = [0, 0, 1];
  for (let at = from; at < to; at++) {
    hash = (Math.imul(hash, HASH_BASE) + bytes[at]) | 0;
    shift = Math.imul(shift, HASH_BASE);
    if ((bytes[at] & 0xc0) !== 0x80) characters++;
  }
  return { characters, hash, shift };
}
