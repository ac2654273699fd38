import { randomUUID } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import zlib from "node:zlib";
import { InputError } from "../errors.js";
import { useNativeCrc32 } from "../runtime/crc32.js";
import { decodeText } from "../text/decode.js";

// Node.js has it from 20.15.
useNativeCrc32(zlib.crc32);

/** The folder that holds grammars/, lang/ and compiled/. */
export const packageRoot: string = fileURLToPath(new URL("../..", import.meta.url));

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "part of its path is not a folder",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  Z_BUF_ERROR: "this gzip file is cut short",
  Z_DATA_ERROR: "this is not a gzip file, or it is corrupt",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GiB",
};

export function fileError(error: unknown, action: "read" | "write", file: string): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action}: ${CAUSES[code ?? ""] ?? message}`, { file });
}

export function readBytes(file: string): Uint8Array {
  try {
    const buffer = readFileSync(file);
    // A Buffer's slice() shares memory, which code written for Uint8Array does not expect.
    return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
  } catch (error) {
    throw fileError(error, "read", file);
  }
}

export function readText(file: string, encoding?: string): string {
  return decodeText(readBytes(file), { file, encoding });
}

/** Readers see the earlier file or the new one, never a part. Missing folders are made. */
export function writeAtomically(file: string, data: Uint8Array | string): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) return writeFileSync(file, data);
    const target = existing ? realpathSync(file) : file;
    const temporary = join(dirname(target), `.${basename(target)}.${randomUUID().slice(0, 8)}.tmp`);
    mkdirSync(dirname(target), { recursive: true });
    const descriptor = openSync(temporary, "wx", existing?.mode);
    try {
      try {
        writeFileSync(descriptor, data);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw fileError(error, "write", file);
  }
}
