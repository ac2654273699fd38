// The published package holds each shipped language once: as the module that bundlers import, since they can take nothing
// else. This reads a build out of such a module, and writes it where a checkout has it, so that it opens as fast.

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { InputError } from "../errors.js";
import { resourceFile } from "../morphology/language.js";
import { MANIFEST_FILE, parseBuiltManifest } from "../morphology/manifest.js";
import { fromPlanes } from "../runtime/planes.js";
import { packageRoot, readBytes, writeAtomically } from "./files.js";

export interface EmbeddedBuild {
  files: string[];
  read(file: string): Uint8Array;
}

/** Undefined if scripts/embed.mjs has written no module for the language. Importing it could not be synchronous. */
export function embeddedBuild(code: string): EmbeddedBuild | undefined {
  const module = join(packageRoot, "dist/embedded/languages", `${code}.js`);
  if (!existsSync(module)) return undefined;
  // Its third line is the pack, as JSON.
  const pack: Record<string, string> = JSON.parse(new TextDecoder().decode(readBytes(module)).split("\n")[2]);
  return {
    files: Object.keys(pack),
    read: (file) => fromPlanes(file, inflateRawSync(Buffer.from(pack[file], "base64"))),
  };
}

/** Writes a build into `built`, and the resources that `folder` lacks into it. Does nothing where it may not write. */
export function unpackBuild({ files, read }: EmbeddedBuild, built: string, folder: string): void {
  const { resources, sources } = parseBuiltManifest(new TextDecoder().decode(read(MANIFEST_FILE)), MANIFEST_FILE);
  try {
    for (const source of Object.keys(sources)) {
      if (resources.includes(basename(source)) && !existsSync(join(folder, source)))
        writeAtomically(join(folder, source), read(resourceFile(basename(source))));
    }
    // The manifest comes last, as it is what says that the build is whole.
    for (const file of [...files.filter((name) => name !== MANIFEST_FILE), MANIFEST_FILE])
      writeAtomically(join(built, file), read(file));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
