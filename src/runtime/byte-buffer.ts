// Output is gathered as bytes, since making a string of each result would take longer than finding it.

const encoder = new TextEncoder();

/** A growable run of UTF-8. `bytes` and `data`, two views of it, are replaced when it grows. */
export class ByteBuffer {
  bytes: Uint8Array;
  data: DataView;
  length = 0;

  constructor(capacity: number = 1024) {
    this.bytes = new Uint8Array(capacity);
    this.data = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
      this.data = new DataView(larger.buffer);
    }
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  copy(source: Uint8Array, from: number = 0, to: number = source.length): void {
    const bytes = this.reserve(to - from);
    let length = this.length;
    while (from < to) bytes[length++] = source[from++];
    this.length = length;
  }

  /** As `copy`, four bytes at a time. */
  append(source: ByteBuffer, from: number, to: number): void {
    this.reserve(to - from);
    const { data } = this;
    let length = this.length;
    for (; from + 4 <= to; from += 4, length += 4) data.setInt32(length, source.data.getInt32(from, true), true);
    this.length = length;
    this.copy(source.bytes, from, to);
  }

  text(text: string): void {
    const bytes = this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.length === 0 ? bytes : bytes.subarray(this.length)).written;
  }
}
