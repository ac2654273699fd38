import { type Command, Option } from "commander";
import { loadReaders } from "../../compiler/foreign/languages.js";
import { GROUPS } from "../options.js";

export function register(program: Command): void {
  program
    .command("lsp")
    .helpGroup(GROUPS.serve)
    .description("run the language server for editors, on standard input and output")
    // Editors add these by themselves; the protocol library reads the second.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => {
      const { serveLanguage } = await import("../../lsp/server.js");
      await loadReaders();
      serveLanguage(program.version());
    });
}
