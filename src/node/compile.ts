// Compiles grammars on disk, and remembers each result with the checksums of all that it was made from.
import { resolve } from "node:path";
import type { Compilation, CompileOptions, Grammar } from "../compiler/compile.js";
import { withReaders } from "../compiler/foreign/languages.js";
import type { Host } from "../compiler/host.js";
import type { Survey } from "../compiler/lint/survey.js";
import type { Shelf } from "../compiler/plan/shelf.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { type Format, pack, unpack } from "../runtime/container.js";
import { Transducer } from "../runtime/transducer.js";
import { FolderCache } from "./cache.js";
import { checksum } from "./checksum.js";
import { readBytes } from "./files.js";
import { fileHost, isFile, portablePath } from "./host.js";
import { stateLimit } from "./memory.js";

export interface CompileFileOptions extends Omit<CompileOptions, "host" | "cache" | "shelf"> {
  /** False to leave the cache folder unread and unwritten. */
  cache?: boolean;
  /** @internal Told each file that is read or looked for, even if the grammar then fails. */
  onRead?: (file: string) => void;
}

export interface FileCompilation extends Compilation {
  /** The contents of the .mlt file. */
  bytes: Uint8Array;
  /** Each file that was read, with its checksum. */
  files: Record<string, string>;
}

/** @internal A grammar that has been read, and nothing more. Its faults so far are in its reporter. */
export interface GrammarFile {
  grammar: Grammar;
  files: Record<string, string>;
  compile(): FileCompilation;
}

/** All that a compilation saw of the file system. A file that was looked for in vain has the checksum "". */
interface Footprint {
  files: Record<string, string>;
  folders: Record<string, string>;
  warnings: Diagnostic[];
  survey: Survey;
}

const BUILD: Format = { magic: "MLFB", version: 1, name: "cache entry" };

/** Compiles a grammar on disk. If nothing that it read last time has changed, the compiler is not even loaded. */
export async function compileFile(path: string, options: CompileFileOptions = {}): Promise<FileCompilation> {
  return recallFile(path, options) ?? (await openGrammarFile(path, options)).compile();
}

/** @internal Reads a grammar on disk without evaluating it. Throws its faults. */
export async function readGrammarFile(path: string, options: CompileFileOptions = {}): Promise<Grammar> {
  const { grammar } = await openGrammarFile(path, options);
  grammar.session.reporter.throwIfFailed();
  return grammar;
}

/** @internal */
export async function openGrammarFile(path: string, options: CompileFileOptions, shelf?: Shelf): Promise<GrammarFile> {
  // Gives the precise reason.
  if (!isFile(path)) readBytes(path);
  const cache = options.cache === false ? undefined : new FolderCache();
  const seen: Pick<Footprint, "files" | "folders"> = { files: {}, folders: {} };
  const host: Host = {
    ...fileHost,
    read(file) {
      options.onRead?.(file);
      const bytes = fileHost.read(file);
      seen.files[file] = fileChecksum(bytes);
      return bytes;
    },
    list(folder) {
      seen.folders[folder] = folderChecksum(folder);
      return fileHost.list(folder);
    },
  };
  const { compileGrammar, readGrammar } = await import("../compiler/compile.js");
  const maxStates = options.maxStates ?? stateLimit();
  const grammar = await withReaders(() =>
    readGrammar(portablePath(path), { ...options, host, cache, maxStates, shelf }),
  );
  const files = existing(seen.files);
  const compile = (): FileCompilation => {
    const { transducer, warnings, survey } = compileGrammar(grammar);
    const bytes = transducer.toBytes();
    cache?.set(keyOf(path, options), pack(BUILD, { ...seen, warnings, survey }, { bytes }));
    return { transducer, bytes, warnings, survey, files };
  };
  return { grammar, files, compile };
}

/** @internal The last compilation, if nothing that it read has changed. */
export function recallFile(path: string, options: CompileFileOptions): FileCompilation | undefined {
  const entry = options.cache === false ? undefined : new FolderCache().get(keyOf(path, options));
  if (!entry) return undefined;
  try {
    const { header, arrays } = unpack<Footprint, { bytes: Uint8Array }>(BUILD, entry, "cache");
    const unchanged =
      Object.entries(header.files).every(([file, sum]) => fileChecksum(fileHost.read(file)) === sum) &&
      Object.entries(header.folders).every(([folder, sum]) => folderChecksum(folder) === sum);
    if (!unchanged) return undefined;
    for (const file of Object.keys(header.files)) options.onRead?.(file);
    const { warnings, survey, files } = header;
    return {
      transducer: Transducer.fromBytes(arrays.bytes),
      bytes: arrays.bytes,
      warnings,
      survey,
      files: existing(files),
    };
  } catch {
    // A damaged entry is only a miss.
    return undefined;
  }
}

const keyOf = (path: string, options: CompileFileOptions): string => JSON.stringify([path, resolve(path), options]);
const fileChecksum = (bytes: Uint8Array | undefined): string => (bytes ? checksum(bytes) : "");
const folderChecksum = (folder: string): string =>
  checksum(
    fileHost
      .list(folder)
      .filter((name) => /(?:fst|lexc)$/i.test(name))
      .join("/"),
  );
const existing = (files: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(files).filter(([, sum]) => sum !== ""));
