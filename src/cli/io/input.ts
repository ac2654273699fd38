// Streams files or standard input as whole lines of UTF-8, whatever their encoding, line endings or compression.

import { isUtf8 } from "node:buffer";
import { createReadStream, fstatSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../errors.js";
import { fileError } from "../../node/files.js";
import { createDecoder, type Decoder, detectEncoding, notText, undecodable, unifyNewlines } from "../../text/decode.js";

export const MAX_LINE_BYTES: number = 16 * 2 ** 20;
const LF = 10;
const CR = 13;

/** What messages call an input. */
export const nameOfInput = (path: string): string => (path === "-" ? "standard input" : path);

/** Whole lines of valid UTF-8, each ending in "\n". */
export interface Chunk {
  file: string;
  firstLine: number;
  bytes: Uint8Array;
}

export interface LineBatch {
  file: string;
  firstLine: number;
  lines: string[];
}

/** Streams files (standard input if there are none, or for "-"), yielding lines as soon as they arrive. */
export async function* readLines(files: string[], encoding?: string): AsyncGenerator<LineBatch> {
  for await (const { file, firstLine, bytes } of readChunks(files, encoding)) {
    yield { file, firstLine, lines: bytes.toString("utf8", 0, bytes.length - 1).split("\n") };
  }
}

/** As `readLines`, without making strings. */
export async function* readChunks(files: string[], encoding?: string): AsyncGenerator<Chunk & { bytes: Buffer }> {
  for (const path of files.length > 0 ? files : ["-"]) {
    const file = nameOfInput(path);
    let line = 1;
    for await (let bytes of wholeLines(asUtf8(open(path, file), file, encoding), () => ({ file, line }))) {
      if (!isUtf8(bytes)) throw undecodable(bytes, "utf-8", file, line);
      if (bytes.includes(0)) throw notText(bytes, file);
      if (line === 1 && detectEncoding(bytes) === "utf-8") bytes = bytes.subarray(3);
      if (bytes.includes(CR)) bytes = Buffer.from(unifyNewlines(bytes.toString()));
      yield { file, firstLine: line, bytes };
      for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) line++;
    }
  }
}

async function* open(path: string, file: string): AsyncGenerator<Buffer> {
  try {
    if (path === "-" && fstatSync(0).isDirectory()) throw new Error("it is a folder");
    const stream = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 17 });
    // An error in either stream reaches the loop that reads, so the callback has nothing to do.
    yield* path.endsWith(".gz") ? pipeline(stream, createGunzip({ chunkSize: 1 << 17 }), () => {}) : stream;
  } catch (error) {
    throw fileError(error, "read", file);
  }
}

async function* asUtf8(pieces: AsyncIterable<Buffer>, file: string, encoding?: string): AsyncGenerator<Buffer> {
  let decoder: Decoder | undefined;
  const decode = (piece?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder!.decode(piece, { stream: piece !== undefined }));
    } catch {
      throw new InputError(`this is not valid ${decoder!.encoding.toUpperCase()}; name its encoding with --encoding`, {
        file,
      });
    }
  };
  for await (const piece of pieces) {
    decoder ??= createDecoder(detectEncoding(piece) ?? encoding ?? "utf-8");
    yield decoder.encoding === "utf-8" ? piece : decode(piece);
  }
  if (decoder && decoder.encoding !== "utf-8") yield decode();
}

async function* wholeLines(
  pieces: AsyncIterable<Buffer>,
  place: () => { file: string; line: number },
): AsyncGenerator<Buffer> {
  let rest: Buffer[] = [];
  let restLength = 0;
  let afterCr = false;
  for await (let piece of pieces) {
    if (piece.length === 0) continue;
    // The two bytes of a CRLF may arrive apart.
    if (afterCr && piece[0] === LF) piece = piece.subarray(1);
    afterCr = piece.at(-1) === CR;
    const end = Math.max(piece.lastIndexOf(LF), piece.lastIndexOf(CR)) + 1;
    if (restLength + piece.length > MAX_LINE_BYTES) {
      const lineEnd = end > 0 ? piece.findIndex((byte) => byte === LF || byte === CR) : piece.length;
      if (restLength + lineEnd > MAX_LINE_BYTES)
        throw new InputError("this line is longer than the limit of 16 MiB", place());
    }
    if (end > 0) {
      yield Buffer.concat([...rest, piece.subarray(0, end)]);
      rest = [];
      restLength = 0;
    }
    rest.push(piece.subarray(end));
    restLength += piece.length - end;
  }
  if (restLength > 0) yield Buffer.concat([...rest, Buffer.of(LF)]);
}
