import { readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Host } from "../compiler/host.js";
import { checksum } from "./checksum.js";
import { packageRoot, readBytes } from "./files.js";
import { readSheet } from "./workbook.js";

/** The compiler's paths use "/" on every system. */
export const portablePath = (path: string): string => path.split(sep).join("/");

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => kindOf(path) === "file";
export const isFolder = (path: string): boolean => kindOf(path) === "folder";

/** The real file system. */
export const fileHost: Host = {
  read: (path) => (isFile(path) ? readBytes(path) : undefined),
  list: (folder) => (isFolder(folder) ? readdirSync(folder).sort() : []),
  readSheet,
  checksum: (text) => checksum(Buffer.from(text, "utf16le")),
  library: portablePath(join(packageRoot, "grammars")),
};
