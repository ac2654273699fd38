import type { Diagnostic } from "../dsl/diagnostics.js";
import { withReaders } from "../compiler/foreign/languages.js";
import type { XeroxDialect } from "../dsl/endings.js";
import { memoryHost } from "../compiler/host.js";
import type { Transducer } from "../runtime/transducer.js";

export interface CompileSourceOptions {
  /** The source's file name, for errors; its ending gives its language, such as `.fst` or `.lexc`. The default is "main.mlfst". */
  name?: string;
  /** The files that it imports or reads, by their paths beside it. The shipped grammars need not be among them. */
  files?: Record<string, string | Uint8Array>;
  /** No automaton may have more states than this, or ten times as many arcs. The default is 4,000,000. */
  maxStates?: number;
  /** Whose meaning lexc and xfst have. The default is foma for a `.foma` file, and otherwise HFST. */
  dialect?: XeroxDialect;
}

/** Compiles a grammar held in memory. Rejects with a `CompileError` that lists its faults. */
export async function compileSource(
  source: string | Uint8Array,
  { name = "main.mlfst", files, maxStates, dialect }: CompileSourceOptions = {},
): Promise<{ transducer: Transducer; warnings: Diagnostic[] }> {
  const [{ compile }, shipped] = await Promise.all([import("../compiler/compile.js"), import("#embedded/grammars")]);
  const host = memoryHost({ ...shipped.default, ...files, [name]: source });
  const { transducer, warnings } = await withReaders(() => compile(name, { host, maxStates, dialect }));
  return { transducer, warnings };
}
