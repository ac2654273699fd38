// Three words in four of running text are repeats, so their answers are kept, as the bytes that were printed.

import { powerOfTwoAbove } from "../../fst/int-vector.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";

const RING_BYTES = 48 * 2 ** 20;
/** Short input never pays for more than this. */
const FIRST_RING_BYTES = 2 ** 18;
const BYTES_PER_SLOT = 64;
const MAX_ENTRY_BYTES = 1 << 16;

/** The offsets of an entry's fields. Its answer follows its key. */
const KEY_LENGTH = 0;
const ANSWER_LENGTH = 2;
const TAG = 4;
const KEY = 5;

/**
 * A cache from bytes to bytes, of fixed size. Entries go round a ring, and the oldest are written over; one that is
 * used late in its life is written again, so the frequent words stay. Nothing is deleted, and nothing is allocated.
 */
export class AnswerTable {
  private ring!: ByteBuffer;
  private size = 0;
  /** By hash: when the entry was written, counted in all the bytes that have gone round the ring. */
  private slots!: Float64Array;
  private now = 0;

  constructor(private readonly fullSize: number = RING_BYTES) {
    this.begin(Math.min(FIRST_RING_BYTES, fullSize));
  }

  /** Adds a key's answer to `out`. False if there is none with a tag of at least `least`. */
  recall(key: ByteBuffer, from: number, to: number, least: number, out: ByteBuffer): boolean {
    const written = this.slots[hashOf(key, from, to) & (this.slots.length - 1)];
    const age = this.now - written;
    if (age > this.size) return false;
    const { data } = this.ring;
    const entry = (written - Math.floor(written / this.size) * this.size) | 0;
    const tag = data.getUint8(entry + TAG);
    if (data.getUint16(entry + KEY_LENGTH, true) !== to - from || tag < least) return false;
    let at = entry + KEY;
    let i = from;
    for (; i + 4 <= to; i += 4, at += 4) if (data.getInt32(at, true) !== key.data.getInt32(i, true)) return false;
    for (; i < to; i++, at++) if (data.getUint8(at) !== key.bytes[i]) return false;
    const start = out.length;
    out.append(this.ring, at, at + data.getUint16(entry + ANSWER_LENGTH, true));
    if (age > this.size / 2) this.remember(key, from, to, tag, out, start);
    return true;
  }

  /** The answer is what `out` holds from `start` on. A very long one is not kept. */
  remember(key: ByteBuffer, from: number, to: number, tag: number, out: ByteBuffer, start: number): void {
    const length = KEY + to - from + out.length - start;
    if (this.size < this.fullSize && this.ring.length + length > this.size) this.begin(this.fullSize);
    const { ring, size } = this;
    if (length >= Math.min(MAX_ENTRY_BYTES, size)) return;
    if (ring.length + length > size) {
      this.now += size - ring.length;
      ring.length = 0;
    }
    this.slots[hashOf(key, from, to) & (this.slots.length - 1)] = this.now;
    this.now += length;
    ring.data.setUint16(ring.length + KEY_LENGTH, to - from, true);
    ring.data.setUint16(ring.length + ANSWER_LENGTH, out.length - start, true);
    ring.data.setUint8(ring.length + TAG, tag);
    ring.length += KEY;
    ring.append(key, from, to);
    ring.append(out, start, out.length);
  }

  private begin(size: number): void {
    this.size = size;
    this.ring = new ByteBuffer(size);
    this.slots = new Float64Array(powerOfTwoAbove(size / BYTES_PER_SLOT));
    // The empty slots are then too old to count.
    this.now = 2 * size;
  }
}

function hashOf({ bytes, data }: ByteBuffer, from: number, to: number): number {
  let hash = to - from;
  for (; from + 4 <= to; from += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ data.getInt32(from, true), 0x9e3779b1);
  for (; from < to; from++) hash = Math.imul(hash ^ (hash >>> 15) ^ bytes[from], 0x9e3779b1);
  return hash >>> 10;
}
