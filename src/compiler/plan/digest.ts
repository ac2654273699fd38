/** A 128-bit hash for cache keys. It guards against accidents, not against an adversary. */
export class Digest {
  private a = 0x6a09e667;
  private b = 0x3c6ef372;
  private c = 0x510e527f;
  private d = 0x1f83d9ab;

  int(value: number): this {
    // Each lane feeds the next, and each step can be undone, so no difference is lost before the end.
    this.a = scramble(this.a ^ value, 0x85ebca6b) + this.d;
    this.b = scramble(this.b ^ this.a, 0xc2b2ae35) + value;
    this.c = scramble(this.c ^ this.b, 0x27d4eb2f) + this.a;
    this.d = scramble(this.d ^ this.c, 0x9e3779b1) + this.b;
    return this;
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.int(text.charCodeAt(i));
    return this.int(~text.length);
  }

  bytes(bytes: Uint8Array): this {
    for (let i = 0; i < bytes.length; i += 4)
      this.int(bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24));
    return this.int(~bytes.length);
  }

  hex(): string {
    this.int(0).int(0);
    return [this.a, this.b, this.c, this.d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

function scramble(value: number, multiplier: number): number {
  const product = Math.imul(value, multiplier);
  return product ^ (product >>> 15);
}
