// Other tools' source languages, known by the endings of their files. A reader is imported only when a grammar needs it,
// so that commands on .mlfst grammars load none. Reading is synchronous and importing is not: a caller that can wait
// uses `withReaders`, and any other awaits `loadReaders` once.
import { foreignLanguageOf, type ForeignLanguage } from "../../dsl/endings.js";
import type { Reader } from "./reader.js";

const IMPORTS: Record<ForeignLanguage, () => Promise<{ read: Reader }>> = {
  lexc: () => import("./xerox/read.js"),
  xfst: () => import("./xerox/read.js"),
  regex: () => import("./xerox/read.js"),
  twolc: () => import("./twolc/read.js"),
  lexd: () => import("./lexd/read.js"),
};

const loaded = new Map<ForeignLanguage, Reader>();

class ReaderNotLoaded extends Error {}

/** Undefined if the file is in none of these languages. */
export function readerOf(path: string): Reader | undefined {
  const language = foreignLanguageOf(path);
  if (!language) return undefined;
  const reader = loaded.get(language);
  if (!reader) throw new ReaderNotLoaded(`the reader of ${language} has not been loaded`);
  return reader;
}

export async function loadReaders(): Promise<void> {
  await Promise.all(
    Object.entries(IMPORTS).map(async ([language, load]) =>
      loaded.set(language as ForeignLanguage, (await load()).read),
    ),
  );
}

/** Reads a grammar, and starts again with every reader if it turns out to need one. */
export async function withReaders<T>(read: () => T): Promise<T> {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ReaderNotLoaded)) throw error;
    await loadReaders();
    return read();
  }
}
