import { deflateSync, inflateSync } from "fflate";
import { ANALYZER_FILE, Language, NORMALIZER_FILE, resourceFile, transducerFile } from "../morphology/language.js";
import { MANIFEST_FILE } from "../morphology/manifest.js";

/** The files of a built language, each deflated and in base64: a form that any script or bundle can hold. */
export type Pack = Record<string, string>;

const CHUNK = 8192;

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** `read` gives a file of the build, as for `Language`. */
export function packLanguage(read: (file: string) => Uint8Array): Pack {
  const { hasNormalizer, transducers, resources } = new Language(read).manifest;
  const files = [MANIFEST_FILE, ANALYZER_FILE, ...transducers.map(transducerFile), ...resources.map(resourceFile)];
  if (hasNormalizer) files.push(NORMALIZER_FILE);
  return Object.fromEntries(files.map((file) => [file, toBase64(deflateSync(toPlanes(file, read(file))))]));
}

/** Each file is inflated only when the language first needs it. */
export function unpackLanguage(pack: Pack, code: string): Language {
  return new Language((file) => fromPlanes(file, inflateSync(fromBase64(pack[file]))), code);
}

// A transducer is mostly small 32-bit numbers, which deflate far better with the first bytes of all of them together,
// then the second bytes, and so on. Its length is always a multiple of four.
const toPlanes = (file: string, bytes: Uint8Array): Uint8Array => (file.endsWith(".mlt") ? transpose(bytes, 4) : bytes);
const fromPlanes = (file: string, bytes: Uint8Array): Uint8Array =>
  file.endsWith(".mlt") ? transpose(bytes, bytes.length / 4) : bytes;

function transpose(bytes: Uint8Array, columns: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let column = 0, to = 0; column < columns; column++)
    for (let from = column; from < bytes.length; from += columns) result[to++] = bytes[from];
  return result;
}
