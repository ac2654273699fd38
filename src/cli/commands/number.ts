import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { number } from "../../service/tasks/number.js";
import { tableHeader } from "../../text/csv.js";
import { answerItems, formatResults, textCommand, type TextOptions } from "../text-command.js";
import { openLanguage } from "../io/items.js";
import { EXIT_BAD_INPUT, EXIT_FINDING, highlight, print, tell } from "../io/terminal.js";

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

async function run(
  files: string[],
  { language: name, format, encoding, ordinal, text: replace }: Options,
): Promise<void> {
  const language = openLanguage(name);
  // A language without numbers is refused once, and not on every line.
  language.transducer("numbers");
  await print(tableHeader(format, ["input", "output"]));
  await answerItems(files, "lines", encoding, ({ text, file, line }) => {
    if (replace && format === "text") return `${number.answer(language, text, { replace }).results[0].output}\n`;
    if (text.trim() === "" && format !== "jsonl") return "";
    let results: { output: string }[] = [];
    try {
      ({ results } = number.answer(language, text, { ordinal, replace }));
      if (results.length === 0 && text.trim() !== "") process.exitCode ||= EXIT_FINDING;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(highlight(new InputError(error.reason, { file, line }).report()));
      process.exitCode = EXIT_BAD_INPUT;
    }
    return formatResults(format, text, results, ({ output }) => [output]);
  });
}
