import { statSync } from "node:fs";
import type { Command } from "commander";
import { hasCycle } from "../../fst/components.js";
import { loadTransducer } from "../../node/languages.js";
import { formatOption, GROUPS } from "../options.js";
import { print } from "../io/terminal.js";

export function register(program: Command): void {
  program
    .command("info")
    .helpGroup(GROUPS.transducer)
    .description("show a transducer's states, arcs, symbols and size")
    .argument("<file>", "a .mlt file")
    .option("--symbols", "list the symbols too")
    .addOption(formatOption(["text", "jsonl"]))
    .action(async (file: string, options: { symbols?: boolean; format: string }) => {
      const { states, arcs, symbols, tables } = loadTransducer(file);
      const facts = {
        states,
        arcs,
        symbols: symbols.length,
        labels: tables.weight.length,
        weighted: tables.weight.some((weight) => weight !== 0),
        cyclic: hasCycle(tables),
        size: statSync(file).size,
        ...(options.symbols && { alphabet: symbols }),
      };
      if (options.format === "jsonl") return print(`${JSON.stringify(facts)}\n`);
      const show = (value: number | boolean | string[]): string =>
        Array.isArray(value) ? value.join(" ") : typeof value === "number" ? String(value) : value ? "yes" : "no";
      await print(
        Object.entries(facts)
          .map(([name, value]) => `${`${name}:`.padEnd(10)}${show(value)}${name === "size" ? " bytes" : ""}\n`)
          .join(""),
      );
    });
}
