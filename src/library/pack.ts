// library/ lets the package work where it has no files: in a bundle or a browser. Start here, with the form in which a
// language is embedded; package.json chooses between on-disk.ts and bundled.ts for what `index.ts` calls "#platform".

import { deflateSync, inflateSync } from "fflate";
import { ANALYZER_FILE, Language, NORMALIZER_FILE, resourceFile, transducerFile } from "../morphology/language.js";
import { MANIFEST_FILE } from "../morphology/manifest.js";
import { fromPlanes, toPlanes } from "../runtime/planes.js";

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
