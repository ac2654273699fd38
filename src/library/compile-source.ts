import type { Diagnostic } from "../dsl/diagnostics.js";
import { memoryHost } from "../compiler/host.js";
import type { Transducer } from "../runtime/transducer.js";

export interface CompileSourceOptions {
  /** The source's file name, for errors; one that ends in `.fst` makes it SFST-PL. The default is "main.mlfst". */
  name?: string;
  /** The files that it imports or reads, by their paths beside it. The shipped grammars need not be among them. */
  files?: Record<string, string | Uint8Array>;
  /** No automaton may have more states than this, or ten times as many arcs. The default is 4,000,000. */
  maxStates?: number;
}

/** Compiles a grammar held in memory. Rejects with a `CompileError` that lists its faults. */
export async function compileSource(
  source: string | Uint8Array,
  { name = "main.mlfst", files, maxStates }: CompileSourceOptions = {},
): Promise<{ transducer: Transducer; warnings: Diagnostic[] }> {
  const [{ compile }, shipped] = await Promise.all([import("../compiler/compile.js"), import("#embedded/grammars")]);
  const host = memoryHost({ ...shipped.default, ...files, [name]: source });
  const { transducer, warnings } = compile(name, { host, maxStates });
  return { transducer, warnings };
}
