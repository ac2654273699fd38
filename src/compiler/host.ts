// All that the compiler knows of the world outside: files and a cache.
import type { Sheet } from "../text/table.js";

/** How the compiler reaches files, so that it runs the same in Node and in a browser. Paths use "/". */
export interface Host {
  /** Undefined if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** The names in a folder; none if there is no such folder. */
  list(folder: string): string[];
  /** Absent where workbooks cannot be read. */
  readSheet?(workbook: Uint8Array, path: string, sheet?: string): Sheet;
  /** @internal A hash of a text, where the platform has a quick one. */
  checksum?(text: string): string;
  /** The folder where `@import` finds the shipped grammars. */
  readonly library?: string;
}

/** Keeps evaluated parts of grammars between runs. Keys are content hashes, so an entry never goes stale. */
export interface Cache {
  get(key: string): Uint8Array | undefined;
  set(key: string, bytes: Uint8Array): void;
}

/** A host over files held in memory. Shipped grammars, if any, go under "grammars/". */
export function memoryHost(files: Record<string, string | Uint8Array>): Host {
  const contents = new Map(Object.entries(files).map(([path, data]) => [joinPath(path), data]));
  return {
    library: "grammars",
    read(path) {
      const data = contents.get(joinPath(path));
      return typeof data === "string" ? new TextEncoder().encode(data) : data;
    },
    list: (folder) => [...contents.keys()].filter((path) => folderOf(path) === joinPath(folder)).map(fileNameOf),
  };
}

/** Joins and simplifies. An absolute part starts afresh. */
export function joinPath(...parts: string[]): string {
  const joined = parts.reduce((path, part) => (/^(?:[A-Za-z]:)?\//.test(part) ? part : `${path}/${part}`), ".");
  const names: string[] = [];
  for (const name of joined.split("/")) {
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== "." && name !== "") names.push(name);
  }
  return (joined.startsWith("/") ? "/" : "") + names.join("/") || ".";
}

export const folderOf = (path: string): string => joinPath(path, "..");
export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
