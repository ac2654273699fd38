import { buffer } from "node:stream/consumers";
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { TooLargeError } from "../../fst/fst.js";
import { readBytes, writeAtomically } from "../../node/files.js";
import { readAtt } from "../../runtime/foreign/att.js";
import { freeze } from "../../runtime/freeze.js";
import { isSfstFile, readSfstFile } from "../../runtime/foreign/sfst.js";
import { createWorkspace } from "../../runtime/symbols.js";
import { encodeTables } from "../../runtime/tables.js";
import { decodeText } from "../../text/decode.js";
import { maxStatesOption } from "../compiling.js";
import { encodingOption, GROUPS } from "../options.js";
import { warn } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";

export function register(program: Command): void {
  program
    .command("import")
    .helpGroup(GROUPS.transducer)
    .description("make a transducer from AT&T text or an SFST binary file")
    .argument("[file]", "the file to read (default: standard input)", "-")
    .requiredOption("-o, --output <file>", "the .mlt file to write")
    .addOption(encodingOption())
    .addOption(maxStatesOption())
    .action(async (path: string, options: { output: string; encoding?: string; maxStates: number }) => {
      refuseReplacingSource(options.output, [path]);
      const [file, bytes] = path === "-" ? ["standard input", await buffer(process.stdin)] : [path, readBytes(path)];
      const ws = createWorkspace(options.maxStates);
      try {
        const fst = isSfstFile(bytes)
          ? readSfstFile(ws, bytes, file).fst
          : readAtt(ws, decodeText(bytes, { file, encoding: options.encoding }), file);
        const tables = freeze(ws, fst, [...ws.symbols.names.keys()]);
        if (!tables.final.includes(1)) warn(`${file}: the transducer is empty: it accepts nothing`);
        writeAtomically(options.output, encodeTables(tables));
      } catch (error) {
        if (!(error instanceof TooLargeError)) throw error;
        throw new InputError(
          `this transducer grows past the limit of ${options.maxStates} states; raise it with --max-states`,
          { file },
        );
      }
    });
}
