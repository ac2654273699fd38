import { InputError } from "../errors.js";

export interface DecodeOptions {
  /** The name that errors give. */
  file: string;
  /** Used when the bytes carry no byte-order mark and are not UTF-8, since one option serves all of a run's files. */
  encoding?: string;
  /** Use `encoding` even for what is valid UTF-8, as SFST's 8-bit compiler does. */
  literally?: boolean;
}

/** The encoding that the first bytes announce: by a byte-order mark, or by the zero bytes of unmarked UTF-16. */
export function detectEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return "utf-8";
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // The high bytes of spaces and newlines are zero, and those of alphabetic scripts are small.
  const length = Math.min(head.length, 4096) & ~1;
  const [zeros, small] = [
    [0, 0],
    [0, 0],
  ];
  for (let i = 0; i < length; i++) {
    if (head[i] === 0) zeros[i & 1]++;
    if (head[i] <= 0x20) small[i & 1]++;
  }
  const high = zeros[1] >= zeros[0] ? 1 : 0;
  if (zeros[high] > 4 * zeros[1 - high] && small[high] > 0.4 * length) return high === 1 ? "utf-16le" : "utf-16be";
  return undefined;
}

export interface Decoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream?: boolean }): string;
}

/** The web's "latin1" is really Windows-1252. SFST's 8-bit grammars need each byte to be the code point. */
const LATIN_1: Decoder = {
  encoding: "latin1",
  decode: (bytes = new Uint8Array()) => new TextDecoder("utf-16le").decode(Uint16Array.from(bytes)),
};

export function createDecoder(encoding: string): Decoder {
  if (/^(?:latin-?1|iso-?8859-1)$/i.test(encoding)) return LATIN_1;
  try {
    return new TextDecoder(encoding.replace(/^latin-/i, "latin"), { fatal: true });
  } catch {
    throw new InputError(`unknown encoding "${encoding}"; try utf-8, utf-16le, utf-16be or latin1`);
  }
}

/** Decodes a whole file. The result has no byte-order mark, and its lines end in "\n" whatever they ended in. */
export function decodeText(bytes: Uint8Array, { file, encoding, literally }: DecodeOptions): string {
  const marked = detectEncoding(bytes);
  const named = createDecoder(marked ?? encoding ?? "utf-8");
  const decoder = !marked && encoding && !literally && isUtf8Text(bytes) ? createDecoder("utf-8") : named;
  let text: string;
  try {
    // Unless it streams, Node 20 takes a shortcut that reads Windows-1252 as Latin-1.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw undecodable(bytes, decoder.encoding, file);
  }
  if (text.includes("\0")) throw notText(bytes, file);
  return unifyNewlines(text);
}

const isUtf8Text = (bytes: Uint8Array): boolean => !/[\0\ufffd]/.test(new TextDecoder().decode(bytes));

export function unifyNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function notText(bytes: Uint8Array, file: string): InputError {
  const reason = "this is not a text file: it holds zero bytes; save it as UTF-8 or UTF-16 text";
  return new InputError(describeBinary(bytes) ?? reason, { file });
}

function describeBinary([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0x1f && b === 0x8b) return "this file is compressed; unpack it with gunzip first";
  const isOffice = (a === 0x50 && b === 0x4b && c === 3 && d === 4) || (a === 0xd0 && b === 0xcf && c === 0x11);
  return isOffice ? "this is a spreadsheet, a document or an archive; save it as CSV or as plain text" : undefined;
}

/** The error for bytes that `encoding` rejects, placed at the first bad one. */
export function undecodable(bytes: Uint8Array, encoding: string, file: string, firstLine: number = 1): InputError {
  const binary = describeBinary(bytes);
  if (binary) return new InputError(binary, { file });
  const lossy = new TextDecoder(encoding).decode(bytes);
  const lines = unifyNewlines(lossy.slice(0, Math.max(0, lossy.indexOf("\ufffd")))).split("\n");
  return new InputError(
    `this is not valid ${encoding.toUpperCase()}; name the file's encoding with --encoding (for example --encoding latin1)`,
    { file, line: firstLine + lines.length - 1, column: Array.from(lines.at(-1)!).length + 1 },
  );
}
