// What the commands that work on a grammar share: naming it, opening it, and printing.
import { isAbsolute, relative } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import { MANIFEST_FILE } from "../morphology/manifest.js";
import { packageRoot } from "../node/files.js";
import { isFile, portablePath } from "../node/host.js";
import { loadTransducer } from "../node/languages.js";
import { Project } from "../node/project.js";
import type { Subject } from "../workbench/lookups.js";
import type { Style } from "../workbench/style.js";
import { compileOptionsFrom, type CompilingOptions, withCompilingOptions } from "./compiling.js";
import { languageOption } from "./options.js";
import { colour, print, progress } from "./io/terminal.js";

export interface TargetOptions extends CompilingOptions {
  language?: string;
  grammar?: string;
  transducer?: string;
}

export const style: Style = { ...colour, path: shortPath };

/** From the current folder, or else from mlfst's own, if the file is inside it. */
function shortPath(path: string): string {
  if (!isAbsolute(path)) return path;
  const inside = [".", packageRoot].map((folder) => relative(folder, path)).find((short) => !short.startsWith(".."));
  return portablePath(inside ?? path);
}

/** Adds -l and -g, and -t for a command that can do without sources. */
export function withTargetOptions(command: Command, needs: "sources" | "transducer"): Command {
  command
    .addOption(languageOption())
    .addOption(
      new Option("-g, --grammar <file>", "a .mlfst, .fst, lexc, lexd, xfst or foma file").conflicts("language"),
    );
  if (needs === "transducer")
    command.addOption(new Option("-t, --transducer <file>", "a .mlt file").conflicts(["language", "grammar"]));
  return withCompilingOptions(command);
}

/** What -l or -g names, or else the language in the current folder. */
export function projectFrom(options: TargetOptions): Project {
  const target = options.language ?? options.grammar;
  if (target === undefined && !isFile(MANIFEST_FILE))
    throw new InputError("give a language with -l or a grammar with -g, or run this in a language's folder");
  return new Project(target ?? ".", compileOptionsFrom(options));
}

/** A grammar is not compiled for only a few words. */
export async function subjectFrom(options: TargetOptions, words: "few" | "many" = "many"): Promise<Subject> {
  if (options.transducer) return { transducer: loadTransducer(options.transducer) };
  return words === "few" ? projectFrom(options).quickSubject() : projectFrom(options).subject();
}

/** Prints a result, once any line of progress is out of its way. */
export async function report(text: string | string[]): Promise<void> {
  progress();
  await print(typeof text === "string" ? text : text.map((line) => `${line}\n`).join(""));
}
