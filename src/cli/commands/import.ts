// mlfst import: another tool's transducer as a .mlt file. runtime/foreign knows the formats.

import { buffer } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { TooLargeError } from "../../fst/fst.js";
import { relabel } from "../../fst/relabel.js";
import { readBytes, writeAtomically } from "../../node/files.js";
import { readAnyFormat } from "../../runtime/foreign/any-format.js";
import { ATT_DIALECTS, type AttOptions } from "../../runtime/foreign/dialects.js";
import { freeze } from "../../runtime/freeze.js";
import { createWorkspace, isTag } from "../../runtime/symbols.js";
import { encodeTables, type Tables } from "../../runtime/tables.js";
import { maxStatesOption } from "../compiling.js";
import { encodingOption, GROUPS } from "../options.js";
import { warn } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";

interface Options extends AttOptions {
  output: string;
  invert?: boolean;
  encoding?: string;
  maxStates: number;
}

export function register(program: Command): void {
  program
    .command("import")
    .helpGroup(GROUPS.transducer)
    .description("make a transducer from AT&T text, .hfstol, or a binary file of foma or SFST")
    .argument("[file]", "the file to read (default: standard input)", "-")
    .requiredOption("-o, --output <file>", "the .mlt file to write")
    .option("--invert", "swap the analyses and the surface forms")
    .addOption(new Option("--dialect <tool>", "whose AT&T text it is (default: by its looks)").choices(ATT_DIALECTS))
    .option("--acceptor", "AT&T text with one symbol on each arc, and then its weight")
    .addOption(encodingOption())
    .addOption(maxStatesOption())
    .action(run);
}

async function run(path: string, options: Options): Promise<void> {
  refuseReplacingSource(options.output, [path]);
  const [file, bytes] = path === "-" ? ["standard input", await buffer(process.stdin)] : [path, readBytes(path)];
  const ws = createWorkspace(options.maxStates);
  const { labels } = ws;
  const inverse = (label: number): number =>
    labels.intern(labels.surface(label), labels.analysis(label), labels.cost(label));
  try {
    const fst = readAnyFormat(ws, bytes, file, { ...options, warn: (message) => warn(`${file}: ${message}`) });
    const tables = freeze(ws, options.invert ? relabel(fst, inverse) : fst, [...ws.symbols.names.keys()]);
    if (!tables.final.includes(1)) warn(`${file}: the transducer is empty: it accepts nothing`);
    if (!options.invert && looksInverted(tables))
      warn(`${file}: all its tags are on the surface side; if analyze and generate are swapped, give --invert`);
    writeAtomically(options.output, encodeTables(tables));
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    throw new InputError(
      `this transducer grows past the limit of ${options.maxStates} states; raise it with --max-states`,
      { file },
    );
  }
}

function looksInverted({ symbols, analysis, surface }: Tables): boolean {
  const isAnyTag = (symbol: number): boolean => isTag(symbols[symbol]) || /^\+./.test(symbols[symbol]);
  return surface.some(isAnyTag) && !analysis.some(isAnyTag);
}
