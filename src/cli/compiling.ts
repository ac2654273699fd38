import { type Command, Option } from "commander";
import type { ForeignOptions } from "../compiler/foreign/reader.js";
import { type Diagnostic, formatDiagnostic } from "../dsl/diagnostics.js";
import type { XeroxDialect } from "../dsl/endings.js";
import type { CompileFileOptions } from "../node/compile.js";
import { stateLimit } from "../node/memory.js";
import { encodingOption, wholeNumber } from "./options.js";
import { highlight, progress, tell } from "./io/terminal.js";

const MAX_WARNINGS = 50;

export interface CompilingOptions {
  cache: boolean;
  dialect?: XeroxDialect;
  encoding?: string;
  maxStates?: number;
}

/** Adds the options of every command that compiles. */
export function withCompilingOptions(command: Command): Command {
  return (
    command
      .option("--no-cache", "neither read nor write the cache")
      .addOption(
        new Option(
          "--dialect <tool>",
          "whose lexc and xfst to follow (default: foma for .foma files, else hfst)",
        ).choices(["hfst", "foma"]),
      )
      .addOption(encodingOption())
      // The compiler finds its own default, which changes too often to be part of a cache key.
      .addOption(maxStatesOption().default(undefined))
  );
}

export function maxStatesOption(): Option {
  return new Option("--max-states <n>", "stop if an automaton grows past this many states, or ten times as many arcs")
    .argParser(wholeNumber(10, 200_000_000))
    .default(stateLimit(), "as the free memory allows");
}

export function compileOptionsFrom({
  cache,
  dialect,
  encoding,
  maxStates,
}: CompilingOptions): CompileFileOptions & ForeignOptions {
  return { cache, dialect, encoding, maxStates, onProgress: (name) => progress(`compiling ${name}`) };
}

export function tellWarnings(warnings: Diagnostic[]): void {
  for (const warning of warnings.slice(0, MAX_WARNINGS)) tell(highlight(formatDiagnostic(warning)));
  if (warnings.length > MAX_WARNINGS) tell(`and ${warnings.length - MAX_WARNINGS} more warnings`);
}

export function describeSize({ states, arcs, bytes }: { states: number; arcs: number; bytes: number }): string {
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return `${states.toLocaleString("en")} states, ${arcs.toLocaleString("en")} arcs, ${size}`;
}

/** Says what was made, on a terminal only: scripts expect silence on success. */
export function tellDone(message: string): void {
  if (process.stderr.isTTY) tell(message);
}
