import { detectEncoding } from "./decode.js";

/**
 * Encodes an edited text as its file was saved: with the same line endings, and in UTF-8 or UTF-16 with or without a
 * byte-order mark. A file in another `encoding` becomes UTF-8 with a mark, which is read rightly whatever is named.
 */
export function encodeLike(original: Uint8Array, text: string, encoding: string = "utf-8"): Uint8Array {
  const detected = detectEncoding(original);
  const isWide = detected?.startsWith("utf-16") ?? false;
  const lines = text.replaceAll("\n", /\r\n?|\n/.exec(new TextDecoder(detected).decode(original))?.[0] ?? "\n");
  const isMarked = isWide ? original[0] >= 0xfe : detected !== undefined || !/^utf-?8$/i.test(encoding);
  const whole = isMarked ? `\ufeff${lines}` : lines;
  if (!isWide) return new TextEncoder().encode(whole);
  const units = new DataView(new ArrayBuffer(2 * whole.length));
  for (let i = 0; i < whole.length; i++) units.setUint16(2 * i, whole.charCodeAt(i), detected === "utf-16le");
  return new Uint8Array(units.buffer);
}
