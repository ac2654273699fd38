#!/usr/bin/env node
// The command line. Each file of commands/ declares one command's options and calls a layer above; read
// commands/split.ts first. io/ reads text and writes to the terminal, and lookup/, segment/ and spell/ hold the parts of
// the larger commands.

import { readdirSync, readFileSync } from "node:fs";
import { Command } from "commander";
import { runProgram } from "./program.js";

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

await runProgram(() => createProgram(process.argv[2]));
