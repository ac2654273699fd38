// Runs a command line. Faults in the input end it with a message and exit code 2, and never with a stack trace.

import { type Command, CommanderError } from "commander";
import { InputError } from "../errors.js";
import { EXIT_BAD_INPUT, highlight, progress, tell } from "./io/terminal.js";

export async function runProgram(create: () => Promise<Command>): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // The reader has seen enough, as in `mlfst analyze | head`.
    if (error.code === "EPIPE") process.exit();
    tell(`error: cannot write the output: ${error.message}`);
    process.exit(EXIT_BAD_INPUT);
  });

  try {
    await (await create()).parseAsync();
    progress();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    else if (error instanceof InputError) {
      tell(highlight(error.report()));
      process.exitCode = EXIT_BAD_INPUT;
    } else throw error;
  }
}
