// cli/lookup/ is `analyze` and `generate`. Read on from here: stream.ts shares chunks of input among threads, and
// chunk-lookup.ts hands each line to whole-lines.ts (-t), or to running-text.ts or text-items.ts (-l).

import { type Command, Option } from "commander";
import { readShared } from "../../node/shared-bytes.js";
import type { Direction } from "../../runtime/view.js";
import { encodingOption, formatOption, GROUPS, languageOption, linesOption, wholeNumber } from "../options.js";
import { checkRequest, type Request } from "./request.js";

type Options = Omit<Request, "direction"> & { encoding?: string; threads?: number };

/** The parts that `analyze` and `generate` share. */
export function lookupCommand(program: Command, direction: Direction, formats: string[]): Command {
  return program
    .command(direction)
    .helpGroup(GROUPS.text)
    .argument("[files...]", "files to read (default: standard input)")
    .addOption(languageOption())
    .addOption(
      new Option("-t, --transducer <file>", "a .mlt file, which looks up lines as they are").conflicts("language"),
    )
    .addOption(linesOption())
    .addOption(formatOption(formats))
    .option(
      "--max-results <n>",
      "the most results for one item (default: 10000, or 100 if they are endless)",
      wholeNumber(1, 10_000_000),
    )
    .option("--threads <n>", "threads for long input (default: the number of cores, up to 4)", wholeNumber(1, 64))
    .addOption(encodingOption())
    .action((files: string[], options: Options) => run(files, direction, options));
}

async function run(files: string[], direction: Direction, { encoding, threads, ...options }: Options): Promise<void> {
  checkRequest(options);
  // A large transducer takes as long to read as the rest of the program to load, so the two overlap.
  const [contents, { lookUpFiles }] = await Promise.all([
    options.transducer === undefined ? undefined : readShared(options.transducer),
    import("./stream.js"),
  ]);
  await lookUpFiles(files, { ...options, direction, contents, manyFiles: files.length > 1 }, encoding, threads);
}
