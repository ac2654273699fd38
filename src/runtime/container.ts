// One envelope for all of mlfst's binary formats, so that each refuses a cut, changed or newer file in the same way.

import { InputError } from "../errors.js";
import { crc32 } from "./crc32.js";

/**
 * The envelope of every binary file that mlfst writes. All numbers are little-endian.
 *
 *   0   magic, 4 ASCII bytes        12  file length
 *   4   format version              16  length of the JSON header
 *   8   CRC-32 of all the rest      20  JSON header, then each array, padded to 8 bytes
 *
 * Reading costs one pass for the checksum; the arrays are views of the file's bytes.
 */
export interface Format {
  magic: string;
  version: number;
  /** What errors call it: "transducer", "tagger model". */
  name: string;
}

const ARRAY_TYPES = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
type ArrayType = keyof typeof ARRAY_TYPES;
export type StoredArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export interface Contents<Header, Arrays> {
  version: number;
  header: Header;
  arrays: Arrays;
}

const PREAMBLE = 20;
const padded = (length: number): number => Math.ceil(length / 8) * 8;

export function pack(format: Format, header: unknown, arrays: Record<string, StoredArray>): Uint8Array {
  const layout = Object.entries(arrays).map(([name, array]) => [name, array[Symbol.toStringTag], array.length]);
  const json = new TextEncoder().encode(JSON.stringify({ header, layout }));
  let offset = padded(PREAMBLE + json.length);
  const bytes = new Uint8Array(Object.values(arrays).reduce((sum, array) => sum + padded(array.byteLength), offset));
  bytes.set(new TextEncoder().encode(format.magic));
  bytes.set(json, PREAMBLE);
  for (const array of Object.values(arrays)) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    offset += padded(array.byteLength);
  }
  const words = new Uint32Array(bytes.buffer);
  words.set([format.version, 0, bytes.length, json.length], 1);
  words[2] = checksum(bytes);
  return bytes;
}

export function hasMagic(format: Format, bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === format.magic;
}

/** Opens any version up to `format.version`; the caller migrates older ones. */
export function unpack<Header, Arrays>(format: Format, bytes: Uint8Array, file: string): Contents<Header, Arrays> {
  const refuse = (reason: string): InputError => new InputError(reason, { file });
  if (!ArrayBuffer.isView(bytes)) throw refuse("expected the bytes of a file, as a Uint8Array");
  if (!hasMagic(format, bytes)) throw refuse(`this is not an mlfst ${format.name}`);
  if (bytes.length < PREAMBLE) throw refuse(`this ${format.name} is cut short`);
  if (bytes.byteOffset % 8 !== 0) bytes = Uint8Array.from(bytes);
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
  const [, version, sum, length, jsonLength] = words;
  if (version > format.version) {
    throw refuse(
      `this ${format.name} has format version ${version}, newer than the ${format.version} that this mlfst reads`,
    );
  }
  if (bytes.length < length) throw refuse(`this ${format.name} is cut short: ${bytes.length} of ${length} bytes`);
  if (bytes.length > length || checksum(bytes) !== sum) throw refuse(`this ${format.name} is corrupt: wrong checksum`);

  const json = new TextDecoder().decode(bytes.slice(PREAMBLE, PREAMBLE + jsonLength));
  const { header, layout } = JSON.parse(json) as { header: Header; layout: [string, ArrayType, number][] };
  const arrays: Record<string, StoredArray> = {};
  let offset = padded(PREAMBLE + jsonLength);
  for (const [name, type, count] of layout) {
    arrays[name] = new ARRAY_TYPES[type](bytes.buffer as ArrayBuffer, bytes.byteOffset + offset, count);
    offset += padded(arrays[name].byteLength);
  }
  return { version, header, arrays: arrays as Arrays };
}

function checksum(bytes: Uint8Array): number {
  return crc32(bytes.subarray(12), crc32(bytes.subarray(0, 8)));
}
