// Output is gathered as bytes, since making a string of each result would take longer than finding it.

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** Shorter text is encoded here, as calling the platform's encoder costs more than it saves. */
const SHORT_TEXT = 48;

/** A growable run of UTF-8. `bytes` and `data`, two views of it, are replaced when it grows. */
export class ByteBuffer {
  bytes: Uint8Array;
  data: DataView;
  length = 0;

  /** An empty buffer of some capacity, or one over bytes that are there already. */
  constructor(contents: number | Uint8Array = 1024) {
    const isNew = typeof contents === "number";
    this.bytes = isNew
      ? new Uint8Array(contents)
      : new Uint8Array(contents.buffer, contents.byteOffset, contents.length);
    this.data = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    if (!isNew) this.length = contents.length;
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

  pair(first: number, second: number): void {
    const bytes = this.reserve(2);
    bytes[this.length++] = first;
    bytes[this.length++] = second;
  }

  /** Copies whole characters. Eight bytes of UTF-8 are never a NaN, so they pass through a double unchanged. */
  append(source: ByteBuffer, from: number = 0, to: number = source.length): void {
    const bytes = this.reserve(to - from);
    const { data } = this;
    const { data: words } = source;
    let at = this.length;
    const end = (this.length += to - from);
    if (to - from < 8) {
      while (from < to) bytes[at++] = source.bytes[from++];
      return;
    }
    for (; from + 8 < to; from += 8, at += 8) data.setFloat64(at, words.getFloat64(from, true), true);
    data.setFloat64(end - 8, words.getFloat64(to - 8, true), true);
  }

  text(text: string): void {
    const { length } = text;
    const bytes = this.reserve(3 * length);
    let at = this.length;
    let i = 0;
    for (; i < length && length <= SHORT_TEXT; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) bytes[at++] = code;
      else if (code >= 0xd800) break;
      else {
        if (code >= 0x800) bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = code >= 0x800 ? 0x80 | ((code >> 6) & 0x3f) : 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
      }
    }
    this.length = i === length ? at : at + encoder.encodeInto(text.slice(i), bytes.subarray(at)).written;
  }

  toText(from: number, to: number): string {
    return decoder.decode(this.bytes.subarray(from, to));
  }
}
