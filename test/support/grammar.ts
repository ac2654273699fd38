import { compile, type CompileOptions } from "../../src/compiler/compile.js";
import { loadReaders } from "../../src/compiler/foreign/languages.js";
import { memoryHost } from "../../src/compiler/host.js";
import { CompileError } from "../../src/dsl/diagnostics.js";
import type { Result } from "../../src/runtime/transducer.js";

await loadReaders();

export type Files = Record<string, string | Uint8Array>;

/** Compiles one .mlfst text, or the first of several files. */
export function build(source: string | Files, options: Partial<CompileOptions> = {}) {
  const files = typeof source === "string" ? { "main.mlfst": source } : source;
  return compile(Object.keys(files)[0], { host: memoryHost(files), ...options });
}

/** The diagnostics of a grammar that must not compile. */
export function faults(source: string | Files, options: Partial<CompileOptions> = {}) {
  try {
    build(source, options);
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
  throw new Error("the grammar compiled");
}

export const outputs = (results: Result[]) => results.map((result) => result.output);

/** Every sequence of these symbols up to a length. */
export function sequences<T>(symbols: readonly T[], maxLength: number): T[][] {
  const all: T[][] = [[]];
  for (let i = 0; all[i].length < maxLength; i++) for (const symbol of symbols) all.push([...all[i], symbol]);
  return all;
}
