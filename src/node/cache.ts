// The cache folder: evaluated steps, tables and whole compilations, each in a file named by its key.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { threadId } from "node:worker_threads";
import type { Cache } from "../compiler/host.js";
import { checksum } from "./checksum.js";
import { readBytes } from "./files.js";

const MAX_CACHE_BYTES = 2 ** 30;
const ENTRY = /^[0-9a-f]{32}(?:\.\d+-\d+\.tmp)?$/;
/** In bytes written. Trimming looks at every entry, which takes longer than testing an edit. */
const TRIM_EVERY = MAX_CACHE_BYTES / 16;

/** The build writes the checksum in here, which spares each run the reading of all the code. */
let compiler: string | undefined = undefined;
/** It starts at random, so that many short processes trim as often as one long one. */
let sinceTrimming = Math.random() * TRIM_EVERY;

/** A folder of entries. It is only ever a shortcut: where it cannot be read or written, the work is simply done again. */
export class FolderCache implements Cache {
  constructor(
    private readonly folder: string = process.env.MLFST_CACHE ||
      join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "mlfst"),
  ) {}

  get(key: string): Uint8Array | undefined {
    return quietly(() => {
      const bytes = readBytes(this.pathOf(key));
      quietly(() => utimesSync(this.pathOf(key), new Date(), new Date()));
      return bytes;
    });
  }

  set(key: string, bytes: Uint8Array): void {
    if ((sinceTrimming += bytes.length) > TRIM_EVERY) this.trim();
    quietly(() => {
      // Entries have checksums, so a rename without a flush to disk is safe enough, and much quicker.
      const temporary = `${this.pathOf(key)}.${process.pid}-${threadId}.tmp`;
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(temporary, bytes);
      renameSync(temporary, this.pathOf(key));
    });
  }

  /** Removes the entries used longest ago, down to the size limit. */
  private trim(): void {
    sinceTrimming = 0;
    quietly(() => {
      const paths = readdirSync(this.folder)
        .filter((name) => ENTRY.test(name))
        .map((name) => join(this.folder, name));
      const entries = paths
        .map((path) => ({ path, stats: statSync(path) }))
        .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
      let total = 0;
      for (const { path, stats } of entries) if ((total += stats.size) > MAX_CACHE_BYTES) rmSync(path);
    });
  }

  private pathOf(key: string): string {
    return join(this.folder, checksum((compiler ??= compilerChecksum()) + key));
  }
}

/** Entries are good only for the code that made them. */
export function compilerChecksum(): string {
  const code = ["fst", "text", "runtime", "dsl", "compiler"].flatMap((layer) => {
    const folder = fileURLToPath(new URL(`../${layer}`, import.meta.url));
    const files = quietly(() => readdirSync(folder, { recursive: true, encoding: "utf8" })) ?? [];
    return files
      .filter((name) => /(?<!\.d)\.[jt]s$/.test(name))
      .sort()
      .map((name) => quietly(() => readFileSync(join(folder, name), "latin1")));
  });
  return checksum(code.join(""));
}

function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
