import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { Language } from "../morphology/language.js";
import { type Manifest, MANIFEST_FILE, parseManifest } from "../morphology/manifest.js";
import { hasMagic } from "../runtime/container.js";
import { MLT } from "../runtime/tables.js";
import { Transducer } from "../runtime/transducer.js";
import { packageRoot, readBytes, readText } from "./files.js";
import { fileHost, isFile, isFolder } from "./host.js";

const SHIPPED = join(packageRoot, "lang");

/** The codes of the languages that come with mlfst. */
export function shippedLanguages(): string[] {
  return fileHost.list(SHIPPED).filter((code) => isFile(join(SHIPPED, code, MANIFEST_FILE)));
}

/** The source folder of a shipped language, or of the user's own. */
export function languageFolder(language: string): string {
  if (shippedLanguages().includes(language)) return join(SHIPPED, language);
  if (isFile(join(language, MANIFEST_FILE))) return language;
  if (isFolder(language))
    throw new InputError(`this folder has no ${MANIFEST_FILE}; mlfst init makes a language`, { file: language });
  throw new InputError(
    `unknown language "${language}"; give a folder with a ${MANIFEST_FILE}, or one of: ${shippedLanguages().join(", ")}`,
  );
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
  const built = buildFolder(folder);
  if (!isFile(join(built, MANIFEST_FILE)))
    throw new InputError(`this language is not built yet; run: mlfst build ${folder}`, { file: folder });
  return new Language((file) => readBytes(join(built, file)), built);
}

/** Opens a .mlt file. */
export function loadTransducer(file: string): Transducer {
  return openTransducer(file);
}

/** As `loadTransducer`, for a file that may have been read already. */
export function openTransducer(file: string, bytes: Uint8Array = readBytes(file)): Transducer {
  if (/\.(?:a|att|fst|mlfst)$/.test(file) && !hasMagic(MLT, bytes)) {
    throw new InputError(
      `this is not an mlfst transducer; make one with: mlfst ${file.endsWith("fst") ? "compile" : "import"} ${file} -o FILE.mlt`,
      { file },
    );
  }
  return Transducer.fromBytes(bytes, file);
}
