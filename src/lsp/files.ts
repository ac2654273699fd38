import { homedir } from "node:os";
import { globSync } from "tinyglobby";
import { fileNameOf, folderOf, type Host, joinPath } from "../compiler/host.js";
import { InputError } from "../errors.js";
import { type Manifest, MANIFEST_FILE, parseManifest } from "../morphology/manifest.js";
import { fileHost, isFile, portablePath } from "../node/host.js";
import { decodeText } from "../text/decode.js";

const MAX_PROJECT_FILES = 2000;
const MAX_PROJECT_DEPTH = 6;
const ABRIDGED_LINES = 200;

export const isGrammar = (path: string): boolean => /\.(?:ml)?fst$/i.test(path);
const stemOf = (path: string): string => fileNameOf(path).replace(/\.\w+$/, "");

/** The file system as the editor has it: open files stand in for those on disk. Paths are absolute, with "/". */
export class Files {
  readonly host: Host = {
    ...fileHost,
    read: (path) => (this.open.has(path) ? new TextEncoder().encode(this.open.get(path)) : fileHost.read(path)),
    list: (folder) => {
      const unsaved = [...this.open.keys()].filter((path) => folderOf(path) === folder).map(fileNameOf);
      return [...new Set([...fileHost.list(folder), ...unsaved])];
    },
  };

  /** Cuts word lists and tables short. They define no names, and reading them is most of the work. */
  readonly abridgedHost: Host = {
    ...this.host,
    read: (path) => {
      const text = /\.(?:tsv|csv|lex|txt)$/i.test(path) ? this.text(path) : undefined;
      if (text === undefined || this.open.has(path)) return this.host.read(path);
      const head = text.split("\n", ABRIDGED_LINES).join("\n");
      // A quoted cell may run over the cut.
      return head.split('"').length % 2 === 0 ? this.host.read(path) : new TextEncoder().encode(head);
    },
  };

  constructor(
    readonly open: Map<string, string>,
    /** The folders that the editor has open. */
    readonly folders: string[],
  ) {}

  /** Undefined if the file is missing or is not text. */
  text(path: string): string | undefined {
    if (this.open.has(path)) return this.open.get(path);
    return unlessFaulty(() => {
      const bytes = fileHost.read(path);
      return bytes && decodeText(bytes, { file: path });
    });
  }

  /** The language whose folder holds a file. */
  languageOf(path: string): { folder: string; manifest: Manifest } | undefined {
    for (let folder = folderOf(path); !/^(?:\/|\.|\/\.\.|[A-Za-z]:)$/.test(folder); folder = folderOf(folder)) {
      const file = joinPath(folder, MANIFEST_FILE);
      const manifest = isFile(file) && unlessFaulty(() => parseManifest(this.text(file) ?? "", file));
      if (manifest) return { folder, manifest };
    }
    return undefined;
  }

  /** The grammars that may use a file: those of its language, or else of the editor's folder, or else beside it. */
  neighbours(path: string): string[] {
    const home = portablePath(homedir());
    const root =
      this.languageOf(path)?.folder ?? this.folders.find((folder) => folder !== home && path.startsWith(`${folder}/`));
    const cwd = root ?? folderOf(path);
    const found = root
      ? globSync("**/*.{fst,mlfst}", { cwd, deep: MAX_PROJECT_DEPTH, ignore: "**/node_modules/**" })
      : fileHost.list(cwd).filter(isGrammar);
    const saved = found.sort().map((name) => joinPath(cwd, name));
    return [...new Set([path, ...this.open.keys(), ...saved])].slice(0, MAX_PROJECT_FILES);
  }

  /** The neighbours of a file, with those that no other seems to read first. */
  neighboursFromTop(path: string): string[] {
    const files = this.neighbours(path);
    const named = new Set(files.flatMap((file) => this.namesIn(file, /^[^%\n]*?"<?([^"\n]+?)>?"/gm)).map(stemOf));
    return files.sort((a, b) => Number(named.has(stemOf(a))) - Number(named.has(stemOf(b))));
  }

  /** The files that seem to `#include` this one, outermost first. Such a file may use names that it never defines. */
  includersOf(path: string): string[] {
    const includes = this.neighbours(path).map((file) => ({
      file,
      names: this.namesIn(file, /^[^%\n]*?#include\s*"([^"\n]+)"/gm).map(fileNameOf),
    }));
    const found = new Set([path]);
    for (const included of found)
      for (const { file, names } of includes) if (names.includes(fileNameOf(included))) found.add(file);
    return [...found].slice(1).reverse();
  }

  private namesIn(file: string, pattern: RegExp): string[] {
    return Array.from((this.text(file) ?? "").matchAll(pattern), (match) => match[1]);
  }
}

/** Undefined if the input is at fault, which the compiler reports in its own place. */
export function unlessFaulty<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
