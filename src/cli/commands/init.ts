import { existsSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Command } from "commander";
import { globSync } from "tinyglobby";
import { InputError } from "../../errors.js";
import { MANIFEST_FILE } from "../../morphology/manifest.js";
import { buildLanguage } from "../../node/build.js";
import { packageRoot, readText, writeAtomically } from "../../node/files.js";
import { loadLanguage, shippedLanguages } from "../../node/languages.js";
import type { DraftingOptions } from "../init/draft.js";
import { progress, tell } from "../io/terminal.js";
import { encodingOption, GROUPS, wholeNumber } from "../options.js";

type Options = Partial<DraftingOptions> & { name?: string };

const DRAFT_WORDS = { usual: 100_000, most: 500_000 };
const STARTER = join(packageRoot, "grammars", "starter");

export function register(program: Command): void {
  program
    .command("init")
    .helpGroup(GROUPS.grammar)
    .description("start a language: a small grammar to change, or a draft from a word list")
    .argument("[folder]", "where to put it", ".")
    .option("--name <name>", "the language's name (default: the folder's)")
    .option("--from <words>", "draft the grammar from a word list, counts or running text")
    .option("--segmented <file>", "with --from: words whose boundaries you know")
    .option("--grammar <template>", "with --from: a template for the segmenter, whose boundaries then guide the draft")
    .option(
      "--max-words <n>",
      `with --from: use the most frequent only (default: ${DRAFT_WORDS.usual})`,
      wholeNumber(1, DRAFT_WORDS.most),
    )
    .option("--seed <n>", "with --from: the random seed (default: 1)", wholeNumber(0))
    .addOption(encodingOption())
    .action(run);
}

async function run(folder: string, { name = basename(resolve(folder)), from, ...options }: Options): Promise<void> {
  if (from === undefined && Object.keys(options).length > 0)
    throw new InputError("these options are for a draft; name its word list with --from");
  refuseExisting(folder, [MANIFEST_FILE, "compiled"]);
  const drafting = { maxWords: DRAFT_WORDS.usual, seed: 1, ...options };
  const draft =
    from === undefined
      ? undefined
      : await (await import("../init/draft.js")).draftLanguage(name, { ...drafting, from });
  const files = draft?.files ?? starterFiles(name);
  refuseExisting(folder, Object.keys(files));
  await writeAndBuild(
    folder,
    existsSync(join(folder, ".gitignore")) ? files : { ...files, ".gitignore": "compiled/\n" },
  );

  // A shipped language's code would win over a folder of the same name.
  const path = shippedLanguages().includes(folder) ? `./${folder}` : /\s/.test(folder) ? `"${folder}"` : folder;
  const [target, option] = folder === "." ? ["", ""] : [` ${path}`, ` -l ${path}`];
  const { word, stem } = draft?.example ?? { word: "cities", stem: "walk" };
  for (const line of draft?.report(loadLanguage(resolve(folder))) ?? []) tell(line);
  tell(`Made a language, whose grammar is ${join(folder, "main.mlfst")}. Try:`);
  for (const command of [`test${target}`, `explain${option} ${word}`, `paradigm${option} ${stem}`])
    tell(`  mlfst ${command}`);
}

/** None of the files exists yet. A failure takes them away again, or they would block a second try. */
async function writeAndBuild(folder: string, files: Record<string, string | Uint8Array>): Promise<void> {
  try {
    for (const [file, contents] of Object.entries(files)) writeAtomically(join(folder, file), contents);
    progress("building");
    await buildLanguage(folder);
  } catch (error) {
    const made = [...Object.keys(files), "compiled"]
      .map((file) => join(folder, file))
      .filter((path) => existsSync(path));
    for (const path of made) rmSync(path, { recursive: true });
    throw error;
  }
}

function starterFiles(name: string): Record<string, string> {
  const files = globSync("**", { cwd: STARTER, ignore: ["compiled/**"] }).sort();
  const texts = Object.fromEntries(files.map((file) => [file, readText(join(STARTER, file))]));
  return { ...texts, [MANIFEST_FILE]: texts[MANIFEST_FILE].replace('"Starter"', () => JSON.stringify(name)) };
}

function refuseExisting(folder: string, files: string[]): void {
  const taken = files.map((file) => join(folder, file)).find((path) => existsSync(path));
  if (taken) throw new InputError("this exists already, and init overwrites nothing", { file: taken });
}
