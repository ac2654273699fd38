import { resolve } from "node:path";
import type { Compilation, CompileOptions, Grammar } from "../compiler/compile.js";
import { withReaders } from "../compiler/foreign/languages.js";
import type { Host } from "../compiler/host.js";
import type { Survey } from "../compiler/lint/survey.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { type Format, pack, unpack } from "../runtime/container.js";
import { Transducer } from "../runtime/transducer.js";
import { FolderCache } from "./cache.js";
import { checksum } from "./checksum.js";
import { readBytes } from "./files.js";
import { fileHost, isFile, portablePath } from "./host.js";

export interface CompileFileOptions extends Omit<CompileOptions, "host" | "cache"> {
  /** False to leave the cache folder unread and unwritten. */
  cache?: boolean;
}

export interface FileCompilation extends Compilation {
  /** The contents of the .mlt file. */
  bytes: Uint8Array;
  /** Each file that was read, with its checksum. */
  files: Record<string, string>;
  /** @internal Only if it was compiled afresh. */
  grammar?: Grammar;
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
  // Gives the precise reason.
  if (!isFile(path)) readBytes(path);
  const cache = options.cache === false ? undefined : new FolderCache();
  const key = JSON.stringify([path, resolve(path), options]);
  const earlier = cache && recall(cache.get(key));
  if (earlier) return earlier;

  const seen: Pick<Footprint, "files" | "folders"> = { files: {}, folders: {} };
  const host: Host = {
    ...fileHost,
    read(file) {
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
  const grammar = await withReaders(() => readGrammar(portablePath(path), { ...options, host, cache }));
  const { transducer, warnings, survey } = compileGrammar(grammar);
  const bytes = transducer.toBytes();
  cache?.set(key, pack(BUILD, { ...seen, warnings, survey }, { bytes }));
  cache?.trim();
  return { transducer, bytes, warnings, survey, files: existing(seen.files), grammar };
}

/** @internal Reads a grammar on disk without evaluating it. Throws its faults. */
export async function readGrammarFile(path: string, options: CompileFileOptions = {}): Promise<Grammar> {
  if (!isFile(path)) readBytes(path);
  const { readGrammar } = await import("../compiler/compile.js");
  const cache = options.cache === false ? undefined : new FolderCache();
  const grammar = await withReaders(() => readGrammar(portablePath(path), { ...options, host: fileHost, cache }));
  grammar.session.reporter.throwIfFailed();
  return grammar;
}

function recall(entry: Uint8Array | undefined): FileCompilation | undefined {
  try {
    const { header, arrays } = unpack<Footprint, { bytes: Uint8Array }>(BUILD, entry ?? new Uint8Array(), "cache");
    const unchanged =
      Object.entries(header.files).every(([file, sum]) => fileChecksum(fileHost.read(file)) === sum) &&
      Object.entries(header.folders).every(([folder, sum]) => folderChecksum(folder) === sum);
    return unchanged
      ? {
          transducer: Transducer.fromBytes(arrays.bytes),
          bytes: arrays.bytes,
          warnings: header.warnings,
          survey: header.survey,
          files: existing(header.files),
        }
      : undefined;
  } catch {
    // A missing or damaged entry is only a miss.
    return undefined;
  }
}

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
