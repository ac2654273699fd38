// mlfst export: a .mlt file as AT&T text, with a warning for what that text cannot say.

import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { writeAtomically } from "../../node/files.js";
import { loadTransducer } from "../../node/languages.js";
import { writeAtt } from "../../runtime/foreign/att.js";
import { ByteBuffer } from "../../runtime/byte-buffer.js";
import { GROUPS } from "../options.js";
import { print, warn } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";

export function register(program: Command): void {
  program
    .command("export")
    .helpGroup(GROUPS.transducer)
    .description("write a transducer as AT&T text, for HFST or foma")
    .argument("<file>", "a .mlt file")
    .option("-o, --output <file>", "the file to write (default: standard output)")
    .addOption(
      new Option("--dialect <tool>", "how a space is written; the two differ in nothing else")
        .choices(["hfst", "foma"])
        .default("hfst"),
    )
    .action(async (file: string, options: { output?: string; dialect: "hfst" | "foma" }) => {
      const output = options.output === "-" ? undefined : options.output;
      refuseReplacingSource(output, [file]);
      const { tables } = loadTransducer(file);
      if (tables.symbols.some((symbol) => /[\n\r]/.test(symbol)))
        throw new InputError("one of its symbols is a line break, which AT&T text cannot hold", { file });
      if (tables.oneWay.includes(1))
        warn("AT&T text has no one-way arcs, so the forms that are only analysed will be generated too");
      const text = new ByteBuffer();
      for (const line of writeAtt(tables, options.dialect)) text.text(line);
      const bytes = text.bytes.subarray(0, text.length);
      if (output) writeAtomically(output, bytes);
      else await print(bytes);
    });
}
