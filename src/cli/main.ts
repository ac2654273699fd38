#!/usr/bin/env node
import { readdirSync, readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../errors.js";
import { EXIT_BAD_INPUT, highlight, progress, tell } from "./io/terminal.js";

/** What each file in commands/ exports. It is named after its command, so that a run loads that command alone. */
interface CommandModule {
  register(program: Command): void;
}

async function createProgram(wanted: string | undefined): Promise<Command> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("mlfst")
    .description("Compile, test and run finite-state morphologies.")
    .version(version)
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  if (wanted === "--version" || wanted === "-V") return program;
  const files = readdirSync(new URL("commands", import.meta.url)).filter((file) => file.endsWith(".js"));
  for (const file of files.includes(`${wanted}.js`) ? [`${wanted}.js`] : files.sort()) {
    ((await import(`./commands/${file}`)) as CommandModule).register(program);
  }
  return program;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // The reader has seen enough, as in `mlfst analyze | head`.
  if (error.code === "EPIPE") process.exit();
  tell(`error: cannot write the output: ${error.message}`);
  process.exit(EXIT_BAD_INPUT);
});

try {
  await (await createProgram(process.argv[2])).parseAsync();
  progress();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else if (error instanceof InputError) {
    tell(highlight(error.report()));
    process.exitCode = EXIT_BAD_INPUT;
  } else throw error;
}
