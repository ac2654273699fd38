// Names the steps of a plan by their contents.

const CHUNK = new Int32Array(1024);

/** A 128-bit hash for cache keys. It guards against accidents, not against an adversary. */
export class Digest {
  private a = 0x6a09e667;
  private b = 0x3c6ef372;
  private c = 0x510e527f;
  private d = 0x1f83d9ab;

  int(value: number): this {
    return this.ints(Int32Array.of(value));
  }

  ints(values: Int32Array): this {
    let { a, b, c, d } = this;
    // Each lane feeds the next, and each step can be undone, so no difference is lost before the end.
    for (let i = 0; i <= values.length; i++) {
      const value = i < values.length ? values[i] : ~values.length;
      a = (scramble(a ^ value, 0x85ebca6b) + d) | 0;
      b = (scramble(b ^ a, 0xc2b2ae35) + value) | 0;
      c = (scramble(c ^ b, 0x27d4eb2f) + a) | 0;
      d = (scramble(d ^ c, 0x9e3779b1) + b) | 0;
    }
    [this.a, this.b, this.c, this.d] = [a, b, c, d];
    return this;
  }

  text(text: string): this {
    for (let from = 0; from <= text.length; from += 2 * CHUNK.length - 1) {
      const end = Math.min(text.length, from + 2 * CHUNK.length - 1);
      let count = 0;
      let at = from;
      for (; at + 1 < end; at += 2) CHUNK[count++] = text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16);
      CHUNK[count++] = at < end ? text.charCodeAt(at) : -1;
      this.ints(CHUNK.subarray(0, count));
    }
    return this;
  }

  bytes(bytes: Uint8Array): this {
    const words = new Int32Array((bytes.length >> 2) + 2).fill(bytes.length, -1);
    new Uint8Array(words.buffer).set(bytes);
    return this.ints(words);
  }

  hex(): string {
    this.int(0);
    return [this.a, this.b, this.c, this.d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

function scramble(value: number, multiplier: number): number {
  const product = Math.imul(value, multiplier);
  return product ^ (product >>> 15);
}
