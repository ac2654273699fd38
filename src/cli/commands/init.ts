import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Command } from "commander";
import { globSync } from "tinyglobby";
import { InputError } from "../../errors.js";
import { MANIFEST_FILE } from "../../morphology/manifest.js";
import { buildLanguage } from "../../node/build.js";
import { packageRoot, readText, writeAtomically } from "../../node/files.js";
import { shippedLanguages } from "../../node/languages.js";
import { GROUPS } from "../options.js";
import { tell } from "../io/terminal.js";

const STARTER = join(packageRoot, "grammars", "starter");

export function register(program: Command): void {
  program
    .command("init")
    .helpGroup(GROUPS.grammar)
    .description("start a language: a small grammar with tests, built and ready to change")
    .argument("[folder]", "where to put it", ".")
    .option("--name <name>", "the language's name (default: the folder's)")
    .action(async (folder: string, options: { name?: string }) => {
      const files = globSync("**", { cwd: STARTER, ignore: ["compiled/**"] }).sort();
      const taken = [...files, "compiled"].map((file) => join(folder, file)).find((path) => existsSync(path));
      if (taken) throw new InputError("this exists already, and init overwrites nothing", { file: taken });

      const name = JSON.stringify(options.name ?? basename(resolve(folder)));
      for (const file of files) {
        const text = readText(join(STARTER, file));
        writeAtomically(join(folder, file), file === MANIFEST_FILE ? text.replace('"Starter"', () => name) : text);
      }
      if (!existsSync(join(folder, ".gitignore"))) writeAtomically(join(folder, ".gitignore"), "compiled/\n");
      await buildLanguage(folder);

      // A shipped language's code would win over a folder of the same name.
      const path = shippedLanguages().includes(folder) ? `./${folder}` : /\s/.test(folder) ? `"${folder}"` : folder;
      const [target, option] = folder === "." ? ["", ""] : [` ${path}`, ` -l ${path}`];
      const next = [`test${target}`, `explain${option} cities`, `paradigm${option} walk`];
      tell(`Made a language, whose grammar is ${join(folder, "main.mlfst")}. Try:`);
      for (const command of next) tell(`  mlfst ${command}`);
    });
}
