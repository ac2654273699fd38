import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { Numbers } from "../../morphology/numbers/numbers.js";
import { answerItems, formatResults, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";
import { EXIT_BAD_INPUT, EXIT_FINDING, highlight, tell } from "../io/terminal.js";

interface Options extends TextOptions {
  ordinal?: boolean;
  text?: "words" | "digits";
}

export function register(program: Command): void {
  textCommand(program, "number", "spell out numbers and read them back, one a line")
    .option("--ordinal", "spell out digits as ordinals")
    .addOption(
      new Option("--text <to>", "copy running text, converting the numbers in it")
        .choices(["words", "digits"])
        .conflicts("ordinal"),
    )
    .action(run);
}

async function run(files: string[], { language, format, encoding, ordinal, text: to }: Options): Promise<void> {
  const numbers = new Numbers(openLanguage(language));
  await answerItems(files, "lines", encoding, ({ text, file, line }) => {
    if (to && format === "text") return `${numbers.replaceIn(text, to)}\n`;
    if (text.trim() === "" && format !== "jsonl") return "";
    let outputs: string[] = [];
    try {
      outputs = to ? [numbers.replaceIn(text, to)] : numbers.convert(text, { ordinal });
      if (outputs.length === 0 && text.trim() !== "") process.exitCode ||= EXIT_FINDING;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(highlight(new InputError(error.reason, { file, line }).report()));
      process.exitCode = EXIT_BAD_INPUT;
    }
    const results = outputs.map((output) => ({ output }));
    return formatResults(format, text, results, ({ output }) => [output]);
  });
}
