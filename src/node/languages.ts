// Where languages lie on disk, as sources and as builds, and opening them and single transducers from there.

import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { Language } from "../morphology/language.js";
import { type Manifest, MANIFEST_FILE, parseManifest } from "../morphology/manifest.js";
import { hasMagic } from "../runtime/container.js";
import { MLT } from "../runtime/tables.js";
import { Transducer } from "../runtime/transducer.js";
import { embeddedBuild, unpackBuild } from "./unpack.js";
import { packageRoot, readBytes, readText } from "./files.js";
import { fileHost, isFile, isFolder } from "./host.js";

const SHIPPED = join(packageRoot, "lang");

/** The codes of the languages that come with mlfst. */
export function shippedLanguages(): string[] {
  return fileHost.list(SHIPPED).filter((code) => isFile(join(SHIPPED, code, MANIFEST_FILE)));
}

/** The source folder of a shipped language, or of the user's own. */
export function languageFolder(language: string): string {
  const folder = shippedLanguages().includes(language) ? join(SHIPPED, language) : language;
  if (isFile(join(folder, MANIFEST_FILE))) {
    if (isShipped(folder)) unpackOnce(folder);
    return folder;
  }
  if (isFolder(language))
    throw new InputError(`this folder has no ${MANIFEST_FILE}; mlfst init makes a language`, { file: language });
  throw new InputError(
    `unknown language "${language}"; give a folder with a ${MANIFEST_FILE}, or one of: ${shippedLanguages().join(", ")}`,
  );
}

const tried = new Set<string>();

/** Installing the package does this; where install scripts are off, the first use does. */
function unpackOnce(folder: string): void {
  const built = buildFolder(folder);
  if (tried.has(built) || isFile(join(built, MANIFEST_FILE))) return;
  tried.add(built);
  const build = embeddedBuild(basename(built));
  if (build) unpackBuild(build, built, folder);
}

/** For the package's install script. */
export function unpackShipped(): void {
  for (const code of shippedLanguages()) unpackOnce(join(SHIPPED, code));
}

export function isShipped(folder: string): boolean {
  return dirname(resolve(folder)) === SHIPPED;
}

/** Where a language's build goes. */
export function buildFolder(folder: string): string {
  return isShipped(folder) ? join(packageRoot, "compiled", basename(resolve(folder))) : join(folder, "compiled");
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST_FILE);
  return parseManifest(readText(file), file);
}

/** Opens a shipped language by its code, or a built language by its folder. */
export function loadLanguage(language: string): Language {
  const folder = languageFolder(language);
  return new Language(buildReader(folder), buildFolder(folder));
}

/** Reads the files of a language's build. A shipped one that could not be unpacked is read from its module. */
export function buildReader(folder: string): (file: string) => Uint8Array {
  const built = buildFolder(folder);
  if (isFile(join(built, MANIFEST_FILE))) return (file) => readBytes(join(built, file));
  const build = isShipped(folder) ? embeddedBuild(basename(built)) : undefined;
  if (!build) throw new InputError(`this language is not built yet; run: mlfst build ${folder}`, { file: folder });
  return build.read;
}

/** Opens a .mlt file. */
export function loadTransducer(file: string): Transducer {
  return openTransducer(file);
}

/** As `loadTransducer`, for a file that may have been read already. */
export function openTransducer(file: string, bytes: Uint8Array = readBytes(file)): Transducer {
  if (!hasMagic(MLT, bytes)) {
    const isBinary = bytes.subarray(0, 64).includes(0);
    const isSource = !isBinary && /\.(?:fst|mlfst|lexc|lexd|xfst|foma)$/.test(file);
    if (isSource || /\.(?:a|att|fst|foma|fomabin|bin|hfst|hfstol)$/.test(file)) {
      const advice = `make one with: mlfst ${isSource ? "compile" : "import"} ${file} -o FILE.mlt`;
      throw new InputError(`this is not an mlfst transducer; ${advice}`, { file });
    }
  }
  return Transducer.fromBytes(bytes, file);
}
