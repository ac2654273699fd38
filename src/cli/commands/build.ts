import { join } from "node:path";
import type { Command } from "commander";
import { MANIFEST_FILE } from "../../morphology/manifest.js";
import { buildLanguage } from "../../node/build.js";
import { fileHost, isFile } from "../../node/host.js";
import { languageFolder } from "../../node/languages.js";
import {
  compileOptionsFrom,
  type CompilingOptions,
  describeSize,
  tellDone,
  tellWarnings,
  withCompilingOptions,
} from "../compiling.js";
import { GROUPS } from "../options.js";
import { tell } from "../io/terminal.js";
import { watching, watchOption } from "../watch.js";

export function register(program: Command): void {
  const command = program
    .command("build")
    .helpGroup(GROUPS.grammar)
    .description("compile a language folder")
    .argument("[folder]", "a language, or a folder of languages", ".")
    .option("--only [names...]", "skip the manifest's further transducers, but for those named")
    .addOption(watchOption());
  withCompilingOptions(command).action(
    async (folder: string, options: CompilingOptions & { only?: true | string[]; watch?: boolean }) => {
      const only = options.only === true ? [] : options.only;
      const languages = languagesIn(folder);
      const build = async (reads?: (files: string[]) => void): Promise<void> => {
        for (const language of languages) {
          const report = await buildLanguage(language, { ...compileOptionsFrom(options), only });
          reads?.(report.files);
          tellWarnings(report.warnings);
          for (const transducer of report.transducers)
            (options.watch ? tell : tellDone)(`${join(report.folder, transducer.file)}: ${describeSize(transducer)}`);
        }
      };
      await (options.watch ? watching(languages, build) : build());
    },
  );
}

function languagesIn(folder: string): string[] {
  const isLanguage = (path: string): boolean => isFile(join(path, MANIFEST_FILE));
  if (isLanguage(folder)) return [folder];
  const inside = fileHost
    .list(folder)
    .filter((name) => name !== "compiled")
    .map((name) => join(folder, name))
    .filter(isLanguage);
  return inside.length > 0 ? inside : [languageFolder(folder)];
}
