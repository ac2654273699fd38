import type { Command } from "commander";
import { withoutSourceEnding } from "../../dsl/endings.js";
import { compileFile } from "../../node/compile.js";
import { writeAtomically } from "../../node/files.js";
import { portablePath } from "../../node/host.js";
import {
  compileOptionsFrom,
  type CompilingOptions,
  describeSize,
  tellDone,
  tellWarnings,
  withCompilingOptions,
} from "../compiling.js";
import { GROUPS } from "../options.js";
import { refuseReplacingSource } from "../io/overwriting.js";

export function register(program: Command): void {
  const command = program
    .command("compile")
    .helpGroup(GROUPS.grammar)
    .description("compile a .mlfst, SFST, lexc, lexd, xfst or foma grammar into a transducer")
    .argument("<source>", "the entry file; the modules that it names are found and compiled too")
    .argument("[more...]", "further lexc files, read with the first as one")
    .option("-o, --output <file>", "the .mlt file to write (default: the source's name with .mlt)")
    .option("--target <name>", "compile what the grammar writes to this name with >>, in place of its result");
  withCompilingOptions(command).action(
    async (source: string, more: string[], options: CompilingOptions & { output?: string; target?: string }) => {
      const output = options.output ?? `${withoutSourceEnding(source)}.mlt`;
      const { transducer, bytes, warnings, files } = await compileFile(source, {
        ...compileOptionsFrom(options),
        ...(more.length > 0 && { continuedIn: more.map(portablePath) }),
        target: options.target,
      });
      tellWarnings(warnings);
      refuseReplacingSource(output, Object.keys(files));
      writeAtomically(output, bytes);
      tellDone(`${output}: ${describeSize({ states: transducer.states, arcs: transducer.arcs, bytes: bytes.length })}`);
    },
  );
}
