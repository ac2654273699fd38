// foreign/ reads other tools' transducers, a file for each format, and writes AT&T text. Start here: this tells the
// formats apart by their first bytes, whatever the file is called, and names those that it cannot read.

import { gunzipSync } from "fflate";
import { InputError } from "../../errors.js";
import type { Fst } from "../../fst/fst.js";
import { decodeText } from "../../text/decode.js";
import { hasMagic } from "../container.js";
import { crc32 } from "../crc32.js";
import type { NamedWorkspace } from "../symbols.js";
import { MLT } from "../tables.js";
import { readAtt } from "./att.js";
import type { AttOptions } from "./dialects.js";
import { isFomaText, readFomaText } from "./foma.js";
import { isHfstFile, openHfstFile, readOptimizedLookup } from "./hfst.js";
import { isSfstFile, readSfstFile } from "./sfst.js";

const MAX_UNPACKED_MIB = 500;
/** By their first four bytes. */
const UNREADABLE: Record<string, string> = {
  "\xd6\xfd\xb2\x7e": "this is an OpenFst binary file; print it as AT&T text with fstprint, and import that",
  LTTB: "this is an lttoolbox binary file; print it as AT&T text with lt-print -H, and import that",
};

export function readAnyFormat(
  ws: NamedWorkspace,
  packed: Uint8Array,
  file: string,
  options: AttOptions & { encoding?: string } = {},
): Fst {
  const refuse = (reason: string): InputError => new InputError(reason, { file });
  const bytes = gunzipped(packed, file);
  const fromFoma = (text: Uint8Array): Fst => {
    const stack = readFomaText(ws, text, file);
    if (stack.length > 1) throw refuse(`this file holds ${stack.length} transducers; save one alone in foma`);
    return stack[0].fst;
  };
  if (isHfstFile(bytes)) {
    const { type, body } = openHfstFile(bytes, file);
    if (type.startsWith("HFST_OL")) return readOptimizedLookup(ws, body, file);
    if (type === "FOMA") return fromFoma(body);
    throw refuse(`this is an HFST binary file of type ${type}; print it with hfst-fst2txt, and import that`);
  }
  if (isFomaText(bytes)) return fromFoma(bytes);
  if (isSfstFile(bytes)) return readSfstFile(ws, bytes, file).fst;
  if (hasMagic(MLT, bytes)) throw refuse("this is an mlfst transducer already");
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (Object.hasOwn(UNREADABLE, magic)) throw refuse(UNREADABLE[magic]);
  return readAtt(ws, decodeText(bytes, { file, encoding: options.encoding }), file, options);
}

/** The contents of a gzip file, and any other file as it is. */
export function gunzipped(bytes: Uint8Array, file: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    // The file ends in the checksum and the size of its contents.
    const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - 8, 8);
    const contents = trailer.getUint32(4, true) <= MAX_UNPACKED_MIB * 2 ** 20 && gunzipSync(bytes);
    if (contents && crc32(contents) === trailer.getUint32(0, true)) return contents;
  } catch {
    // Reported below, like a wrong checksum.
  }
  const reason = `this compressed file is cut short, corrupt, or holds more than the limit of ${MAX_UNPACKED_MIB} MiB`;
  throw new InputError(reason, { file });
}
