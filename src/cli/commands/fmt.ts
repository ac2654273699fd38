import { join } from "node:path";
import type { Command } from "commander";
import { globSync } from "tinyglobby";
import * as plugin from "../../dsl/format/prettier-plugin.js";
import { InputError } from "../../errors.js";
import { readBytes, writeAtomically } from "../../node/files.js";
import { isFolder } from "../../node/host.js";
import { decodeText } from "../../text/decode.js";
import { tellDone } from "../compiling.js";
import { readLines } from "../io/input.js";
import { GROUPS } from "../options.js";
import { EXIT_BAD_INPUT, EXIT_FINDING, highlight, print, tell, warn } from "../io/terminal.js";

const MAX_BYTES = 8 * 2 ** 20;
const CR = 13;

export function register(program: Command): void {
  program
    .command("fmt")
    .helpGroup(GROUPS.grammar)
    .description("lay out .mlfst files, in place")
    .argument("[paths...]", "files, folders to search, or - for standard input", ["."])
    .option("--check", "change nothing; list the files that would change, and exit with 1 if there are any")
    .action(async (paths: string[], { check = false }: { check?: boolean }) => {
      for (const file of new Set(paths.flatMap(grammarsIn))) {
        try {
          if (!(await formatFile(file, check))) continue;
          if (!check) tellDone(`formatted ${file}`);
          else {
            await print(`${file}\n`);
            process.exitCode ||= EXIT_FINDING;
          }
        } catch (error) {
          // One faulty file does not keep the others from being formatted.
          if (!(error instanceof InputError)) throw error;
          tell(highlight(error.report()));
          process.exitCode = EXIT_BAD_INPUT;
        }
      }
    });
}

function grammarsIn(path: string): string[] {
  if (!isFolder(path)) return [path];
  const files = globSync("**/*.mlfst", { cwd: path, ignore: ["**/node_modules/**"] }).sort();
  if (files.length === 0) warn(`there are no .mlfst files in ${path}`);
  return files.map((file) => join(path, file));
}

/** True if the layout differs. Line ends and the encoding are no part of it. */
async function formatFile(file: string, check: boolean): Promise<boolean> {
  if (file === "-") {
    let text = "";
    for await (const { lines } of readLines([]))
      refuseLarge((text += `${lines.join("\n")}\n`).length, "standard input");
    const result = await formatted(text, "standard input");
    if (!check) await print(result);
    return check && result !== text;
  }
  const bytes = readBytes(file);
  if (/\.fst$/i.test(file)) return false;
  if (!/\.mlfst$/i.test(file)) throw new InputError("only .mlfst files can be formatted", { file });
  refuseLarge(bytes.length, file);
  const text = decodeText(bytes, { file });
  const result = await formatted(text, file);
  if (result !== text && !check) writeAtomically(file, bytes.includes(CR) ? result.replaceAll("\n", "\r\n") : result);
  return result !== text;
}

function refuseLarge(size: number, file: string): void {
  if (size > MAX_BYTES) throw new InputError("this is larger than the limit of 8 MiB for formatting", { file });
}

async function formatted(text: string, filepath: string): Promise<string> {
  const prettier = await import("prettier/standalone");
  try {
    return await prettier.format(text, { filepath, parser: "mlfst", plugins: [plugin] });
  } catch (error) {
    throw error instanceof SyntaxError && error.cause instanceof InputError ? error.cause : error;
  }
}
